import { expect, expectWithin, sceneTest as test } from './support/fixtures.ts';

test('one seed gives the same bits, whether drawn or not, and another seed does not @quick', async ({
  page,
}) => {
  const [same, different] = await page.evaluate(async () => {
    const run = async (seed, draws) => {
      const snow = await kit.flakes({
        seed,
        wind: { speed: 3, gust: 1, turbulence: 1 },
        flakes: { flutter: 1 },
      });
      for (let second = 0; second < 3; second++) {
        await snow.step(1 / 30, 30);
        if (draws) await snow.capture();
      }
      const { position, velocity } = await snow.readFlakes();
      return [...position, ...velocity];
    };
    const first = await run(7, false);
    return [kit.same(first, await run(7, true)), kit.same(first, await run(8, false))];
  });
  expect([same, different]).toEqual([true, false]);
});

test('any count is exact, and changing it or the size keeps the flakes that were there', async ({ page }) => {
  const results = await page.evaluate(async () => {
    const snow = await kit.flakes({ flakes: { count: 1 } });
    const results = [];
    for (const count of [63, 65, 257, 2049, 100]) {
      const before = (await snow.readFlakes()).position;
      await snow.set({ flakes: { count }, size: [320, 100 + (count % 50)] });
      const kept = (await snow.readFlakes()).position;
      await snow.frame(0.1);
      const moved = kit
        .axis((await snow.readFlakes()).position, 1)
        .filter((y, index) => y !== kept[3 * index + 1]);
      const shared = Math.min(before.length, kept.length);
      results.push([
        moved.length,
        snow.stats.flakes,
        kit.same(before.slice(0, shared), kept.slice(0, shared)),
      ]);
    }
    await snow.set({ flakes: { count: 0 } });
    return [...results, kit.light(await snow.capture())];
  });
  expect(results).toEqual([...[63, 65, 257, 2049, 100].map((count) => [count, count, true]), 0]);
});

test('ten million flakes all move and are all drawn, in at most 30 bytes each', async ({ page }) => {
  const { bytesEach, still, lightRatio } = await page.evaluate(async () => {
    const snow = await kit.flakes({
      size: [1280, 720],
      flakes: { count: 1_000_000, diameter: [0.001, 0.002] },
    });
    const million = kit.light(await snow.capture());
    await snow.set({ flakes: { count: 10_000_000 } });
    const before = (await snow.readFlakes()).position;
    await snow.frame(0.05);
    const after = (await snow.readFlakes()).position;
    let still = 0;
    for (let at = 1; at < after.length; at += 3) if (after[at] === before[at]) still++;
    const lightRatio = kit.light(await snow.capture()) / million;
    return { bytesEach: snow.stats.gpuBytes / (after.length / 3), still, lightRatio };
  });
  expect(bytesEach).toBeLessThanOrEqual(30);
  expect(still).toBe(0);
  expectWithin(lightRatio, 10, 0.1);
});

test('the air is full from the first frame and after any move of the camera, with no flake under the snow', async ({
  page,
}) => {
  const views = await page.evaluate(async () => {
    const snow = await kit.make({
      flakes: { count: 60_000 },
      sphere: { enabled: false },
      wind: { speed: 6 },
    });
    const survey = async () => {
      const { position } = await snow.readFlakes();
      const eye = snow.options.camera.position;
      const flakes = Array.from({ length: 60_000 }, (_, index) =>
        position.subarray(3 * index, 3 * index + 3),
      );
      const { terrain, snow: depth } = await snow.readGround(flakes.map(([x, , z]) => [x, z]));
      const ahead = ([x, y, z]) => Math.hypot(x - eye[0], y - eye[1] - 0.4, z - eye[2] + 1.5) < 1.4;
      return {
        ahead: flakes.filter(ahead).length,
        lowest: Math.min(...flakes.map(([, y], index) => y - terrain[index] - depth[index])),
      };
    };
    const views = [await survey()];
    await snow.step(0.1, 100);
    views.push(await survey());
    for (const [x, above, z] of [
      [40, 2, 0],
      [40, 300, 0],
      [500, 1.5, -300],
      [100_000, 5, 100_000],
    ]) {
      const y = (await snow.readGround([[x, z]])).terrain[0] + above;
      await snow.set({ camera: { position: [x, y, z], target: [x, y, z - 5] } });
      views.push(await survey());
    }
    return views;
  });
  for (const { ahead, lowest } of views) {
    expectWithin(ahead, views[0].ahead, 0.2);
    expect(ahead).toBeGreaterThan(100);
    expect(lowest).toBeGreaterThan(-0.06);
  }
});

test('a flake that reaches the ground starts again at the top of a fixed volume', async ({ page }) => {
  const { lowest, highest, risen } = await page.evaluate(async () => {
    const volume = { center: [0, 2, 0], size: [10, 6, 10] };
    const snow = await kit.plain({ flakes: { count: 5000, volume }, wind: { speed: 0, turbulence: 0 } });
    const before = kit.axis((await snow.readFlakes()).position, 1);
    await snow.step(0.1, 5);
    const after = kit.axis((await snow.readFlakes()).position, 1);
    const risen = after.flatMap((y, index) => (y > before[index] ? [[before[index], y]] : []));
    return { lowest: Math.min(...after), highest: Math.max(...after), risen };
  });
  expect(lowest).toBeGreaterThanOrEqual(0.499);
  expect(highest).toBeLessThanOrEqual(5.001);
  expect(risen.length).toBeGreaterThan(300);
  expect(risen.filter(([from, to]) => from > 1.1 || to < 4.4)).toEqual([]);
});
