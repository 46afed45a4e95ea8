import { test as blank, expect } from './support/fixtures.ts';

const test = blank.extend({
  page: async ({ page }, use) => {
    await page.evaluate(() => import('/e2e/support/fiber.ts').then(() => {}));
    await use(page);
  },
});

const corners = (page) => expect.poll(() => page.evaluate(() => fiber.state && fiber.corners()));

test('<Snow> makes one snow under strict mode, follows its props, and is gone when it is taken out', async ({
  page,
}) => {
  const depth = () => page.evaluate(async () => (await fiber.snow.current?.readGround([[0, 0]]))?.snow[0]);
  await page.evaluate(() => fiber.show({ flakes: { count: 0 }, ground: { depth: 0.3 } }));
  await expect.poll(depth).toBeCloseTo(0.3);
  await expect.poll(() => page.evaluate(() => fiber.light())).toBeGreaterThan(0.4);
  await page.evaluate(() => {
    window.first = fiber.snow.current;
    fiber.show({ flakes: { count: 0 } });
  });
  await expect.poll(depth).toBeCloseTo(0.12);
  expect(await page.evaluate(() => fiber.snow.current === first)).toBe(true);
  await page.evaluate(() => fiber.show(null));
  await expect.poll(() => page.evaluate(() => kit.refusal(() => first.readFlakes()))).toMatch(/^destroyed/);
  await expect.poll(() => page.evaluate(() => fiber.light())).toBe(0);
});

test('<Snow> keeps its tracks when the default camera changes, and asks for frames only while something moves', async ({
  page,
}) => {
  const depth = () => page.evaluate(async () => (await fiber.snow.current?.readGround([[0, 0]]))?.snow[0]);
  const framesIn = (ticks) =>
    page.evaluate(async (ticks) => {
      const before = fiber.frames;
      await kit.frames(ticks);
      return fiber.frames - before;
    }, ticks);
  const show = (rate) =>
    page.evaluate(
      (rate) =>
        fiber.show(
          { weather: { rate }, flakes: { count: 500 }, ground: { depth: 0.3, refill: 0 } },
          { frameloop: 'demand' },
        ),
      rate,
    );
  await show(1);
  await expect.poll(depth).toBeCloseTo(0.3);
  await expect.poll(() => framesIn(6)).toBeGreaterThan(4);
  await page.evaluate(() => {
    window.first = fiber.snow.current;
    first.press({ from: [-1, 0], to: [1, 0], radius: 0.4, depth: 0.25 });
    fiber.state.set({ camera: fiber.state.camera.clone().rotateX(Math.PI) });
  });
  // The new camera looks at the sky.
  await expect.poll(() => page.evaluate(() => fiber.light())).toBeLessThan(0.1);
  expect(await page.evaluate(() => fiber.snow.current === first)).toBe(true);
  expect(await depth()).toBeCloseTo(0.05);
  await show(0);
  await expect.poll(() => framesIn(6)).toBe(0);
});

for (const renderer of ['webgpu', 'classic']) {
  test(`<Snow> shows under a heads-up display, whichever is mounted first, on the ${renderer} renderer`, async ({
    page,
  }) => {
    const show = (neighbours) =>
      page.evaluate((neighbours) => fiber.show({ flakes: { count: 100 } }, neighbours), {
        renderer,
        ...neighbours,
      });
    for (const neighbours of [{ hudBefore: 1 }, { hudAfter: 1 }, { hudBefore: 2 }]) {
      await show(neighbours);
      await corners(page).toBe('100 111');
      await show({});
      await corners(page).toBe('111 111');
    }
    if (renderer === 'classic') return;
    await show({ pipeline: true });
    await corners(page).toBe('010 010');
  });
}

test('if the snow cannot start, the scene is drawn and onError hears; a wrong prop reaches the boundary', async ({
  page,
}) => {
  await page.evaluate(() => {
    window.heard = [];
    const onError = ({ name, code }) => heard.push(`${name} ${code}`);
    fiber.show({ onError }, { renderer: 'unfit', color: 'blue', hudBefore: 1 });
  });
  await expect.poll(() => page.evaluate(() => heard)).toEqual(['SnowError unsupported']);
  await corners(page).toBe('100 001');
  expect(await page.evaluate(() => [fiber.caught, fiber.snow.current])).toEqual([[], null]);
  // React Three Fiber tells the window of all that its own boundary catches.
  await page.evaluate(() => addEventListener('error', (event) => event.preventDefault()));
  await page.evaluate(() => fiber.show({ wind: { sped: 1 } }, { renderer: 'unfit' }));
  await expect(page.locator('#fiber')).toHaveText('failed');
  expect(await page.evaluate(() => fiber.caught)).toEqual([expect.stringMatching(/no option "wind.sped"/)]);
});

test('a lost device is told to the console once, and the page stays', async ({ page }) => {
  await page.evaluate(() => fiber.show({ flakes: { count: 100 } }));
  await corners(page).toBe('111 111');
  await page.evaluate(() => {
    window.heard = [];
    console.error = (error) => heard.push(error.code);
    fiber.state.gl.backend.device.destroy();
  });
  await expect.poll(() => page.evaluate(() => heard)).toEqual(['device-lost']);
  const after = await page.evaluate(async () => {
    fiber.show({ flakes: { count: 200 } });
    const before = fiber.state.gl.info.render.calls;
    await kit.frames(10);
    const refusal = await kit.refusal(() => fiber.snow.current.readGround([[0, 0]]));
    return { refusal, heard, caught: fiber.caught, draws: fiber.state.gl.info.render.calls > before };
  });
  expect(after).toEqual({
    refusal: expect.stringMatching(/^device-lost/),
    heard: ['device-lost'],
    caught: [],
    draws: true,
  });
});
