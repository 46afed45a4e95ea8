import { expect, sceneTest as test } from './support/fixtures.ts';

test.beforeEach(({ page }) =>
  page.evaluate(() => {
    window.DARK = { elevation: -20, color: '#000000', ambient: '#000000' };
    /** From 18 m above the snow, with north up: a metre is 20 pixels, and [0, 0] is at 160, 90. */
    window.ABOVE = { position: [0, 18.5, 0], target: [0, 0, 0], fov: (360 / Math.PI) * Math.atan(4.5 / 18) };
    window.MATT = { color: '#ffffff', specular: '#000000', normalStrength: 0 };
    window.lightAt = (image, x, z, half = 1) =>
      kit
        .color(image, Math.round(160 + 20 * x - half), Math.round(90 + 20 * z - half), 2 * half, 2 * half)
        .map(kit.untoned);
  }),
);

test('two coloured lights at night each tint the flakes around them, on every path, and lit particles too', async ({
  page,
}) => {
  const tints = await page.evaluate(async () => {
    const snow = await kit.plain({
      sun: DARK,
      camera: { position: [0, 50, 8], target: [0, 50, 0], fov: 40 },
      lights: [
        { position: [-3, 50, 0], color: '#ff0000', intensity: 0.3 },
        { position: [3, 50, 0], color: '#0000ff', intensity: 0.3 },
      ],
    });
    const empty = await snow.capture();
    const added = async () => {
      const image = await snow.capture();
      return [40, 220].map((x) =>
        kit
          .color(image, x, 60, 60, 60)
          .map((light, channel) => light - kit.color(empty, x, 60, 60, 60)[channel]),
      );
    };
    const volume = { center: [0, 50, 0], size: [10, 4, 2] };
    const all = [];
    for (const [draw, size, count] of [
      ['hybrid', 0.01, 30_000],
      ['hybrid', 0.06, 2000],
      ['hybrid', 0.2, 300],
      ['quads', 0.06, 2000],
      ['points', 0.03, 8000],
    ]) {
      await snow.set({ flakes: { draw, count, volume, diameter: [size, size] } });
      all.push(await added());
    }
    const puffs = {
      shape: 'box',
      extent: [5, 2, 1],
      position: [0, 50, 0],
      onGround: false,
      rate: 0,
      burst: 500,
      lit: true,
      lifetime: [9, 9],
    };
    await snow.set({ flakes: { count: 0 }, emitters: [puffs] });
    await snow.step(0.2);
    return [...all, await added()];
  });
  for (const [[red, green, blue], right] of tints) {
    expect(red).toBeGreaterThan(0.004);
    expect(red).toBeGreaterThan(8 * Math.max(green, blue));
    expect(right[2]).toBeGreaterThan(Math.max(0.004, 8 * right[0]));
  }
});

test('light falls off as the inverse square, is as the noon sun from 1 m, and keeps to its cone @quick', async ({
  page,
}) => {
  const { noon, under, spot } = await page.evaluate(async () => {
    const snow = await kit.plain({
      weather: { rate: 0 },
      camera: ABOVE,
      surface: MATT,
      sun: { elevation: 90 },
    });
    const noon = lightAt(await snow.capture(), 0, 0)[1];
    // By day the air does not glow.
    await snow.set({ sun: { ...DARK, elevation: 20 } });
    const lit = async (light) => {
      await snow.set({ lights: [light] });
      return snow.capture();
    };
    const under = [];
    for (const height of [1, 2, 4])
      under.push(lightAt(await lit({ position: [0, 0.5 + height, 0] }), 0, 0)[1]);
    const cone = await lit({ position: [0, 4.5, 0], direction: [0, -3, 0], angle: 30, intensity: 16 });
    return { noon, under, spot: [0, 1, 2.5].map((x) => lightAt(cone, x, 0)[1] / under[0]) };
  });
  expect(under[0] / under[1]).toBeCloseTo(4, 0);
  expect(Math.abs(under[0] / under[2] / 16 - 1)).toBeLessThan(0.08);
  expect(Math.abs(under[0] / noon - 1)).toBeLessThan(0.1);
  // cos³ of 14° is 0.91, and the cone ends 4 · tan 30° = 2.3 m out.
  expect(spot).toEqual([expect.closeTo(1, 1), expect.closeTo(0.91, 1), expect.closeTo(0, 2)]);
});

