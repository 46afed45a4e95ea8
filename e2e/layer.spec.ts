import { limitMemory } from './support/devices.ts';
import { expect, expectWithin, test } from './support/fixtures.ts';

/** A host whose left half is a wall 1.5 m away. `draw` returns the light on each half. */
async function installHost({ featureLevel, requiredLimits } = {}) {
  const { createSnowLayer } = await import('/src/layer/index.ts');
  const { Gpu } = await import('/src/core/gpu/gpu.ts');
  const { readImage } = await import('/src/core/gpu/readback.ts');
  const device = await (await navigator.gpu.requestAdapter({ featureLevel })).requestDevice({
    requiredLimits,
  });
  const { RENDER_ATTACHMENT, TEXTURE_BINDING, COPY_SRC } = GPUTextureUsage;
  const texture = (format, sampleCount, usage, size = [240, 160]) =>
    device.createTexture({ size, format, sampleCount, usage: RENDER_ATTACHMENT | usage });
  const [near, far] = [0.1, 100];
  const PROJECTIONS = {
    usual: [far / (near - far), (near * far) / (near - far)],
    reversed: [near / (far - near), (near * far) / (far - near)],
    endless: [0, near],
  };

  window.host = async ({ depthFormat = 'depth32float', sampleCount = 1 } = {}, options = {}) => {
    const colorFormat = 'rgba8unorm-srgb';
    const layer = await createSnowLayer({ device, colorFormat, depthFormat, sampleCount }, options);
    const resolved = texture(colorFormat, 1, COPY_SRC);
    const color = sampleCount > 1 ? texture(colorFormat, sampleCount, 0) : resolved;
    const depth = texture(depthFormat, sampleCount, TEXTURE_BINDING);
    const code =
      'override z: f32; @vertex fn v(@builtin(vertex_index) i: u32) -> @builtin(position) vec4f { return vec4f(-9.0 * f32(i == 0u), 9.0 * f32(i == 1u) - 9.0 * f32(i == 2u), z, 1.0); }';
    const module = device.createShaderModule({ code });
    const stencil = depthFormat.includes('stencil') && { stencilLoadOp: 'clear', stencilStoreOp: 'store' };

    const draw = async (kind = 'usual', { dt = 0, x = 0, ...wrong } = {}) => {
      const [a, b] = PROJECTIONS[kind];
      const encoder = device.createCommandEncoder();
      encoder
        .beginRenderPass({
          colorAttachments: [{ view: color.createView(), loadOp: 'clear', storeOp: 'store' }],
        })
        .end();
      const depthStencilAttachment = {
        view: depth.createView(),
        depthClearValue: Number(kind === 'usual'),
        depthLoadOp: 'clear',
        depthStoreOp: 'store',
        ...stencil,
      };
      const pass = encoder.beginRenderPass({ colorAttachments: [], depthStencilAttachment });
      pass.setPipeline(
        device.createRenderPipeline({
          layout: 'auto',
          vertex: { module, constants: { z: b / 1.5 - a } },
          depthStencil: { format: depthFormat, depthWriteEnabled: true, depthCompare: 'always' },
          multisample: { count: sampleCount },
        }),
      );
      pass.draw(3);
      pass.end();
      const viewMatrix = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, -x, 0, 0, 1];
      const projectionMatrix = [1, 0, 0, 0, 0, 1.5, 0, 0, 0, 0, a, -1, 0, 0, b, 0];
      layer.record(encoder, {
        color,
        resolveTarget: sampleCount > 1 ? resolved : undefined,
        depth,
        viewMatrix,
        projectionMatrix,
        dt,
        ...wrong,
      });
      device.queue.submit([encoder.finish()]);
      const image = await readImage(new Gpu(device), resolved);
      return { image, walled: kit.light(image, 0, 0, 118, 160), open: kit.light(image, 122, 0, 118, 160) };
    };
    return { layer, draw, texture, device };
  };
}

test.beforeEach(({ page }) => page.evaluate(installHost));

test("a host's wall hides the flakes behind it and not those before it, with any depth and multisampling @quick", async ({
  page,
}) => {
  const seen = await page.evaluate(async () => {
    const at = (z) => ({
      flakes: { count: 4000, diameter: [0.004, 0.02], volume: { center: [0, 0, z], size: [4, 3, 0.3] } },
    });
    const seen = [];
    for (const setup of [{}, { sampleCount: 4, depthFormat: 'depth24plus-stencil8' }]) {
      const { layer, draw } = await host(setup, at(-1.7));
      const behind = [await draw('usual'), await draw('reversed'), await draw('endless')];
      await layer.set(at(-1.2));
      const before = [await draw('usual'), await draw('reversed'), await draw('endless')];
      seen.push(
        ...behind.map(({ walled, open }, kind) => ({
          hidden: walled,
          open,
          shown: before[kind].walled / before[kind].open,
        })),
      );
    }
    return seen;
  });
  expect(seen).toHaveLength(6);
  for (const { hidden, open, shown } of seen) {
    expect(hidden).toBe(0);
    expect(open).toBeGreaterThan(0.01);
    expectWithin(open, seen[0].open, 0.05);
    expectWithin(shown, 1, 0.25);
  }
});

