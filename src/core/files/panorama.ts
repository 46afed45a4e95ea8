// Makes a sky from one panorama, or from the six faces of a cube.
import { SnowError } from '../error.ts';
import { clamp, linearFromEncoded } from '../math.ts';
import { baseNameOf, type Pace, refusal, UNPACED, type UserFile } from './file.ts';
import type { LightImage, Panorama } from './forms.ts';
import { decodeImage, noLargerThan } from './image.ts';
import { kindOf } from './kind.ts';
import { decodeRadiance } from './radiance.ts';

const WIDEST = 4096;
/** Its coarsest level is at most this wide. */
const NARROWEST = 128;

/** The usual names of each face, in the usual order. */
const FACES = [
  ['px', 'posx', 'positivex', 'xpos', 'right'],
  ['nx', 'negx', 'negativex', 'xneg', 'left'],
  ['py', 'posy', 'positivey', 'ypos', 'top', 'up'],
  ['ny', 'negy', 'negativey', 'yneg', 'bottom', 'down'],
  ['pz', 'posz', 'positivez', 'zpos', 'front'],
  ['nz', 'negz', 'negativez', 'zneg', 'back'],
];

async function decodeLight(file: UserFile, longestSide: number, pace: Pace): Promise<LightImage> {
  if (kindOf(file.bytes) === 'radiance') return decodeRadiance(file, longestSide, pace);
  const { width, height, data } = await decodeImage(file, { size: noLargerThan(longestSide), opaque: true });
  const table = Float32Array.from({ length: 256 }, (_, byte) => linearFromEncoded(byte / 255));
  const values = new Float32Array(3 * width * height);
  for (let at = 0; at < values.length; at++)
    values[at] = table[data[at + Math.floor(at / 3)] as number] as number;
  return { width, height, values };
}

/** By the last word of its name that is a face's. */
function faceOf({ name }: UserFile): number {
  const stem = baseNameOf(name)
    .replace(/\.\w+$/, '')
    .replace(/(pos|neg|positive|negative)[\W_]([xyz])\b/, '$1$2');
  const words = stem
    .replace(/\+([xyz])$/, ' p$1')
    .replace(/-([xyz])$/, ' n$1')
    .split(/[^a-z]+/);
  // In `skyleft`, but not in `setup`.
  const names = (word: string, usual: string): boolean =>
    usual.length > 2 ? word.endsWith(usual) : word === usual;
  return (
    words
      .map((word) => FACES.findIndex((face) => face.some((usual) => names(word, usual))))
      .findLast((face) => face >= 0) ?? -1
  );
}

/** Files whose names say nothing are taken in the order given. */
function inFaceOrder(files: UserFile[]): UserFile[] {
  const faces = files.map(faceOf);
  if (faces.every((face) => face < 0)) return files;
  return FACES.map((names, face) => {
    const file = files[faces.indexOf(face)];
    if (file) return file;
    const given = files.map(({ name }) => name).join(', ');
    throw new SnowError(
      'invalid-file',
      `None of ${given} is the face named ${names.join(', ')}. Give each of the six once.`,
    );
  });
}

/** The face that a direction meets, and where on it from −1 to 1, as in a cube texture whose +z lies ahead. */
function onCube(x: number, y: number, ahead: number): [face: number, across: number, down: number] {
  const [sideways, upward, forward] = [Math.abs(x), Math.abs(y), Math.abs(ahead)];
  if (upward >= sideways && upward >= forward) return [y > 0 ? 2 : 3, x / upward, ahead / y];
  if (sideways >= forward) return [x > 0 ? 0 : 1, -ahead / x, -y / sideways];
  return [ahead > 0 ? 4 : 5, x / ahead, -y / forward];
}

/** Adds a share of the light at a point of an image, from 0 to 1 each way, to a pixel of another. */
function addSample(
  { width, height, values }: LightImage,
  u: number,
  v: number,
  into: Float32Array,
  pixel: number,
): void {
  const [x, y] = [clamp(u * width - 0.5, 0, width - 1), clamp(v * height - 0.5, 0, height - 1)];
  for (let corner = 0; corner < 4; corner++) {
    const weight = (corner & 1 ? x % 1 : 1 - (x % 1)) * (corner & 2 ? y % 1 : 1 - (y % 1));
    const from =
      3 * ((corner & 2 ? Math.ceil(y) : Math.floor(y)) * width + (corner & 1 ? Math.ceil(x) : Math.floor(x)));
    for (let channel = 0; channel < 3; channel++) {
      into[3 * pixel + channel] =
        (into[3 * pixel + channel] as number) + weight * (values[from + channel] as number);
    }
  }
}

async function unfolded(faces: LightImage[], pace: Pace): Promise<LightImage> {
  const width = 4 * Math.max(NARROWEST / 2, ...faces.map((face) => face.width));
  const height = width / 2;
  const values = new Float32Array(3 * width * height);
  for (let row = 0; row < height; row++) {
    const fromZenith = (Math.PI * (row + 0.5)) / height;
    const [level, y] = [Math.sin(fromZenith), Math.cos(fromZenith)];
    for (let column = 0; column < width; column++) {
      const bearing = 2 * Math.PI * ((column + 0.5) / width - 0.5);
      const [face, across, down] = onCube(level * Math.sin(bearing), y, level * Math.cos(bearing));
      addSample(faces[face] as LightImage, (across + 1) / 2, (down + 1) / 2, values, row * width + column);
    }
    await pace(row / height);
  }
  return { width, height, values };
}

function halved(image: LightImage): LightImage {
  const [width, height] = [image.width >> 1, Math.max(image.height >> 1, 1)];
  const values = new Float32Array(3 * width * height);
  for (let at = 0; at < width * height; at++) {
    addSample(image, ((at % width) + 0.5) / width, (Math.floor(at / width) + 0.5) / height, values, at);
  }
  return { width, height, values };
}

export async function decodePanorama(files: UserFile[], pace: Pace): Promise<Panorama> {
  const [first] = files;
  if (!first || (files.length !== 1 && files.length !== FACES.length)) {
    throw new SnowError(
      'invalid-file',
      `A sky is one panorama or six cube faces, not ${files.length} files.`,
    );
  }
  const faces: LightImage[] = [];
  for (const file of files.length > 1 ? inFaceOrder(files) : []) {
    const face = await decodeLight(file, WIDEST / 4, UNPACED);
    if (face.width !== face.height) throw refusal(file, 'is not square, as the face of a cube must be.');
    faces.push(face);
  }
  const levels = [await (faces.length > 0 ? unfolded(faces, pace) : decodeLight(first, WIDEST, pace))];
  for (let last = levels[0]; last && last.width > NARROWEST; levels.push(last)) last = halved(last);
  return { levels, highRange: kindOf(first.bytes) === 'radiance' };
}
