import fc from 'fast-check';
import { anyOptions } from '../support/arbitraries.ts';
import { expect, sceneTest as test } from '../support/fixtures.ts';

/** The first three are quick, and get more runs. */
const SCENES = ['flakes', 'postcard', 'globe', 'snowfall', 'field', 'campfire'];
const RUNS = Number(process.env.OPTION_RUNS ?? 3);

for (const [index, scene] of SCENES.entries()) {
  test(`any options at any step give finite flakes in ${scene}`, async ({ page }) => {
    test.setTimeout(60_000 * RUNS);
    const step = fc.oneof(
      fc.constantFrom(0, 1e-9, 1 / 60, 86_400),
      fc.double({ min: 0, max: 5, noNaN: true }),
    );
    const cases = fc.sample(fc.tuple(anyOptions, step), {
      seed: index,
      numRuns: index < 3 ? 4 * RUNS : RUNS,
    });
    const failures = await page.evaluate(
      async ([scene, cases]) => {
        const snow = await kit.make({ scene, size: [32, 18], quality: 'low', flakes: { count: 0 } });
        const failures = [];
        const deafen = snow.on('error', ({ message }) => failures.push(message));
        for (const [options, dt] of cases) {
          // Size and counts set only how long it takes, and have tests of their own.
          const emitters = options.emitters?.map((emitter) => ({
            ...emitter,
            capacity: Math.min(emitter.capacity ?? 500, 500),
          }));
          const small = {
            ...options,
            emitters,
            scene,
            autoplay: false,
            size: [32, 18],
            quality: 'low',
            flakes: { ...options.flakes, count: 500 },
          };
          await snow.load('scene', new Blob([JSON.stringify({ version: 1, ...small })]));
          await snow.step(dt);
          await snow.frame(1 / 60);
          const broken = Object.entries(await snow.readFlakes()).filter(
            ([, values]) => !values.every(Number.isFinite),
          );
          if (broken.length > 0)
            failures.push({ broken: broken.map(([name]) => name), dt, options: JSON.stringify(small) });
        }
        deafen();
        return failures;
      },
      [scene, cases],
    );
    expect(failures).toEqual([]);
  });
}
