import { encode } from 'fast-png';
import { expect, expectWithin, test as freshTest, sceneTest as test } from './support/fixtures.ts';

/** Opens the field as `window.snow`, flat unless told otherwise, and with nobody driving. */
function open(page, options = {}) {
  return page.evaluate(async (options) => {
    window.snow = await kit.plain({
      scene: 'field',
      ...options,
      vehicle: { autopilot: false, ...options.vehicle },
    });
    /** A point ahead of the car and to its right. */
    window.beside = ({ position: [x, , z], heading }, ahead, right) => {
      const [cos, sin] = [Math.cos((heading * Math.PI) / 180), Math.sin((heading * Math.PI) / 180)];
      return [x + ahead * cos - right * sin, z + ahead * sin + right * cos];
    };
    window.depths = async (points) => [...(await snow.readGround(points)).snow];
  }, options);
}

const step = (page, seconds, fps = 30) =>
  page.evaluate(
    async ([seconds, fps]) => {
      await snow.step(1 / fps, Math.round(seconds * fps));
      return snow.stats.vehicle;
    },
    [seconds, fps],
  );

async function hold(page, key, seconds, fps) {
  await page.keyboard.down(key);
  const vehicle = await step(page, seconds, fps);
  await page.keyboard.up(key);
  return vehicle;
}

test('a drive from an even clearing leaves two unbroken, treaded tracks with rims beside them @quick', async ({
  page,
}) => {
  await open(page);
  const clearing = await page.evaluate(() =>
    depths(Array.from({ length: 2000 }, (_, i) => [(Math.cos(i) * i) / 100, (Math.sin(i) * i) / 100])),
  );
  expect(new Set(clearing)).toEqual(new Set([0.5]));

  const car = await hold(page, 'w', 2.4, 5);
  expect(car.distance).toBeCloseTo(17.28, 1);
  const along = (right) =>
    page.evaluate(
      ([car, right]) => depths(Array.from({ length: 700 }, (_, i) => beside(car, -2 - i / 50, right))),
      [car, right],
    );
  for (const side of [-1, 1]) {
    const track = await along(0.86 * side);
    expect(Math.max(...track)).toBeLessThan(0.34);
    expect(Math.min(...track)).toBeGreaterThanOrEqual(0.279);
    const lugs = track.filter((depth, i) => depth < 0.3 && track[i + 1] >= 0.3).length;
    expect(lugs).toBeGreaterThan(30);
    for (const rim of [0.58, 1.14]) expect(Math.min(...(await along(rim * side)))).toBeGreaterThan(0.52);
  }
  for (const untouched of [-1.5, 0, 1.5]) expect(new Set(await along(untouched))).toEqual(new Set([0.5]));
});

test('top speed and stopping distance are as set, at 20 and at 144 frames a second', async ({ page }) => {
  await open(page, { vehicle: { topSpeed: 6, acceleration: 12, braking: 9 } });
  for (const fps of [20, 144]) {
    const cruising = await hold(page, 'w', 0.75, fps);
    expect(cruising.speed).toBe(6);
    await page.keyboard.down('s');
    const stopped = await page.evaluate(async (fps) => {
      while (snow.stats.vehicle.speed > 0) await snow.step(1 / fps);
      return snow.stats.vehicle;
    }, fps);
    await page.keyboard.up('s');
    expectWithin(stopped.distance - cruising.distance, 6 ** 2 / (2 * 9), 0.01);
    await step(page, 1);
  }
});

