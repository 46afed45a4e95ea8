import { WEBGL_RENDERERS, WEBGL_TRIALS } from '../support/webgl-trials.ts';
import { test } from './fixture.ts';

test.use({ needsWebGl: true });

for (const [renderer, settings] of Object.entries(WEBGL_RENDERERS)) {
  test(`without WebGPU, it snows on ${renderer}`, async ({ firefox }) => {
    await firefox.evaluate("delete Navigator.prototype.gpu; import('/e2e/support/three.ts').then(() => {})");
    for (const { measure, judge } of WEBGL_TRIALS) judge(await firefox.evaluate(measure, settings));
  });
}