test('by default its snow falls around the camera wherever that goes; wrong input is refused by name', async ({
  page,
}) => {
  const seen = await page.evaluate(async () => {
    const { layer, draw, texture } = await host({}, { flakes: { count: 50_000 } });
    const [first, again, later, away] = [
      await draw(),
      await draw(),
      await draw('usual', { dt: 0.1 }),
      await draw('usual', { x: 50_000 }),
    ];
    await layer.set({ color: '#ff0000' });
    const red = kit.color((await draw()).image);
    const refusals = [
      await kit.refusal(() => layer.set({ flakes: { count: 0 }, ground: {} })),
      await kit.refusal(() => draw('usual', { depth: texture('depth32float', 1, 0) })),
      await kit.refusal(() => draw('usual', { projectionMatrix: Array(16).fill(0) })),
      await kit.refusal(() => host({ sampleCount: 2 })),
    ];
    const { count } = layer.options.flakes;
    layer.destroy();
    layer.destroy();
    refusals.push(await kit.refusal(draw));
    return {
      open: [first.open, away.open],
      still: kit.changed(first.image, again.image),
      fell: kit.changed(first.image, later.image),
      red,
      refusals,
      count,
    };
  });
  expect(seen.open[0]).toBeGreaterThan(0.002);
  expectWithin(seen.open[1], seen.open[0], 0.5);
  expect(seen).toMatchObject({ still: 0, count: 50_000, red: [expect.any(Number), 0, 0] });
  expect(seen.fell).toBeGreaterThan(500);
  for (const [index, words] of [
    'no option "ground"',
    'TEXTURE_BINDING',
    'perspective',
    'sampleCount must be 1 or 4',
    'destroyed',
  ].entries()) {
    expect(seen.refusals[index]).toContain(words);
  }
});

test("it takes a host's lights and map of heights, and an orthographic camera or logarithmic depth", async ({
  page,
}) => {
  const seen = await page.evaluate(async () => {
    const flakes = {
      count: 4000,
      diameter: [0.01, 0.02],
      volume: { center: [0, 0, -1], size: [2, 1.4, 0.3] },
    };
    const { layer, draw, texture, device } = await host({}, { flakes, brightness: 0 });
    const lit = await draw('usual', {
      lights: [{ position: [0.6, 0, -1], color: '#00ff00', intensity: 0.05 }],
    });
    await layer.set({ brightness: 1 });
    const heights = texture(
      'r32float',
      1,
      GPUTextureUsage.TEXTURE_BINDING | GPUTextureUsage.COPY_DST,
      [2, 1],
    );
    device.queue.writeTexture({ texture: heights }, Float32Array.of(0, 1), {}, [2, 1]);
    const roofed = await draw('usual', {
      overhead: { texture: heights, center: [0, 0], size: [8, 8], scale: 10, offset: -5 },
    });
    // The wall's value, 0.934, is 63 m in three.js's logarithm, 73 m in Babylon.js's, and 9.34 m in this projection.
    const projectionMatrix = [1, 0, 0, 0, 0, 1.5, 0, 0, 0, 0, -0.1, 0, 0, 0, 0, 1];
    const shown = [];
    for (const [frame, wall] of [
      [{ logarithmicDepth: true }, 63.5],
      [{ logarithmicDepth: 'babylon' }, 73.6],
      [{ projectionMatrix }, 9.34],
    ]) {
      for (const share of [0.96, 1.04]) {
        const size = frame.projectionMatrix ? 0.02 : 1;
        await layer.set({
          flakes: {
            diameter: [size, size],
            volume: { center: [0, 0, -share * wall], size: [90 * size, 60 * size, 0.1] },
          },
        });
        const { walled, open } = await draw('usual', frame);
        shown.push(open > 0.01 && walled > 0);
      }
    }
    const refusal = await kit.refusal(() => draw('usual', { lights: [{ intensity: -1 }] }));
    return {
      lit: [kit.color(lit.image), lit.open / lit.walled],
      roofed: [roofed.walled > 0.01, roofed.open],
      shown,
      refusal,
    };
  });
  expect(seen.lit[0].map((channel) => channel > 0)).toEqual([false, true, false]);
  expect(seen.lit[1]).toBeGreaterThan(3);
  expect(seen.roofed).toEqual([true, 0]);
  expect(seen.shown).toEqual([true, false, true, false, true, false]);
  expect(seen.refusal).toContain('lights[0].intensity must be');
});

