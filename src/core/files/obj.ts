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

/** In corners. A larger polygon is triangulated as a fan, which is right only if it is convex. */
const LARGEST_EAR_CLIPPED = 1000;
/** In characters, of a statement that is carried over several lines. */
const LONGEST_STATEMENT = 1e6;
const FACES_AT_ONCE = 64;
const MOST_LIBRARIES = 16;
/** A number of this size or more is taken for damage. */
const HUGE = 1e30;
/** A vertex colour with a channel above this runs to 255, and not to 1. */
const BRIGHTEST_UNIT_COLOR = 1.5;
/** The share of the work that is reading the text. */
const READING_SHARE = 0.7;

/** For each corner of some triangles, the indices of its position, UV and normal; −1 for none. */
type Faces = NumberList<Int32Array>;

/** Parses `count` numbers, or gives zeros if any is unusable. So a damaged normal or UV counts as none. */
function orZeros(words: string[], count: number): number[] {
  const numbers = Array.from({ length: count }, (_, at) => Number(words[at]));
  return numbers.every((number) => Math.abs(number) < HUGE) ? numbers : numbers.fill(0);
}

class ObjReader {
  /** Positions, UVs and normals, by their keywords. */
  readonly lists = {
    v: new NumberList(Float32Array),
    vt: new NumberList(Float32Array),
    vn: new NumberList(Float32Array),
  };
  readonly colors = new NumberList(Float32Array);
  readonly libraries = new Set<string>();
  readonly byMaterial = new Map<string, Faces>();
  line = 0;
  /** The mistake in the first face that was left out. */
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
    else if (keyword === 'mtllib' && this.libraries.size < MOST_LIBRARIES)
      this.libraries.add(words.join(' '));
  }

  private mistake(what: string): Error {
    return refusal(this.file, `has a mistake on line ${this.line}: ${what}.`);
  }

  private numbers(words: string[], count: number): number[] {
    const numbers = words.slice(0, count).map(Number);
    if (numbers.length === count && numbers.every((number) => Math.abs(number) < HUGE)) return numbers;
    throw this.mistake(
      `"${words.join(' ').slice(0, 60)}" must be ${count} numbers, with points for decimals`,
    );
  }

  private readPosition(words: string[]): void {
    // A point that is NaN or infinite keeps its index, and the faces that use it are left out.
    const isUnusable = words.slice(0, 3).some((word) => /nan|inf/i.test(word));
    const coordinates = words.length === 2 ? [...words, '0'] : words;
    const [x = 0, y = 0, z = 0] = isUnusable ? [Number.NaN] : this.numbers(coordinates, 3);
    if (!isUnusable) this.origin ??= originNear([x, y, z]);
    this.lists.v.push(...subtract([x, y, z], this.origin ?? [0, 0, 0]));
    // A colour may follow the position.
    if (words.length < 6) return;
    const color = orZeros(words.slice(3), 3);
    const full = Math.max(...color) > BRIGHTEST_UNIT_COLOR ? 255 : 1;
    this.colors.push(...color.map((channel) => linearFromEncoded(channel / full)));
  }

  /** Adds the faces that came before their points. */
  finish(pace: Pace): Promise<void> {
    const addEarly = (from: number, to: number): void => {
      for (const { corners, material, line } of this.early.slice(from, to)) {
        this.material = material;
        this.line = line;
        this.addFace(corners);
      }
    };
    return inSlices(this.early.length, pace, addEarly, FACES_AT_ONCE);
  }

  private readFace(words: string[]): void {
    const counts = [this.lists.v.length / 3, this.lists.vt.length / 2, this.lists.vn.length / 3];
    this.triangles += Math.max(words.length - 2, 0);
    checkLimit(this.file.name, this.triangles, LIMITS.triangles, 'triangles');
    // Indices count from 1, or back from the latest.
    const corners = words.map((word) => {
      const indices = word.split('/');
      return counts.map((count, at) =>
        Number(indices[at]) < 0 ? count + Number(indices[at]) : Number(indices[at]) - 1,
      );
    });
    const waits = corners.some((corner) => corner.some((index, at) => index >= (counts[at] ?? 0)));
    if (waits) this.early.push({ corners, material: this.material, line: this.line });
    else this.addFace(corners);
  }

  /** As in Blender, a face with a point that is not there is left out, and a missing normal or UV is none. */
  private addFace(corners: number[][]): void {
    const { v, vt, vn } = this.lists;
    const points = v.all;
    const positionIndices = corners.map(([positionIndex = 0]) => positionIndex);
    const absent = positionIndices.find(
      (positionIndex) => !Number.isInteger(positionIndex) || !Number.isFinite(points[3 * positionIndex]),
    );
    if (absent !== undefined || positionIndices.length < 3) {
      this.skipped ??= this.mistake(
        absent === undefined
          ? 'a face needs three corners'
          : `the face names "${absent + 1}", but there is no such point`,
      );
      return;
    }
    const faces = this.byMaterial.get(this.material) ?? new NumberList(Int32Array);
    const checkedIndex = (index: number, count: number): number =>
      Number.isInteger(index) && index < count ? index : -1;
    this.byMaterial.set(this.material, faces);
    for (const corner of trianglesOf(positionIndices, points)) {
      const [positionIndex = 0, uv = -1, normal = -1] = corners[corner] ?? [];
      faces.push(positionIndex, checkedIndex(uv, vt.length / 2), checkedIndex(normal, vn.length / 3));
    }
  }
}

