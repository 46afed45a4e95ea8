import { expect, expectWithin, sceneTest as test } from './support/fixtures.ts';
import { greyPng } from './support/tiles.ts';

const SNOWING = { rate: 2, temperature: -5 };
const total = (values) => values.reduce((sum, value) => sum + value, 0);

test('2 mm/h for 3 h at -5 °C lays 78.6 mm, whatever the count, the step or the camera; it fills tracks, and melts', async ({
  page,
}) => {
  const found = await page.evaluate(async (snowing) => {
    const snow = await kit.plain({ flakes: { count: 2000 } });
    const points = [...measure.grid([0, 0], 12, 40), ...measure.grid([0, 0], 150, 20), [5000, -90_000]];
    const laid = [];
    for (const count of [2000, 60_000]) {
      for (const dt of [1 / 4, 1 / 30]) {
        await snow.set({ flakes: { count }, camera: { position: [0, 2, 6] } });
        await measure.lay(snow, 0);
        await measure.pass(snow, 1.5, snowing, dt);
        if (count === 2000) await snow.set({ camera: { position: [70, 2, 6] } });
        await measure.pass(snow, 1.5, snowing, dt);
        laid.push(await measure.depths(snow, points));
      }
    }
    const at = (...points) => measure.depths(snow, points);
    const before = await snow.capture();
    await measure.pass(snow, 24, { rate: 0, temperature: 1 }, 4);
    const [thawed] = await at([0, 0]);
    await measure.pass(snow, 24, { rate: 0, temperature: 5 }, 4);
    const [gone] = await at([0, 0]);
    const darkened = kit.light(await snow.capture(), 0, 130, 320, 50) / kit.light(before, 0, 130, 320, 50);
    // The thaw is not owed to later snow, and a new rate counts from the very next step.
    await measure.pass(snow, 1.5, { rate: 4, temperature: -5 }, 1);
    const [again] = await at([0, 0]);

    snow.press({ from: [-1, 0], to: [1, 0], radius: 0.4, depth: 0.06 });
    await measure.pass(snow, 1.5, snowing);
    return { laid, thawed, gone, darkened, again, track: await at([0, 0], [0, 3]), stats: snow.stats };
  }, SNOWING);
  for (const depths of found.laid) {
    expectWithin(Math.min(...depths), 0.0786, 0.03);
    expectWithin(Math.max(...depths), 0.0786, 0.03);
  }
  // 3.51 mm of its 6 have melted, and the rest has settled for a day.
  expectWithin(found.thawed, 0.0254, 0.01);
  expect(found.gone).toBe(0);
  expect(found.darkened).toBeLessThan(0.5);
  expectWithin(found.again, 0.0791, 0.01);
  const [inTrack, beside] = found.track;
  expectWithin(beside - inTrack, 0.06 - 0.0398, 0.05);
  expectWithin(found.stats.snowDepth, beside, 0.001);
});

