// three.js in a browser that has no WebGPU.
import { launchOptionsWithoutWebGpu } from './browser.ts';
import { expect } from './support/fixtures.ts';
import { test } from './support/three-test.ts';
import { WEBGL_RENDERERS, WEBGL_TRIALS } from './support/webgl-trials.ts';

test.use({ launchOptions: await launchOptionsWithoutWebGpu() });

for (const [renderer, settings] of Object.entries(WEBGL_RENDERERS)) {
  for (const [index, { title, measure, judge }] of WEBGL_TRIALS.entries()) {
    test(`on ${renderer}, ${title}${index === 0 && settings.classic ? ' @quick' : ''}`, async ({ page }) => {
      judge(await page.evaluate(measure, settings));
    });
  }
}

test('the snow comes back with a restored context, and none of the snow for WebGPU is loaded', async ({
  page,
}) => {
  const seen = await page.evaluate(async () => {
    const { renderer, draw, look } = await boxes({ flakes: { count: 500 } }, { classic: true });
    look([0, 2, 6], [0, 0, 0]);
    const before = draw();
    const next = (type) => new Promise((resolve) => renderer.domElement.addEventListener(type, resolve));
    renderer.forceContextLoss();
    await next('webglcontextlost');
    draw();
    await kit.frames(2);
    renderer.forceContextRestore();
    await next('webglcontextrestored');
    const loaded = performance
      .getEntriesByType('resource')
      .filter(({ name }) => name.includes('src/three/webgpu/'));
    return [
      kit.light(before) > 0.1,
      kit.changed(before, draw()),
      loaded.length,
      await navigator.gpu?.requestAdapter(),
    ];
  });
  expect(seen.slice(0, 3)).toEqual([true, 0, 0]);
  expect(seen[3]).toBeFalsy();
});
