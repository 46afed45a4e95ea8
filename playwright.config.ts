import { defineConfig } from '@playwright/test';
import { launchOptions } from './e2e/browser.ts';

export default defineConfig({
  testDir: 'e2e',
  testMatch: '**/*.spec.ts',
  projects: [
    { name: 'browser', testIgnore: ['package/**', 'firefox/**', 'faults/**'] },
    { name: 'faults', testDir: 'e2e/faults' },
    { name: 'firefox', testDir: 'e2e/firefox' },
    { name: 'package', testDir: 'e2e/package' },
  ],
  globalSetup: './e2e/support/serve.ts',
  timeout: 180_000,
  expect: { timeout: 40_000 },
  // The software adapter draws on every core, but compiles on one.
  workers: 2,
  forbidOnly: true,
  reporter: 'list',
  use: { launchOptions: await launchOptions('software'), viewport: { width: 720, height: 405 } },
});
