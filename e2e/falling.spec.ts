import { expect, expectWithin, sceneTest as test } from './support/fixtures.ts';
import { greyPng } from './support/tiles.ts';

const MASS_LAWS = {
  aggregate: [0.073, 1.4],
  plates: [0.037, 1.9],
  dendrite: [0.015, 2.3],
  graupel: [0.078, 2.8],
};

/** The Kolmogorov–Smirnov statistic, scaled so that 1.63 is exceeded by chance once in a hundred. */
function misfit(sample, shareBelow) {
  const gaps = sample
    .toSorted((a, b) => a - b)
    .map((x, rank) => Math.abs(shareBelow(x) - (rank + 0.5) / sample.length));
  return Math.sqrt(sample.length) * Math.max(...gaps);
}

test('melted diameters fit Gunn and Marshall for each rate and habit, and habits flutter differently @quick', async ({
  page,
}) => {
  // The rate, the habit, and the published mean melted diameter.
  const cases = [
    [0.5, 'aggregate', 0.281],
    [1, 'plates', 0.392],
    [1, 'dendrite', 0.392],
    [5, 'graupel', 0.849],
  ];
  const results = await page.evaluate(
    async ([cases, laws]) => {
      const snow = await kit.flakes({ flakes: { count: 5000, flutter: 1 } });
      const results = [];
      for (const [rate, habit] of cases) {
        await snow.set({ weather: { rate }, flakes: { habit } });
        await snow.step(0.1, 10);
        const sway = kit.mean(kit.axis((await snow.readFlakes()).velocity, 0).map(Math.abs));
        results.push({ drops: await measure.drops(snow, laws[habit]), sway });
      }
      return results;
    },
    [cases, MASS_LAWS],
  );
  for (const [index, [, , meanDrop]] of cases.entries()) {
    // Drops under 0.5 mm are left to the haze. An exponential looks the same from wherever it is cut.
    const fitTo = (mean) => misfit(results[index].drops, (drop) => 1 - Math.exp(-(drop - 0.5) / mean));
    expect(fitTo(meanDrop)).toBeLessThan(1.63);
    expect(fitTo(1.15 * meanDrop)).toBeGreaterThan(1.63);
  }
  const [aggregate, plates, dendrite, graupel] = results.map(({ sway }) => sway);
  expect(plates).toBeGreaterThan(1.2 * dendrite);
  expect(dendrite).toBeGreaterThan(1.2 * aggregate);
  expect(aggregate).toBeGreaterThan(5 * graupel);
});

test('wind follows the log profile, eddies behind the sphere, spirals up thermals and rises over a hill', async ({
  page,
}) => {
  // A ridge along z, 3 m high, whose windward slope is steepest at x = -5.
  const ridge = greyPng(
    64,
    (column) => 0.5 + 0.5 * Math.cos((Math.PI * Math.min(Math.abs(column - 31.5), 10)) / 10),
  );
  const found = await page.evaluate(async (ridge) => {
    const snow = await kit.plain({
      flakes: {
        count: 100_000,
        flutter: 0,
        diameter: [0.002, 0.002],
        volume: { center: [0, 6, 0], size: [24, 14, 24] },
      },
      wind: { speed: 5, direction: 0, gust: 0, turbulence: 0 },
      ground: { timeLapse: 0 },
    });
    /** The mean velocity of the flakes that pass a test of x, y and z, a second after a change. */
    const velocitiesAfter = async (patch, ...tests) => {
      await snow.set(patch);
      await snow.step(0.05, 12);
      const { position, velocity } = await snow.readFlakes();
      return tests.map((wanted) =>
        [0, 1, 2].map((axis) =>
          kit.mean(
            velocity.filter(
              (_, at) => at % 3 === axis && wanted(...position.subarray(at - axis, at - axis + 3)),
            ),
          ),
        ),
      );
    };
    await snow.step(0.05, 12);
    const profile = await measure.windAt(snow, [1, 10], 0.5);
    const near = (cx, cz, radius, top) => (x, y, z) =>
      Math.hypot(x - cx, z - cz) < radius && y < top && y > 1;
    const wake = await velocitiesAfter(
      { sphere: { enabled: true, radius: 2, speed: 0 } },
      near(3, 0, 0.6, 3),
      near(-9, 0, 0.6, 3),
    );
    // 1.2 s of wind have carried the thermal that started at (-4, -4).
    const thermal = await velocitiesAfter(
      { sphere: { enabled: false }, wind: { speed: 0, convection: 1 } },
      near(2, -4, 1, 12),
      near(4, -4, 0.6, 12),
      near(2, -2, 0.6, 12),
    );
    await snow.load('heightmap', new Blob([ridge]), { size: 64, encoding: 'grey' });
    const hill = await velocitiesAfter(
      { ground: { relief: 3 }, wind: { speed: 5, convection: 0 } },
      (x, y) => Math.abs(x + 5) < 1 && y > 3 && y < 6,
      (x, y) => Math.abs(x - 5) < 1 && y > 3 && y < 6,
    );
    return { profile, wake, thermal, hill };
  }, ridge);
  const [atOne, atTen] = found.profile;
  expectWithin(atTen, 5, 0.01);
  expectWithin(atOne / atTen, 0.73, 0.01);

  const [lee, upwind] = found.wake;
  expect(upwind[0]).toBeGreaterThan(3.3);
  expect(lee[0]).toBeLessThan(0);

  const [core, east, south] = found.thermal;
  expect(core[1]).toBeGreaterThan(2);
  expect(east[2]).toBeGreaterThan(2);
  expect(south[0]).toBeLessThan(-2);

  const [windward, leeward] = found.hill;
  expect(windward[1]).toBeGreaterThan(0.3);
  expect(leeward[1]).toBeLessThan(-2);
});