test("it takes a host's sun, sky and fog", async ({ page }) => {
  const seen = await page.evaluate(async () => {
    const flakes = {
      count: 4000,
      diameter: [0.01, 0.02],
      volume: { center: [0, 0, -1], size: [2, 1.4, 0.02] },
    };
    const { draw } = await host({}, { flakes });
    const colorIn = async (frame) => kit.color((await draw('usual', frame)).image);
    const [own] = await colorIn({});
    const frames = [
      { sky: { color: '#00ff00', intensity: 0.5 } },
      { sun: { direction: [0, -1, 0], color: '#ff0000' } },
      { fog: { density: 1 } },
      { fog: { near: 0.2, far: 0.9 } },
    ];
    const shares = [];
    for (const frame of frames) shares.push((await colorIn(frame)).map((channel) => channel / own));
    const wrong = [
      { sun: { direction: [0, 0, 0] } },
      { sky: { colour: '#ffffff' } },
      { fog: { near: 5, far: 1 } },
    ];
    return {
      shares,
      refusals: await Promise.all(wrong.map((frame) => kit.refusal(() => draw('usual', frame)))),
    };
  });
  const [sky, sun, thick, ended] = seen.shares;
  expect(sky).toEqual([0, expect.closeTo(0.5, 1), 0]);
  // From the side, a flake is 0.4 times as bright as white that faces the sun.
  expect(sun).toEqual([expect.closeTo(0.42, 1), 0, 0]);
  expectWithin(thick[0], Math.exp(-1), 0.2);
  expect(ended).toEqual([0, 0, 0]);
  expect(seen.refusals).toEqual(
    [/sun.direction must be/, /Did you mean "color"/, /fog must be/].map(expect.stringMatching),
  );
});

test('a compatibility device is told which limit to ask for, and with that it snows', async ({ page }) => {
  await page.evaluate(installHost, { featureLevel: 'compatibility' });
  expect(await page.evaluate(() => kit.refusal(host))).toMatch(
    /^unsupported: .*requiredLimits: { maxStorageBuffersInVertexStage: 1 }/,
  );
  await page.evaluate(installHost, {
    featureLevel: 'compatibility',
    requiredLimits: { maxStorageBuffersInVertexStage: 1 },
  });
  const seen = await page.evaluate(async () => {
    const seen = [];
    for (const sampleCount of [1, 4]) {
      const volume = { center: [0, 0, -1.7], size: [4, 3, 0.3] };
      const { walled, open } = await (
        await host({ sampleCount }, { flakes: { count: 4000, diameter: [0.004, 0.02], volume } })
      ).draw();
      seen.push([walled, open > 0.01]);
    }
    return seen;
  });
  expect(seen).toEqual(Array(2).fill([0, true]));
});

test('a 6K target, or one that does not fit in memory, is refused, and it snows on at the last size', async ({
  page,
}) => {
  await page.evaluate(limitMemory);
  const seen = await page.evaluate(async () => {
    const { draw, texture, layer, device } = await host({}, { flakes: { count: 50_000 } });
    const { open } = await draw();
    const at = (size) => ({
      color: texture('rgba8unorm-srgb', 1, 0, size),
      depth: texture('depth32float', 1, GPUTextureUsage.TEXTURE_BINDING, size),
    });
    const [huge, large] = [at([6016, 3384]), at([1000, 1000])];
    const refusals = [await kit.refusal(() => draw('usual', huge))];
    window.mostBytes = 4 * 1000 * 1000;
    // The frame that is recorded before the device has answered is lost.
    device.pushErrorScope('validation');
    await draw('usual', large);
    await device.popErrorScope();
    refusals.push(
      await kit.refusal(() => draw('usual', large)),
      await kit.refusal(() => draw('usual', large)),
    );
    await layer.set({ seed: layer.options.seed });
    return { refusals, kept: (await draw()).open / open };
  });
  expect(seen).toEqual({
    refusals: [
      'limit: A target of 6016 × 3384 is too large. It may hold as many pixels as 4096 × 4096.',
      expect.stringMatching(/^limit: A picture of 1000 × 1000 does not fit/),
      'no error',
    ],
    kept: 1,
  });
});
