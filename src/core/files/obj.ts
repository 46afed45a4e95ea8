// Wavefront OBJ.
import earcut from 'earcut';
import { linearFromEncoded, subtract, type Vec3 } from '../math.ts';
import { heldAt, inSlices, type Pace, partOf, valuesFrom } from '../pacing.ts';
import { welded } from './corners.ts';
import { refusal, type UserFile } from './file.ts';
import type { Model, ModelPart } from './forms.ts';
import { checkLimit, LIMITS } from './limits.ts';
import { CLAY, materialsOf } from './mtl.ts';
import { NumberList } from './number-list.ts';
import { originNear } from './placing.ts';
import { readLines, textPiecesOf } from './text.ts';

/** A larger polygon is cut as a fan, which is right only if it is convex. */
const LARGEST_CUT = 1000;
/** In characters, of a statement that is carried over several lines. */
const LONGEST_STATEMENT = 1e6;
const FACES_AT_ONCE = 64;
/** The share of the work that is reading the text. */
const READING = 0.7;

/** For each corner of some triangles, the indices of its position, texture point and normal; −1 for none. */
type Faces = NumberList<Int32Array>;

/** A normal or a texture point that is not numbers counts as none. */
function orZeros(words: string[], count: number): number[] {
  const numbers = Array.from({ length: count }, (_, at) => Number(words[at]));
  return numbers.every((number) => Math.abs(number) < 1e30) ? numbers : numbers.fill(0);
}

class ObjReader {
  readonly lists = {
    v: new NumberList(Float32Array),
    vt: new NumberList(Float32Array),
    vn: new NumberList(Float32Array),
  };
  readonly colors = new NumberList(Float32Array);
  readonly libraries = new Set<string>();
  readonly byMaterial = new Map<string, Faces>();
  line = 0;
  /** Why the first face that was left out was. */
  skipped: Error | undefined;
  /** Faces that name points which are still to come. */
  private readonly early: { corners: number[][]; material: string; line: number }[] = [];
  private material = '';
  private origin: Vec3 | undefined;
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
    const [x = 0, y = 0, z = 0] = lost
      ? [Number.NaN]
      : this.numbers(words.length === 2 ? [...words, '0'] : words, 3);
    if (!lost) this.origin ??= originNear([x, y, z]);
    this.lists.v.push(...subtract([x, y, z], this.origin ?? [0, 0, 0]));
    if (words.length < 6) return;
    const color = orZeros(words.slice(3), 3);
    const full = Math.max(...color) > 1.5 ? 255 : 1;
    this.colors.push(...color.map((channel) => linearFromEncoded(channel / full)));
  }

  /** Adds the faces that came before their points. */
  finish(pace: Pace): Promise<void> {
    const addEarly = (from: number, to: number): void => {
      for (const { corners, material, line } of this.early.slice(from, to)) {
        Object.assign(this, { material, line });
        this.addFace(corners);
      }
    };
    return inSlices(this.early.length, pace, addEarly, FACES_AT_ONCE);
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
    const points = v.all;
    const places = corners.map(([place = 0]) => place);
    const absent = places.find((place) => !Number.isInteger(place) || !Number.isFinite(points[3 * place]));
    if (absent !== undefined || places.length < 3) {
      this.skipped ??= this.mistake(
        absent === undefined
          ? 'a face needs three corners'
          : `the face names "${absent + 1}", but there is no such point`,
      );
      return;
    }
    const faces = this.byMaterial.get(this.material) ?? new NumberList(Int32Array);
    const among = (index: number, count: number): number =>
      Number.isInteger(index) && index < count ? index : -1;
    this.byMaterial.set(this.material, faces);
    for (const corner of trianglesOf(places, points)) {
      const [place = 0, point = -1, normal = -1] = corners[corner] ?? [];
      faces.push(place, among(point, vt.length / 2), among(normal, vn.length / 3));
    }
  }
}