/** The corners of the triangles that fill a polygon, in its own winding. */
function trianglesOf(positionIndices: number[], positions: Float32Array): number[] {
  const fan = positionIndices.slice(2).flatMap((_, index) => [0, index + 1, index + 2]);
  if (positionIndices.length < 5 || positionIndices.length > LARGEST_EAR_CLIPPED) return fan;
  const at = (corner: number, axis: number): number =>
    positions[3 * (positionIndices[corner % positionIndices.length] ?? 0) + (axis % 3)] ?? 0;
  // Twice its signed area as seen along each axis, by the shoelace formula.
  const areas = [0, 1, 2].map((axis) =>
    positionIndices.reduce(
      (sum, _, i) => sum + at(i, axis + 1) * at(i + 1, axis + 2) - at(i, axis + 2) * at(i + 1, axis + 1),
      0,
    ),
  );
  // Seen along the axis that shows most of it, from the side on which it runs anticlockwise, as earcut's triangles do.
  const axis = areas.map(Math.abs).indexOf(Math.max(...areas.map(Math.abs)));
  return earcut(
    positionIndices.flatMap((_, corner) => [
      at(corner, axis + 1) * Math.sign(areas[axis] ?? 1),
      at(corner, axis + 2),
    ]),
  );
}

/**
 * The mesh of one material's faces. It takes only the positions that it uses, so that many materials cost no more than one.
 * `localIndices` is scratch space that maps the file's positions to the mesh's. It is all −1, before and after.
 */
async function shapeOf(
  { lists, colors }: ObjReader,
  faces: Int32Array,
  localIndices: Int32Array,
  pace: Pace,
): Promise<Omit<ModelPart, 'material'>> {
  const [v, vt, vn] = [lists.v.all, lists.vt.all, lists.vn.all];
  const count = faces.length / 3;
  const positionIndices = new Uint32Array(count);
  const normals = new Float32Array(3 * count);
  const uvs = new Float32Array(2 * count);
  const used = new NumberList(Int32Array);
  const readCorner = (corner: number): void => {
    const positionIndex = faces[3 * corner] as number;
    const uv = faces[3 * corner + 1] as number;
    const normal = faces[3 * corner + 2] as number;
    if (localIndices[positionIndex] === -1) {
      localIndices[positionIndex] = used.length;
      used.push(positionIndex);
    }
    positionIndices[corner] = localIndices[positionIndex] as number;
    if (normal >= 0) {
      for (let axis = 0; axis < 3; axis++) normals[3 * corner + axis] = vn[3 * normal + axis] as number;
    }
    if (uv < 0) return;
    uvs[2 * corner] = vt[2 * uv] as number;
    // OBJ's v runs up the picture, and ours down.
    uvs[2 * corner + 1] = 1 - (vt[2 * uv + 1] as number);
  };
  await inSlices(count, pace, (from, to) => {
    for (let corner = from; corner < to; corner++) readCorner(corner);
  });
  for (let at = 0; at < used.length; at++) localIndices[used.values[at] as number] = -1;
  const picked = (list: Float32Array): Promise<Float32Array> =>
    valuesFrom(
      3 * used.length,
      pace,
      (at) => list[3 * (used.values[Math.floor(at / 3)] as number) + (at % 3)] as number,
    );
  const ownColors = colors.length === v.length ? await picked(colors.all) : undefined;
  return welded({ positions: await picked(v), colors: ownColors, positionIndices, normals, uvs }, pace);
}

/** Checks the limits by counting lines, which is far quicker than parsing them. */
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
  await readLines(file, partOf(pace, 0, READING_SHARE), (text, line) => {
    const continues = text.endsWith('\\') && !text.includes('#');
    reader.line = line;
    if (continues) {
      carried += `${text.slice(0, -1)} `;
      checkLimit(
        `The statement on line ${line} of ${file.name}`,
        carried.length,
        LONGEST_STATEMENT,
        'characters',
      );
    } else {
      reader.read(carried + text);
      carried = '';
    }
  });
  reader.read(carried);
  const steady = heldAt(pace, READING_SHARE);
  await reader.finish(steady);
  if (reader.skipped && reader.byMaterial.size === 0) throw reader.skipped;
  if (reader.skipped) file.warning = `Some faces were left out. ${reader.skipped.message}`;

  const materials = await materialsOf(file, [...reader.libraries], given, steady);
  const localIndices = new Int32Array(reader.lists.v.length / 3).fill(-1);
  const model: Model = [];
  for (const [name, faces] of reader.byMaterial) {
    const isInvisible = materials.has(name) && !materials.get(name);
    if (isInvisible) continue;
    const shape = await shapeOf(reader, faces.all, localIndices, steady);
    // Vertex colours multiply the material's, so they need a white one.
    const fallback: ModelPart['material'] = shape.colors ? { ...CLAY, color: [1, 1, 1] } : CLAY;
    model.push({ ...shape, material: materials.get(name) ?? fallback });
  }
  return model;
}
