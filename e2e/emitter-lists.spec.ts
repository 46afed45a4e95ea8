// Managing emitters: their ids, jumps, own space, sprites, and the bounds on their work.
import { expect, test } from './support/fixtures.ts';

test.beforeEach(({ page }) =>
  page.evaluate(async () => {
    window.snow = await kit.flakes({
      flakes: { count: 0 },
      camera: { position: [0, 0, 5], target: [0, 0, 0] },
    });
    window.still = { rate: 0, lifetime: [9, 9], velocityMin: [0, 0, 0], velocityMax: [0, 0, 0] };
    window.show = async (emitters, dt = 0.1) => {
      await snow.set({ emitters });
      await snow.step(dt);
    };
    /** The count, and the least and the most along an axis. */
    window.spanOf = async (name, axis = 0, member = 'position') => {
      const values = kit.axis((await snow.readEmitter(name))[member], axis).sort((a, b) => a - b);
      return [
        values.length,
        ...[values[0] ?? 0, values.at(-1) ?? 0].map((end) => Math.round(100 * end) / 100 + 0),
      ];
    };
  }),
);

test('particles and one-shot bursts belong to an id, wherever it is in the list @quick', async ({ page }) => {
  const seen = await page.evaluate(async () => {
    const red = { ...still, id: 'red', position: [-2, 0, 0], burst: 50, palette: ['#ff0000'] };
    const blue = { ...still, id: 'blue', position: [2, 0, 0], burst: 200, palette: ['#0000ff'] };
    await show([red, blue]);
    const sizes = [...(await snow.readEmitter(1)).size];
    await show([blue]);
    const [alone, color] = [await spanOf(0), kit.color(await snow.capture())];
    await show([{ ...still, id: 'new', position: [4, 0, 0], burst: 300 }, red, blue]);
    return {
      spans: [alone, await spanOf('new'), await spanOf(1), await spanOf('blue')],
      isBlue: color[0] === 0 && color[2] > 0,
      keptSizes: kit.same(sizes, (await snow.readEmitter(2)).size),
      refusals: [
        await kit.refusal(() => snow.set({ emitters: [red, red] })),
        await kit.refusal(() => snow.emit('green')),
      ],
    };
  });
  expect(seen).toEqual({
    spans: [
      [200, 2, 2],
      [300, 4, 4],
      [50, -2, -2],
      [200, 2, 2],
    ],
    isBlue: true,
    keptSizes: true,
    refusals: [
      expect.stringMatching(/emitters\[1\]\.id is "red", and so is/),
      expect.stringMatching(/No emitter has the id "green"/),
    ],
  });
});

test('an emitter jumps if it is told to or was off, carries its own space, and culls no burst elsewhere', async ({
  page,
}) => {
  const seen = await page.evaluate(async () => {
    const moved = async (before, after) => {
      await show([]);
      await show([{ ...still, inheritVelocity: 0.1, ...before }], 0.01);
      await show([{ ...still, inheritVelocity: 0.1, ...before, position: [40, 0, 0], ...after }], 1 / 60);
      return [await spanOf(0), await spanOf(0, 0, 'velocity')];
    };
    const jumps = [
      await moved({}, { rate: 1200 }),
      await moved({ rate: 1 }, { rate: 1200, jumps: true }),
      await moved({}, { burst: 20 }),
    ];
    const [[, strewnFrom]] = await moved({ rate: 1 }, { rate: 1200 });

    const jet = {
      ...still,
      id: 'jet',
      space: 'local',
      shape: 'cone',
      coneAngle: 0,
      extent: [0, 0, 0],
      speed: [1, 1],
      burst: 20,
      trail: 1,
    };
    await show([jet], 1);
    await snow.set({ camera: { position: [9, 0, 5] } });
    await show([{ ...jet, position: [3, 0, 0], direction: [1, 0, 0] }], 1);
    const local = [await spanOf(0), await spanOf(0, 1)];

    await show([{ ...still, lifetime: [0.05, 0.05], subEmitters: [{ count: 3 }] }, still]);
    snow.emit(0, { count: 10, position: [1200, 0, 0] });
    await snow.step(0.04, 2);
    return { jumps, strewnFrom, local, far: await spanOf(1) };
  });
  expect(seen.jumps).toEqual(
    Array(3).fill([
      [20, 40, 40],
      [20, 0, 0],
    ]),
  );
  expect(seen.strewnFrom).toBeLessThan(10);
  expect(seen).toMatchObject({
    local: [
      [20, 5, 5],
      [20, 0, 0],
    ],
    far: [30, 1200, 1200],
  });
});

