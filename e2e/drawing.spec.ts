import { expect, expectWithin, sceneTest as test } from './support/fixtures.ts';

const WORKLOADS = {
  distant: { count: 500_000, diameter: [0.002, 0.02] },
  close: { count: 20_000, diameter: [0.1, 0.3] },
};

for (const [name, flakes] of Object.entries(WORKLOADS)) {
  test(`hybrid carries the same light as quads on the ${name} workload`, async ({ page }) => {
    const [hybrid, quads, points] = await page.evaluate(async (flakes) => {
      const snow = await kit.flakes({ size: [1280, 720], flakes });
      const lights = [];
      for (const draw of ['hybrid', 'quads', 'points']) {
        await snow.set({ flakes: { draw } });
        lights.push(kit.light(await snow.capture()));
      }
      return lights;
    }, flakes);
    expectWithin(hybrid, quads, 0.03);
    expect(points).toBeGreaterThan(0.005);
    expect(points).toBeLessThan(quads);
  });
}

const NIGHT = {
  quality: 'medium',
  sun: { elevation: -12 },
  camera: { position: [0, 2, 10], target: [0, 2, 0] },
  lights: [{ position: [1, 3, 2], color: '#ffb060', intensity: 10 }],
  sphere: { enabled: true },
};

for (const [maker, options] of [
  ['flakes', { size: [1280, 720], flakes: { diameter: WORKLOADS.distant.diameter } }],
  [
    'plain',
    {
      ...NIGHT,
      size: [640, 360],
      flakes: { diameter: [0.004, 0.028], volume: { center: [0, 5, -2], size: [16, 6, 16] } },
    },
  ],
]) {
  test(`a few small flakes are drawn with no pass over the picture, and carry the same light: ${maker}`, async ({
    page,
  }) => {
    const [sparse, splatted] = await page.evaluate(
      async ([maker, options]) => {
        const snow = await kit[maker](options);
        await snow.set({ flakes: { count: 0 } });
        const empty = kit.light(await snow.capture());
        const least = (options.size[0] * options.size[1]) / 40;
        const found = [];
        for (const count of [least - 1, least]) {
          await snow.set({ flakes: { count } });
          const { sparse } = snow.director.stage.scene.flakes.programs;
          found.push({ light: kit.light(await snow.capture()) - empty, sparse });
        }
        return found;
      },
      [maker, options],
    );
    expect([sparse.sparse, splatted.sparse]).toEqual([true, false]);
    expectWithin(sparse.light, splatted.light, 0.03);
  });
}

const FIRE = { blend: 'additive', palette: ['#ff2000', '#20ff80'] };
const SPECKS = {
  flakes: [
    {},
    { sprite: 'disc', opacity: 0.6 },
    { sprite: 'smoke', sizeOverLife: [{ at: 0, value: 2 }] },
    { palette: ['#ff8020'] },
    ...['soft', 'flame', 'smoke', 'disc'].map((sprite) => ({ ...FIRE, sprite })),
    { ...FIRE, shrink: 2, colorOverLife: [{ at: 0, value: '#ffc0ff' }] },
  ],
  plain: [{ palette: ['#ff8020'] }, { palette: ['#c0e0ff'], lit: true }, FIRE, { ...FIRE, lit: true }],
};

for (const [maker, looks] of Object.entries(SPECKS)) {
  test(`an emitter's specks are splatted, in the colours that they have when ordered and drawn: ${maker}`, async ({
    page,
  }) => {
    const found = await page.evaluate(
      async ([maker, looks, night]) => {
        const snow = await kit[maker]({
          ...(maker === 'plain' && night),
          size: [480, 270],
          flakes: { count: 0 },
        });
        const place =
          maker === 'plain'
            ? { position: [0, 3, -2], extent: [8, 3, 8], size: [0.02, 0.05] }
            : { position: [0, 0, -20], extent: [20, 10, 20], size: [0.03, 0.1] };
        const still = { velocityMin: [0, 0, 0], velocityMax: [0, 0, 0], fadeIn: 0, lifetime: [9, 9] };
        const cloud = { ...place, ...still, shape: 'box', rate: 0, burst: 20_000, capacity: 20_000 };
        const found = [];
        for (const look of looks) {
          await snow.set({ emitters: [] });
          const empty = kit.color(await snow.capture());
          const pair = [];
          for (const others of [[], [{ rate: 0, palette: ['#ff0000'] }]]) {
            await snow.set({ emitters: [{ ...cloud, ...look }, ...others] });
            if (look.shrink && others.length === 0) await snow.step(0.2);
            const added = kit.color(await snow.capture()).map((value, channel) => value - empty[channel]);
            pair.push({ added, splatted: snow.director.stage.scene.emitters.splats.inUse });
          }
          found.push(pair);
        }
        return found;
      },
      [maker, looks, NIGHT],
    );
    for (const [index, [specks, drawn]] of found.entries()) {
      expect([specks.splatted, drawn.splatted]).toEqual([true, false]);
      const brightest = Math.max(...drawn.added);
      const errors = specks.added.map((value, channel) => Math.abs(value - drawn.added[channel]) / brightest);
      expect(Math.max(...errors), JSON.stringify(looks[index])).toBeLessThan(0.08);
    }
  });
}

