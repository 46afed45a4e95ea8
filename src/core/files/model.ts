import { Ambiguous, SnowError } from '../error.ts';
import { radians, scale } from '../math.ts';
import { heldAt, type Pace, partOf } from '../pacing.ts';
import { refusal, type UserFile } from './file.ts';
import { foreignFormatOf } from './foreign.ts';
import type { Model, StoodModel } from './forms.ts';
import { type Hints, standingOf } from './hints.ts';
import { kindOf, MODEL_KINDS, notA } from './kind.ts';
import { checkLimit, LIMITS } from './limits.ts';
import { boundsOf, stoodOn, turnedBy, upright } from './placing.ts';

/** A car is at least so many times as long as it is wide. */
const CAR_SHAPE = 1.7;
/** In metres. */
const SMALLEST_SCENERY = 0.1;
/** The share of the work that is reading the model's own format. */
const DECODING_SHARE = 0.9;

interface ModelOptions extends Pick<Hints, 'turn' | 'up'> {
  /** True for a car, which is turned to face +x. */
  lengthwise?: boolean;
  /** More files that it may name, other models among them. */
  beside?: UserFile[];
}

type ModelDecoder = (file: UserFile, given: UserFile[], pace: Pace) => Promise<Model>;

async function importDecoderFor(file: UserFile): Promise<ModelDecoder> {
  switch (kindOf(file)) {
    case 'obj':
      return (await import('./obj.ts')).decodeObj;
    case 'stl':
      return (await import('./stl.ts')).decodeStl;
    default:
      return (await import('./gltf/gltf.ts')).decodeGltf;
  }
}

/** One of the files is the model, and the others are those that it refers to. */
export async function decodeModel(
  files: UserFile[],
  pace: Pace,
  { turn = 0, up = 'y', lengthwise = false, beside = [] }: ModelOptions = {},
): Promise<Model> {
  const [main, second] = files.filter((file) => MODEL_KINDS.includes(kindOf(file)));
  if (!main) {
    const file = files.find(foreignFormatOf) ?? (files[0] as UserFile);
    throw refusal(file, notA('a model', file, 'Use glTF, GLB, OBJ or STL.'));
  }
  if (second)
    throw new SnowError(
      'invalid-file',
      `${main.name} and ${second.name} are both models. Load one at a time.`,
    );
  const decode = await importDecoderFor(main);
  const parts = await decode(main, [...files, ...beside], partOf(pace, 0, DECODING_SHARE));
  const steady = heldAt(pace, DECODING_SHARE);
  const partsWithTriangles = parts.filter(({ indices }) => indices.length > 0);
  const model = await upright(partsWithTriangles, up, steady);
  if (model.length === 0) throw refusal(main, 'has no triangles that show. Export it as a mesh.');
  const vertices = model.reduce((sum, { positions }) => sum + positions.length / 3, 0);
  checkLimit(main.name, vertices, LIMITS.vertices, 'vertices');
  const [x, y, z] = (await boundsOf(model, steady)).size;
  if (!(x + y + z > 1e-20 && x + y + z < 1e30))
    throw refusal(main, 'has no size, or positions that are not numbers. Export it again.');
  // Models face +z, and a car here faces +x. One that is a car's shape along x is taken to face that way already.
  const needsQuarterTurn = lengthwise && x < CAR_SHAPE * z;
  return turnedBy(model, radians(needsQuarterTurn ? turn - 90 : turn), steady);
}

/** The turn is not baked into the vertices, so that the snow on a model is laid out along the model's own axes. */
export async function decodeScenery(
  files: UserFile[],
  pace: Pace,
  hints: Hints,
  beside: UserFile[],
): Promise<StoodModel> {
  const { up, size } = hints;
  const model = await decodeModel(files, pace, { up, beside });
  const steady = heldAt(pace, DECODING_SHARE);
  const ownSize = (await boundsOf(model, steady)).size;
  const ownLongest = Math.max(...ownSize);
  const longest = size ?? ownLongest;
  if (longest > LIMITS.sceneryMetres || longest < SMALLEST_SCENERY) {
    const [metres, most] = [Number(longest.toPrecision(3)), LIMITS.sceneryMetres].map((value) =>
      value.toLocaleString('en-US', { maximumSignificantDigits: 3 }),
    );
    const doubt = `${files[0]?.name} would be ${metres} m long, and scenery may be ${SMALLEST_SCENERY} to ${most} m`;
    throw size ? new SnowError('limit', `${doubt}. Give a smaller size.`) : new Ambiguous(doubt, 'size', []);
  }
  const factor = longest / ownLongest;
  return {
    model: await stoodOn(model, [0, 0, 0], [factor, factor, factor], steady),
    size: scale(ownSize, factor),
    ...standingOf(hints),
  };
}
