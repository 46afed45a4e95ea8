import { expect, sceneTest as test } from './support/fixtures.ts';

test.beforeEach(({ page }) =>
  page.evaluate(() => {
    /** Bare, level ground under a slab of 6 × 6 m whose top is 3 m up, in steady air. */
    window.underSlab = async (speed, ...more) => {
      const snow = await kit.plain({
        ground: { depth: 0, timeLapse: 3600 },
        weather: { rate: 2, temperature: -5 },
        wind: { speed, direction: 0, gust: 0, turbulence: 0 },
        flakes: {
          count: 60_000,
          diameter: [0.002, 0.002],
          flutter: 0,
          volume: { center: [0, 3, 0], size: [24, 6, 12] },
        },
      });
      await snow.load(
        'scenery',
        kit.boxes(
          [
            [-3, 2.9, -3],
            [3, 3, 3],
          ],
          ...more,
        ),
        { position: [0, more.length > 0 ? 0 : 2.9, 0] },
      );
      await snow.step(0.25, 12);
      return snow;
    };
    /** Flakes in each cubic metre of a box 0.5 m tall and 4 m deep, about a point. */
    window.densityAt = ({ position }, x, y, width = 1) =>
      kit
        .axis(position, 0)
        .filter(
          (at, flake) =>
            Math.abs(at - x) < width / 2 &&
            Math.abs(position[3 * flake + 1] - y) < 0.25 &&
            Math.abs(position[3 * flake + 2]) < 2,
        ).length /
      (2 * width);
    window.depthsAt = async (snow, ...xs) => [...(await snow.readGround(xs.map((x) => [x, 0]))).snow];
  }),
);

/** 2 mm/h for 3 h at −5 °C. */
const DEPTH = 0.0786;
const DENSITY = 60_000 / (24 * 6 * 12);

test("in calm air nothing falls under a slab, and it and the open ground get the formula's depth, which melts", async ({
  page,
}) => {
  const seen = await page.evaluate(async () => {
    const snow = await underSlab(0);
    const flakes = await snow.readFlakes();
    const densities = [
      densityAt(flakes, 0, 1.5, 5),
      densityAt(flakes, 0, 4.5, 5),
      densityAt(flakes, 7, 1.5, 5),
    ];
    const depths = await depthsAt(snow, 0, 1, 4.5, 8);
    // Level with its top, 6 m from its edge: a pixel is a millimetre. The snow is dyed red.
    const fov = (360 / Math.PI) * Math.atan(0.09 / 6);
    await snow.set({
      flakes: { count: 0 },
      weather: { rate: 0 },
      sun: { elevation: 30, azimuth: 90 },
      surface: { color: '#ff0000', specular: '#000000' },
      camera: { fov },
    });
    const redRows = async (x) => {
      await snow.set({ camera: { position: [x, 3, 9], target: [x, 3.08, 3] } });
      const image = await snow.capture();
      const rows = Array.from({ length: 170 }, (_, y) => kit.color(image, 159, y, 2, 1));
      return (rows.reverse().findLastIndex(([red, green]) => red > 1.5 * green) + 1) / 1000;
    };
    const thickness = [await redRows(0), await redRows(2.96)];
    await snow.set({ weather: { temperature: 10 } });
    await snow.step(0.25, 24);
    return { densities, depths, thickness, melted: [await redRows(0), ...(await depthsAt(snow, 8))] };
  });
  expect(seen.densities[0]).toBe(0);
  for (const density of seen.densities.slice(1)) expect(Math.abs(density / DENSITY - 1)).toBeLessThan(0.15);
  expect(seen.depths.slice(0, 2)).toEqual([0, 0]);
  for (const depth of [...seen.depths.slice(2), seen.thickness[0]])
    expect(Math.abs(depth / DEPTH - 1)).toBeLessThan(0.03);
  expect(seen.thickness[1]).toBeGreaterThan(0.2 * DEPTH);
  expect(seen.thickness[1]).toBeLessThan(0.95 * DEPTH);
  expect(seen.melted).toEqual([0, 0]);
});

test('in wind the dry patch moves by the height times the wind over the fall speed, and stays when the wind turns', async ({
  page,
}) => {
  const xs = Array.from({ length: 161 }, (_, at) => -6 + at / 10);
  const seen = await page.evaluate(async (xs) => {
    const snow = await underSlab(1.5);
    const [flakes, depths] = [await snow.readFlakes(), await depthsAt(snow, ...xs)];
    await snow.set({ wind: { direction: 180 } });
    await snow.step(0.25, 12);
    return {
      depths,
      low: [-2, 4, 9].map((x) => densityAt(flakes, x, 0.6)),
      later: await depthsAt(snow, -4, 4, 11),
    };
  }, xs);
  const dry = xs.filter((_, at) => seen.depths[at] < DEPTH / 2);
  // Under 3 m the wind is on average 0.741 of that at 10 m, and flakes of 2 mm fall at 0.894 m/s.
  expect(Math.abs((dry[0] + dry.at(-1)) / 2 - (2.95 * 1.5 * 0.741) / 0.894)).toBeLessThan(0.25);
  expect(Math.abs(dry.at(-1) - dry[0] - 6)).toBeLessThan(0.4);
  // Snow blows in under the upwind side, and falls again beyond the patch.
  expect(seen.low.map((density) => Math.round(density / DENSITY))).toEqual([1, 0, 1]);
  expect(seen.later.map((depth) => depth / DEPTH)).toEqual(
    [1, 1, 2].map((share) => expect.closeTo(share, 1)),
  );
});

