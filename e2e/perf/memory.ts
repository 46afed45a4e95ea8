import { execFileSync } from 'node:child_process';
import type { Browser, Page } from '@playwright/test';

/** In MB. */
export interface Memory {
  /** The page's objects and array buffers, after a collection. */
  script: number;
  /** Of all the browser's processes. On a software adapter that includes the GPU's memory. */
  resident: number;
}

function residentBytes(ids: number[]): number[] {
  const numbersFrom = (command: string, ...args: string[]): number[] =>
    execFileSync(command, args, { encoding: 'utf8' }).trim().split(/\s+/).map(Number);
  if (process.platform !== 'win32')
    return numbersFrom('ps', '-o', 'rss=', '-p', ids.join()).map((size) => 1024 * size);
  const script = `(Get-Process | Where-Object Id -in ${ids.join()}).WorkingSet64`;
  return numbersFrom('powershell', '-NoProfile', '-Command', script);
}

/** The resident megabytes of the browser's processes of one type, or of all. */
export async function residentProbe(browser: Browser, type?: string): Promise<() => number> {
  const session = await browser.newBrowserCDPSession();
  const { processInfo } = await session.send('SystemInfo.getProcessInfo');
  await session.detach();
  const ids = processInfo.filter((process) => process.type === (type ?? process.type)).map(({ id }) => id);
  return () => residentBytes(ids).reduce((sum, bytes) => sum + bytes / 1e6, 0);
}

export async function memoryOf(browser: Browser, page: Page): Promise<Memory> {
  const session = await page.context().newCDPSession(page);
  await session.send('HeapProfiler.collectGarbage');
  const { usedSize, backingStorageSize } = await session.send('Runtime.getHeapUsage');
  await session.detach();
  return { script: (usedSize + backingStorageSize) / 1e6, resident: (await residentProbe(browser))() };
}
