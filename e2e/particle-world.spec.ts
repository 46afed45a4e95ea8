// What particles do with the ground, the snow, meshes, the wind, the light and the glass.
import { expect, expectWithin, sceneTest as test } from './support/fixtures.ts';
import { particleKit } from './support/particles.ts';

/** Level snow, half a metre deep. */
test.beforeEach(async ({ page }) => {
  await page.evaluate(particleKit);
  await page.evaluate(async () => {
    window.snow = await kit.plain({ weather: { rate: 0 }, wind: { speed: 0, gust: 0, turbulence: 0 } });
  });
});

const near = (values, digits = 2) => values.map((value) => expect.closeTo(value, digits));

test('a bounce rises by the square of the restitution, at any step; and others vanish, settle or pass, near or far', async ({
  page,
}) => {
  const runs = await page.evaluate(async () => {
    const runs = [];
    for (const rate of [30, 240]) {
      const dropped = (collide, fields) =>
        thrown([1, 0, 0], { position: [0, 5, 0], acceleration: [0, -10, 0], collide, ...fields });
      await emit(
        dropped('bounce', {
          restitution: 0.6,
          surfaceFriction: 0.25,
          subEmitters: [{ emitter: 5, on: 'hit', count: 4 }],
        }),
        dropped('vanish', { subEmitters: [{ emitter: 5, on: 'hit', count: 3 }] }),
        dropped('settle'),
        dropped('pass'),
        dropped('settle', { position: [400, 5, 0] }),
        dot({ burst: 0, capacity: 99 }),
      );
      await snow.step(1 / rate, 1.6 * rate);
      const atTop = await Promise.all([0, 1, 2, 3, 4, 5].map(living));
      await snow.step(0.5, 12);
      runs.push([...atTop, await living(0)]);
    }
    return runs;
  });
  for (const [[bounced], vanished, [settled], [passed], [far], fired, [rested]] of runs) {
    // It lands after 1 s at 10 m/s, and is at its top 0.6 s later.
    expect(bounced.position).toEqual(near([1 + 0.6 * 0.75, 0.5 + 5 * 0.36, 0]));
    expect(bounced.velocity).toEqual(near([0.75, 0, 0], 1));
    expect(vanished).toEqual([]);
    expect([...settled.position, ...settled.velocity]).toEqual(near([1, 0.5, 0, 0, 0, 0]));
    expect(passed.position[1]).toBeCloseTo(5.5 - 5 * 1.6 ** 2);
    expect(far.position).toEqual(near([401, 0.5, 0]));
    expect(fired.map(({ position }) => position)).toEqual(Array(7).fill(near([1, 0.5, 0])));
    expect([rested.position[1], ...rested.velocity]).toEqual(near([0.5, 0, 0, 0]));
  }
});

test('a roof stops even the fastest, in wind too, and lets pass what flies in under it; and the wind is slower near the ground', async ({
  page,
}) => {
  const runs = await page.evaluate(async () => {
    await snow.load(
      'scenery',
      kit.boxes([
        [-2, 2.9, -2],
        [2, 3, 2],
      ]),
      { position: [0, 2.9, 0] },
    );
    const runs = [];
    for (const speed of [0, 5]) {
      await snow.set({ wind: { speed, direction: 0 } });
      const shot = (position, velocity, fields) =>
        thrown(velocity, { position, onGround: false, collide: 'settle', ...fields });
      await emit(
        shot([0, 13, 0], [0, -900, 0]),
        shot([-10, 8, 0], [600, -300, 0]),
        shot([-6, 1.5, 0], [12, 0, 0]),
        shot([1, 4, 0], [0, -2, 0], { collide: 'bounce', restitution: 1 }),
        shot([-9, 1, 9], [0, 0, 0], { wind: 1, localWind: true }),
      );
      await snow.step(1 / 30, 30);
      runs.push(await Promise.all([0, 1, 2, 3, 4].map(async (index) => (await living(index))[0].position)));
    }
    return runs;
  });
  for (const [down, slanting, under, bounced] of runs) {
    for (const position of [down, slanting]) expect(position).toEqual(near([0, 3, 0], 1));
    expect(under).toEqual(near([6, 1.5, 0]));
    expect(bounced).toEqual(near([1, 4, 0], 1));
  }
  // Half a metre above snow whose roughness is 2 mm.
  expectWithin(runs[1][4][0] + 9, (5 * Math.log(0.5 / 0.002)) / Math.log(10 / 0.002), 0.03);
});