test("a sprite can keep its colours, and a sheet's frames do not bleed", async ({ page }) => {
  const seen = await page.evaluate(async () => {
    const brightest = async (file, more, age = 0.05) => {
      await snow.load('sprite', await file);
      await show([]);
      await show(
        [
          {
            ...still,
            burst: 1,
            sprite: 'loaded',
            angle: [0, 0],
            fadeIn: 0,
            fadeOut: 0,
            size: [2, 2],
            ...more,
          },
        ],
        age,
      );
      const { data } = await snow.capture();
      return [0, 1, 2].map((channel) =>
        data.reduce((most, value, at) => (at % 4 === channel ? Math.max(most, value) : most), 0),
      );
    };
    const spot = (color, ground) =>
      kit.painted(64, 64, (fill) => (ground && fill(ground, 0, 0, 64, 64)) || fill(color, 16, 16, 32, 32));
    const sheet = (frames, side, size, shift = 0) => {
      const holed = kit.painted(frames * side, frames * side, (fill) => {
        for (let at = 0; at < frames ** 2; at++)
          if (at !== frames + 1)
            fill('#fff', side * (at % frames), side * Math.floor(at / frames), side, side);
      });
      return brightest(
        holed,
        { sheet: [frames, frames], size: [size, size], lifetime: [frames ** 2, frames ** 2] },
        frames + 1.5 + shift,
      );
    };
    return {
      colors: [
        await brightest(spot('#e02010'), { ownColors: true }),
        await brightest(spot('#503010'), { ownColors: true }),
        await brightest(spot('#e02010', '#000'), { ownColors: true }),
        await brightest(spot('#e02010')),
      ],
      empty: [
        await sheet(3, 64, 2),
        await sheet(4, 64, 0.3),
        await sheet(5, 333, 0.05),
        await sheet(7, 9, 3),
      ],
      next: await sheet(3, 64, 2, 1),
    };
  });
  const near = (color) => color.map((byte) => expect.closeTo(byte, -0.8));
  expect(seen.colors).toEqual(
    [
      [224, 32, 16],
      [80, 48, 16],
      [224, 32, 16],
      [255, 255, 255],
    ].map(near),
  );
  expect(seen).toMatchObject({ empty: Array(4).fill([0, 0, 0]), next: [255, 255, 255] });
});

test('every emit fires in the next step, up to a limit; and a step or a prewarm that is too much work is refused at once', async ({
  page,
}) => {
  const seen = await page.evaluate(async () => {
    await show([{ ...still, capacity: 70_000 }]);
    const fire = (calls) => {
      for (let call = 0; call < calls; call++) snow.emit(0, { count: 1, position: [call, 0, 0] });
    };
    const refusals = [await kit.refusal(() => fire(65_537))];
    await snow.step(0.01);
    const fired = await spanOf(0);
    fire(9);
    await show([{ ...still, id: 'other' }]);
    const heavy = { ...still, rate: 1e5, capacity: 1e6, turbulence: 3 };
    refusals.push(await kit.refusal(() => snow.set({ emitters: [{ ...heavy, prewarm: 60 }] })));
    const [left, { time }] = [await spanOf(0), snow.stats];
    await snow.set({ emitters: [heavy] });
    refusals.push(await kit.refusal(() => snow.step(60)), await kit.refusal(() => snow.frame(60)));
    return { fired, left, refusals, passed: snow.stats.time - time };
  });
  expect(seen).toEqual({
    fired: [65_536, 0, 65_535],
    left: [0, 0, 0],
    refusals: [
      /^limit: emit may be called 65,536 times/,
      /^limit: The prewarm.*172,800,000 substeps/,
      /^limit: A step of 60 s/,
      /^limit: A step of 60 s/,
    ].map((words) => expect.stringMatching(words)),
    passed: 0,
  });
});
