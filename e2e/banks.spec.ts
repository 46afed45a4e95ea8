// What wind does to the snow around meshes, as scenery and in three.js.
import { expect, expectWithin } from './support/fixtures.ts';
import { test } from './support/three-test.ts';

const DEPTH = 0.3;
const HEIGHT = 2;

test.beforeEach(({ page }) =>
  page.evaluate(() => {
    const storm = (direction) => ({
      weather: { rate: 0, temperature: -5 },
      wind: { speed: 14, direction, gust: 0, turbulence: 0 },
      ground: { depth: 0.3, timeLapse: 7200, refill: 0 },
    });
    /** Each has a wall 12 m long and 2 m high across a wind that has blown for three hours toward some degrees. */
    window.walls = {
      async three(direction) {
        const made = await yard(0.3);
        made.floor.scale.set(20, 1, 20);
        made.scene.add(box([0.3, 2, 12], [0, 1, 0]).rotateY((-direction * Math.PI) / 180));
        await made.snow.set(storm(direction));
        made.snow.render(1.5);
        return { ...made, pass: (seconds) => made.snow.render(seconds) };
      },
      async scenery(direction) {
        const snow = await kit.plain(storm(direction));
        await snow.load(
          'scenery',
          kit.boxes([
            [-0.15, 0, -6],
            [0.15, 2, 6],
          ]),
          { turn: direction },
        );
        await snow.step(1.5);
        return { snow };
      },
    };
    /** The depths at [metres downwind, metres across]. */
    window.depthsIn = async (snow, direction, places) => {
      const [cos, sin] = [Math.cos((direction * Math.PI) / 180), Math.sin((direction * Math.PI) / 180)];
      const points = places.map(([along, across]) => [
        along * cos - across * sin,
        along * sin + across * cos,
      ]);
      return [...(await snow.readGround(points)).snow];
    };
    window.LEE = [0.75, 1.5, 2.5, 3.5, 4.5, 5.5].flatMap((along) =>
      [-3, 0, 3].map((across) => [along, across]),
    );
  }),
);

test('snow banks in the lee of a wall and at its foot, and is scoured from its corners, in any wind and in both hosts', async ({
  page,
}) => {
  const found = await page.evaluate(async () => {
    const found = [];
    for (const [host, direction] of [
      ['three', 0],
      ['three', 215],
      ['scenery', 215],
    ]) {
      const { snow } = await walls[host](direction);
      const [foot, upwind, ...corners] = await depthsIn(snow, direction, [
        [-0.8, 0],
        [-7, 0],
        [0, 7],
        [0, -7],
      ]);
      found.push({ lee: await depthsIn(snow, direction, LEE), foot, upwind, corner: kit.mean(corners) });
      snow.destroy();
    }
    return found;
  });
  const meanOf = (values) => values.reduce((sum, value) => sum + value) / values.length;
  for (const { lee, foot, upwind, corner } of found) {
    expect(meanOf(lee)).toBeGreaterThan(1.5 * DEPTH);
    expect(Math.max(...lee)).toBeLessThan(HEIGHT);
    expect(foot).toBeGreaterThan(1.2 * DEPTH);
    expect(corner).toBeLessThan(0.7 * upwind);
    expectWithin(meanOf(lee), meanOf(found[0].lee), 0.15);
  }
});

test('the snow is moved and not made, and its drift stays, takes tracks and melts last', async ({ page }) => {
  const seen = await page.evaluate(async () => {
    const { snow, pass, look, isSnowyAt } = await walls.three(0);
    const all = Array.from({ length: 2500 }, (_, at) => [(at % 50) - 24.5, Math.floor(at / 50) - 24.5]);
    const mean = kit.mean(await depthsIn(snow, 0, all));
    const lee = async () => kit.mean(await depthsIn(snow, 0, LEE));
    const lees = [await lee()];
    await snow.set({ wind: { direction: 180 } });
    pass(1.5);
    await snow.set({ wind: { speed: 0 } });
    look([200, 2, 0], [0, 0, 0]);
    pass(1);
    look([5, 2, 5], [0, 0, 0]);
    pass(0.01);
    lees.push(await lee());
    snow.press({ from: [2, -1], to: [2, 1], radius: 0.3, depth: 0.5 });
    const track = await depthsIn(snow, 0, [
      [2, 0],
      [2, 2],
    ]);
    // 36 mm lie in the open, and 26 hours at 10 °C melt 38.
    await snow.set({ weather: { temperature: 10 } });
    pass(13);
    const thawed = await depthsIn(snow, 0, [
      [2, 3],
      [40, 0],
    ]);
    const shown = [isSnowyAt([2, 0.3, 3]), isSnowyAt([0, 0, 12])];
    pass(60);
    return { mean, lees, track, thawed, shown, last: await lee() };
  });
  expectWithin(seen.mean, DEPTH, 0.01);
  expect(seen.lees[1]).toBeGreaterThan(0.95 * seen.lees[0]);
  expectWithin(seen.track[1] - seen.track[0], 0.5, 0.15);
  expect(seen.thawed[0]).toBeGreaterThan(0.15);
  expect(seen.thawed[1]).toBe(0);
  expect(seen.shown).toEqual([true, false]);
  expect(seen.last).toBe(0);
});

