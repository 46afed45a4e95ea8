import { expect, expectWithin, sceneTest as test } from './support/fixtures.ts';
import { PUBLISHED_SPEEDS } from './support/speeds.ts';

for (const rate of [30, 240]) {
  test(`flakes settle from rest at their published speeds, at ${rate} steps a second @quick`, async ({
    page,
  }) => {
    const speeds = await page.evaluate(
      async ([cases, rate]) => {
        const snow = await kit.flakes({ flakes: { count: 300, flutter: 1 } });
        const speeds = [];
        for (const [habit, mm] of cases) {
          await snow.set({ physics: { gravity: 0 }, flakes: { habit, diameter: [mm / 1000, mm / 1000] } });
          await snow.step(5);
          await snow.set({ physics: { gravity: 9.81 } });
          await snow.step(1 / rate, 1.5 * rate);
          const before = kit.axis((await snow.readFlakes()).position, 1);
          await snow.step(1 / rate, rate / 2);
          const { position, velocity } = await snow.readFlakes();
          const drops = kit.axis(position, 1).map((y, index) => before[index] - y);
          speeds.push([-kit.mean(kit.axis(velocity, 1)), 2 * kit.mean(drops.filter((drop) => drop > 0))]);
        }
        return speeds;
      },
      [PUBLISHED_SPEEDS, rate],
    );
    for (const [index, [, , published]] of PUBLISHED_SPEEDS.entries()) {
      for (const speed of speeds[index]) expectWithin(speed, published, 0.02);
    }
  });

  test(`flakes reach the wind's speed, at ${rate} steps a second`, async ({ page }) => {
    const [before, x, z] = await page.evaluate(async (rate) => {
      const snow = await kit.flakes();
      const still = await snow.readFlakes();
      await snow.set({ wind: { speed: 20, direction: 120 } });
      await snow.step(1 / rate, rate);
      const { velocity } = await snow.readFlakes();
      return [
        Math.max(...kit.axis(still.velocity, 0).map(Math.abs)),
        kit.mean(kit.axis(velocity, 0)),
        kit.mean(kit.axis(velocity, 2)),
      ];
    }, rate);
    expect(before).toBe(0);
    expectWithin(x, -10, 0.005);
    expectWithin(z, 17.32, 0.005);
  });
}

test('each flake falls at the speed of its own size, and sizes are spread evenly', async ({ page }) => {
  const { worst, meanMm } = await page.evaluate(async () => {
    const snow = await kit.flakes({ flakes: { habit: 'graupel', diameter: [0.0005, 0.003] } });
    await snow.step(0.1, 10);
    const { velocity, diameter } = await snow.readFlakes();
    const errors = kit
      .axis(velocity, 1)
      .map((speed, i) => Math.abs(-speed / (1.3 * (diameter[i] * 1000) ** 0.66) - 1));
    return { worst: Math.max(...errors), meanMm: 1000 * kit.mean(diameter) };
  });
  expect(worst).toBeLessThan(0.002);
  expectWithin(meanMm, 1.75, 0.03);
});

test('gravity scales the fall, damping slows it and maxSpeed caps it', async ({ page }) => {
  const [moon, damped, fastest, travelled] = await page.evaluate(async () => {
    const snow = await kit.flakes({ flakes: { count: 100, diameter: [0.01, 0.01] } });
    const settle = async (options) => {
      await snow.set(options);
      await snow.step(0.1, 20);
      return snow.readFlakes();
    };
    const moon = await settle({ physics: { gravity: 1.62 } });
    // This damping equals the drag rate of a 10 mm aggregate.
    const damped = await settle({ physics: { gravity: 9.81, damping: 9.81 / 1.156 } });
    const capped = await settle({ physics: { damping: 0, maxSpeed: 2 }, wind: { speed: 30 } });
    await snow.step(0.01);
    const { position } = await snow.readFlakes();
    const moved = [0, 1, 2].map((axis) => position[axis] - capped.position[axis]);
    return [
      moon.velocity[1],
      damped.velocity[1],
      Math.hypot(...capped.velocity.slice(0, 3)),
      Math.hypot(...moved),
    ];
  });
  expectWithin(moon, (-1.156 * 1.62) / 9.81, 0.01);
  expectWithin(damped, -1.156 / 2, 0.01);
  expectWithin(fastest, 2, 0.001);
  expectWithin(travelled, 0.02, 0.01);
});

