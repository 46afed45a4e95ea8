// What photographs of snow show, as far as it can be measured.
import { expect, test as freshTest, sceneTest as test } from './support/fixtures.ts';

test('under overcast no flake shows more than 1.5 times the light of the sky behind it', async ({ page }) => {
  const ratios = await page.evaluate(async () => {
    const snow = await kit.plain({ size: [160, 90], wind: { speed: 0 } });
    const ratios = {};
    for (const [elevation, rate] of [
      [20, 2],
      [60, 1.2],
      [6, 4],
      [10, 1.2],
      [2, 2],
      [-12, 2],
    ]) {
      for (const [name, target] of Object.entries({
        sunward: [0, 6, -10],
        away: [0, 6, 10],
        up: [0, 30, 1],
      })) {
        const camera = { position: [0, 2, 0], target, fov: 30 };
        await snow.set({ sun: { elevation, azimuth: 270 }, weather: { rate }, camera, flakes: { count: 0 } });
        const sky = await snow.capture();
        // These are large enough to cover whole pixels.
        const volume = { center: [0, 5, 0], size: [12, 5, 12] };
        await snow.set({ flakes: { count: 3000, diameter: [0.03, 0.04], volume } });
        const snowing = await snow.capture();
        ratios[[elevation, rate, name]] = Math.max(
          ...Array.from({ length: 160 * 90 }, (_, at) => {
            const pixel = [at % 160, Math.floor(at / 160), 1, 1];
            return kit.light(snowing, ...pixel) / kit.light(sky, ...pixel);
          }),
        );
      }
    }
    return ratios;
  });
  expect(Object.entries(ratios).filter(([, ratio]) => ratio > 1.5)).toEqual([]);
  expect(ratios['20,2,away']).toBeGreaterThan(1.15);
});

test('at night flakes blaze in a beam, most before its lamp, and the air glows by how hard it snows', async ({
  page,
}) => {
  const seen = await page.evaluate(async () => {
    const lamp = { position: [-2, 13, -8], direction: [0, -1, 0], angle: 25, intensity: 4 };
    const snow = await kit.plain({
      sun: { elevation: -12, azimuth: 90 },
      weather: { rate: 2 },
      camera: { position: [0, 10, 0], target: [0, 10, -8], fov: 40 },
      flakes: { diameter: [0.02, 0.02], volume: { center: [0, 10, -8], size: [10, 4, 1] } },
    });
    const [inside, outside] = [
      [78, 70, 40, 40],
      [202, 70, 40, 40],
    ];
    const picture = (count, patch) => snow.set({ flakes: { count }, ...patch }).then(() => snow.capture());
    const added = async (light) => {
      const [bare, snowing] = [await picture(0, { lights: [light] }), await picture(4000)];
      return [inside, outside].map((part) => kit.light(snowing, ...part) - kit.light(bare, ...part));
    };
    const beam = await added(lamp);
    const [[behind], [before]] = [
      await added({ position: [-3, 10.5, -12], intensity: 0.4 }),
      await added({ position: [-1, 10.5, -4], intensity: 0.4 }),
    ];
    const glows = [];
    for (const rate of [0, 0.5, 3]) {
      const air = await picture(0, { weather: { rate }, lights: [{ ...lamp, intensity: 20 }] });
      glows.push(kit.light(air, ...inside) - kit.light(air, ...outside));
    }
    return { beam, behind, before, glows };
  });
  // The flakes cover 3.1% of the picture, so that is the most light that they could add. The lamp is at their side,
  // where they scatter far less than forward: two fifths of white is a blaze against the night.
  const covered = (4000 * Math.PI * 0.01 ** 2) / (10 * 4);
  expect(seen.beam[0]).toBeGreaterThan(0.4 * covered);
  expect(Math.abs(seen.beam[1])).toBeLessThan(seen.beam[0] / 30);
  expect(seen.behind).toBeGreaterThan(2.5 * seen.before);
  expect(seen.glows[1]).toBeGreaterThan(1.3 * seen.glows[0]);
  expect(seen.glows[2]).toBeGreaterThan(1.5 * seen.glows[1]);
});