/** The corners of the triangles that fill a polygon, in its own winding. */
function trianglesOf(places: number[], positions: Float32Array): number[] {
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

/** It takes only the positions that it uses, so that many materials cost no more than one. `own` is all −1, before and after. */
async function shapeOf(
  { lists, colors }: ObjReader,
  faces: Int32Array,
  own: Int32Array,
  pace: Pace,
): Promise<Omit<ModelPart, 'material'>> {
  const [v, vt, vn] = [lists.v.all, lists.vt.all, lists.vn.all];
  const count = faces.length / 3;
  const places = new Uint32Array(count);
  const normals = new Float32Array(3 * count);
  const uvs = new Float32Array(2 * count);
  const used = new NumberList(Int32Array);
  const readCorner = (corner: number): void => {
    const place = faces[3 * corner] as number;
    const point = faces[3 * corner + 1] as number;
    const normal = faces[3 * corner + 2] as number;
    if (own[place] === -1) {
      own[place] = used.length;
      used.push(place);
    }
    places[corner] = own[place] as number;
    for (let axis = 0; normal >= 0 && axis < 3; axis++)
      normals[3 * corner + axis] = vn[3 * normal + axis] as number;
    if (point < 0) return;
    uvs[2 * corner] = vt[2 * point] as number;
    uvs[2 * corner + 1] = 1 - (vt[2 * point + 1] as number);
  };
  await inSlices(count, pace, (from, to) => {
    for (let corner = from; corner < to; corner++) readCorner(corner);
  });
  for (let at = 0; at < used.length; at++) own[used.values[at] as number] = -1;
  const picked = (list: Float32Array): Promise<Float32Array> =>
    valuesFrom(
      3 * used.length,
      pace,
      (at) => list[3 * (used.values[Math.floor(at / 3)] as number) + (at % 3)] as number,
    );
  const ownColors = colors.length === v.length ? await picked(colors.all) : undefined;
  return welded({ positions: await picked(v), colors: ownColors, places, normals, uvs }, pace);
}

/** From a count of its lines, which is quick. */
async function checkSize(file: UserFile, pace: Pace): Promise<void> {
  let [faces, points] = [0, 0];
  for await (const { text } of textPiecesOf(file, pace)) {
    faces += text.match(/^[ \t]*f[ \t]/gim)?.length ?? 0;
    points += text.match(/^[ \t]*v[ \t]/gim)?.length ?? 0;
  }
  checkLimit(file.name, faces, LIMITS.triangles, 'triangles');
  checkLimit(file.name, points, LIMITS.vertices, 'vertices');
}

export async function decodeObj(file: UserFile, given: UserFile[], pace: Pace): Promise<Model> {
  await checkSize(file, heldAt(pace, 0));
  const reader = new ObjReader(file);
  let carried = '';
  await readLines(file, partOf(pace, 0, READING), (text, line) => {
    const continues = text.endsWith('\\') && !text.includes('#');
    reader.line = line;
    if (!continues) reader.read(carried + text);
    carried = continues ? `${carried}${text.slice(0, -1)} ` : '';
    if (continues)
      checkLimit(
        `The statement on line ${line} of ${file.name}`,
        carried.length,
        LONGEST_STATEMENT,
        'characters',
      );
  });
  reader.read(carried);
  const steady = heldAt(pace, READING);
  await reader.finish(steady);
  if (reader.skipped && reader.byMaterial.size === 0) throw reader.skipped;
  if (reader.skipped) file.warning = `Some faces were left out. ${reader.skipped.message}`;

  const materials = await materialsOf(file, [...reader.libraries], given, steady);
  const own = new Int32Array(reader.lists.v.length / 3).fill(-1);
  const model: Model = [];
  for (const [name, faces] of reader.byMaterial) {
    if (materials.has(name) && !materials.get(name)) continue;
    const shape = await shapeOf(reader, faces.all, own, steady);
    model.push({
      ...shape,
      material: materials.get(name) ?? (shape.colors ? { ...CLAY, color: [1, 1, 1] } : CLAY),
    });
  }
  return model;
}
