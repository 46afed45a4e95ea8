import { readFileSync } from 'node:fs';
import { expect, expectWithin, sceneTest as test } from './support/fixtures.ts';
import { openSpace as open } from './support/particles.ts';

test('friction, shrinking and spin match their closed forms, at any step; and the wind carries its share @quick', async ({
  page,
}) => {
  await open(page);
  const readings = await page.evaluate(async () => {
    const velocity = [3, 1, 0];
    const fields = {
      velocityMin: velocity,
      velocityMax: velocity,
      acceleration: [0, 4, 0],
      shrink: 0.5,
      angle: [10, 10],
      spin: [100, 100],
      wind: 0.25,
    };
    await snow.set({ wind: { speed: 2, direction: 90 } });
    const readings = [];
    for (const [friction, steps] of [
      [1.5, 1],
      [1.5, 480],
      [0, 40],
    ]) {
      await emit(dot({ ...fields, friction }));
      await snow.step(2 / steps, steps);
      readings.push(Object.values(await snow.readEmitter(0)).flatMap((values) => [...values]));
    }
    return readings;
  });
  const kept = Math.exp(-3);
  const [spent, terminal] = [(1 - kept) / 1.5, 4 / 1.5];
  const slowed = [
    3 * spent,
    2 * terminal + (1 - terminal) * spent,
    1,
    3 * kept,
    terminal + (1 - terminal) * kept,
    0,
  ];
  const expected = [slowed, slowed, [6, 10, 1, 3, 9, 0]].map((motion) => [...motion, 2 / Math.E, 210]);
  expect(readings).toEqual(expected.map((values) => values.map((value) => expect.closeTo(value, 2))));
});

test('the count emitted is rate times time at any frame rate, up to the capacity; the spent make room', async ({
  page,
}) => {
  await open(page);
  const counts = await page.evaluate(async () => {
    const after = async (seconds, rate, fields) => {
      await emit(dot({ burst: 0, capacity: 1000, ...fields }));
      await snow.step(1 / rate, seconds * rate);
      return (await snow.readEmitter(0)).size.length;
    };
    const rising = { rate: 100, velocityMin: [0, 1, 0], velocityMax: [0, 1, 0] };
    const counts = {
      at20: await after(2, 20, { rate: 137 }),
      at240: await after(2, 240, { rate: 137 }),
      none: await after(2, 20, { rate: 0 }),
      full: await after(2, 20, { rate: 900, lifetime: [0.3, 0.6], capacity: 50 }),
      bursts: await after(2.5, 20, { burst: 30, burstEvery: 1 }),
      tooOld: await after(2, 20, { rate: 100, lifetime: [0.505, 0.505] }),
      tooSmall: await after(2, 20, { rate: 100, shrink: 1, minSize: 2 * Math.exp(-0.705) }),
      tooFar: await after(2, 20, { ...rising, bounds: [1, 0.305, 1] }),
    };
    await snow.set({
      emitters: [dot({ burst: 0, capacity: 1000, ...rising, rate: 0, bounds: [1, 0.305, 1] })],
    });
    await snow.step(0.5);
    return { ...counts, stopped: (await snow.readEmitter(0)).size.length };
  });
  expect(counts).toEqual({
    at20: 274,
    at240: 274,
    none: 0,
    full: 50,
    bursts: 90,
    tooOld: 51,
    tooSmall: 71,
    tooFar: 31,
    stopped: 0,
  });
});

test('each shape is filled evenly, and a wrong emitter is refused by its index and field', async ({
  page,
}) => {
  await open(page);
  const { spreads, refusals } = await page.evaluate(async () => {
    const shapes = ['point', 'disc', 'box', 'sphere'];
    await emit(
      ...shapes.map((shape) =>
        dot({ shape, extent: [1, 1, 1], size: [0.001, 0.001], burst: 20_000, capacity: 20_000 }),
      ),
    );
    const spreads = [];
    for (const index of shapes.keys()) {
      const { position } = await snow.readEmitter(index);
      spreads.push([0, 1].map((axis) => kit.mean(kit.axis(position, axis).map((part) => part ** 2))));
    }
    const refusals = [];
    for (const wrong of [{ rate: -1 }, { palette: ['red'] }, { capacity: 4_000_000 }])
      refusals.push(await kit.refusal(() => snow.set({ emitters: [{}, wrong] })));
    return { spreads, refusals: [...refusals, await kit.refusal(() => snow.readEmitter(4))] };
  });
  const meanSquares = [
    [0, 0],
    [1 / 4, 0],
    [1 / 3, 1 / 3],
    [1 / 5, 1 / 5],
  ];
  expect(spreads).toEqual(meanSquares.map((pair) => pair.map((value) => expect.closeTo(value, 1.8))));
  expect(refusals).toEqual([
    expect.stringMatching(/^invalid-option: emitters\[1\]\.rate must be a number from 0/),
    expect.stringMatching(/^invalid-option: emitters\[1\]\.palette must be a list of 1 to 8 colours/),
    expect.stringMatching(/^limit: The capacities of emitters come to 4,002,000/),
    'invalid-option: There is no emitters[4]: the list has 4.',
  ]);
});

