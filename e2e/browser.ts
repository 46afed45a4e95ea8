// Finds a Chromium that can run WebGPU, and the flags to launch it with.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { delimiter, dirname, join } from 'node:path';
import { brotliDecompressSync } from 'node:zlib';
import { chromium, type LaunchOptions } from '@playwright/test';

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

/** With fewer of these an adapter still appears, but its device is lost when a canvas is first presented. */
const SOFTWARE_FLAGS = [
  '--use-webgpu-adapter=swiftshader',
  '--enable-features=Vulkan',
  '--use-vulkan=swiftshader',
  '--use-angle=swiftshader',
];

const HARDWARE_FLAGS = [
  '--enable-gpu',
  '--ignore-gpu-blocklist',
  ...(process.platform === 'linux' ? ['--enable-features=Vulkan', '--use-angle=vulkan'] : []),
];

function installedBrowser(): string | undefined {
  const folders = (process.env.PATH ?? '').split(delimiter);
  const names = ['google-chrome', 'google-chrome-stable', 'chromium', 'chromium-browser'];
  return [
    ...names.flatMap((name) => folders.map((folder) => join(folder, name))),
    '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
    'C:\\Program Files\\Google\\Chrome\\Application\\chrome.exe',
  ].find(existsSync);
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
  const executablePath = process.env.CHROME_BIN || installedBrowser();
  const browser = executablePath
    ? { executablePath }
    : ((headed ? undefined : await packagedBrowser()) ?? downloadedBrowser());
  const args = [
    ...COMMON_FLAGS,
    ...(adapter === 'software' ? [...SOFTWARE_FLAGS, '--disable-gpu-rasterization'] : HARDWARE_FLAGS),
  ];
  return { ...browser, args, headless: !headed };
}
