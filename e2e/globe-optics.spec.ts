import { expect, expectWithin, sceneTest as test } from './support/fixtures.ts';

const EMPTY = { scene: 'globe', quality: 'medium', flakes: { count: 0 } };

test('a mark at the centre appears 1.33 times larger, and the glass reflects 0.0422 head-on', async ({
  page,
}) => {
  const { widths, shares } = await page.evaluate(async (empty) => {
    // From straight above, with the scene in the dark under the lit ceiling.
    const snow = await kit.make({
      ...empty,
      size: [200, 200],
      sun: { color: '#000000', ambient: '#808080' },
      camera: { position: [0, 5, 0.001], target: [0, 0, 0], fov: 3 },
    });
    const radiance = async (patch) => {
      await snow.set(patch);
      return kit.untoned(kit.color(await snow.capture(), 92, 92, 16, 16)[0]);
    };
    const reflecting = await radiance({});
    const doubled = await radiance({ globe: { reflectance: 0.0844 } });
    const clear = await radiance({ globe: { reflectance: 0 } });
    const ceiling = await radiance({ camera: { target: [0, 9, 0] } });
    const shares = [reflecting, doubled].map((seen) => (seen - clear) / (ceiling - clear));

    const widths = [];
    const volume = { center: [0, 0, 0], size: [0.001, 0.001, 0.001] };
    for (const index of [1, 1.3334]) {
      await snow.set({
        globe: { indices: [index, index, index] },
        camera: { target: [0, 0, 0] },
        flakes: { count: 0 },
      });
      const without = await snow.capture();
      await snow.set({ flakes: { count: 1, habit: 'graupel', diameter: [0.05, 0.05], volume } });
      widths.push(Math.sqrt(kit.changed(without, await snow.capture())));
    }
    return { widths, shares };
  }, EMPTY);
  expect(widths[0]).toBeGreaterThan(20);
  expectWithin(widths[1] / widths[0], 1.33, 0.05);
  expectWithin(shares[0], 0.0422, 0.05);
  expectWithin(shares[1], 0.0844, 0.05);
});

test('the room is upside down in the globe, colours part at its rim only with dispersion, and the wall is a mirror from inside', async ({
  page,
}) => {
  const found = await page.evaluate(async (empty) => {
    // The sun's window is behind the globe and above the horizon. The globe's radius is 68 pixels.
    const snow = await kit.make({
      ...empty,
      sun: { azimuth: 270 },
      camera: { position: [0, 0, 5], target: [0, 0, 0], fov: 30 },
    });
    const picture = async (patch) => {
      await snow.set(patch);
      return snow.capture();
    };
    const upright = await picture({ globe: { dispersion: 0 } });
    await snow.set({ globe: { tilt: 180 } });
    await snow.step(10);
    const plain = await picture({});
    const even = await picture({ globe: { dispersion: 8, indices: [1.3334, 1.3334, 1.3334] } });
    const parted = await picture({ globe: { dispersion: 1, indices: [1.33151, 1.3334, 1.33749] } });
    const moved = (image, from, to) =>
      [0, 1, 2].map(
        (channel) =>
          image.data.filter((value, at) => {
            const range = Math.hypot(((at / 4) % 320) - 160, at / 1280 - 90) / 68;
            return at % 4 === channel && range >= from && range < to && Math.abs(value - plain.data[at]) > 8;
          }).length,
      );
    const lookingOut = async (height, index) => {
      const camera = { position: [0, -height, 0], target: [0.1, 0.25 - height, -1], fov: 10 };
      return kit.untoned(kit.light(await picture({ camera, globe: { indices: [index, index, index] } })));
    };
    return {
      above: kit.light(upright, 175, 2, 20, 12),
      upperHalf: kit.light(upright, 135, 32, 16, 12),
      lowerHalf: kit.light(plain, 135, 128, 50, 16),
      fringes: { even: moved(even, 0, 1), rim: moved(parted, 0.6, 1) },
      lookingOut: [await lookingOut(0.55, 1.3334), await lookingOut(0.92, 1.3334), await lookingOut(0.92, 1)],
    };
  }, EMPTY);
  expect(found.above).toBeGreaterThan(0.6);
  expect(found.upperHalf).toBeLessThan(0.3);
  expect(found.lowerHalf).toBeGreaterThan(0.5);

  const { even, rim } = found.fringes;
  expect(even).toEqual([0, 0, 0]);
  expect(rim[0]).toBeGreaterThan(10);
  expect(rim[1]).toBe(0);
  expect(rim[2]).toBeGreaterThan(rim[0]);

  const [steep, grazing, withoutWater] = found.lookingOut;
  expect(grazing).toBeLessThan(0.4 * Math.min(steep, withoutWater));
});

test('the cottage, the base and the desk hide what is behind them, and the shadow holds a caustic', async ({
  page,
}) => {
  const { shown, covered, desk } = await page.evaluate(async (empty) => {
    const snow = await kit.make(empty);
    const seenFrom = async (position, center, tilt = 0) => {
      await snow.set({ camera: { position, target: center }, flakes: { count: 0 }, globe: { tilt } });
      await snow.step(10);
      const without = await snow.capture();
      await snow.set({
        flakes: { count: 40, diameter: [0.02, 0.02], volume: { center, size: [0.03, 0.03, 0.03] } },
      });
      return kit.changed(without, await snow.capture());
    };
    const [behindCottage, inOpen] = [
      [-0.02, -0.3, -0.36],
      [0, 0.4, 0],
    ];
    const shown = [await seenFrom([-0.1, 2, -0.9], behindCottage), await seenFrom([0, 0.4, 1.3], inOpen)];
    const covered = [
      await seenFrom([-0.6, -0.3, 2], behindCottage),
      await seenFrom([0, -4, 0.5], inOpen),
      await seenFrom([0, 5, 0.2], inOpen, 180),
    ];
    // The sun is at -x and 33° high, so the ball's shadow lies along +x.
    await snow.set({ globe: { tilt: 0 }, sun: { azimuth: 180 }, flakes: { count: 0 } });
    await snow.step(10);
    const desk = [];
    for (const [x, z] of [
      [2, 0],
      [2.3, 0.75],
      [2, 1.6],
    ]) {
      await snow.set({ camera: { position: [x, 0, z + 0.01], target: [x, -1, z], fov: 4 } });
      desk.push(kit.light(await snow.capture()));
    }
    return { shown, covered, desk };
  }, EMPTY);
  for (const pixels of shown) expect(pixels).toBeGreaterThan(30);
  expect(covered).toEqual([0, 0, 0]);
  const [caustic, shadow, sunlit] = desk;
  expect(shadow).toBeLessThan(0.4 * sunlit);
  expect(caustic).toBeGreaterThan(2 * sunlit);
});
