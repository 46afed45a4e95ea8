import { defineConfig } from '@playwright/test';
import { launchOptions } from './e2e/browser.ts';

/** e2e/on-gpu.ts sets it. */
const adapter = process.env.SNOW_ADAPTER === 'hardware' ? 'hardware' : 'software';

export default defineConfig({
  testDir: 'e2e',
  testMatch: '**/*.spec.ts',
  projects: [
    { name: 'browser', testIgnore: ['package/**', 'firefox/**', 'faults/**', 'spills/**'] },
    { name: 'faults', testDir: 'e2e/faults' },
    { name: 'firefox', testDir: 'e2e/firefox' },
    { name: 'spills', testDir: 'e2e/spills' },
    { name: 'package', testDir: 'e2e/package' },
  ],
  globalSetup: './e2e/support/serve.ts',
  timeout: 180_000,
  expect: { timeout: 40_000 },
  // The software adapter draws on every core, but compiles on one.
  workers: 2,
  forbidOnly: true,
  reporter: 'list',
  use: { launchOptions: await launchOptions(adapter), viewport: { width: 720, height: 405 } },
});
