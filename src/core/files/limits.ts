// How much a file may hold. Each limit is checked from a header or a count, before the memory is taken.
import { SnowError } from '../error.ts';

export const LIMITS = {
  fileBytes: 256e6,
  /** Of all the files of a load, or of one when it is unpacked. */
  unpackedBytes: 1024e6,
  /** The longest side of a model of scenery. */
  sceneryMetres: 2000,
  /** A scene's JSON, without its files. */
  sceneBytes: 1e6,
  filesInALoad: 200,
  filesInAScene: 4000,
  /** Models of scenery at one time. */
  models: 32,
  /** In pixels. */
  imageSide: 16_384,
  imagePixels: 16_384 * 8192,
  /** In pixels. It is lower because a heightmap becomes a texture without being scaled. */
  heightmapSide: 8192,
  triangles: 2_000_000,
  /** So many fill the default limit on a storage binding. */
  vertices: 2_000_000,
  textures: 128,
  /** Levels of nesting: of a model's nodes, and of JSON. */
  nodeNesting: 256,
  jsonNesting: 32,
};

export function checkLimit(name: string, amount: number, limit: number, unit: string): void {
  if (amount <= limit) return;
  const [has, most] = [amount, limit].map((figure) => figure.toLocaleString('en-US'));
  throw new SnowError('limit', `${name} has at least ${has} ${unit}. It may have at most ${most}.`);
}

export function checkImageSize(name: string, width: number, height: number, side = LIMITS.imageSide): void {
  if (Math.max(width, height) > side) {
    throw new SnowError(
      'limit',
      `${name} is ${width} × ${height} pixels. Scale it to at most ${side} a side.`,
    );
  }
  checkLimit(name, width * height, LIMITS.imagePixels, 'pixels');
}