test('sunlit snow is white and brighter than the sky, its shade is blue, and a high sun shows relief', async ({
  page,
}) => {
  const suns = await page.evaluate(async () => {
    const snow = await kit.plain({ weather: { rate: 0 } });
    await snow.load(
      'scenery',
      kit.boxes([
        [0, 0, 0],
        [1, 9, 8],
      ]),
      { position: [-3.5, 0] },
    );
    const suns = [];
    for (const elevation of [15, 30, 55]) {
      await snow.set({
        sun: { elevation, azimuth: 180 },
        camera: { position: [0, 4, 0.01], target: [0, 0, 0] },
      });
      const shade = kit.color(await snow.capture(), 140, 70, 40, 40);
      await snow.set({ camera: { position: [0, 2.5, -12], target: [0, 1.5, -22] } });
      const open = await snow.capture();
      const greens = Array.from(
        { length: 1200 },
        (_, at) => kit.color(open, 4 * (at % 80), 120 + 4 * Math.floor(at / 80), 1, 1)[1],
      ).sort((a, b) => a - b);
      const sky = Math.max(...[0, 110, 220].map((x) => kit.light(open, x, 30, 100, 30)));
      suns.push({
        shade,
        sunlit: kit.color(open, 0, 110, 320, 70),
        sky,
        relief: 1 - greens[24] / greens[1176],
      });
    }
    return suns;
  });
  for (const { shade, sunlit, sky, relief } of suns) {
    expect(Math.min(...sunlit)).toBeGreaterThan(0.68);
    expect(Math.min(...sunlit) / Math.max(...sunlit)).toBeGreaterThan(0.9);
    expect(sunlit[1]).toBeGreaterThan(1.3 * sky);
    expect(sunlit[1]).toBeGreaterThan(2 * shade[1]);
    expect(shade[2]).toBeGreaterThan(1.8 * shade[0]);
    expect(relief).toBeGreaterThan(0.08);
  }
});

test('under overcast the snow at the foot of a fir is darker than that in the open', async ({ page }) => {
  const [foot, open] = await page.evaluate(async () => {
    const snow = await kit.make({ flakes: { count: 0 }, weather: { rate: 3 }, size: [64, 64] });
    const lightAt = async (range) => {
      const [x, z] = [Math.cos, Math.sin].map((part) => range * part((308 * Math.PI) / 180));
      const { terrain } = await snow.readGround([[x, z]]);
      await snow.set({ camera: { position: [x, terrain[0] + 1, z + 0.01], target: [x, terrain[0], z] } });
      return kit.untoned(kit.light(await snow.capture()));
    };
    return [await lightAt(18.6), await lightAt(11)];
  });
  expect(foot / open).toBeLessThan(0.85);
});

test('snow by firelight is warm at every distance, and never mauve @quick', async ({ page }) => {
  const colors = await page.evaluate(async () => {
    const camera = { position: [0, 7, 3.01], target: [0, 0, 3], fov: 50 };
    const image = await (
      await kit.make({ scene: 'campfire', flakes: { count: 0 }, emitters: [], camera })
    ).capture();
    return [45, 65, 85, 105, 125, 145].map((y) => kit.color(image, 130, y, 60, 10));
  });
  expect(colors[0][0]).toBeGreaterThan(2 * colors[0][2]);
  for (const [red, green, blue] of colors) expect(green).toBeGreaterThan(0.97 * Math.min(red, blue));
});

test('beyond the meshes, firs stand where they will be found, and past those the land is wooded', async ({
  page,
}) => {
  const { firs, gaps, farthest } = await page.evaluate(async () => {
    const { Woods } = await import('/src/systems/meshes/woods.ts');
    const snow = await kit.plain({
      scene: 'field',
      weather: { rate: 0 },
      sun: { elevation: 80 },
      size: [64, 64],
    });
    const { scene, settings } = snow.director.stage;
    const woods = Object.assign(new Woods(scene.ground.terrain), { salt: settings.salt });
    const lightAt = async ([x, y, z], range, fov) => {
      await snow.set({ camera: { mode: 'free', position: [x, range, z + range], target: [x, y, z], fov } });
      return kit.light(await snow.capture(), 31, 31, 2, 2);
    };
    const cells = Array.from({ length: 4000 }, (_, at) => [(at % 200) - 100, -60 - Math.floor(at / 200)]);
    const firsAround = ([column, row], reach) =>
      cells.filter(([x, z]) => Math.hypot(x - column, z - row) <= reach && woods.plantIn(x, z)).length;
    const tall = cells.map((cell) => woods.plantIn(...cell)).filter((plant) => plant?.height > 12);
    const middle = cells.filter(([column, row]) => row === -70 && column % 8 === 0);
    const open = middle.find((cell) => firsAround(cell, 2) === 0);
    const dense = middle.toSorted((a, b) => firsAround(b, 4) - firsAround(a, 4))[0];
    const placeOf = ([column, row]) => [10.24 * column, 0, 10.24 * row];
    const firs = [];
    for (const { foot } of tall.slice(0, 4)) firs.push(await lightAt([foot[0], 4, foot[2]], 700, 2));
    return {
      firs,
      gaps: await lightAt(placeOf(open), 700, 2),
      farthest: await lightAt(placeOf(dense), 2500, 2),
    };
  });
  expect(firs).toHaveLength(4);
  expect(Math.max(...firs)).toBeLessThan(0.5 * gaps);
  expect(farthest).toBeLessThan(0.97 * gaps);
});