test('tracks are still there after 3 km, appear nowhere else, and refill out of sight', async ({ page }) => {
  await open(page, { vehicle: { autopilot: true, enabled: false } });
  const found = await page.evaluate(async () => {
    const lookDownAt = async (z) => {
      await snow.set({
        vehicle: { enabled: false },
        camera: { mode: 'free', position: [0, 12, z - 4], target: [0, 0, z - 4.1] },
      });
      return snow.capture();
    };
    const driveTo = async (metres) => {
      await snow.set({
        vehicle: { enabled: true },
        camera: { mode: 'orbit', position: [-8, 3, 0], target: [0, 2, 0] },
      });
      while (snow.stats.vehicle.distance < metres) await snow.step(2);
      await snow.capture();
    };
    // A window or a table that wrapped would repeat the tracks at one of these offsets, behind the start.
    const offsets = Array.from({ length: 13 }, (_, power) => 20.48 * 2 ** power);
    const grid = Array.from({ length: 3600 }, (_, i) => [(i % 60) / 4 - 7.5, Math.floor(i / 60) / 4 - 12]);
    const [untouched, behind] = [await lookDownAt(0), await lookDownAt(offsets[1])];
    await driveTo(40);
    const [before, tracked, bytes] = [await depths(grid), await lookDownAt(0), snow.stats.gpuBytes];
    const ghostPixels = kit.changed(behind, await lookDownAt(offsets[1]));
    await driveTo(3000);
    const kept = kit.same(before, await depths(grid)) && kit.changed(tracked, await lookDownAt(0)) === 0;
    const ghosts = new Set(await depths(offsets.flatMap((offset) => grid.map(([x, z]) => [x, z + offset]))));

    await snow.set({ ground: { refill: 0.01 }, camera: { position: [5000, 12, 0] } });
    await snow.step(1, 10);
    const refilled = Math.min(...(await depths(grid))) - Math.min(...before);
    const halfway = kit.changed(untouched, await lookDownAt(0));
    await snow.step(1, 15);
    const showing = [kit.changed(untouched, tracked), halfway, kit.changed(untouched, await lookDownAt(0))];
    return { kept, ghosts: [...ghosts], ghostPixels, grown: snow.stats.gpuBytes - bytes, refilled, showing };
  });
  expect(found).toMatchObject({
    kept: true,
    ghosts: [0.5],
    ghostPixels: 0,
    grown: 0,
    refilled: expect.closeTo(0.1, 3),
  });
  expect(found.showing[0]).toBeGreaterThan(2000);
  expect(found.showing[1]).toBeGreaterThan(1000);
  expect(found.showing[2]).toBe(0);
});

test('a press raises rims, takes the brush, and past the memory the oldest trace goes first', async ({
  page,
}) => {
  await open(page, { vehicle: { enabled: false } });
  const halves = encode({
    width: 16,
    height: 1,
    channels: 1,
    data: Uint8Array.from({ length: 16 }, (_, x) => (x < 8 ? 51 : 255)),
  });
  const { rims, brushed, refused, byAge } = await page.evaluate(async (halves) => {
    const rims = [];
    for (const [x, radius, depth] of [
      [0, 0.1, 0.4],
      [5, 1, 0.05],
      [-90_000, 0.3, 0.3],
    ]) {
      snow.press({ from: [x, 0], to: [x, 1], radius, depth });
      await snow.step(0);
      rims.push(
        (Math.max(...(await depths(Array.from({ length: 200 }, (_, i) => [x + i / 100, 0.5])))) - 0.5) /
          depth,
      );
    }
    const refused = await kit.refusal(() => snow.load('brush', new File(['no'], 'b.png')));
    await snow.load('brush', new Blob([halves]));
    snow.press({ from: [20, 0], to: [20, 0], radius: 1, depth: 0.3 });
    await snow.step(0);
    const brushed = await depths([
      [19.6, 0],
      [20.4, 0],
    ]);

    for (const x of [1000, 2000, 3000]) snow.press({ from: [x, 0], to: [x, 0], radius: 45, depth: 0.3 });
    await snow.step(0);
    return {
      rims,
      brushed,
      refused,
      byAge: await depths([
        [20.4, 0],
        [2010, 0],
        [3010, 0],
      ]),
    };
  }, halves);
  for (const rim of rims) expect(rim).toBeGreaterThan(0.1);
  expect(refused).toMatch(/^invalid-file: b.png is not an image/);
  expect(brushed).toEqual([expect.closeTo(0.44, 2), expect.closeTo(0.2, 2)]);
  expect(byAge).toEqual([0.5, expect.closeTo(0.2, 2), expect.closeTo(0.2, 2)]);
});

