// Tells the faces of a cube by their files' names.
import { SnowError } from '../error.ts';
import { baseNameOf, type UserFile } from './file.ts';

/** The usual names of each face, in the usual order. */
const FACES = [
  'px posx positivex plusx xpos xp right rt east r',
  'nx negx negativex minusx xneg xn left lf lt west l',
  'py posy positivey plusy ypos yp top up u',
  'ny negy negativey minusy yneg yn bottom down dn bot d',
  'pz posz positivez plusz zpos zp front ft fr forward north f',
  'nz negz negativez minusz zneg zn back bk rear south b',
].map((names) => names.split(' '));

const stemOf = ({ name }: UserFile): string => baseNameOf(name).replace(/\.\w+$/, '');

/**
 * The index of the face that the last telling word of a file's name names, or −1.
 * `loosely` also accepts a name of two letters at the end of a word, as in `skyrt`.
 */
export function faceOf(file: UserFile, loosely = false): number {
  // First `pos_x`, `x_pos`, `+x` and `x+` become `posx`, `xpos` and `px`, and likewise for the other faces.
  const words = stemOf(file)
    .replace(/(pos|neg|positive|negative|plus|minus)[\W_]([xyz])(?![a-z])/, '$1$2')
    .replace(/(?<![a-z])([xyz])[\W_]?(pos|neg)\w*/, '$1$2')
    .replace(/\+([xyz])\W*$|(?<![a-z])([xyz])\+$/, ' p$1$2')
    .replace(/-([xyz])\W*$|(?<![a-z])([xyz])-$/, ' n$1$2')
    .split(/[^a-z]+/);
  // A long name may end a word, as in `skyleft`. A short one must stand alone, or `setup` would be the top.
  const shortestSuffix = loosely ? 2 : 3;
  const matches = (word: string, name: string): boolean =>
    name.length >= shortestSuffix ? word.endsWith(name) : word === name;
  const faces = words.map((word) => FACES.findIndex((names) => names.some((name) => matches(word, name))));
  return faces.findLast((face) => face >= 0) ?? -1;
}

/** Files whose names say nothing go by their numbers, or else in the order given. */
export function inFaceOrder(files: UserFile[]): UserFile[] {
  const strictFaces = files.map((file) => faceOf(file));
  const looseFaces = files.map((file) => faceOf(file, true));
  // Loose matching can hit by chance, so it counts only if it finds nearly every face.
  const foundLoosely = FACES.filter((_, face) => looseFaces.includes(face)).length;
  const faces = foundLoosely >= FACES.length - 1 ? looseFaces : strictFaces;
  if (new Set(faces).size === 1) {
    const numberOf = (file: UserFile): number => Number(/(\d+)\D*$/.exec(stemOf(file))?.[1]) || 0;
    return files.toSorted((a, b) => numberOf(a) - numberOf(b));
  }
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