test('among trees and drifts, water fallen is water lying and melted; and flakes spare the ground under a fir', async ({
  page,
}) => {
  const found = await page.evaluate(async (snowing) => {
    const { Woods } = await import('/src/systems/meshes/woods.ts');
    const { saltOf } = await import('/src/core/settings.ts');
    const woods = Object.assign(new Woods({ bareAt: () => 0 }), { salt: saltOf(1) });
    const [x, , z] = measure
      .grid([0, 0], 30, 30)
      .map(([column, row]) => woods.plantIn(column - 0.5, row - 0.5))
      .find((plant) => plant?.kind === 'fir' && plant.height > 10).foot;
    const snow = await kit.plain({
      scene: 'field',
      vehicle: { enabled: false },
      ground: { depth: 0 },
      wind: { speed: 3, direction: 0, turbulence: 0, gust: 0 },
      camera: { mode: 'free', position: [x, 2, z + 4], target: [x, 2, z] },
    });
    const aroundFir = () =>
      measure.depths(
        snow,
        [0, -1.5, 1.5].map((dx) => [x + dx, z]),
      );
    await measure.pass(snow, 3, snowing, 0.25);
    const byFormula = await aroundFir();
    await measure.lay(snow, 0);
    await snow.set({ flakes: { count: 40_000, volume: { center: [x, 0, z], size: [12, 2, 12] } } });
    await measure.pass(snow, 3, snowing);
    const byFlakes = await aroundFir();

    const area = measure.grid([x, z], 120, 240);
    await snow.set({ wind: { speed: 10 } });
    await measure.pass(snow, 3, snowing, 0.5);
    const drifted = await measure.depths(snow, area);
    await snow.set({ wind: { speed: 0 } });
    await measure.pass(snow, 3, { rate: 0, temperature: 4 }, 0.5);
    return { byFormula, byFlakes, drifted, thawed: kit.mean(await measure.depths(snow, area)) };
  }, SNOWING);
  for (const [trunk] of [found.byFormula, found.byFlakes]) expect(trunk).toBeLessThan(0.25 * 0.0786);
  // Real flakes come in at a slant, so they reach under the windward boughs and leave the lee barer.
  expectWithin(found.byFormula[1], found.byFormula[2], 0.1);
  expect(found.byFlakes[1]).toBeGreaterThan(1.3 * found.byFlakes[2]);

  expect(Math.max(...found.drifted)).toBeGreaterThan(0.25);
  // On open ground, its 12 mm of water have settled to this depth; and 1.755 mm of them then melt.
  expectWithin(total(found.drifted) / found.drifted.length, 0.1551, 0.01);
  expectWithin(found.thawed, 0.128, 0.01);
});

test('at the limits of the options, with every flake landing on one spot under eight clouds, no sum overflows', async ({
  page,
}) => {
  const depths = await page.evaluate(async () => {
    const clouds = Array.from({ length: 8 }, () => ({ radius: 1000 }));
    const snow = await kit.plain({
      weather: { rate: 100, temperature: -5, clouds },
      wind: { speed: 0, turbulence: 0 },
      ground: { depth: 0, timeLapse: 0 },
      // More than a step can tally, of which the heaviest are far over the cap.
      flakes: { count: 40_000, flutter: 0, volume: { center: [0.16, 0, 0.16], size: [0.001, 0.02, 0.001] } },
    });
    // With the ground's clock stopped, tallies pile up for as long as they ever can.
    await snow.step(0.1, 127);
    await snow.set({ ground: { timeLapse: 10_000 } });
    await snow.step(0.36);
    return measure.depths(snow, [
      [0.16, 0.16],
      [20, 0],
    ]);
  });
  for (const depth of depths) expectWithin(depth, (8 * 100) / 75.4, 0.01);
});

test('under two clouds, two patches: carried downwind, with flakes above them and none between', async ({
  page,
}) => {
  const { row, seen } = await page.evaluate(async (snowing) => {
    const clouds = [
      { place: [-8, 0], radius: 3, height: 4 },
      { place: [4, 0], radius: 3, height: 4, share: 0.5 },
    ];
    const snow = await kit.plain({
      weather: { clouds },
      wind: { speed: 0.72, direction: 0, gust: 0, turbulence: 0 },
      flakes: { diameter: [0.02, 0.02], volume: { center: [0, 2, 0], size: [30, 6, 8] } },
      ground: { depth: 0 },
      camera: { position: [-0.5, 2, 14], target: [-0.5, 2, 0], fov: 60 },
    });
    const empty = await snow.capture();
    await snow.set({ flakes: { count: 20_000 } });
    const full = await snow.capture();
    const seen = [70, 150, 205].map((left) => kit.changed(empty, full, left, 75, 30, 35));
    await measure.pass(snow, 3, snowing);
    const row = await measure.depths(
      snow,
      Array.from({ length: 31 }, (_, i) => [i - 15, 0]),
    );
    return { row, seen };
  }, SNOWING);
  // Flakes fall the 4 m in 3.5 s, in a wind that averages 0.56 m/s over that height: they land 2 m downwind.
  const depthAt = (x) => row[x + 15];
  expectWithin(depthAt(-6), 0.0786, 0.03);
  expectWithin(depthAt(6), 0.0398, 0.03);
  expect(row.map((depth) => (depth > 0.002 ? '#' : '.')).join('')).toBe('.......#####.......#####.......');
  expect(seen[0]).toBeGreaterThan(10);
  expect(seen[1]).toBe(0);
  expect(seen[2]).toBeGreaterThan(10);
});