test("the car fits a phone's screen", async ({ page }) => {
  const columns = await page.evaluate(async () => {
    const snow = await kit.make({
      scene: 'field',
      size: [130, 280],
      flakes: { count: 0 },
      sun: { elevation: 40, azimuth: 150 },
    });
    const { data } = await snow.capture();
    return Array.from({ length: 130 * 280 }, (_, at) => at)
      .filter((at) => data[4 * at] > 2 * data[4 * at + 2] + 30)
      .map((at) => at % 130);
  });
  expect(Math.min(...columns)).toBeGreaterThan(20);
  expect(Math.max(...columns)).toBeLessThan(110);
  expect(Math.max(...columns) - Math.min(...columns)).toBeGreaterThan(30);
});

freshTest('a pixel of high quality costs at most 48 bytes, in every scene', async ({ page }) => {
  const costs = await page.evaluate(async () => {
    // Nothing is drawn, which at these sizes would take minutes.
    window.requestAnimationFrame = () => 0;
    const snow = await kit.make({ flakes: { count: 1000 } });
    const costs = {};
    for (const scene of ['snowfall', 'field', 'campfire', 'globe', 'postcard', 'flakes']) {
      const bytes = [];
      for (const size of [
        [1280, 720],
        [1920, 1080],
        [3840, 2160],
      ]) {
        await snow.set({ scene, size });
        bytes.push([snow.stats.gpuBytes, size[0] * size[1]]);
      }
      costs[scene] = Math.max(
        ...[1, 2].map((at) => (bytes[at][0] - bytes[at - 1][0]) / (bytes[at][1] - bytes[at - 1][1])),
      );
      await snow.set({ size: [64, 36] });
    }
    return costs;
  });
  expect(Object.entries(costs).filter(([, bytes]) => !(bytes > 0 && bytes <= 48))).toEqual([]);
});

test('without multisampling, firs crawl less in moving frames than in stills, and a still owes nothing to those', async ({
  page,
}) => {
  const found = await page.evaluate(async () => {
    const cameraAt = (frame) => ({
      position: [0.03 * frame, 1.85, 9],
      target: [0.04 * frame, 3, 0],
      fov: 48,
    });
    const snow = await kit.make({
      ...{ scene: 'campfire', quality: 'medium', size: [240, 135], sun: { elevation: 20, azimuth: 80 } },
      ...{ emitters: [], flakes: { count: 0 }, camera: cameraAt(0) },
    });
    await snow.step(1 / 60);
    const [moving, stills] = [[], []];
    for (let frame = 0; frame < 8; frame++) {
      await snow.set({ camera: cameraAt(frame) });
      moving.push((await snow.director.film([240, 135], 1 / 60)).data);
    }
    const last = await snow.capture();
    for (let frame = 5; frame < 8; frame++) {
      await snow.set({ camera: cameraAt(frame) });
      stills.push((await snow.capture()).data);
    }
    const jerkOf = ([before, now, after]) =>
      Math.sqrt(kit.mean(Array.from(now, (value, at) => (before[at] - 2 * value + after[at]) ** 2)));
    return { share: jerkOf(moving.slice(5)) / jerkOf(stills), isSame: kit.same(last.data, stills[2]) };
  });
  expect(found.share).toBeLessThan(0.75);
  expect(found.isSame).toBe(true);
});