test("a roof's lee side is deeper, snow blows in under an open side, and wet snow plasters a windward wall most", async ({
  page,
}) => {
  const seen = await page.evaluate(async () => {
    const { scene, floor, snow, draw, look, depthsAt } = await yard(0.3);
    floor.scale.set(8, 1, 8);
    scene.add(box([6, 3, 6], [0, 1.5, 0]), box([8, 0.1, 8], [0, 2.5, 20]));
    const wallsIn = async (temperature, depth) => {
      await snow.set({
        weather: { rate: 2, temperature },
        wind: { speed: 14, direction: 0 },
        ground: { depth, timeLapse: 7200 },
      });
      snow.render(1);
      return [-1, 1].map((side) => {
        look([5 * side, 2.3, 0], [0, 2.3, 0]);
        return kit.light(draw(), 30, 30, 100, 40);
      });
    };
    const dry = await wallsIn(-15, 0.3);
    const depths = await depthsAt([-2, 0], [2, 0], [-2, 1, 20], [2, 1, 20]);
    return { dry, depths, wet: await wallsIn(-0.5, 0.31) };
  });
  const [windward, lee, blownIn, beyond] = seen.depths;
  expect(lee).toBeGreaterThan(1.5 * windward);
  expectWithin((lee + windward) / 2, DEPTH + 0.058, 0.03);
  expect(blownIn).toBeGreaterThan(0.05);
  expect(beyond).toBeLessThan(0.01);
  expect(seen.wet[0]).toBeGreaterThan(Math.max(0.25, 1.5 * seen.dry[0]));
  expect([seen.dry[1], seen.wet[1]]).toEqual([0, 0]);
});

test("flakes slow down and turn back in a building's lee, in both hosts", async ({ page }) => {
  const found = await page.evaluate(async () => {
    const air = {
      wind: { speed: 8, direction: 0, gust: 0, turbulence: 0 },
      flakes: { count: 40_000, flutter: 0, volume: { center: [0, 4, 0], size: [40, 8, 30] } },
    };
    const speedsOf = ({ position, velocity }) =>
      [0, 11].map((z) =>
        kit.mean(
          kit.axis(velocity, 0).filter((_, at) => {
            const [x, y, across] = position.subarray(3 * at);
            return x > 4 && x < 7 && y > 0.6 && y < 1.6 && Math.abs(across - z) < 2;
          }),
        ),
      );
    const own = await kit.plain({ ...air, ground: { depth: 0.1 } });
    await own.load(
      'scenery',
      kit.boxes([
        [-3, 0, -4],
        [3, 4, 4],
      ]),
    );
    await own.step(0.1, 20);
    const { snow, scene, floor } = await yard();
    floor.scale.set(4, 1, 4);
    scene.add(box([6, 4, 8], [0, 2, 0]));
    await snow.set({ ...air, weather: { rate: 1 } });
    for (let frame = 0; frame < 20; frame++) snow.render(0.1);
    return [speedsOf(await own.readFlakes()), speedsOf(await snow.readFlakes())];
  });
  for (const [inLee, inOpen] of found) {
    expect(inOpen).toBeGreaterThan(5);
    expect(inLee).toBeLessThan(0);
  }
});

test('the first frame after hours of unseen steps shows their drifts whole', async ({ page }) => {
  const changed = await page.evaluate(async () => {
    const camera = { position: [6, 4, 16], target: [2, 0, 0] };
    const snow = await kit.plain({ size: [160, 90], weather: { rate: 0 }, wind: { speed: 14 }, camera });
    const wall = [
      [-0.15, 0, -6],
      [0.15, 2, 6],
    ];
    await snow.load('scenery', kit.boxes(wall));
    const before = await snow.capture();
    await snow.set({ ground: { timeLapse: 7200 } });
    await snow.step(1.5);
    const first = await snow.director.film([160, 90], 1e-6);
    return [before, await snow.capture()].map((other) => kit.changed(first, other));
  });
  expect(changed[0]).toBeGreaterThan(1000);
  expect(changed[1]).toBeLessThan(20);
});