test('haze has the published visibility, rate 0 is clear air, and a landed flake lies for a moment @quick', async ({
  page,
}) => {
  const { visibilities, contrasts, inClearAir, resting } = await page.evaluate(async () => {
    // Straight down on dark ground, from high enough for the haze to tell.
    const snow = await kit.plain({
      ground: { depth: 0, timeLapse: 0 },
      camera: { position: [0, 135, 0.1], target: [0, 0, 0], fov: 5 },
    });
    const visibilities = [];
    for (const rate of [0.5, 1, 5]) {
      await snow.set({ weather: { rate } });
      visibilities.push(snow.stats.visibility);
    }
    // The same ground is seen from two heights and from beyond sight.
    const radiances = [];
    for (const height of [20, 155, 2000]) {
      await snow.set({ camera: { position: [0, height, 0.1], fov: (100 / height) * 5 + 1 } });
      radiances.push(kit.untoned(kit.color(await snow.capture())[2]));
    }
    const contrasts = radiances.slice(0, 2).map((radiance) => radiances[2] - radiance);

    await snow.set({ weather: { rate: 0 }, flakes: { count: 3000 } });
    const inClearAir = snow.stats.flakes;

    // Flakes fall in a thin sheet, which is then taken away: what still shows had landed.
    await snow.set({
      weather: { rate: 0.1 },
      wind: { speed: 0 },
      camera: { position: [0, 1.5, 0.1], fov: 60 },
      flakes: { count: 300, diameter: [0.03, 0.03], volume: { center: [0, 0, 0], size: [2, 1, 2] } },
    });
    await snow.step(0.1, 5);
    await snow.set({ flakes: { count: 0 } });
    const pictures = [];
    for (const wait of [0.3, 2, 2]) {
      await snow.step(wait);
      pictures.push(await snow.capture());
    }
    const resting = [0, 1].map((index) => kit.changed(pictures[index], pictures[2]));
    return { visibilities, contrasts, inClearAir, resting };
  });
  for (const [index, metres] of [1780, 1010, 270].entries()) expectWithin(visibilities[index], metres, 0.01);
  // Contrast falls to 2% over the visibility, so to its square root over half of it.
  expectWithin(contrasts[1] / contrasts[0], Math.sqrt(0.02), 0.1);
  expect(inClearAir).toBe(0);
  expect(resting[0]).toBeGreaterThan(500);
  expect(resting[1]).toBe(0);
});

test('the floor that slides after the camera holds the heights of one baked anew', async ({ page }) => {
  const { errors, relief } = await page.evaluate(async () => {
    const { readBuffer } = await import('/src/core/gpu/readback.ts');
    const snow = await kit.plain({ flakes: { count: 100 }, ground: { relief: 300, timeLapse: 0 } });
    const { gpu, scene } = snow.director.stage;
    const floorAt = async (x, z) => {
      await snow.set({ camera: { position: [x, 500, z], target: [x, 500, z - 1] } });
      return readBuffer(gpu, scene.ground.floor.floorHeights, (bytes) => [...new Float32Array(bytes)]);
    };
    const errors = [];
    let anew = await floorAt(100, 100);
    for (const [x, z] of [
      [112, 100],
      [95, 118],
      [130, 60],
      [124, 54],
    ]) {
      const slid = await floorAt(x, z);
      await floorAt(x + 1000, z);
      anew = await floorAt(x, z);
      errors.push(Math.max(...slid.map((height, at) => Math.abs(height - anew[at]))));
    }
    return { errors, relief: Math.max(...anew) - Math.min(...anew) };
  });
  expect(relief).toBeGreaterThan(0.5);
  expect(Math.max(...errors)).toBeLessThan(1e-4);
});
