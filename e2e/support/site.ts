import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { preview } from 'vite';
import { appTest } from './fixtures.ts';

/** A page of its own on the built site, which each worker builds once. */
export const siteTest = appTest.extend({
  builtSite: [
    // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern.
    async ({}, use) => {
      const outDir = mkdtempSync(join(tmpdir(), 'snow-site-'));
      // The dev server of the other tests has set NODE_ENV.
      const env = { ...process.env, NODE_ENV: 'production' };
      const build = ['node_modules/vite/bin/vite.js', 'build', '--outDir', outDir, '--emptyOutDir'];
      execFileSync(process.execPath, build, { env, stdio: 'pipe' });
      const server = await preview({
        configFile: false,
        appType: 'mpa',
        build: { outDir },
        preview: { host: '127.0.0.1', port: 0 },
      });
      await use(server.resolvedUrls.local[0]);
      await server.close();
      rmSync(outDir, { recursive: true, force: true });
    },
    { scope: 'worker', timeout: 300_000 },
  ],
  baseURL: ({ builtSite }, use) => use(builtSite),
});