test('the car rides the drawn surface, also down into a pit', async ({ page }) => {
  await open(page, { ground: { relief: 300, depth: 1, refill: 0 }, vehicle: { autopilot: true } });
  const gaps = await page.evaluate(async () => {
    const gap = async () => {
      const car = snow.stats.vehicle;
      const wheels = [1.38, -1.38].flatMap((ahead) =>
        [0.86, -0.86].map((right) => beside(car, ahead, right)),
      );
      const { terrain, snow: depth } = await snow.readGround(wheels);
      return car.position[1] - kit.mean(terrain.map((height, wheel) => height + depth[wheel]));
    };
    const gaps = [];
    for (let stop = 0; stop < 8; stop++) {
      await snow.step(0.1, 40);
      gaps.push(await gap());
    }
    await snow.set({ vehicle: { autopilot: false } });
    await snow.step(0.5, 10);
    const here = beside(snow.stats.vehicle, 0, 0);
    snow.press({ from: here, to: here, radius: 5, depth: 0.9 });
    for (let frame = 0; frame < 10; frame++) await snow.step(0.1);
    return [...gaps, await gap()];
  });
  for (const gap of gaps) expect(Math.abs(gap)).toBeLessThan(0.06);
});

test('C cycles the three cameras, arrows fly the free one, and the wheel zooms the lens', async ({
  page,
}) => {
  await open(page);
  const look = () =>
    page.evaluate(async () => {
      const image = await snow.capture();
      const red = (top) =>
        image.data.filter(
          (red, at) => at % 4 === 0 && red > 2 * image.data[at + 2] && at / 1280 < 120 === top,
        ).length;
      return { ...snow.options.camera, carInMiddle: red(true) > 100, bonnetBelow: red(false) > 1000 };
    });
  await page.locator('canvas').hover();
  await hold(page, 'w', 2);
  const orbit = await look();
  expect(orbit).toMatchObject({ mode: 'orbit', carInMiddle: true, bonnetBelow: false });
  await page.keyboard.press('c');
  expect(await look()).toMatchObject({ mode: 'follow', carInMiddle: false, bonnetBelow: true });
  await page.keyboard.press('c');
  const free = await look();
  expect(free).toMatchObject({ mode: 'free', carInMiddle: true });

  await page.keyboard.press('ArrowUp');
  await expect.poll(() => page.evaluate(() => snow.options.camera.position)).not.toEqual(free.position);
  await page.mouse.wheel(0, 100);
  await expect.poll(() => page.evaluate(() => snow.options.camera.fov)).toBeGreaterThan(orbit.fov);
  // From under the snow there would be sky below the horizon, which is far less red.
  const below = await page.evaluate(async () => {
    await snow.set({ camera: { position: [0, -5, 9], target: [0, -5, -500] }, sun: { elevation: 40 } });
    return kit.color(await snow.capture(), 0, 150, 320, 30)[0];
  });
  expect(below).toBeGreaterThan(0.5);
  await page.keyboard.press('c');
  expect(await look()).toMatchObject({ mode: 'orbit', position: orbit.position, carInMiddle: true });
});

freshTest(
  'a thumb and a gamepad drive, keys go by position, and typing in a field does not',
  async ({ page }) => {
    await open(page, { vehicle: { friction: 100 } });
    const speedAfter = async (action) => {
      await step(page, 0.5);
      await action();
      return (await step(page, 0.5)).speed;
    };
    const devtools = await page.context().newCDPSession(page);
    const touch = (type, ...touchPoints) => devtools.send('Input.dispatchTouchEvent', { type, touchPoints });
    await touch('touchStart', { x: 60, y: 150 });
    expect(
      await speedAfter(() =>
        touch('touchMove', { x: 60, y: 40 }).then(() => page.evaluate(() => kit.frames(2))),
      ),
    ).toBeCloseTo(3);
    expect(await speedAfter(() => touch('touchEnd'))).toBe(0);

    const azerty = (type) => devtools.send('Input.dispatchKeyEvent', { type, code: 'KeyW', key: 'z' });
    expect(await speedAfter(() => azerty('keyDown'))).toBeCloseTo(3);
    await azerty('keyUp');
    await page.evaluate(() => document.body.appendChild(document.createElement('input')).focus());
    expect(await speedAfter(() => page.keyboard.down('w'))).toBe(0);

    const leftTrigger = () => {
      navigator.getGamepads = () => [
        null,
        { mapping: 'standard', axes: [0.05, 0], buttons: { 6: { value: 1 } } },
      ];
    };
    expect(await speedAfter(() => page.evaluate(leftTrigger))).toBeCloseTo(-3);
  },
);

