// Wavefront OBJ.
import earcut from 'earcut';
import { linearFromEncoded } from '../math.ts';
import { welded } from './corners.ts';
import { type Pace, refusal, type UserFile } from './file.ts';
import type { Model, ModelPart } from './forms.ts';
import { checkLimit, LIMITS } from './limits.ts';
import { CLAY, materialsOf } from './mtl.ts';
import { decodeText } from './text.ts';

/** A larger polygon is cut as a fan, which is right only if it is convex. */
const LARGEST_CUT = 1000;
const LINES_A_PAUSE = 8192;

/** For each corner of some triangles, the indices of its position, texture point and normal; −1 for none. */
type Faces = number[];

/** A normal or a texture point that is not numbers counts as none. */
function orZeros(words: string[], count: number): number[] {
  const numbers = Array.from({ length: count }, (_, at) => Number(words[at]));
  return numbers.every((number) => Math.abs(number) < 1e30) ? numbers : numbers.fill(0);
}

class ObjReader {
  readonly lists = { v: [] as number[], vt: [] as number[], vn: [] as number[] };
  readonly colors: number[] = [];
  readonly libraries = new Set<string>();
  readonly byMaterial = new Map<string, Faces>();
  line = 0;
  /** Why the first face that was left out was. */
  skipped: Error | undefined;
  /** Faces that name points which are still to come. */
  private readonly early: { corners: number[][]; material: string; line: number }[] = [];
  private material = '';
  private triangles = 0;

  constructor(private readonly file: UserFile) {}

