// Forces, shapes, curves, sprites, trails and sub-emitters, in empty space.
import { expect, expectWithin, sceneTest as test } from './support/fixtures.ts';
import { openSpace } from './support/particles.ts';

test.beforeEach(({ page }) => openSpace(page));

const near = (values, digits = 2) => values.map((value) => expect.closeTo(value, digits));

test('an orbit and a whirl keep their closed forms, and with turbulence too, 30 steps a second give what 240 do @quick', async ({
  page,
}) => {
  const [slow, fast] = await page.evaluate(async () => {
    const runs = [];
    // Each at the same phase of the eddies' clock.
    for (const rate of [30, 240]) {
      await snow.set({ emitters: [] });
      await snow.step(2 * Math.PI - (snow.stats.time % (2 * Math.PI)));
      await emit(
        thrown([0, 0, 2], { attractors: [{ position: [-2, 0, 0], strength: 8, radius: 0.001 }] }),
        dot({ vortices: [{ position: [-1, 0, 0], speed: 1.5, radius: 1 }] }),
        dot({ turbulence: 2, friction: 1 }),
      );
      await snow.step(1 / rate, 2 * rate);
      runs.push(await Promise.all([0, 1, 2].map(async (index) => (await living(index))[0].position)));
    }
    return runs;
  });
  // v² = 8 / 2, so it goes round a circle of 2 m at one radian a second. The whirl turns by 1.5 a second.
  expect(slow[0]).toEqual(near([2 * Math.cos(2) - 2, 0, 2 * Math.sin(2)], 3));
  expect(slow[1]).toEqual(near([Math.cos(3) - 1, 0, -Math.sin(3)], 3));
  expect(Math.hypot(...slow[2])).toBeGreaterThan(0.2);
  expect(fast.flat()).toEqual(near(slow.flat(), 2));
});

test('a cone, a ring and a line start their particles on themselves, and send them outward', async ({
  page,
}) => {
  const [cone, ring, line, ball] = await page.evaluate(async () => {
    const many = { burst: 500, capacity: 500, speed: [2, 2], direction: [0, 0, 3] };
    await emit(
      dot({ ...many, shape: 'cone', coneAngle: 30, extent: [0, 0, 0] }),
      dot({ ...many, shape: 'ring', extent: [1.5, 0, 1.5] }),
      dot({ ...many, shape: 'line', extent: [4, 0, 0] }),
      dot({ ...many, shape: 'sphere' }),
    );
    return Promise.all([0, 1, 2, 3].map(living));
  });
  const all = (particles, of) => [Math.min(...particles.map(of)), Math.max(...particles.map(of))];
  const outward = ({ position, velocity }) =>
    position.reduce((sum, part, axis) => sum + part * velocity[axis], 0) / Math.hypot(...position);
  for (const shape of [cone, ring, line, ball])
    expect(all(shape, ({ velocity }) => Math.hypot(...velocity))).toEqual(near([2, 2]));
  expect(all(cone, ({ velocity }) => velocity[2])).toEqual(near([Math.sqrt(3), 2]));
  expect(all(ring, ({ position }) => Math.hypot(position[0], position[1]))).toEqual(near([1.5, 1.5]));
  for (const shape of [ring, ball]) expect(all(shape, outward)).toEqual(near([2, 2]));
  expect(all(line, ({ position }) => position[2])).toEqual(near([-4, 4], 1));
  expect(all(line, ({ position, velocity }) => Math.hypot(position[0], position[1], velocity[2]))).toEqual(
    near([0, 0]),
  );
});

