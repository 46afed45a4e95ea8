// Compares each scene with its reference picture, and then draws it in the ways that need other shaders.
import { SCENE_NAMES } from '../core/options/schema.ts';
import type { Options, OptionsPatch, Snow } from '../index.ts';
import { Engine } from '../runtime/engine.ts';
import { BLOCKS, blocksOf } from './images.ts';
import references from './references.json' with { type: 'json' };
import { type Check, demand, type Trial } from './trial.ts';
import { showsFlakes, type Variation, variationsOf } from './variations.ts';

/** How far a block's mean may be from its reference, out of 255. GPUs filter and sample in their own ways. */
const TOLERANCE = 10;

/** For scenes in which the default flakes would hide the scene, or be too small to affect its colours. */
const OWN_FLAKES: Partial<Record<Options['scene'], OptionsPatch['flakes']>> = {
  postcard: { count: 4000 },
  flakes: { diameter: [0.05, 0.15] },
};

/** Opens a scene as its reference shows it. `npm run references` draws those anew. */
export async function openScene(trial: Trial, scene: Options['scene']): Promise<Snow> {
  const snow = await trial.snow({ scene, flakes: { count: 20_000, ...OWN_FLAKES[scene] } });
  await snow.step(0.1, 3);
  return snow;
}

function compare(image: ImageData, scene: Options['scene']): string {
  const differences = blocksOf(image).map((color, block) => {
    const right = references[scene][block] ?? [];
    const by = Math.max(...color.map((value, channel) => Math.abs(value - (right[channel] ?? Infinity))));
    const where = `row ${Math.floor(block / BLOCKS.across) + 1}, column ${(block % BLOCKS.across) + 1}`;
    demand(
      by <= TOLERANCE,
      `the picture in ${where} is rgb(${color.join(' ')}), but should be rgb(${right.join(' ')})`,
    );
    return by;
  });
  return `within ${Math.max(...differences)} of 255 of its reference`;
}

async function vary(trial: Trial, snow: Snow, variation: Variation): Promise<void> {
  const before = await snow.capture();
  await variation.apply(snow);
  await snow.step(0.25, 2);
  await snow.frame(0.1);
  await variation.verify({ snow, before, after: trial.show(await snow.capture()) });
}

export const SCENE_CHECKS = SCENE_NAMES.map(
  (scene): Check => ({
    name: `The scene ${scene}`,
    async run(trial) {
      const snow = await openScene(trial, scene);
      const image = trial.show(await snow.capture());
      const finding = compare(image, scene);
      await showsFlakes({ snow, after: image });
      const variations = variationsOf(scene);
      await Engine.compileEveryShading(snow);
      for (const [how, variation] of Object.entries(variations)) {
        await vary(trial, snow, variation).catch((cause: Error) => {
          throw new Error(`${how}: ${cause.message}`, { cause });
        });
      }
      return `${finding}; also drawn ${Object.keys(variations).join(', ')}`;
    },
  }),
);