test('two seconds of gusty air move flakes alike in 60 steps and in 480', async ({ page }) => {
  const gap = await page.evaluate(async () => {
    const run = async (steps) => {
      const snow = await kit.flakes({
        wind: { speed: 2, gust: 0.5, turbulence: 0.5 },
        flakes: { flutter: 0.5 },
      });
      await snow.step(2 / steps, steps);
      return (await snow.readFlakes()).position;
    };
    const [coarse, fine] = [await run(60), await run(480)];
    return coarse.map((value, index) => Math.abs(value - fine[index])).sort()[
      Math.floor(0.95 * coarse.length)
    ];
  });
  expect(gap).toBeLessThan(0.1);
});

test('turbulence swirls neighbours together, and leaves the density even after 60 s', async ({ page }) => {
  const { dispersion, spread, neighbourSpread } = await page.evaluate(async () => {
    const snow = await kit.flakes({
      wind: { speed: 2, gust: 1, turbulence: 1 },
      flakes: { count: 40_000, diameter: [0.005, 0.005] },
    });
    await snow.step(1 / 30, 1800);
    const { position, velocity } = await snow.readFlakes();
    const cellsOf = (side) => {
      const cells = new Map();
      for (let at = 0; at < position.length; at += 3) {
        const key = String(
          [20, 10, 40].map((offset, axis) => Math.floor((position[at + axis] + offset) / side)),
        );
        cells.set(key, [...(cells.get(key) ?? []), velocity[at + 1]]);
      }
      return [...cells.values()];
    };
    const variance = (values) => kit.mean(values.map((value) => value ** 2)) - kit.mean(values) ** 2;
    const counts = cellsOf(4).map((cell) => cell.length);
    const pairs = cellsOf(0.4).filter((cell) => cell.length > 1);
    return {
      dispersion: counts.length === 500 ? variance(counts) / kit.mean(counts) : Infinity,
      spread: Math.sqrt(variance(kit.axis(velocity, 1))),
      neighbourSpread: Math.sqrt(kit.mean(pairs.map(([a, b]) => (a - b) ** 2 / 2))),
    };
  });
  // Flakes scattered at random give a variance equal to the mean.
  expect(dispersion).toBeLessThan(1.5);
  expect(spread).toBeGreaterThan(0.3);
  expect(neighbourSpread).toBeLessThan(0.4 * spread);
});

test('gusts travel downwind @quick', async ({ page }) => {
  const [downwind, inPlace, upwind] = await page.evaluate(async () => {
    const snow = await kit.flakes({ wind: { speed: 3, direction: 0, gust: 1 }, flakes: { count: 200_000 } });
    const speedsAlongWind = async () => {
      const { position, velocity } = await snow.readFlakes();
      const bins = Array.from({ length: 40 }, () => []);
      for (let at = 0; at < position.length; at += 3) {
        const inTube = Math.abs(position[at + 1]) < 1.5 && Math.abs(position[at + 2] + 20) < 1.5;
        if (inTube) bins[Math.floor(position[at] + 20)]?.push(velocity[at] - 3);
      }
      return bins.map(kit.mean);
    };
    await snow.step(0.1, 10);
    const before = await speedsAlongWind();
    await snow.step(0.1, 10);
    const after = await speedsAlongWind();
    return [4, 0, 36].map((shift) => kit.mean(before.map((speed, x) => speed * after[(x + shift) % 40])));
  });
  expect(downwind).toBeGreaterThan(0.2);
  expect(downwind).toBeGreaterThan(inPlace);
  expect(downwind).toBeGreaterThan(upwind);
});

test('flutter sways each flake its own way with no drift, as much after a day as at the start', async ({
  page,
}) => {
  const [early, late] = await page.evaluate(async () => {
    const snow = await kit.flakes({ flakes: { flutter: 1, count: 10_000 } });
    const sway = async () => {
      await snow.step(1 / 60, 60);
      const speeds = kit.axis((await snow.readFlakes()).velocity, 0);
      return { drift: kit.mean(speeds), size: kit.mean(speeds.map(Math.abs)) };
    };
    const early = await sway();
    await snow.step(86_400);
    return [early, await sway()];
  });
  expect(early.size).toBeGreaterThan(0.2);
  expect(Math.abs(early.drift)).toBeLessThan(0.02);
  expectWithin(late.size, early.size, 0.05);
});

test('shake sends a gust that dies away', async ({ page }) => {
  const [during, after] = await page.evaluate(async () => {
    const snow = await kit.flakes({ wind: { direction: 0 } });
    const speedAfter = (steps) =>
      snow.step(0.1, steps).then(async () => (await snow.readFlakes()).velocity[0]);
    snow.shake(2);
    return [await speedAfter(4), await speedAfter(100)];
  });
  expect(during).toBeGreaterThan(3);
  expect(after).toBeLessThan(0.01);
});