test('curves give their values at an age, a sheet plays its frames, and a stretched particle lies along its path', async ({
  page,
}) => {
  const seen = await page.evaluate(async () => {
    await emit(
      dot({
        lifetime: [10, 10],
        sizeOverLife: [
          { at: 0.8, value: 0 },
          { at: 0, value: 1 },
          { at: 0.2, value: 3 },
        ],
        colorOverLife: [
          { at: 0, value: '#ff0000' },
          { at: 0.5, value: '#0000ff' },
        ],
        opacityOverLife: [
          { at: 0.2, value: 1 },
          { at: 0.6, value: 0 },
        ],
      }),
    );
    await snow.step(1, 4);
    const curved = [(await living())[0].size, ...(await middle())];

    // Of six frames in a row, the second and the sixth are opaque.
    const sheet = await kit.painted(192, 32, (fill) => {
      fill('#fff', 32, 0, 32, 32);
      fill('#fff', 160, 0, 32, 32);
    });
    await snow.load('sprite', sheet);
    await emit(dot({ lifetime: [6, 6], sprite: 'loaded', sheet: [6, 1] }));
    await snow.step(0.5);
    const frames = [];
    for (let frame = 0; frame < 6; frame++, await snow.step(1))
      frames.push(Math.round(kit.light(await snow.capture(), 140, 70, 40, 40)));

    await emit(thrown([4, 0, 0], { size: [0.4, 0.4], stretch: 0.5 }));
    const image = await snow.capture();
    const lit = (...line) => kit.light(image, ...line) * line[2] * line[3];
    return { curved, frames, stretch: lit(0, 89, 320, 2) / lit(159, 0, 2, 180) };
  });
  expect(seen.curved).toEqual(near([4, 0.5 * 0.2, 0, 0.5 * 0.8], 1));
  expect(seen.curved[0]).toBeCloseTo(4, 4);
  expect(seen.frames).toEqual([0, 1, 0, 0, 0, 1]);
  expectWithin(seen.stretch, (0.4 + 4 * 0.5) / 0.4, 0.08);
});

test('a trail follows the path for its length, and stays in the world as the camera moves', async ({
  page,
}) => {
  const [light, moved] = await page.evaluate(async () => {
    await emit(
      thrown([2, 4, 0], {
        position: [-2, -1, 0],
        acceleration: [0, -4, 0],
        size: [0.4, 0.4],
        trail: 1.4,
        trailWidth: 1,
      }),
    );
    await snow.step(1 / 30, 60);
    // From 5 m, a metre spans 31.2 pixels.
    const along = async (eye) => {
      await snow.set({ camera: { position: [eye, 0, 5], target: [eye, 0, 0] } });
      const image = await snow.capture();
      const at = (x, y) =>
        kit.light(image, Math.round(159 + 31.2 * (x - eye)), Math.round(89 - 31.2 * y), 2, 2);
      return [
        ...[1.7, 1.3, 0.9, 0.3].map((time) => at(2 * time - 2, 4 * time - 2 * time * time - 1)),
        at(0, -1),
      ];
    };
    return [await along(0), await along(1)];
  });
  // It fades evenly over its 1.4 s, and is dimmer off its middle.
  for (const [at, seconds] of [1.1, 0.7, 0.3].entries()) expectWithin(light[at], seconds / 1.4, 0.15);
  expect(light.slice(3)).toEqual([0, 0]);
  expect(moved).toEqual(near(light, 1));
});

test('each death fires exactly its children, where and when it happened, at any step, and never past the capacity', async ({
  page,
}) => {
  const runs = await page.evaluate(async () => {
    const runs = [];
    for (const steps of [1, 60, 480]) {
      await emit(
        thrown([1, 0, 0], {
          burst: 37,
          capacity: 37,
          lifetime: [0.51, 0.51],
          subEmitters: [{ count: 3 }, { emitter: 3, count: 5 }],
        }),
        thrown([0, 1, 0], {
          burst: 0,
          capacity: 200,
          lifetime: [0.7, 0.7],
          inheritVelocity: 0.5,
          subEmitters: [{ count: 2 }],
        }),
        thrown([0, 0, -1], { burst: 0, capacity: 300 }),
        dot({ burst: 4, capacity: 100 }),
      );
      await snow.step(2 / steps, steps);
      runs.push(await Promise.all([0, 1, 2, 3].map(living)));
    }
    return runs;
  });
  for (const emitters of runs) {
    expect(emitters.map(({ length }) => length)).toEqual([0, 0, 37 * 3 * 2, 100]);
    for (const { position } of emitters[2]) expect(position).toEqual(near([0.51 + 0.35, 0.7, -0.79], 3));
  }
});