test('a wall keeps it from blowing in, on every path', async ({ page }) => {
  const seen = await page.evaluate(async () => {
    const snow = await underSlab(1.5, [
      [-3, 0, -3],
      [-2.9, 3, 3],
    ]);
    const found = [densityAt(await snow.readFlakes(), -2, 0.6), ...(await depthsAt(snow, -1.5))];
    // From inside, at the wall.
    await snow.set({
      camera: { position: [1, 1.5, 0], target: [-3, 1.5, 0], fov: 30 },
      flakes: { count: 0, diameter: [0.02, 0.02] },
    });
    const empty = await snow.capture();
    for (const draw of ['hybrid', 'quads', 'points']) {
      await snow.set({ flakes: { draw, count: 60_000 } });
      found.push(kit.changed(empty, await snow.capture()));
    }
    return found;
  });
  expect(seen).toEqual([0, 0, 0, 0, 0]);
});

test('no flake falls through the car, and one that is driven drags the air along @quick', async ({
  page,
}) => {
  const seen = await page.evaluate(async () => {
    const snow = await kit.plain({
      scene: 'field',
      vehicle: { autopilot: false },
      wind: { speed: 0, gust: 0, turbulence: 0 },
      flakes: { count: 100_000, flutter: 0 },
    });
    const around = async (ahead, low, high) => {
      const {
        position: [x, y, z],
        heading,
      } = snow.stats.vehicle;
      const [cos, sin] = [Math.cos((heading * Math.PI) / 180), Math.sin((heading * Math.PI) / 180)];
      const { position, velocity } = await snow.readFlakes();
      return kit.axis(position, 1).flatMap((height, flake) => {
        const [dx, dz] = [position[3 * flake] - x, position[3 * flake + 2] - z];
        const inside =
          Math.abs(dx * cos + dz * sin - ahead) < 1.2 &&
          Math.abs(dz * cos - dx * sin) < 0.6 &&
          height - y > low &&
          height - y < high;
        return inside ? [velocity[3 * flake] * cos + velocity[3 * flake + 2] * sin] : [];
      });
    };
    await snow.step(0.1, 3);
    const parked = [
      (await around(0, 0.1, 1.1)).length,
      (await around(0, 2.6, 3.6)).length,
      kit.mean(await around(-4, 0.3, 1.6)),
    ];
    await snow.set({ vehicle: { autopilot: true } });
    await snow.step(0.05, 40);
    return { parked, dragged: kit.mean(await around(-4, 0.3, 1.6)) / snow.stats.vehicle.speed };
  });
  expect(seen.parked[0]).toBe(0);
  expect(seen.parked[1]).toBeGreaterThan(10);
  expect(Math.abs(seen.parked[2])).toBeLessThan(0.01);
  expect(seen.dragged).toBeGreaterThan(0.2);
});

test('scenery has its own size unless told, stands where it is put, and is refused if absurd', async ({
  page,
}) => {
  const seen = await page.evaluate(async () => {
    const snow = await kit.plain({ wind: { speed: 0 } });
    const bare = async (hints, ...points) => {
      await snow.load(
        'scenery',
        kit.boxes([
          [10, 5, 10],
          [18, 6, 12],
        ]),
        hints,
      );
      return [...(await snow.readGround(points)).snow].map((depth) => depth < 0.01);
    };
    return [
      await bare({}, [3.5, 0], [4.5, 0], [0, 1.5]),
      await bare(
        { size: 16, turn: 90, position: [100_000, -50] },
        [100_000, -42.6],
        [100_000, -41.4],
        [100_003, -50],
      ),
      await kit.refusal(() =>
        snow.load(
          'scenery',
          kit.boxes([
            [0, 0, 0],
            [9000, 1, 1],
          ]),
        ),
      ),
      await kit.refusal(() => bare({ position: [1] })),
      (await snow.readGround([[100_000, -50]])).snow[0],
    ];
  });
  expect(seen).toEqual([
    [true, false, false],
    [true, false, false],
    expect.stringMatching(/9,000 m long.*Give the hint size/),
    expect.stringMatching(/hints.position must be \[x, z\] or \[x, y, z\]/),
    0,
  ]);
});