test('billboards face the camera, take their colours from the palette, and blend in order or add @quick', async ({
  page,
}) => {
  await open(page);
  const found = await page.evaluate(async () => {
    const from = async (position, read) => {
      await snow.set({ camera: { position } });
      return read();
    };
    await emit(dot());
    const areas = [];
    for (const position of [
      [0, 0, 5],
      [0, 5, 0.01],
      [0, -5, 0.01],
    ])
      areas.push(await from(position, async () => kit.light(await snow.capture())));

    await emit(
      dot({ sprite: 'soft', size: [4, 4], shrink: 1, palette: ['#0000ff', '#0000ff', '#00ff00', '#ff0000'] }),
    );
    const image = await from([0, 0, 5], () => snow.capture());
    // The soft sprite's value is 2/3 at 0.43 of its radius of 62 pixels, and under 1/3 at 0.75.
    const rings = [0, 27, 47].map((right) => kit.color(image, 159 + right, 89, 2, 2));
    await emit(dot({ shrink: 1 }));
    await snow.step(1);
    const shrunk = await middle();

    const pair = (blend) => [
      dot({ position: [0, 0, 0.5], palette: ['#ff0000'], opacity: 0.75, blend }),
      dot({ position: [0, 0, -0.5], palette: ['#0000ff'], opacity: 0.75, blend }),
    ];
    await emit(...pair('additive'));
    const added = await middle();
    await emit(...pair('alpha'));
    return { areas, rings, shrunk, added, front: await middle(), back: await from([0, 0, -5], middle) };
  });
  const near = (color) => color.map((value) => expect.closeTo(value, 1));
  expect(found.areas[0]).toBeGreaterThan(0.03);
  for (const area of found.areas) expectWithin(area, found.areas[0], 0.01);
  expect(found.rings).toEqual(
    [
      [1, 0, 0],
      [0, 0.66, 0],
      [0, 0, 0.19],
    ].map(near),
  );
  expect(found.shrunk[0]).toBeLessThan(0.6);
  expect(found.added).toEqual(near([0.75, 0, 0.75]));
  expect(found.front).toEqual(near([0.75, 0, 0.1875]));
  expect(found.back).toEqual(near([0.1875, 0, 0.75]));
});

test("the manual's examples run and show, and a particle is soft where it meets the snow", async ({
  page,
}) => {
  const examples = [...readFileSync('docs/emitters.md', 'utf8').matchAll(/```js\n(.+?)```/gs)].map(
    ([, code]) => code,
  );
  const { shown, column } = await page.evaluate(async (examples) => {
    const snow = await kit.plain({ sun: { elevation: -12 } });
    const empty = await snow.capture();
    const shown = [];
    for (const code of examples) {
      await snow.set({ emitters: [] });
      await new Function('snow', `return (async () => {${code}})()`)(snow);
      await snow.step(0.1, 6);
      shown.push(kit.changed(empty, await snow.capture()));
    }
    await snow.set({ emitters: [], camera: { position: [0, 3.5, 3], target: [0, 0.5, 0] } });
    const still = { velocityMin: [0, 0, 0], velocityMax: [0, 0, 0], fadeIn: 0 };
    await snow.set({
      emitters: [{ ...still, rate: 0, burst: 1, size: [3, 3], sprite: 'disc', palette: ['#ff0000'] }],
    });
    const image = await snow.capture();
    return { shown, column: [40, 70, 85, 100].map((row) => kit.color(image, 158, row, 4, 2)[0]) };
  }, examples);
  expect(shown).toHaveLength(14);
  for (const pixels of shown) expect(pixels).toBeGreaterThan(200);
  // Half sunk in the snow, it fades toward the line where it goes in, and is hidden below that.
  const [clear, nearing, touching, under] = column;
  expect(clear).toBeGreaterThan(nearing + 0.2);
  expect(nearing).toBeGreaterThan(touching + 0.1);
  expect(touching).toBeGreaterThan(under);
  expect(under).toBeLessThan(0.1);
});