test('a moved emitter spreads its births along its path and passes on its velocity, and one can start long under way', async ({
  page,
}) => {
  const { path, stream, bursts } = await page.evaluate(async () => {
    const mover = dot({ burst: 0, rate: 20, capacity: 50, position: [0, 0, 0] });
    await emit(mover, mover);
    const moved = { ...mover, position: [4, 0, 0] };
    await snow.set({ emitters: [moved, { ...moved, inheritVelocity: 0.25 }] });
    await snow.step(0.5);
    const path = await Promise.all([0, 1].map(living));
    const running = { prewarm: 10.5, capacity: 99, lifetime: [3, 3] };
    await emit(
      thrown([1, 0, 0], { ...running, burst: 0, rate: 10 }),
      thrown([1, 0, 0], { ...running, burst: 2, burstEvery: 1 }),
    );
    return { path, stream: await living(0), bursts: await living(1) };
  });
  const xs = (particles) => particles.map(({ position }) => position[0]).sort((a, b) => a - b);
  expect(xs(path[0])).toEqual(
    near(
      Array.from({ length: 10 }, (_, at) => 0.4 * (at + 1)),
      3,
    ),
  );
  for (const { velocity } of path[1]) expect(velocity).toEqual(near([2, 0, 0], 3));
  expect(xs(stream).slice(0, 30)).toEqual(
    near(
      Array.from({ length: 30 }, (_, at) => at / 10),
      3,
    ),
  );
  expect(xs(bursts)).toEqual(near([0.5, 0.5, 1.5, 1.5, 2.5, 2.5], 3));
});

test('a wrong sub-emitter, key or light is refused by its place and changes nothing; and unused features take no memory', async ({
  page,
}) => {
  const { refusals, left, bytes } = await page.evaluate(async () => {
    await emit(dot());
    const refusals = [];
    for (const emitters of [
      [{}, { subEmitters: [{ emitter: 0 }, { emitter: 7 }] }],
      [
        { subEmitters: [{}] },
        { subEmitters: [{ emitter: 2, on: 'hit' }] },
        { subEmitters: [{ emitter: 1 }] },
      ],
      [{ sizeOverLife: [{}, { at: 2 }] }],
      Array(5).fill({ light: 1 }),
      [{ trail: 1, capacity: 2_000_000 }],
    ])
      refusals.push(await kit.refusal(() => snow.set({ emitters })));
    const left = (await living()).length;
    const bytesOf = async (fields) => {
      const totals = [];
      for (const capacity of [1024, 2048]) {
        await emit({ capacity, rate: 0, ...fields }, dot());
        totals.push(snow.stats.gpuBytes);
      }
      return Math.round((totals[1] - totals[0]) / 1024);
    };
    const bytes = [];
    for (const fields of [
      {},
      { turbulence: 1 },
      { trail: 1 },
      { subEmitters: [{}] },
      { palette: ['#ff0000', '#0000ff'] },
    ])
      bytes.push(await bytesOf(fields));
    return { refusals, left, bytes };
  });
  expect(refusals).toEqual([
    'invalid-option: emitters[1].subEmitters[1].emitter names emitters[7], but the list has 2.',
    'invalid-option: emitters[2].subEmitters[0].emitter makes a circle: 1 → 2 → 1.',
    expect.stringContaining('emitters[0].sizeOverLife[1].at must be'),
    expect.stringContaining('limit: emitters[4].light'),
    expect.stringContaining('with trails come to 2,000,000'),
  ]);
  expect(left).toBe(1);
  // All but the last are of one colour, so they need none of the 4 bytes for ordering.
  expect(bytes).toEqual([40, 40, 40 + 128, 40 + 36, 44]);
});
