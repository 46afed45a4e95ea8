import { expect, sceneTest as test } from './support/fixtures.ts';

// The ball's centre is level with the eye and in the middle of the picture, 39 pixels in radius.
const FACING_THE_BALL = {
  sphere: { enabled: true, radius: 1, speed: 0 },
  camera: { position: [0, 1.3, 5], target: [0, 1.3, 0], fov: 50 },
  sun: { azimuth: 90, elevation: 25 },
};

test('the horizon is upside down in the sphere, which refracts the real scene @quick', async ({ page }) => {
  const { outside, inside, traceInside } = await page.evaluate(async (options) => {
    const snow = await kit.plain(options);
    const image = await snow.capture();
    const aboveAndBelow = (x) => [kit.light(image, x, 68, 12, 12), kit.light(image, x, 100, 12, 12)];
    // This trench is hidden behind the ball, so it can only be seen through it.
    snow.press({ from: [-0.4, -3], to: [0.4, -3], radius: 0.3, depth: 0.3 });
    await snow.step(0);
    const pressed = await snow.capture();
    const traceInside = [
      kit.changed(image, pressed, 140, 56, 40, 32),
      kit.changed(image, pressed, 145, 94, 30, 20),
    ];
    return { outside: aboveAndBelow(40), inside: aboveAndBelow(154), traceInside };
  }, FACING_THE_BALL);
  expect(outside[1]).toBeGreaterThan(1.5 * outside[0]);
  expect(inside[0]).toBeGreaterThan(1.5 * inside[1]);
  expect(traceInside[0]).toBeGreaterThan(30);
  expect(traceInside[1]).toBe(0);
});

test('a flake in front of the sphere is seen where it is, and one behind it on the opposite side', async ({
  page,
}) => {
  const { front, behind } = await page.evaluate(async (options) => {
    const snow = await kit.plain(options);
    const empty = await snow.capture();
    const sides = async (center, diameter) => {
      const volume = { center, size: [0.01, 0.01, 0.01] };
      await snow.set({ flakes: { count: 10, habit: 'graupel', diameter: [diameter, diameter], volume } });
      const image = await snow.capture();
      return [kit.changed(empty, image, 132, 70, 27, 40), kit.changed(empty, image, 161, 70, 27, 40)];
    };
    return { front: await sides([0.2, 1.45, 2], 0.1), behind: await sides([1.2, 2, -12], 1) };
  }, FACING_THE_BALL);
  expect(front[0]).toBe(0);
  expect(front[1]).toBeGreaterThan(15);
  expect(behind[0]).toBeGreaterThan(8);
  expect(behind[1]).toBe(0);
});

test('the sphere bends blue more than red', async ({ page }) => {
  const [red, blue] = await page.evaluate(async (options) => {
    // Seen from above, the horizon lies low in the ball, where a stronger bend brings it nearer the middle:
    // by Snell's law to row 2081, and about 4 rows higher for blue than for red.
    const camera = { position: [0, 4.3, 4], target: [0, 1.3, 0], fov: 26 };
    const snow = await kit.plain({
      ...options,
      camera,
      size: [64, 2400],
      // Unlit ground is black against the sky in every channel.
      sun: { elevation: 60, color: '#000000', ambient: '#000000' },
    });
    const image = await snow.capture();
    return [0, 2].map((channel) => {
      const column = Array.from({ length: 160 }, (_, row) => kit.color(image, 28, 2000 + row, 8, 1)[channel]);
      return 2000 + column.findIndex((value) => value > Math.max(...column) / 2);
    });
  }, FACING_THE_BALL);
  expect(Math.abs(red - 2081)).toBeLessThan(5);
  expect(red - blue).toBeGreaterThanOrEqual(3);
  expect(red - blue).toBeLessThan(8);
});

test('the sphere leaves a trace as it rolls, and none when it is off', async ({ page }) => {
  const [off, early, late] = await page.evaluate(async () => {
    const snow = await kit.plain();
    const grid = Array.from({ length: 6400 }, (_, i) => [(i % 80) / 10 - 4, Math.floor(i / 80) / 10 - 4]);
    const pressedAfter = async (steps) => {
      await snow.step(0.1, steps);
      return (await snow.readGround(grid)).snow.filter((depth) => depth < 0.45).length;
    };
    const off = await pressedAfter(20);
    await snow.set({ sphere: { enabled: true } });
    return [off, await pressedAfter(1), await pressedAfter(150)];
  });
  expect(off).toBe(0);
  expect(early).toBeGreaterThan(100);
  expect(late).toBeGreaterThan(early + 200);
});
