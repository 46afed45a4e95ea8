import { expect, sceneTest as test } from './support/fixtures.ts';
import { greyPng, terrainRgbPng, terrariumPng } from './support/tiles.ts';

for (const [x, z] of [
  [0, 0],
  [-100_000.5, 250_000.25],
]) {
  test(`a press at ${x}, ${z} lowers the snow by the depth asked for, and nowhere else`, async ({ page }) => {
    const { pending, samples, far } = await page.evaluate(
      async ([x, z]) => {
        const snow = await kit.plain();
        await snow.frame(0);
        snow.press({ from: [x - 3, z], to: [x + 3, z], radius: 0.4, depth: 0.2 });
        const [pending] = (await snow.readGround([[x, z]])).snow;
        await snow.step(1 / 60);
        const grid = Array.from({ length: 40_000 }, (_, i) => [
          (i % 200) * 0.05 - 5,
          Math.floor(i / 200) * 0.025 - 2.5,
        ]);
        const depths = (await snow.readGround(grid.map(([dx, dz]) => [x + dx, z + dz]))).snow;
        const elsewhere = Array.from({ length: 5000 }, (_, i) => [x + 2.56 * (i + 3), z + 2.56 * (i % 3)]);
        return {
          pending,
          samples: grid.map(([dx, dz], i) => [Math.hypot(Math.max(Math.abs(dx) - 3, 0), dz), depths[i]]),
          far: [...new Set((await snow.readGround(elsewhere)).snow)],
        };
      },
      [x, z],
    );
    const depthsWhere = (wanted) => samples.filter(([range]) => wanted(range)).map(([, depth]) => depth);
    expect(pending).toBe(0.5);
    expect(depthsWhere((range) => range < 0.18).filter((depth) => Math.abs(depth - 0.3) > 0.001)).toEqual([]);
    expect(depthsWhere((range) => range >= 0.4).filter((depth) => depth < 0.5)).toEqual([]);
    expect(depthsWhere((range) => range > 0.75).filter((depth) => depth !== 0.5)).toEqual([]);
    expect(far).toEqual([0.5]);
  });
}

test('a press stops at the ground, and fills at the refill rate', async ({ page }) => {
  const depths = await page.evaluate(async () => {
    const snow = await kit.plain();
    const depthAfter = async (steps) => {
      await snow.step(0.01, steps);
      return (await snow.readGround([[0, 0]])).snow[0];
    };
    snow.press({ from: [0, 0], to: [0, 0], radius: 0.5, depth: 9 });
    const bare = await depthAfter(1);
    await snow.set({ ground: { refill: 0.1 } });
    return [bare, await depthAfter(200), await depthAfter(400)];
  });
  for (const [index, expected] of [0, 0.2, 0.5].entries()) expect(depths[index]).toBeCloseTo(expected, 3);
});

test('a trench is displaced geometry with a shaded wall, and shadows are blue @quick', async ({ page }) => {
  const { open, wall, skyline } = await page.evaluate(async () => {
    const snow = await kit.plain({
      sun: { azimuth: 270, elevation: 12 },
      camera: { position: [0, 4, 3], target: [0, 0.5, 0] },
    });
    const open = kit.color(await snow.capture(), 140, 85, 40, 6);
    snow.press({ from: [-3, 0], to: [3, 0], radius: 0.5, depth: 0.4 });
    await snow.step(0);
    const wall = kit.color(await snow.capture(), 140, 85, 40, 6);

    // From just above the snow, the rim of a deep trench stands up against the sky.
    await snow.set({ ground: { depth: 3 }, camera: { position: [20, 3.25, 4], target: [20, 3.25, 0] } });
    const level = await snow.capture();
    snow.press({ from: [15, -1], to: [25, -1], radius: 2, depth: 2 });
    await snow.step(0);
    return { open, wall, skyline: kit.changed(level, await snow.capture(), 0, 80, 320, 6) };
  });
  expect(wall[0]).toBeLessThan(0.5 * open[0]);
  expect(wall[2]).toBeGreaterThan(1.5 * wall[0]);
  expect(skyline).toBeGreaterThan(1000);
});