test('headlights light the snow and the flakes, wheels throw spray, and trees and the car cast shadows', async ({
  page,
}) => {
  await open(page, { sun: { elevation: -12 }, wind: { speed: 0 } });
  const { lamps, shade } = await page.evaluate(async () => {
    const lookDownOn = ([x, z], height) =>
      snow.set({ camera: { mode: 'free', position: [x, height, z + 0.01], target: [x, 0, z] } });
    const red = async (patch) => {
      await snow.set(patch);
      return kit.color(await snow.capture(), 140, 70, 40, 40)[0];
    };
    const car = snow.stats.vehicle;
    await lookDownOn(beside(car, 8, 0), 6);
    const ground = [
      await red({ vehicle: { headlights: false } }),
      await red({ vehicle: { headlights: true } }),
    ];
    // From beside the beam and low down, so that the flakes in it stand against the sky.
    const [[x, z], [eyeX, eyeZ]] = [beside(car, 6, 0), beside(car, 6, 4)];
    await snow.set({
      camera: { position: [eyeX, 0.8, eyeZ], target: [x, 1.6, z] },
      flakes: { diameter: [0.005, 0.02], volume: { center: [x, 1.6, z], size: [1, 1, 1] } },
    });
    const flakes = [];
    for (const headlights of [false, true]) {
      const clear = await red({ vehicle: { headlights }, flakes: { count: 0 } });
      flakes.push((await red({ flakes: { count: 3000 } })) - clear);
    }

    const { Woods } = await import('/src/systems/meshes/woods.ts');
    const { saltOf } = await import('/src/core/settings.ts');
    const woods = Object.assign(new Woods({ bareAt: () => 0 }), { salt: saltOf(1) });
    const fir = Array.from({ length: 200 }, (_, row) => woods.plantIn(0, row)).find(
      (plant) => plant?.height > 9,
    );
    const shade = [];
    for (const [x, z, gap] of [
      [fir.foot[0], fir.foot[2], 4.5],
      [0, 0, 2.2],
    ]) {
      await lookDownOn([x + gap, z], 2);
      const from = (azimuth) => red({ sun: { elevation: 30, azimuth }, flakes: { count: 0 } });
      shade.push((await from(180)) / (await from(0)));
    }
    return { lamps: [ground[1] / ground[0], flakes[1] / flakes[0]], shade };
  });
  for (const gain of lamps) expect(gain).toBeGreaterThan(2);
  for (const share of shade) expect(share).toBeLessThan(0.6);

  await page.evaluate(() =>
    snow.set({ camera: { mode: 'orbit', position: [-2, 0, 7], target: [0, 1.2, 0] } }),
  );
  await hold(page, 'w', 2);
  const sprayed = await page.evaluate(async () => {
    const flying = await snow.capture();
    // With no car to move, time passes for the spray alone.
    await snow.set({ vehicle: { enabled: false } });
    await snow.step(2);
    await snow.set({ vehicle: { enabled: true } });
    return kit.changed(flying, await snow.capture(), 60, 95, 200, 50);
  });
  expect(sprayed).toBeGreaterThan(600);
});

test('the field holds 500,000 flakes at 1280×720 in 200 MB', async ({ page }) => {
  await open(page, { size: [1280, 720], flakes: { count: 500_000 } });
  expect(await page.evaluate(() => snow.stats.gpuBytes)).toBeLessThanOrEqual(200e6);
});