test('snow blows only above the threshold, in visible streams, and drifts behind an obstacle', async ({
  page,
}) => {
  const found = await page.evaluate(async () => {
    const snow = await kit.plain({ wind: { direction: 0 }, sun: { elevation: 3 } });
    const moved = [];
    for (const [temperature, threshold] of [
      [-5, 8.61],
      [-20, 7.15],
      [0, 9.9],
    ]) {
      for (const margin of [-0.02, 0.1])
        moved.push(await measure.blown(snow, threshold + margin, temperature));
    }
    await snow.set({ ground: { timeLapse: 0 }, wind: { speed: 9.8 } });
    const calm = await snow.capture();
    await snow.set({ wind: { speed: 14 } });
    const streams = kit.changed(calm, await snow.capture(), 0, 100, 320, 80);

    await measure.lay(snow, 0.5);
    await snow.set({ sphere: { enabled: true, speed: 0, radius: 1.2 }, ground: { timeLapse: 2000 } });
    await snow.step(0.25, 6);
    const around = (x) => measure.depths(snow, measure.grid([x, 0], 1, 5));
    return { moved, streams, lee: kit.mean(await around(3.5)), windward: kit.mean(await around(-3.5)) };
  });
  expect(found.moved.map((metres) => (metres === 0 ? 'still' : metres > 0.0001 ? 'moved' : metres))).toEqual([
    'still',
    'moved',
    'still',
    'moved',
    'still',
    'moved',
  ]);
  expect(found.streams).toBeGreaterThan(5000);
  expect(found.lee).toBeGreaterThan(0.75);
  expectWithin(found.windward, 0.5, 0.2);
});

test('walls and cliffs steeper than 50° slump, and the snow that slides is not lost @quick', async ({
  page,
}) => {
  // A cliff of 65° that rises 6.4 m from x = -1.5 to 1.5, in a map 32 m across.
  const cliff = greyPng(64, (column) => Math.min(Math.max((column - 28.5) / 6, 0), 1));
  const { trench, slope } = await page.evaluate(async (cliff) => {
    const snow = await kit.plain({ weather: { rate: 0 } });
    const across = Array.from({ length: 75 }, (_, i) => [0.04 * (i - 37), 0]);
    snow.press({ from: [0, -1], to: [0, 1], radius: 0.5, depth: 0.45 });
    await snow.step(0.1);
    const trench = [await measure.depths(snow, across)];
    await snow.step(1, 9);
    trench.push(await measure.depths(snow, across));

    await snow.load('heightmap', new Blob([cliff]), { size: 32, encoding: 'grey' });
    await snow.set({ ground: { relief: 6.4 }, camera: { position: [-8, 3, 0] } });
    await snow.step(1, 6);
    return {
      trench,
      slope: await measure.depths(
        snow,
        Array.from({ length: 200 }, (_, i) => [0.08 * (i - 100), 0]),
      ),
    };
  }, cliff);
  const steepest = (depths) => Math.max(...depths.slice(1).map((depth, i) => Math.abs(depth - depths[i])));
  const [fresh, slumped] = trench.map((depths) => (Math.atan(steepest(depths) / 0.04) * 180) / Math.PI);
  expect(fresh).toBeGreaterThan(70);
  expectWithin(slumped, 50, 0.05);
  expectWithin(total(trench[1]), total(trench[0]), 0.01);

  expect(slope[108]).toBeLessThan(0.05);
  expect(slope[80]).toBeGreaterThan(1);
  expectWithin(total(slope) / slope.length, 0.5, 0.01);
});
