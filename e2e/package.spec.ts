import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import manifest from '../package.json' with { type: 'json' };
import { expect, test } from './support/fixtures.ts';

test('the packed package imports in Node, and its build snows in a browser', async ({ page }) => {
  const folder = mkdtempSync(join(tmpdir(), 'snow-package-'));
  const run = (command, args, cwd) => execFileSync(command, args, { cwd, encoding: 'utf8', stdio: 'pipe' });
  try {
    const [{ filename }] = JSON.parse(run('npm', ['pack', '--json', '--pack-destination', folder]));
    const installed = join(folder, 'node_modules', manifest.name);
    mkdirSync(installed, { recursive: true });
    run('tar', ['-xzf', join(folder, filename), '--strip-components=1'], installed);
    for (const name of Object.keys(manifest.dependencies)) {
      symlinkSync(resolve('node_modules', name), join(folder, 'node_modules', name));
    }
    const script = "console.log(Object.keys(await import('webgpu-snow')).join())";
    expect(run('node', ['--input-type=module', '-e', script], folder).trim()).toBe('SnowError,createSnow');
    const typed =
      "import { createSnow } from 'webgpu-snow'; (await createSnow(new OffscreenCanvas(1, 1), { wind: { speed: 1 } })).stats.flakes satisfies number;";
    writeFileSync(join(folder, 'use.mts'), typed);
    run(
      'node',
      [resolve('node_modules/typescript/bin/tsc'), '--noEmit', '--strict', '--module', 'nodenext', 'use.mts'],
      folder,
    );
  } finally {
    rmSync(folder, { recursive: true });
  }

  const light = await page.evaluate(async () => {
    const { createSnow } = await import('/dist/index.js');
    const snow = await createSnow(new OffscreenCanvas(160, 90), { autoplay: false });
    return kit.light(await snow.capture());
  });
  expect(light).toBeGreaterThan(0.2);
});
