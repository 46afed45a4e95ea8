import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as wait } from 'node:timers/promises';
import { preview } from 'vite';
import { appTest } from './fixtures.ts';

/** Vite builds a project once at a time. So the first worker to make the folder builds, and the others wait for it. */
async function buildOnce(folder) {
  const [site, draft, failure] = ['site', 'draft', 'failure.txt'].map((name) => join(folder, name));
  if (mkdirSync(folder, { recursive: true })) {
    // The dev server of the other tests has set NODE_ENV.
    const env = { ...process.env, NODE_ENV: 'production' };
    const build = ['node_modules/vite/bin/vite.js', 'build', '--outDir', draft];
    try {
      execFileSync(process.execPath, build, { env, stdio: 'pipe' });
      renameSync(draft, site);
    } catch (error) {
      writeFileSync(failure, error.message);
    }
  }
  while (!existsSync(site)) {
    if (existsSync(failure)) throw new Error(readFileSync(failure, 'utf8'));
    await wait(200);
  }
  return site;
}

/** A page of its own on the built site. Playwright empties the folder that holds it before each run. */
export const siteTest = appTest.extend({
  builtSite: [
    // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern.
    async ({}, use, { project }) => {
      mkdirSync(project.outputDir, { recursive: true });
      const server = await preview({
        configFile: false,
        appType: 'mpa',
        build: { outDir: await buildOnce(join(project.outputDir, 'built')) },
        preview: { host: '127.0.0.1', port: 0 },
      });
      await use(server.resolvedUrls.local[0]);
      await server.close();
    },
    { scope: 'worker', timeout: 300_000 },
  ],
  baseURL: ({ builtSite }, use) => use(builtSite),
});
