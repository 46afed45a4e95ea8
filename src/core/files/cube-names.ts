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

/** By the last word of its name that is a face's. `glued` also takes short ones at the end of a word, as in `skyrt`. */
export function faceOf(file: UserFile, glued = false): number {
  const words = stemOf(file)
    .replace(/(pos|neg|positive|negative|plus|minus)[\W_]([xyz])(?![a-z])/, '$1$2')
    .replace(/(?<![a-z])([xyz])[\W_]?(pos|neg)\w*/, '$1$2')
    .replace(/\+([xyz])\W*$|(?<![a-z])([xyz])\+$/, ' p$1$2')
    .replace(/-([xyz])\W*$|(?<![a-z])([xyz])-$/, ' n$1$2')
    .split(/[^a-z]+/);
  // In `skyleft`, but not in `setup`.
  const names = (word: string, usual: string): boolean =>
    usual.length > (glued ? 1 : 2) ? word.endsWith(usual) : word === usual;
  return (
    words
      .map((word) => FACES.findIndex((face) => face.some((usual) => names(word, usual))))
      .findLast((face) => face >= 0) ?? -1
  );
}

/** Files whose names say nothing go by their numbers, or else in the order given. */
export function inFaceOrder(files: UserFile[]): UserFile[] {
  const [plain, glued] = [false, true].map((loosely) => files.map((file) => faceOf(file, loosely))) as [
    number[],
    number[],
  ];
  const faces = FACES.filter((_, face) => glued.includes(face)).length > 4 ? glued : plain;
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