  read(text: string): void {
    const [first = '', ...words] = text.replace(/#.*/, '').trim().split(/\s+/);
    const keyword = first.toLowerCase();
    if (keyword === 'v') this.readPosition(words);
    else if (keyword === 'vn') this.lists.vn.push(...orZeros(words, 3));
    else if (keyword === 'vt') this.lists.vt.push(...orZeros([...words, '0'], 2));
    else if (keyword === 'f') this.readFace(words);
    else if (keyword === 'usemtl') this.material = words.join(' ');
    else if (keyword === 'mtllib' && this.libraries.size < 16) this.libraries.add(words.join(' '));
  }

  private mistake(what: string): Error {
    return refusal(this.file, `has a mistake on line ${this.line}: ${what}.`);
  }

  private numbers(words: string[], count: number): number[] {
    const numbers = words.slice(0, count).map(Number);
    if (numbers.length === count && numbers.every((number) => Math.abs(number) < 1e30)) return numbers;
    throw this.mistake(
      `"${words.join(' ').slice(0, 60)}" must be ${count} numbers, with points for decimals`,
    );
  }

  private readPosition(words: string[]): void {
    const lost = words.slice(0, 3).some((word) => /nan|inf/i.test(word));
    this.lists.v.push(
      ...(lost ? [Number.NaN, 0, 0] : this.numbers(words.length === 2 ? [...words, '0'] : words, 3)),
    );
    if (words.length < 6) return;
    const color = orZeros(words.slice(3), 3);
    const full = Math.max(...color) > 1.5 ? 255 : 1;
    this.colors.push(...color.map((channel) => linearFromEncoded(channel / full)));
  }

  /** Adds the faces that came before their points. */
  finish(): void {
    for (const { corners, material, line } of this.early) {
      Object.assign(this, { material, line });
      this.addFace(corners);
    }
  }

  private readFace(words: string[]): void {
    const lists = [this.lists.v.length / 3, this.lists.vt.length / 2, this.lists.vn.length / 3];
    this.triangles += Math.max(words.length - 2, 0);
    checkLimit(this.file.name, this.triangles, LIMITS.triangles, 'triangles');
    // Indices count from 1, or back from the latest.
    const corners = words.map((word) => {
      const indices = word.split('/');
      return lists.map((count, at) =>
        Number(indices[at]) < 0 ? count + Number(indices[at]) : Number(indices[at]) - 1,
      );
    });
    const waits = corners.some((corner) => corner.some((index, at) => index >= (lists[at] ?? 0)));
    if (waits) this.early.push({ corners, material: this.material, line: this.line });
    else this.addFace(corners);
  }

  /** As in Blender, a face with a point that is not there is left out, and a missing normal or texture point is none. */
  private addFace(corners: number[][]): void {
    const { v, vt, vn } = this.lists;
    const places = corners.map(([place = 0]) => place);
    const absent = places.find((place) => !Number.isInteger(place) || !Number.isFinite(v[3 * place]));
    if (absent !== undefined || places.length < 3) {
      this.skipped ??= this.mistake(
        absent === undefined
          ? 'a face needs three corners'
          : `the face names "${absent + 1}", but there is no such point`,
      );
      return;
    }
    const faces = this.byMaterial.get(this.material) ?? [];
    const among = (index: number, count: number): number =>
      Number.isInteger(index) && index < count ? index : -1;
    this.byMaterial.set(this.material, faces);
    for (const corner of trianglesOf(places, v)) {
      const [place = 0, point = -1, normal = -1] = corners[corner] ?? [];
      faces.push(place, among(point, vt.length / 2), among(normal, vn.length / 3));
    }
  }
}

/** The corners of the triangles that fill a polygon, in its own winding. */
function trianglesOf(places: number[], positions: number[]): number[] {
  const fan = places.slice(2).flatMap((_, index) => [0, index + 1, index + 2]);
  if (places.length < 5 || places.length > LARGEST_CUT) return fan;
  const at = (corner: number, axis: number): number =>
    positions[3 * (places[corner % places.length] ?? 0) + (axis % 3)] ?? 0;
  const areas = [0, 1, 2].map((axis) =>
    places.reduce(
      (sum, _, i) => sum + at(i, axis + 1) * at(i + 1, axis + 2) - at(i, axis + 2) * at(i + 1, axis + 1),
      0,
    ),
  );
  // Seen along the axis that shows most of it, from the side on which it runs anticlockwise, as earcut's triangles do.
  const axis = areas.map(Math.abs).indexOf(Math.max(...areas.map(Math.abs)));
  return earcut(
    places.flatMap((_, corner) => [at(corner, axis + 1) * Math.sign(areas[axis] ?? 1), at(corner, axis + 2)]),
  );
}

/** It takes only the positions that it uses, so that many materials cost no more than one. */
function partOf({ lists: { v, vt, vn }, colors }: ObjReader, faces: Faces): Omit<ModelPart, 'material'> {
  const count = faces.length / 3;
  const [places, normals, uvs] = [
    new Uint32Array(count),
    new Float32Array(3 * count),
    new Float32Array(2 * count),
  ];
  const own = new Map<number, number>();
  for (let corner = 0; corner < count; corner++) {
    const [place, point, normal] = [
      faces[3 * corner] ?? 0,
      faces[3 * corner + 1] ?? 0,
      faces[3 * corner + 2] ?? 0,
    ];
    if (!own.has(place)) own.set(place, own.size);
    places[corner] = own.get(place) ?? 0;
    if (normal >= 0) normals.set(vn.slice(3 * normal, 3 * normal + 3), 3 * corner);
    if (point >= 0) uvs.set([vt[2 * point] ?? 0, 1 - (vt[2 * point + 1] ?? 0)], 2 * corner);
  }
  const used = [...own.keys()];
  const picked = (list: number[]): Float32Array =>
    new Float32Array(3 * used.length).map(
      (_, at) => list[3 * (used[Math.floor(at / 3)] ?? 0) + (at % 3)] ?? 0,
    );
  return welded({
    positions: picked(v),
    colors: colors.length === v.length ? picked(colors) : undefined,
    places,
    normals,
    uvs,
  });
}

function countOf(text: string, pattern: RegExp): number {
  let count = 0;
  while (pattern.test(text)) count++;
  return count;
}

export async function decodeObj(file: UserFile, given: UserFile[], pace: Pace): Promise<Model> {
  const text = decodeText(file.bytes);
  checkLimit(file.name, countOf(text, /^[ \t]*f[ \t]/gim), LIMITS.triangles, 'triangles');
  checkLimit(file.name, countOf(text, /^[ \t]*v[ \t]/gim), LIMITS.vertices, 'vertices');
  const reader = new ObjReader(file);
  let carried = '';
  for (const { 1: line = '', index } of text.matchAll(/([^\r\n]*)(?:\r\n?|\n|$)/g)) {
    if (++reader.line % LINES_A_PAUSE === 0) await pace(index / text.length);
    const continues = line.endsWith('\\') && !line.includes('#');
    if (!continues) reader.read(carried + line);
    carried = continues ? `${carried}${line.slice(0, -1)} ` : '';
  }
  reader.finish();
  if (reader.skipped && reader.byMaterial.size === 0) throw reader.skipped;
  const materials = await materialsOf(file, [...reader.libraries], given);
  return [...reader.byMaterial].map(([name, faces]) => {
    const part = partOf(reader, faces);
    return { ...part, material: materials.get(name) ?? (part.colors ? { ...CLAY, color: [1, 1, 1] } : CLAY) };
  });
}
