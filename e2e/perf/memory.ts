import { execFileSync } from 'node:child_process';
import type { Browser, Page } from '@playwright/test';

/** In MB. */
export interface Memory {
  /** The page's objects and array buffers, after a collection. */
  script: number;
  /** Of all the browser's processes. On a software adapter that includes the GPU's memory. */
  resident: number;
}

/** The resident megabytes of the browser's processes of one type, or of all. It needs `ps`. */
export async function residentProbe(browser: Browser, type?: string): Promise<() => number> {
  const session = await browser.newBrowserCDPSession();
  const { processInfo } = await session.send('SystemInfo.getProcessInfo');
  await session.detach();
  const ids = processInfo.filter((process) => process.type === (type ?? process.type)).map(({ id }) => id);
  return () => {
    const kibibytes = execFileSync('ps', ['-o', 'rss=', '-p', ids.join()], { encoding: 'utf8' })
      .trim()
      .split(/\s+/);
    return kibibytes.reduce((sum, size) => sum + Number(size) * 1024e-6, 0);
  };
}

export async function memoryOf(browser: Browser, page: Page): Promise<Memory> {
  const session = await page.context().newCDPSession(page);
  await session.send('HeapProfiler.collectGarbage');
  const { usedSize, backingStorageSize } = await session.send('Runtime.getHeapUsage');
  await session.detach();
  return { script: (usedSize + backingStorageSize) / 1e6, resident: (await residentProbe(browser))() };
}
