// Finds a Chromium that can run WebGPU, and the flags to launch it with.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { brotliDecompressSync } from 'node:zlib';
import { chromium, type LaunchOptions } from '@playwright/test';
import { usualPlaces } from './installed.ts';

const require = createRequire(import.meta.url);

const COMMON_FLAGS = [
  '--enable-unsafe-webgpu',
  '--disable-gpu-watchdog',
  '--disable-quic',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
  '--no-first-run',
];

/** On Linux, with fewer of these an adapter still appears, but its device is lost when a canvas is first presented. */
const SOFTWARE_FLAGS = {
  everywhere: ['--use-webgpu-adapter=swiftshader', '--use-angle=swiftshader', '--disable-gpu-rasterization'],
  linux: ['--enable-features=Vulkan', '--use-vulkan=swiftshader'],
};

/** On Windows, Chromium ignores `powerPreference`, and without the last of these a laptop would use its slower GPU. */
const HARDWARE_FLAGS = {
  everywhere: ['--enable-gpu', '--ignore-gpu-blocklist', '--force-high-performance-gpu'],
  linux: ['--enable-features=Vulkan', '--use-angle=vulkan'],
};

export function flagsFor(adapter: 'software' | 'hardware', platform = process.platform): string[] {
  const { everywhere, linux } = adapter === 'software' ? SOFTWARE_FLAGS : HARDWARE_FLAGS;
  return [...COMMON_FLAGS, ...everywhere, ...(platform === 'linux' ? linux : [])];
}

/** The headless build that ships inside an npm package, for Linux on x64. */
async function packagedBrowser(): Promise<LaunchOptions | undefined> {
  if (process.platform !== 'linux' || process.arch !== 'x64') return undefined;
  const { default: packaged } = await import('@sparticuz/chromium');
  const executablePath = await packaged.executablePath();
  const env: Record<string, string | undefined> = { ...process.env };
  if (!existsSync('/etc/fonts')) env.FONTCONFIG_PATH = join(tmpdir(), 'fonts');
  if (execFileSync('ldd', [executablePath], { encoding: 'utf8' }).includes('not found')) {
    // A bare system lacks NSS, which the package also carries.
    const archive = join(dirname(require.resolve('@sparticuz/chromium')), '../../bin/al2023.tar.br');
    const folder = join(tmpdir(), 'webgpu-snow-libraries');
    mkdirSync(folder, { recursive: true });
    execFileSync('tar', ['-x', '--skip-old-files', '-C', folder], {
      input: brotliDecompressSync(readFileSync(archive)),
    });
    env.LD_LIBRARY_PATH = join(folder, 'lib');
  }
  return { executablePath, env };
}

function downloadedBrowser(): LaunchOptions {
  if (!existsSync(chromium.executablePath())) {
    execFileSync(process.execPath, [require.resolve('@playwright/test/cli'), 'install', 'chromium'], {
      stdio: 'inherit',
    });
  }
  return { executablePath: chromium.executablePath() };
}

/** Looks at `CHROME_BIN`, then for an installed browser, then the packaged one, then Playwright's download. */
export async function launchOptions(
  adapter: 'software' | 'hardware',
  headed = false,
): Promise<LaunchOptions> {
  const executablePath = process.env.CHROME_BIN || usualPlaces('chromium').find(existsSync);
  const browser = executablePath
    ? { executablePath }
    : ((headed ? undefined : await packagedBrowser()) ?? downloadedBrowser());
  return { ...browser, args: flagsFor(adapter), headless: !headed };
}

/** It then offers no adapter, and draws WebGL in software. */
export async function launchOptionsWithoutWebGpu(): Promise<LaunchOptions> {
  const options = await launchOptions('software');
  const args = options.args?.filter((flag) => !/webgpu|vulkan/i.test(flag)) ?? [];
  return { ...options, args: [...args, '--enable-unsafe-swiftshader'] };
}