test('what settles builds a mound of its volume, which slumps, takes a track and melts', async ({ page }) => {
  const { volume, steepest, top, flank, pressed, melted } = await page.evaluate(async () => {
    const falling = {
      shape: 'disc',
      position: [1, 3, -2],
      extent: [0.3, 0, 0.3],
      acceleration: [0, -10, 0],
      burst: 4000,
      capacity: 4000,
    };
    await emit(dot({ ...falling, collide: 'settle', deposit: 0.001 }));
    await snow.step(0.5, 30);
    const points = Array.from({ length: 3600 }, (_, at) => [
      1 + 0.16 * ((at % 60) - 30),
      -2 + 0.16 * (Math.floor(at / 60) - 30),
    ]);
    const depths = [...(await snow.readGround(points)).snow].map((depth) => depth - 0.5);
    const depthAtTop = async () => (await snow.readGround([[1, -2]])).snow[0];
    const top = await depthAtTop();
    await snow.set({
      sun: { elevation: 40, azimuth: 90 },
      camera: { position: [1, 1.2, 3], target: [1, 1, -2], fov: 5 },
    });
    const flank = kit.color(await snow.capture());
    snow.press({ from: [0, -2], to: [2, -2], radius: 0.5, depth: 0.2 });
    await snow.step(0.01);
    const pressed = await depthAtTop();
    await snow.set({ weather: { temperature: 20 }, ground: { timeLapse: 10_000 } });
    await snow.step(1, 40);
    return {
      volume: depths.reduce((sum, depth) => sum + depth) * 0.16 ** 2,
      steepest: Math.max(...depths.slice(1).map((depth, at) => Math.abs(depth - depths[at]) / 0.16)),
      top,
      flank,
      pressed,
      melted: await depthAtTop(),
    };
  });
  expectWithin(volume, 4, 0.03);
  // It stands at the angle of repose. Unslumped, it would be 10 m high.
  expect(top - 0.5).toBeGreaterThan(0.9);
  expectWithin(steepest, Math.tan((50 * Math.PI) / 180), 0.02);
  // Rock, which a slope as steep would show, is brown.
  expect(flank[2]).toBeGreaterThan(0.92 * flank[0]);
  expect(top - pressed).toBeCloseTo(0.2, 1);
  expect(melted).toBe(0);
});

test("an emitter's light is a lamp's of the same intensity, on the snow and on flakes, and goes out with its particles", async ({
  page,
}) => {
  const [lamp, emitted, spent] = await page.evaluate(async () => {
    const dark = { color: '#000000', ambient: '#000000', elevation: 20 };
    await snow.set({
      sun: dark,
      weather: { rate: 0.1 },
      flakes: { count: 1500, diameter: [0.03, 0.03], volume: { center: [0, 3, 0], size: [4, 2, 4] } },
      camera: { position: [0, 1.5, 6], target: [0, 1.5, 0] },
    });
    const redOf = async () => {
      const image = await snow.capture();
      return [kit.color(image, 120, 115, 80, 15)[0], kit.color(image, 110, 20, 100, 40)[0]];
    };
    await snow.set({ lights: [{ position: [0, 6.5, 0], color: '#ff0000', intensity: 8 }] });
    const lamp = await redOf();
    await snow.set({ lights: [] });
    await emit(
      dot({
        position: [0, 6, 0],
        burst: 80,
        capacity: 99,
        size: [0.01, 0.01],
        lifetime: [1, 1],
        palette: ['#ff0000'],
        light: 0.1,
      }),
    );
    const emitted = await redOf();
    await snow.step(1.1);
    return [lamp, emitted, await redOf()];
  });
  expectWithin(emitted[0], lamp[0], 0.1);
  expectWithin(emitted[1], lamp[1], 0.1);
  expect(spent[0]).toBeLessThan(0.1 * lamp[0]);
  expect(spent[1]).toBeLessThan(lamp[1] - 0.01);
});

test('a particle behind the sphere shows in it', async ({ page }) => {
  const [through, beside] = await page.evaluate(async () => {
    await snow.set({ sphere: { enabled: true, speed: 0 } });
    const { center, radius } = snow.director.stage.scene.traveller.ball;
    const [x, y, z] = center;
    await snow.set({ camera: { position: [x, y, z + 4 * radius], target: center, fov: 50 } });
    const empty = await snow.capture();
    await emit(
      dot({
        position: [x, y + 0.4 * radius, z - 3 * radius],
        onGround: false,
        size: [2 * radius, 2 * radius],
        palette: ['#00ff00'],
      }),
    );
    const image = await snow.capture();
    const green = image.data.filter((value, at) => at % 4 === 1 && value > image.data[at - 1] + 80).length;
    return [green, kit.changed(empty, image, 0, 0, 100, 180)];
  });
  expect(through).toBeGreaterThan(100);
  expect(beside).toBe(0);
});
