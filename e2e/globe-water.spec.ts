import { expect, sceneTest as test } from './support/fixtures.ts';

/** Opens the globe as `window.snow`, with `survey` to sum up its flakes. */
function open(page, options = {}) {
  return page.evaluate(async (options) => {
    window.snow = await kit.make({ scene: 'globe', flakes: { count: 3000 }, ...options });
    window.survey = async () => {
      const { position, velocity, diameter } = await snow.readFlakes();
      const flakes = Array.from(diameter, (size, index) => ({
        at: [...position.subarray(3 * index, 3 * index + 3)],
        speed: Math.hypot(...velocity.subarray(3 * index, 3 * index + 3)),
        size,
      }));
      const share = (wanted) => flakes.filter(wanted).length / flakes.length;
      return {
        farthest: Math.max(...flakes.map(({ at }) => Math.hypot(...at))),
        energy: kit.mean(flakes.map(({ speed }) => speed ** 2)),
        height: kit.mean(flakes.map(({ at }) => at[1])),
        resting: share(({ speed }) => speed < 1e-6),
        gone: share(({ size }) => size === 0),
        atTop: share(({ at }) => at[1] > 0.5),
        onRoof: share(
          ({ at: [x, y, z], speed }) => Math.hypot(x + 0.03, z + 0.1) < 0.15 && y > -0.25 && speed < 1e-6,
        ),
        rising: kit.axis(velocity, 1).filter((speed) => speed > 0.5).length / flakes.length,
        position,
      };
    };
    window.after = async (seconds, dt = 1) => {
      await snow.step(dt, Math.round(seconds / dt));
      const { position, ...summary } = await survey();
      return summary;
    };
  }, options);
}

test('no flake leaves the sphere or turns NaN under the hardest shaking, at any step size', async ({
  page,
}) => {
  await open(page, { globe: { mode: 'spray' } });
  const results = await page.evaluate(async () => {
    const results = [];
    for (const dt of [1e-6, 1 / 240, 1 / 30, 0.5, 10, 3600]) {
      for (let step = 0; step < 5; step++) {
        for (let shake = 0; shake < 5; shake++) snow.shake(10);
        results.push(await after(dt, dt));
      }
    }
    return results;
  });
  for (const { farthest, energy } of results) {
    expect(farthest).toBeLessThan(1);
    expect(energy).toBeLessThan(100);
  }
});

test('projection cuts the divergence at least tenfold, no water enters a solid, and the swirl decays @quick', async ({
  page,
}) => {
  const steps = await page.evaluate(async () => {
    const { Gpu } = await import('/src/core/gpu/gpu.ts');
    const { Frame } = await import('/src/core/gpu/frame.ts');
    const { readBuffer } = await import('/src/core/gpu/readback.ts');
    const { Water } = await import('/src/systems/water/water.ts');
    const gpu = new Gpu(await (await navigator.gpu.requestAdapter()).requestDevice());
    const water = await Water.create(
      gpu,
      ([x, y, z]) => Math.hypot(x, y, z) < 1 && (y > 0 || Math.hypot(x, z) > 0.3),
    );
    const read = (name) =>
      readBuffer(gpu, water.velocities[name], (bytes) => new Float32Array(bytes.slice(0)));
    const divergence = (faces) => {
      let sum = 0;
      for (let at = 0; at < faces.length - 4100; at += 4)
        sum +=
          (faces[at + 4] - faces[at] + faces[at + 129] - faces[at + 1] + faces[at + 4098] - faces[at + 2]) **
          2;
      return Math.sqrt(sum);
    };
    const steps = [];
    for (const strength of [1, 0, 0, 0, 0, 0]) {
      const push = {
        spin: [strength, 0, 0],
        jet: [0, strength, 0],
        jetCenter: [0.3, 0, 0],
        eddies: 0.3 * strength,
        eddyPhases: [0.1, 0.2, 0.3],
      };
      gpu.submit((encoder) => water.advance(new Frame(encoder, 0.2, 0), push));
      const [stirred, faces] = [await read('stirred'), await read('faces')];
      const inPillar = 4 * (16 + 32 * 10 + 1024 * 16);
      steps.push({
        cut: divergence(stirred) / divergence(faces),
        energy: faces.reduce((sum, speed) => sum + speed ** 2, 0),
        inSolid: Math.hypot(...faces.subarray(inPillar, inPillar + 3)),
      });
    }
    gpu.device.destroy();
    return steps;
  });
  for (const [index, { cut, energy, inSolid }] of steps.entries()) {
    expect(cut).toBeGreaterThan(10);
    expect(inSolid).toBe(0);
    expect(energy).toBeGreaterThan(100);
    expect(energy).toBeLessThan(steps[index - 1]?.energy ?? Infinity);
  }
});

