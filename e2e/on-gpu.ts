// `npm run test:gpu`: the browser tests on this machine's own GPU. Arguments go on to Playwright.
import { spawnSync } from 'node:child_process';
import { createRequire } from 'node:module';
import { launchOptions } from './browser.ts';
import { hasRealGpu } from './perf/machines.ts';

const options = await launchOptions('hardware');
if (!(await hasRealGpu(options))) {
  console.error(
    `No tests were run: ${options.executablePath} finds no GPU for WebGPU on this machine.\n` +
      'If there is one, update its driver, or set CHROME_BIN to an installed Chrome. `npm test` needs none.',
  );
  process.exit(2);
}
const playwright = createRequire(import.meta.url).resolve('@playwright/test/cli');
const { status } = spawnSync(
  process.execPath,
  [playwright, 'test', '--project=browser', ...process.argv.slice(2)],
  {
    stdio: 'inherit',
    env: { ...process.env, SNOW_ADAPTER: 'hardware' },
  },
);
process.exit(status ?? 1);
