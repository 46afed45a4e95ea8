// Flakes are advanced and lit by turns, and none of that may show.
import { expect, test as freshTest, sceneTest as test } from './support/fixtures.ts';

for (const hertz of [30, 144]) {
  test(`in a gale at ${hertz} Hz every flake moves in every frame, as far as its velocity says @quick`, async ({
    page,
  }) => {
    const { still, worst } = await page.evaluate(async (hertz) => {
      const snow = await kit.flakes({
        wind: { speed: 20, direction: 0, gust: 1, turbulence: 1 },
        flakes: { count: 17_000, flutter: 1 },
      });
      await snow.step(1 / hertz, hertz);
      const seen = { still: 0, worst: 0 };
      let before = await snow.readFlakes();
      for (let frame = 0; frame < 16; frame++) {
        await snow.step(1 / hertz);
        const now = await snow.readFlakes();
        for (let at = 0; at < now.position.length; at += 3) {
          const [moved, from, to] = [now.position, before.velocity, now.velocity].map((all) => [
            ...all.subarray(at, at + 3),
          ]);
          const speeds = moved.map((part, axis) => (part - before.position[at + axis]) * hertz);
          const hasWrapped = Math.hypot(...speeds) > 10 * hertz;
          if (hasWrapped) continue;
          if (speeds[0] === 0) seen.still++;
          // Its speed over the frame lies between those at its ends.
          for (const [axis, speed] of speeds.entries()) {
            const beyond = Math.max(
              Math.min(from[axis], to[axis]) - speed,
              speed - Math.max(from[axis], to[axis]),
            );
            seen.worst = Math.max(seen.worst, beyond);
          }
        }
        before = now;
      }
      return seen;
    }, hertz);
    expect(still).toBe(0);
    expect(worst).toBeLessThan(0.01);
  });
}

test('between its turns a flake is drawn where readFlakes has it, while the camera moves', async ({
  page,
}) => {
  const misses = await page.evaluate(async () => {
    const volume = { center: [0, 0, -10], size: [4, 4, 1] };
    const snow = await kit.flakes({
      wind: { speed: 8, direction: 0 },
      flakes: { count: 1, diameter: [0.02, 0.02], volume },
    });
    const focalLength = 90 / Math.tan(Math.PI / 6);
    const misses = [];
    for (let frame = 0; frame < 12; frame++) {
      const eye = 0.1 * frame;
      await snow.set({ camera: { position: [eye, 0, 0], target: [eye, 0, -1], fov: 60 } });
      await snow.step(1 / 60);
      const [x, y, z] = (await snow.readFlakes()).position;
      const lit = (await snow.capture()).data.findIndex((value, at) => at % 4 === 0 && value > 0) / 4;
      const [column, row] = [160 + ((x - eye) * focalLength) / -z, 90 - (y * focalLength) / -z];
      misses.push(Math.hypot((lit % 320) + 0.5 - column, Math.floor(lit / 320) + 0.5 - row));
    }
    return misses;
  });
  expect(Math.max(...misses)).toBeLessThan(0.72);
});

freshTest(
  'specks in play are lit as in a still picture, in a sweeping beam and as a lamp comes on, and none is under a roof',
  async ({ page }) => {
    const { errors, underRoof } = await page.evaluate(async () => {
      await import('/e2e/support/three.ts');
      const flakes = {
        count: 100_000,
        diameter: [0.004, 0.008],
        volume: { center: [0, 3, 0], size: [12, 6, 3] },
      };
      const { scene, sky, look, draw } = await boxes({ flakes, ground: { depth: 0, timeLapse: 0 } });
      const play = (move = () => {}) => {
        for (let frame = 0; frame < 7; frame++) {
          move(frame);
          draw(1 / 60);
        }
      };
      /** The light that is out of place in the next frame, by eight columns, as a share of all. */
      const errorOfNextFrame = () => {
        const [playing, still] = [draw(1 / 60), draw(0)].map((image) =>
          Array.from({ length: 8 }, (_, column) => kit.light(image, 20 * column, 0, 20, 100)),
        );
        return kit.mean(still.map((light, column) => Math.abs(light - playing[column]))) / kit.mean(still);
      };
      look([0, 2.8, 14], [0, 2.8, 0]);
      play();
      const underRoof = kit.light(draw(1 / 60), 67, 51, 26, 15);
      const errors = { steady: errorOfNextFrame() };

      sky.intensity = 0.02;
      const beam = new THREE.SpotLight('#fff', 0, 0, 0.15);
      beam.position.set(0, 12, 0);
      scene.add(beam, beam.target);
      play();
      beam.intensity = 200;
      errors.switched = errorOfNextFrame();
      play((frame) => beam.target.position.setX(0.6 * frame));
      beam.target.position.setX(4.2);
      errors.sweeping = errorOfNextFrame();
      return { errors, underRoof };
    });
    expect(underRoof).toBe(0);
    for (const [when, error] of Object.entries(errors)) expect(error, when).toBeLessThan(0.05);
  },
);