test('the campfire lights the snow and the flakes, flickers, melts and lifts flakes, and stands still while paused', async ({
  page,
}) => {
  const found = await page.evaluate(async () => {
    const snow = await kit.make({
      scene: 'campfire',
      wind: { speed: 0, turbulence: 0 },
      flakes: { count: 20_000, volume: { center: [0, 2, 0], size: [6, 5, 6] } },
    });
    const opening = (await snow.readEmitter(0)).size.length;
    const ground = [];
    for (let frame = 0; frame < 4; frame++) {
      await snow.step(0.05, 6);
      ground.push(kit.color(await snow.capture(), 100, 160, 120, 20));
    }
    const { position, velocity } = await snow.readFlakes();
    const [bed] = (await snow.readGround([[0, 0]])).terrain;
    const within = (x, reach, low, high) =>
      kit.axis(velocity, 1).filter((_, index) => {
        const [px, py, pz] = position.subarray(3 * index, 3 * index + 3);
        return Math.hypot(px - x, pz) < reach && py > bed + low && py < bed + high;
      });

    const before = await snow.readEmitter(0);
    const picture = await snow.capture();
    const repeated = kit.changed(picture, await snow.capture());
    await snow.set({ camera: { position: [3, 2, 3] } });
    const moved = kit.changed(picture, await snow.capture());
    const after = await snow.readEmitter(0);
    const drift = Math.max(...after.position.map((part, at) => Math.abs(part - before.position[at])));

    const flakeTint = async (x) => {
      const flakes = { diameter: [0.03, 0.03], volume: { center: [x, 2.5, 0], size: [0.3, 0.3, 0.3] } };
      await snow.set({ emitters: [], flakes, camera: { position: [x, 2, 1], target: [x, 2.5, 0] } });
      const [red, , blue] = kit.color(await snow.capture(), 150, 80, 20, 20);
      return red / blue;
    };
    await snow.set({ flakes: { count: 1000 } });
    return {
      opening,
      ground,
      inCore: within(0, 0.3, 0.5, 1.3).length,
      beside: within(2.3, 0.3, 0.5, 1.3).length,
      above: kit.mean(within(0, 0.9, 2.2, 3.5)),
      paused: { repeated, moved, drift },
      tints: [await flakeTint(1.8), await flakeTint(30)],
    };
  });
  expect(found.opening).toBeGreaterThan(50);
  const reds = found.ground.map(([red]) => red);
  for (const [red, , blue] of found.ground) expect(red).toBeGreaterThan(blue);
  expect(Math.max(...reds)).toBeGreaterThan(1.05 * Math.min(...reds));
  expect([found.inCore, found.beside > 15]).toEqual([0, true]);
  expect(found.above).toBeGreaterThan(0.3);
  expect(found.paused.repeated).toBe(0);
  expect(found.paused.moved).toBeGreaterThan(10_000);
  expect(found.paused.drift).toBeLessThan(1e-5);
  expect(found.tints[0]).toBeGreaterThan(1);
  expect(found.tints[1]).toBeLessThan(0.8);
});

test('emit fires a burst as often as it is asked, each at its own place', async ({ page }) => {
  const seen = await page.evaluate(async () => {
    const still = {
      velocityMin: [0, 0, 0],
      velocityMax: [0, 0, 0],
      spread: 0,
      wind: 0,
      acceleration: [0, 0, 0],
    };
    const snow = await kit.flakes({
      flakes: { count: 0 },
      emitters: [{ rate: 0 }, { ...still, position: [1, 0, 0], rate: 0, burst: 5, lifetime: [9, 9] }],
    });
    snow.emit(1);
    for (let x = 10; x < 13; x++) snow.emit(1, { count: x, position: [x, 0, 0] });
    await snow.step(0.1);
    const counts = {};
    for (const x of kit.axis((await snow.readEmitter(1)).position, 0))
      counts[Math.round(x)] = (counts[Math.round(x)] ?? 0) + 1;
    return [
      counts,
      await kit.refusal(() => snow.emit(2)),
      await kit.refusal(() => snow.emit(0, { count: -1 })),
    ];
  });
  expect(seen).toEqual([
    { 1: 10, 10: 10, 11: 11, 12: 12 },
    expect.stringContaining('no emitters[2]'),
    expect.stringContaining('burst.count must be'),
  ]);
});