test('dense red and green specks add up to yellow in every pixel, and a wheel still has its sorted spray', async ({
  page,
}) => {
  const { worstHue, uses } = await page.evaluate(async () => {
    const snow = await kit.flakes({ size: [64, 36], flakes: { count: 0 } });
    const wall = { shape: 'box', position: [0, 0, -20], extent: [24, 14, 0], size: [0.05, 0.05], fadeIn: 0 };
    const cloud = { ...wall, blend: 'additive', rate: 0, burst: 300_000, capacity: 300_000 };
    await snow.set({ emitters: ['#ff0000', '#00ff00'].map((color) => ({ ...cloud, palette: [color] })) });
    const image = await snow.capture();
    const hues = Array.from({ length: 64 }, (_, x) => kit.color(image, x, 18, 1, 1)).map(
      ([r, g, b]) => (Math.abs(r - g) + b) / (r + g),
    );
    await snow.set({ scene: 'field' });
    return { worstHue: Math.max(...hues), uses: snow.director.stage.scene.emitters.uses };
  });
  expect(worstHue).toBeLessThan(0.2);
  expect(uses).toMatchObject({ splats: true, SORTS: true });
});

test('a flake gives the light of its disc at every distance, through each hand-over @quick', async ({
  page,
}) => {
  const ratios = await page.evaluate(async () => {
    const snow = await kit.flakes({ flakes: { count: 1, diameter: [0.05, 0.05] } });
    const focalLength = 90 / Math.tan(Math.PI / 6);
    const ratios = [];
    for (let radius = 0.2; radius < 18; radius *= 1.2) {
      const depth = (0.025 * focalLength) / radius;
      const lights = [];
      for (const shift of [0.1, 0.35, 0.6, 0.85]) {
        const center = [(shift * depth) / focalLength, (shift ** 2 * depth) / focalLength, -depth];
        await snow.set({ flakes: { volume: { center, size: [0.001, 0.001, 0.001] } } });
        lights.push(kit.light(await snow.capture(), 140, 70, 40, 40) * 1600);
      }
      ratios.push(kit.mean(lights) / (Math.PI * radius ** 2));
    }
    return ratios;
  });
  for (const ratio of ratios) expectWithin(ratio, 1, 0.08);
});

// Every flake is in view and of one size: half as many again as the queue, or the list of billboards, holds.
const OVERFLOWING = { queue: ['flakes', 400_000, 0.08], 'near list': ['plain', 200_000, 0.26] };

for (const [name, setting] of Object.entries(OVERFLOWING)) {
  test(`flakes that overflow the ${name} are still drawn`, async ({ page }) => {
    const [empty, hybrid, quads] = await page.evaluate(async ([scene, count, diameter]) => {
      const snow = await kit[scene]({
        quality: 'medium',
        size: [1440, 1440],
        camera: { position: [0, 1000, 0], target: [0, 1100, 0.1], fov: 60 },
        flakes: {
          count: 0,
          habit: 'graupel',
          diameter: [diameter, diameter],
          volume: { center: [0, 1100, 0], size: [110, 1, 110] },
        },
      });
      const lights = [];
      for (const flakes of [{}, { count }, { draw: 'quads' }]) {
        await snow.set({ flakes });
        lights.push(kit.light(await snow.capture()));
      }
      return lights;
    }, setting);
    expectWithin(hybrid - empty, quads - empty, 0.1);
  });
}