test('the mesh has no cracks, near the origin or 100 km out', async ({ page }) => {
  const holes = await page.evaluate(async () => {
    // The snow is black and the trees are left out, so only a crack is bright: it shows the air below the horizon.
    const snow = await kit.plain({
      quality: 'medium',
      size: [640, 360],
      ground: { relief: 30 },
      sun: { elevation: 60 },
      weather: { rate: 0 },
      surface: { color: '#000000', specular: '#000000' },
    });
    await snow.capture();
    const { Forest } = await import('/src/systems/meshes/forest.ts');
    const { draw } = Forest.prototype;
    Forest.prototype.draw = () => {};
    const holes = [];
    for (const [x, above] of [
      [0, 0.6],
      [33.3, 3],
      [100_000.7, 1],
      [100_017, 12],
    ]) {
      const y = (await snow.readGround([[x, 0]])).terrain[0] + 0.5 + above;
      await snow.set({ camera: { position: [x, y, 0], target: [x + 5, y - 4, 3], fov: 60 } });
      const { data } = await snow.capture();
      holes.push(data.filter((blue, at) => at % 4 === 2 && blue > 40).length);
    }
    Forest.prototype.draw = draw;
    return holes;
  });
  expect(holes).toEqual([0, 0, 0, 0]);
});

test('generated land stays within its relief, follows the seed, and is the same on the CPU', async ({
  page,
}) => {
  const { lowest, highest, worstGap, reseeded } = await page.evaluate(async () => {
    const { generatedHeight, landformsOf } = await import('/src/systems/ground/generated.ts');
    const { saltOf } = await import('/src/core/settings.ts');
    const snow = await kit.plain({ seed: 5, ground: { relief: 1000 } });
    const points = Array.from({ length: 20_000 }, (_, i) => [
      Math.cos(i) * i ** 1.39,
      Math.sin(i) * i ** 1.39,
    ]);
    const { terrain } = await snow.readGround(points);
    const gaps = points.map(([x, z], i) =>
      Math.abs(terrain[i] - generatedHeight(x, z, saltOf(5), landformsOf(1000))),
    );
    await snow.set({ seed: 6 });
    const reseeded = kit.same(terrain, (await snow.readGround(points)).terrain);
    return {
      lowest: Math.min(...terrain),
      highest: Math.max(...terrain),
      worstGap: Math.max(...gaps),
      reseeded,
    };
  });
  expect(lowest).toBeGreaterThanOrEqual(0);
  expect(lowest).toBeLessThan(10);
  expect(highest).toBeGreaterThan(850);
  expect(highest).toBeLessThanOrEqual(1000);
  expect(worstGap).toBeLessThan(0.005);
  expect(reseeded).toBe(false);
});

test('each kind of heightmap gives its heights at the centres of its cells, with the camera on top', async ({
  page,
}) => {
  const metres = (column, row) => 700 + 31.5 * column + 3 * row * row;
  const files = [
    greyPng(8, (column, row) => metres(column, row) / 2000),
    terrariumPng(8, metres),
    terrainRgbPng(8, metres),
  ];
  const results = await page.evaluate(async (files) => {
    const { mappedValue } = await import('/src/systems/ground/mapped.ts');
    const { decodeHeightmap } = await import('/src/core/files/heightmap.ts');
    const snow = await kit.plain({ ground: { relief: 2000 } });
    const results = [];
    for (const file of files) {
      await snow.load('heightmap', new Blob([file]), { size: 800 });
      const [x, y, z] = snow.options.camera.position;
      const between = Array.from({ length: 500 }, (_, i) => [Math.cos(i) * 4 * i, Math.sin(i) * 4 * i]);
      const { terrain } = await snow.readGround([[-350, -350], [350, -350], [-150, 250], [x, z], ...between]);
      const map = (await decodeHeightmap({ bytes: file, name: '' }, { size: 800 }, () => {}))(2000);
      const gaps = between.map(([x, z], i) =>
        Math.abs(terrain[i + 4] - mappedValue(map, x, z) * (map.inMetres ? 1 : 2000)),
      );
      results.push({
        heights: [...terrain.slice(0, 3)],
        cameraAbove: y - terrain[3],
        worstGap: Math.max(...gaps),
      });
    }
    await snow.frame(0.1);
    return results;
  }, files);
  for (const { heights, cameraAbove, worstGap } of results) {
    for (const [index, expected] of [metres(0, 0), metres(7, 0), metres(2, 6)].entries()) {
      expect(heights[index]).toBeCloseTo(expected, 1);
    }
    expect(cameraAbove).toBeGreaterThan(1);
    expect(cameraAbove).toBeLessThan(12);
    expect(worstGap).toBeLessThan(0.005);
  }
});
