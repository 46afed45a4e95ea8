// Compares each scene with its reference picture, and then draws it in the ways that need other shaders.
import type { Options, OptionsPatch, Snow } from '../index.ts';
import { Engine } from '../runtime/engine.ts';
import { BLOCKS, blocksOf, lightIn, pixelsChanged } from './images.ts';
import references from './references.json' with { type: 'json' };
import { type Check, demand, type Trial } from './trial.ts';

type Variation = (snow: Snow) => Promise<void>;

/** Of 255: what GPUs may differ by in a block's mean, as they filter and sample in their own ways. */
const TOLERANCE = 10;

const PYRAMID = 'v 0 0 0\nv 1 0 0\nv 0 0 1\nv 0 1 0\nf 1 2 3\nf 1 4 2\nf 1 3 4\nf 2 4 3\n';

function plainImage(color: string): Promise<Blob> {
  const canvas = new OffscreenCanvas(64, 32);
  const pen = canvas.getContext('2d');
  if (pen) Object.assign(pen, { fillStyle: color }).fillRect(0, 0, 64, 32);
  return canvas.convertToBlob();
}

const setting =
  (patch: OptionsPatch): Variation =>
  (snow) =>
    snow.set(patch);
const loading =
  (slot: 'vehicle' | 'figurine' | 'base' | 'scenery'): Variation =>
  (snow) =>
    snow.load(slot, new File([PYRAMID], 'model.obj'));

const PATHS = {
  'as quads': setting({ flakes: { draw: 'quads' } }),
  'as points': setting({ flakes: { draw: 'points' } }),
};
const SKY: Record<string, Variation> = {
  'under a loaded sky': async (snow) => snow.load('sky', await plainImage('#8899bb')),
};

const EFFECT: OptionsPatch['emitters'] = [
  { shape: 'cone', turbulence: 1, localWind: true, collide: 'settle', deposit: 0.001, subEmitters: [{}] },
  { stretch: 0.1, trail: 0.5, light: 0.01 },
];

const SPECKS = { capacity: 20_000, rate: 20_000, size: [0.005, 0.01], palette: ['#ff8020'] } as const;

const VARIATIONS: Record<Options['scene'], Record<string, Variation>> = {
  snowfall: {
    'in a storm': setting({ wind: { speed: 14 }, weather: { rate: 2, clouds: [{ radius: 500 }] } }),
    'with an effect that has every feature': setting({ emitters: EFFECT }),
    'with lit specks': setting({ emitters: [{ ...SPECKS, lit: true }] }),
    ...PATHS,
    ...SKY,
  },
  field: { 'at low quality': setting({ quality: 'low' }), 'with a pyramid for a car': loading('vehicle') },
  globe: {
    'with a pyramid in it': loading('figurine'),
    'on a pyramid': loading('base'),
    'with an emitter': setting({ emitters: [{}] }),
    'from inside': setting({ globe: { view: 'inside' } }),
  },
  campfire: {
    'at low quality': setting({ quality: 'low' }),
    'with a pyramid for scenery': loading('scenery'),
    'with drifts around the pyramid': setting({ wind: { speed: 14 } }),
    'with a lamp': setting({ lights: [{ position: [2, 2, 0] }] }),
  },
  postcard: { 'on a loaded backdrop': async (snow) => snow.load('backdrop', await plainImage('#335577')) },
  flakes: {
    'with an emitter': setting({ emitters: [{ space: 'local' }] }),
    'with additive specks': setting({ emitters: [{ ...SPECKS, blend: 'additive', shrink: 1 }] }),
    'with a few flakes': setting({ flakes: { count: 300, diameter: [0.01, 0.03] } }),
    ...PATHS,
  },
};

/** Where the usual flakes would hide the scene, or be too small to count in its colours. */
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
  await variation(snow);
  await snow.step(0.25, 2);
  await snow.frame(0.1);
  demand(lightIn(trial.show(await snow.capture())) > 0, 'the picture is black');
}

export const SCENE_CHECKS = (Object.keys(VARIATIONS) as Options['scene'][]).map(
  (scene): Check => ({
    name: `The scene ${scene}`,
    async run(trial) {
      const snow = await openScene(trial, scene);
      const image = trial.show(await snow.capture());
      const finding = compare(image, scene);
      const { count } = snow.options.flakes;
      await snow.set({ flakes: { count: 0 } });
      demand(pixelsChanged(image, await snow.capture()) > 50, 'no flakes show');
      await snow.set({ flakes: { count } });
      await Engine.compileEveryShading(snow);
      for (const [how, variation] of Object.entries(VARIATIONS[scene])) {
        await vary(trial, snow, variation).catch((cause: Error) => {
          throw new Error(`${how}: ${cause.message}`, { cause });
        });
      }
      return `${finding}; also drawn ${Object.keys(VARIATIONS[scene]).join(', ')}`;
    },
  }),
);
