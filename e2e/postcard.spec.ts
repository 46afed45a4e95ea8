import { expect, expectWithin, sceneTest as test } from './support/fixtures.ts';

test('the snowfall builds each second; flakes sway, return at the top, and nearer ones fall faster', async ({
  page,
}) => {
  const { counts, lights, speeds, sway, farthest, returned } = await page.evaluate(async () => {
    const snow = await kit.make({
      scene: 'postcard',
      flakes: { count: 4000, flutter: 0 },
      wind: { speed: 0 },
    });
    const [counts, lights] = [[], []];
    for (let second = 0; second < 10; second++) {
      counts.push(snow.stats.flakes);
      if (second % 4 === 0) lights.push(kit.light(await snow.capture()));
      await snow.step(0.1, 10);
    }
    const { position, velocity } = await snow.readFlakes();
    const where = (axis, wanted) =>
      kit.axis(velocity, axis).filter((_, index) => wanted(...position.subarray(3 * index)));
    await snow.step(0.1, 5);
    const heights = kit.axis((await snow.readFlakes()).position, 1);
    return {
      counts,
      lights,
      speeds: [(_, __, z) => z < 0.1, (_, __, z) => z > 0.8].map((wanted) => -kit.mean(where(1, wanted))),
      // Half the wave apart, across the card.
      sway: [-3, -1, 1, 3].map((middle) =>
        kit.mean(where(0, (x, y, z) => Math.abs(x - middle) < 0.7 && Math.abs(y) < 0.7 && z < 0.1)),
      ),
      farthest: Math.max(...heights.map(Math.abs)),
      returned: heights.flatMap((y, index) => (y > position[3 * index + 1] ? [y] : [])),
    };
  });
  expect(counts).toEqual([500, 1000, 1500, 2000, 2500, 3000, 3500, 4000, 4000, 4000]);
  expect(lights).toEqual(lights.toSorted());
  expect(speeds[1]).toBeGreaterThan(2 * speeds[0]);
  expect(Math.hypot(sway[0], sway[1])).toBeGreaterThan(0.1);
  for (const index of [0, 1]) expect(sway[index] + sway[index + 2]).toBeCloseTo(0, 1);
  expect(farthest).toBeLessThan(5.6);
  expect(returned.length).toBeGreaterThan(50);
  expect(Math.min(...returned)).toBeGreaterThan(3);
});

test("a user's picture covers any window unstretched, and opaque sprites of both kinds leave no box or fringe @quick", async ({
  page,
}) => {
  const { discs, sprites, refusals } = await page.evaluate(async () => {
    const picture = (width, height, background, ink, type) => {
      const context = new OffscreenCanvas(width, height).getContext('2d');
      context.fillStyle = background;
      context.fillRect(0, 0, width, height);
      context.fillStyle = ink;
      context.arc(width / 2, height / 2, height / 5, 0, 7);
      context.fill();
      return context.canvas.convertToBlob({ type });
    };
    const snow = await kit.make({ scene: 'postcard', flakes: { count: 0 } });
    await snow.load('backdrop', await picture(300, 200, '#808080', '#ff0000'));
    const discs = [];
    for (const size of [
      [400, 160],
      [120, 240],
    ]) {
      await snow.set({ size });
      const { data, width, height } = await snow.capture();
      const red = (wanted) =>
        data.filter(
          (green, at) => at % 4 === 1 && green < 64 && wanted((at >> 2) % width, Math.floor(at / 4 / width)),
        ).length;
      discs.push([red((_, y) => y === height / 2), red((x) => x === width / 2), data[0]]);
    }

    await snow.load('backdrop', await picture(8, 8, '#808080', '#808080'));
    await snow.set({ size: [320, 180], flakes: { count: 40, diameter: [1, 1] } });
    const sprites = [];
    for (const [background, ink, type] of [
      ['#0000', '#ffffff', 'image/png'],
      ['#fafafa', '#102040', 'image/jpeg'],
      ['#000000', '#ffffff', 'image/png'],
    ]) {
      await snow.load('sprite', await picture(100, 100, background, ink, type));
      const reds = (await snow.capture()).data.filter((_, at) => at % 4 === 0);
      sprites.push({
        darkest: reds.reduce((a, b) => Math.min(a, b)),
        covered: reds.filter((red) => red > 134).length,
      });
    }
    const blank = await picture(9, 9, '#ffffff', '#ffffff');
    const refusals = [blank, new Blob(['text'])].map((file) => kit.refusal(() => snow.load('sprite', file)));
    return { discs, sprites, refusals: await Promise.all(refusals) };
  });
  // The disc is 80 pixels across in the file, which is scaled by 4/3 to cover the wide window and 6/5 the tall.
  expect(discs).toEqual(
    [107, 96].map((across) => [across, across, 128].map((value) => expect.closeTo(value, -0.7))),
  );
  expect(sprites[0].covered).toBeGreaterThan(200);
  for (const { darkest, covered } of sprites) {
    expect(darkest).toBeGreaterThanOrEqual(126);
    expectWithin(covered, sprites[0].covered, 0.08);
  }
  expect(refusals).toEqual([
    expect.stringContaining('shows no shape'),
    expect.stringContaining('is not an image'),
  ]);
});
