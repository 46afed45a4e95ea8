// What the first picture waits for, and what becomes of the pipelines that compile behind it.
import { claimGpu } from './support/devices.ts';
import { expect, test } from './support/fixtures.ts';

/** Counts pipelines and pictures. After the first picture, `watched.delay` and `watched.spoiled` act on new pipelines. */
function watch() {
  window.watched = { pipelines: [], pending: 0, pictures: 0, samples: 0, errors: [] };
  const { createShaderModule, createTexture } = GPUDevice.prototype;
  GPUDevice.prototype.createShaderModule = function ({ label, code }) {
    const spoiled = watched.pictures > 0 && watched.spoiled?.includes(label);
    if (!spoiled) return createShaderModule.call(this, { label, code });
    // It is valid, so the browser prints nothing, but no pipeline can be made of it.
    return createShaderModule.call(this, { label, code: 'const nothing = 0;' });
  };
  for (const name of ['createComputePipelineAsync', 'createRenderPipelineAsync']) {
    const create = GPUDevice.prototype[name];
    GPUDevice.prototype[name] = async function (descriptor) {
      watched.pipelines.push(descriptor.label);
      watched.pending++;
      if (watched.pictures > 0) await watched.delay;
      return create.call(this, descriptor).finally(() => watched.pending--);
    };
  }
  GPUDevice.prototype.createTexture = function (descriptor) {
    if (descriptor.label === 'Post.depth32float') watched.samples = descriptor.sampleCount;
    return createTexture.call(this, descriptor);
  };
  const { getCurrentTexture } = GPUCanvasContext.prototype;
  GPUCanvasContext.prototype.getCurrentTexture = function () {
    watched.beforeFirst ??= watched.pipelines.length;
    watched.pictures++;
    return getCurrentTexture.call(this);
  };
  window.morePictures = async (count) => {
    for (const end = watched.pictures + count; watched.pictures < end; ) await kit.frames(1);
  };
  window.playSmall = async (scene) => {
    const snow = await kit.make({
      scene,
      quality: 'auto',
      autoplay: true,
      size: [64, 36],
      flakes: { count: 500 },
    });
    snow.on('error', ({ message }) => watched.errors.push(message));
    // Frame times would pick the rung, and differ from run to run.
    snow.director.fitter.governor.observe = () => {};
    return snow;
  };
  window.moveToShading = async (snow, shading) => {
    const { LADDER } = await import('/src/runtime/quality.ts');
    snow.director.fitter.governor.rung = LADDER.findIndex((rung) => rung.shading === shading);
  };
  window.untilCompiled = async () => {
    while (watched.pipelines.length === (watched.beforeFirst ?? watched.pipelines.length))
      await morePictures(1);
    for (let idle = 0; idle < 4; idle = watched.pending > 0 ? 0 : idle + 1) await morePictures(1);
  };
}

test.beforeEach(async ({ page }) => {
  await page.evaluate(claimGpu);
  await page.evaluate(watch);
});

for (const [scene, most] of [
  ['snowfall', 40],
  ['field', 45],
]) {
  test(`the first picture of ${scene} waits for at most ${most} pipelines, and no rung then compiles any`, async ({
    page,
  }) => {
    const seen = await page.evaluate(async (scene) => {
      const snow = await playSmall(scene);
      await untilCompiled();
      const behind = watched.pipelines.splice(0).slice(watched.beforeFirst);
      const shadings = [];
      for (const shading of ['plain', 'fine', 'smooth']) {
        await moveToShading(snow, shading);
        snow.shake(4);
        await morePictures(4);
        shadings.push(snow.director.stage.settings.detail.shading);
      }
      return { ...watched, behind, shadings };
    }, scene);
    expect(seen.beforeFirst).toBeLessThanOrEqual(most);
    expect(seen.behind).toEqual(expect.arrayContaining(['ground/draw', 'drifts/loosen', 'weather/streams']));
    expect(seen).toMatchObject({ shadings: ['plain', 'fine', 'smooth'], pipelines: [], errors: [] });
  });
}

test('play goes on while the rest compile, and reaches a rung only once that is ready', async ({ page }) => {
  const seen = await page.evaluate(async () => {
    watched.delay = new Promise((release) => Object.assign(watched, { release }));
    const snow = await playSmall('field');
    await morePictures(1);
    await moveToShading(snow, 'fine');
    await morePictures(10);
    const waiting = { samples: watched.samples, moved: snow.stats.vehicle.distance > 0 };
    watched.release();
    await untilCompiled();
    return { waiting, samples: watched.samples, errors: watched.errors };
  });
  expect(seen).toEqual({ waiting: { samples: 4, moved: true }, samples: 1, errors: [] });
});

test('a shader that is refused behind the picture is named once, and the picture goes on', async ({
  page,
}) => {
  const seen = await page.evaluate(async () => {
    watched.spoiled = ['drifts/loosen', 'meshes/fronds', 'ground/probe'];
    const snow = await playSmall('snowfall');
    await untilCompiled();
    await moveToShading(snow, 'fine');
    await morePictures(6);
    snow.pause();
    await snow.step(1);
    const light = kit.light(await snow.capture());
    return { light, errors: watched.errors, read: await kit.refusal(() => snow.readGround([[0, 0]])) };
  });
  const named = seen.errors.map((message) => /refused the shader (\S+):/.exec(message)?.[1]);
  // The boughs have a pipeline for each of two shadings.
  expect(named.sort()).toEqual(['drifts/loosen', 'ground/probe', 'meshes/fronds', 'meshes/fronds']);
  expect(seen.read).toMatch(/^unsupported: .*ground\/probe/);
  expect(seen.light).toBeGreaterThan(0.1);
});