test('a box casts its shadows where geometry says, soft-edged, and they hold still as the camera moves', async ({
  page,
}) => {
  const { sun, lamp, moved } = await page.evaluate(async () => {
    const snow = await kit.plain({
      weather: { rate: 0 },
      camera: ABOVE,
      surface: MATT,
      sun: { elevation: 30, azimuth: 180, ambient: '#000000' },
    });
    const { sun } = snow.options;
    const lamplit = {
      sun: { ...DARK, elevation: 20 },
      lights: [{ position: [-5.5, 5.5, 0], intensity: 40 }],
    };
    const bare = [await snow.capture()];
    await snow.set(lamplit);
    bare.push(await snow.capture());
    await snow.set({ sun, lights: [] });
    await snow.load(
      'scenery',
      kit.boxes([
        [0, 0, 0],
        [1, 2.5, 2],
      ]),
      { position: [-2, 0] },
    );
    const profiles = (image, open) => ({
      along: Array.from(
        { length: 100 },
        (_, at) => lightAt(image, at / 20, 0)[1] / lightAt(open, at / 20, 0)[1],
      ),
      across: Array.from(
        { length: 60 },
        (_, at) => lightAt(image, 0.5, at / 20)[1] / lightAt(open, 0.5, at / 20)[1],
      ),
    });
    const still = await snow.capture();
    const moved = [];
    for (const metres of [0.35, 2, 4]) {
      await snow.set({ camera: { position: [metres, 18.5, 0], target: [metres, 0, 0] } });
      const image = await snow.capture();
      moved.push(
        Math.max(
          ...[1.8, 1.9, 2, 2.1, 2.2].map(
            (x) =>
              Math.abs(lightAt(image, x - metres, 0)[1] - lightAt(still, x, 0)[1]) / lightAt(still, 4, 0)[1],
          ),
        ),
      );
    }
    await snow.set({ camera: ABOVE, ...lamplit });
    return { sun: profiles(still, bare[0]), lamp: profiles(await snow.capture(), bare[1]), moved };
  });
  const edgeOf = (profile, share = 0.55) => profile.findIndex((light) => light > share * profile.at(-1)) / 20;
  // Its top is 2 m above the snow, and its far edge at x = −1.5.
  expect(Math.abs(edgeOf(sun.along) - (-1.5 + 2 / Math.tan(Math.PI / 6)))).toBeLessThan(0.15);
  expect(Math.abs(edgeOf(sun.across) - 1)).toBeLessThan(0.1);
  expect(edgeOf(sun.across, 0.9) - edgeOf(sun.across, 0.3)).toBeGreaterThan(0.09);
  expect(Math.max(...moved)).toBeLessThan(0.05);
  // From 5 m up and 4 m behind that edge; and past the near corner, which is 3 m from the lamp.
  expect(Math.abs(edgeOf(lamp.along, 0.5) - (-5.5 + (4 * 5) / 3))).toBeLessThan(0.2);
  expect(Math.abs(edgeOf(lamp.across, 0.5) - 1.67)).toBeLessThan(0.2);
});

test("flakes in a mesh's shadow, or in the land's, get no sun", async ({ page }) => {
  const lights = await page.evaluate(async () => {
    const flakes = { count: 3000, diameter: [0.05, 0.05], volume: { center: [0, 8, 0], size: [4, 2, 2] } };
    const snow = await kit.plain({
      weather: { rate: 0.001 },
      wind: { speed: 0 },
      sun: { elevation: 20, azimuth: 0, ambient: '#000000' },
      camera: { position: [0, 3, 5], target: [0, 8, 0], fov: 12, exposure: -1 },
    });
    const lightOfFlakes = async () => {
      await snow.set({ flakes: { count: 0 } });
      const empty = await snow.capture();
      await snow.set({ flakes });
      return kit.light(await snow.capture()) - kit.light(empty);
    };
    const sunlit = await lightOfFlakes();
    await snow.load(
      'scenery',
      kit.boxes([
        [0, 0, 0],
        [1, 20, 10],
      ]),
      { position: [10, 0] },
    );
    const behindWall = await lightOfFlakes();
    await snow.load('scenery', null);
    const cliff = `ncols 16\nnrows 16\ncellsize 20\n${`${'0 '.repeat(12)}${'120 '.repeat(4)}\n`.repeat(16)}`;
    const { camera } = snow.options;
    await snow.load('heightmap', new File([cliff], 'cliff.asc'));
    await snow.set({ camera });
    return [sunlit, behindWall, await lightOfFlakes()];
  });
  expect(lights[0]).toBeGreaterThan(0.01);
  // Unlit, they only hide the sky.
  expect(Math.max(lights[1], lights[2])).toBeLessThan(0);
});