test('it opens swirling; flakes settle within 45 s, on roofs too, and stay until shaken or turned over @quick', async ({
  page,
}) => {
  await open(page, { globe: { mode: 'settle' } });
  const found = await page.evaluate(async () => {
    const opening = await after(0);
    snow.shake(10);
    const decay = [await after(1, 0.1), await after(4, 0.2), await after(10), await after(30)];
    const before = (await survey()).position;
    await snow.step(5, 4);
    const stayed = kit.same(before, (await survey()).position);
    snow.shake();
    const shaken = await after(1, 0.25);
    await snow.set({ globe: { tilt: 180 } });
    const over = await after(45, 1.5);
    return { opening, decay, stayed, shaken, over };
  });
  const { opening, decay, stayed, shaken, over } = found;
  expect(opening.resting).toBe(0);
  expect(opening.energy).toBeGreaterThan(0.1);
  const energies = decay.map(({ energy }) => energy);
  expect(energies).toEqual(energies.toSorted((a, b) => b - a));
  const settled = decay.at(-1);
  expect(settled.resting).toBe(1);
  expect(settled.onRoof).toBeGreaterThan(0.005);
  expect(stayed).toBe(true);
  expect(shaken.resting).toBeLessThan(0.1);
  expect(shaken.height).toBeGreaterThan(settled.height + 0.3);
  // Upside down, they come to rest in the dome, far lower than the floor ever was.
  expect(over.resting).toBeGreaterThan(0.99);
  expect(over.height).toBeLessThan(-0.7);
});

test('each mode does what it says, and they switch live', async ({ page }) => {
  await open(page, { globe: { mode: 'melt' } });
  const { melted, revived, regenerate, drift, spray } = await page.evaluate(async () => {
    const inMode = async (mode, seconds) => {
      await snow.set({ globe: { mode } });
      await snow.step(1.5, seconds / 1.5);
      return after(1.5, 0.15);
    };
    const melted = await inMode('melt', 36);
    snow.shake();
    const revived = await after(1, 0.25);
    return {
      melted,
      revived,
      regenerate: await inMode('regenerate', 45),
      drift: await inMode('drift', 30),
      spray: await inMode('spray', 30),
    };
  });
  expect(melted).toMatchObject({ gone: 1, resting: 1 });
  expect(revived.gone).toBeLessThan(0.02);

  expect(regenerate.resting).toBeGreaterThan(0.05);
  expect(regenerate.gone).toBeGreaterThan(0);
  expect(regenerate.atTop).toBeGreaterThan(0.03);

  expect(drift).toMatchObject({ gone: 0, rising: 0 });
  expect(drift.resting).toBeLessThan(0.1);
  expect(drift.atTop).toBeGreaterThan(0.03);

  expect(spray.rising).toBeGreaterThan(0.01);
});

test('a drag on the globe and the motion sensor stir it; a drag beside it, or a steady hand, does not', async ({
  page,
}) => {
  await open(page, { globe: { mode: 'settle' } });
  const resting = async (action) => {
    await page.evaluate(() => snow.step(5, 9));
    await action();
    return (await page.evaluate(() => after(1, 0.25))).resting;
  };
  const drag = (x) => async () => {
    await page.mouse.move(x, 70);
    await page.mouse.down();
    for (const by of [25, -25]) {
      await page.mouse.move(x + by, 70);
      await page.evaluate(() => snow.step(0.1));
    }
    await page.mouse.up();
  };
  const jolt = (x) => () =>
    page.evaluate((x) => {
      const motion = { acceleration: { x, y: 0, z: 0 }, interval: 16 };
      for (let reading = 0; reading < 10; reading++)
        dispatchEvent(new DeviceMotionEvent('devicemotion', motion));
    }, x);
  const camera = () => page.evaluate(() => snow.options.camera);

  await page.evaluate(() => snow.frame(0));
  const front = await camera();
  expect(await resting(drag(140))).toBeLessThan(0.2);
  expect(await camera()).toEqual(front);
  expect(await resting(jolt(2))).toBe(1);
  expect(await resting(jolt(15))).toBeLessThan(0.2);
  expect(await resting(drag(290))).toBe(1);
  expect(await camera()).not.toEqual(front);
  await page.evaluate(() => snow.set({ globe: { view: 'front' } }));
  expect(await camera()).toEqual(front);
});