test('in the landscape, terrain hides the flakes behind it on every path, and hybrid matches quads', async ({
  page,
}) => {
  const { hidden, shown, added } = await page.evaluate(async () => {
    const snow = await kit.make({ flakes: { count: 0 }, sphere: { enabled: false }, sun: { azimuth: 90 } });
    const empty = await snow.capture();
    const result = { hidden: [], shown: [], added: [] };
    for (const draw of ['hybrid', 'quads', 'points']) {
      // Far beyond the mountains and lower than their skyline, then in the open air in front of them.
      await snow.set({
        camera: { fov: 50 },
        flakes: {
          draw,
          count: 100_000,
          diameter: [1, 1],
          volume: { center: [0, 100, -9000], size: [600, 100, 100] },
        },
      });
      result.hidden.push(kit.changed(empty, await snow.capture()));
      await snow.set({
        flakes: { count: 5000, diameter: [0.01, 0.04], volume: { center: [0, 4, 0], size: [6, 3, 8] } },
      });
      const image = await snow.capture();
      result.shown.push(kit.changed(empty, image));
      result.added.push(kit.light(image) - kit.light(empty));
    }
    return result;
  });
  expect(hidden).toEqual([0, 0, 0]);
  for (const pixels of shown) expect(pixels).toBeGreaterThan(1000);
  expectWithin(added[0], added[1], 0.1);
});

test('a near flake is a six-fold crystal that spins, streaks in wind and blurs close up', async ({
  page,
}) => {
  const { harmonics, spun, calm, windy, sharp, blurred } = await page.evaluate(async () => {
    const snow = await kit.plain({
      size: [400, 400],
      camera: { position: [0, 50, 0], target: [0, 60, 0.01], fov: 30 },
      wind: { speed: 0, direction: 0, turbulence: 0, gust: 0 },
      physics: { gravity: 0 },
      flakes: { habit: 'dendrite', flutter: 0 },
    });
    const shoot = async (depth, pixels) => {
      await snow.set({ flakes: { count: 0 } });
      const empty = await snow.capture();
      const diameter = (pixels * depth) / 746;
      const volume = { center: [0, 50 + depth, 0.001 * depth], size: [0.001, 0.001, 0.001] };
      await snow.set({ flakes: { count: 1, diameter: [diameter, diameter], volume } });
      const { data } = await snow.capture();
      return (x, y) => {
        const at = 4 * (Math.round(200 + y) * 400 + Math.round(200 + x));
        return data[at] - empty.data[at];
      };
    };
    const ring = (flake) =>
      Array.from({ length: 120 }, (_, i) =>
        flake(20 * Math.cos((i * Math.PI) / 60), 20 * Math.sin((i * Math.PI) / 60)),
      );
    const harmonic = (values, n) =>
      Math.hypot(
        ...[Math.cos, Math.sin].map((wave) =>
          kit.mean(values.map((value, i) => value * wave((n * i * Math.PI) / 60))),
        ),
      );
    const contrast = (values) => Math.max(...values) - Math.min(...values);
    const extent = (flake) => {
      const lit = Array.from({ length: 160 * 160 }, (_, i) => [
        (i % 160) - 80,
        Math.floor(i / 160) - 80,
      ]).filter(([x, y]) => flake(x, y) > 6);
      return contrast(lit.map(([x]) => x)) / contrast(lit.map(([, y]) => y));
    };

    const first = ring(await shoot(2, 56));
    await snow.step(0.25);
    const second = ring(await shoot(2, 56));
    const blurred = contrast(ring(await shoot(0.08, 56)));
    const calm = extent(await shoot(2, 12));
    await snow.set({ wind: { speed: 25 } });
    await snow.step(2);
    return {
      harmonics: [3, 5, 6, 7].map((n) => harmonic(first, n)),
      spun: kit.mean(first.map((value, i) => Math.abs(value - second[i]))),
      calm,
      windy: extent(await shoot(2, 12)),
      sharp: contrast(first),
      blurred,
    };
  });
  expect(harmonics[2]).toBeGreaterThan(2 * Math.max(harmonics[0], harmonics[1], harmonics[3]));
  expect(spun).toBeGreaterThan(10);
  expect(calm).toBeLessThan(1.5);
  expect(windy).toBeGreaterThan(2.5);
  expect(blurred).toBeLessThan(sharp / 4);
});
