// `npm run references`: draws anew what /?check compares each scene with. Run it when a scene's look has changed.
import { writeFileSync } from 'node:fs';
import { chromium } from '@playwright/test';
import { type Options, SCENE_NAMES } from '../src/core/options/schema.ts';
import { launchOptions } from './browser.ts';
import { serveProject } from './server.ts';

async function draw(scene: Options['scene']): Promise<number[][]> {
  const folder = '/src/check';
  const { Trial } = (await import(`${folder}/trial.ts`)) as typeof import('../src/check/trial.ts');
  const { openScene } = (await import(`${folder}/scenes.ts`)) as typeof import('../src/check/scenes.ts');
  const { blocksOf } = (await import(`${folder}/images.ts`)) as typeof import('../src/check/images.ts');
  const trial = new Trial();
  const blocks = blocksOf(await (await openScene(trial, scene)).capture());
  trial.end();
  return blocks;
}

const site = await serveProject();
const browser = await chromium.launch(await launchOptions('software'));
const page = await browser.newPage();
await page.goto(`${site.url}e2e/support/blank.html`);
const lines: string[] = [];
for (const scene of SCENE_NAMES)
  lines.push(`  "${scene}": ${JSON.stringify(await page.evaluate(draw, scene))}`);
writeFileSync('src/check/references.json', `{\n${lines.join(',\n')}\n}\n`);
await browser.close();
await site.close();
