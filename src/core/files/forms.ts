// What decoders make of files, for systems to take in. Importing this loads no decoder.
import type { Vec2, Vec3 } from '../math.ts';

/** A square of brightness, row by row, with transparency counted as black. */
export interface GreyImage {
  side: number;
  values: Uint8Array<ArrayBuffer>;
}

export const GREY_SIDE = 64;
/** Of the snow's texture maps, as in wgsl/ground/draw.wgsl. */
export const SURFACE_SIDE = 512;

export interface Heightmap {
  width: number;
  height: number;
  /** Row by row from −z: metres, or for a grey map shares of `ground.relief`. */
  values: Float32Array<ArrayBuffer>;
  inMetres: boolean;
  lowest: number;
  highest: number;
  /** Between neighbours: along x, and along z. */
  largestSteps: Vec2;
  /** Metres along x, and along z. */
  size: number;
  depth: number;
}

/** Linear red, green and blue, row by row from the top. */
export interface LightImage {
  width: number;
  height: number;
  values: Float32Array;
}

/** The whole sky, with −z in the middle and +x to its right. */
export interface Panorama {
  /** Each half as large as the one before. */
  levels: LightImage[];
  /** False if it is a picture for a display, whose values run only to 1. */
  highRange: boolean;
}

/** Triangles of one material. They run anticlockwise, seen from outside. */
export interface ModelPart {
  positions: Float32Array;
  normals: Float32Array;
  uvs: Float32Array | undefined;
  /** Linear, for each vertex. They multiply the material's. */
  colors: Float32Array | undefined;
  indices: Uint32Array;
  material: { color: Vec3; roughness: number; metalness: number; texture?: ImageData };
}

export type Model = ModelPart[];

/** A model at its size, with the middle of its underside at its origin. */
export interface StoodModel {
  /** Tells it from the others. It may be empty. */
  name: string;
  model: Model;
  /** Of its bounds, in its own axes. */
  size: Vec3;
  /** Its y is above the bare ground. */
  position: Vec3;
  /** In degrees, to its right. */
  turn: number;
}

export interface Sprite {
  /** For flakes: a premultiplied square with the picture in its middle. One that is only a shape is white. */
  square: ImageData;
  /** For emitters: in its own shape and colours. */
  colored: ImageData;
  /** True if that has fewer pixels than the file. */
  isScaled: boolean;
}

/** All that the user has loaded. It outlives scenes and devices. */
export interface Files {
  heightmap?: Heightmap;
  brush?: GreyImage;
  sprite?: Sprite;
  backdrop?: ImageData;
  sky?: Panorama;
  /** In the encodings of wgsl/ground/color_map.wgsl and normal_map.wgsl. */
  colorMap?: ImageData;
  specularMap?: ImageData;
  normalMap?: ImageData;
  vehicle?: Model;
  figurine?: Model;
  base?: Model;
  /** One model at least. */
  scenery?: StoodModel[];
}

/** The members in which two sets of files differ. */
export function changesBetween(before: Files, after: Files): (keyof Files)[] {
  const names = Object.keys({ ...before, ...after }) as (keyof Files)[];
  return names.filter((name) => {
    const [old, now] = [before.scenery ?? [], after.scenery ?? []];
    if (name === 'scenery') return old.length !== now.length || old.some((model, at) => model !== now[at]);
    return before[name] !== after[name];
  });
}

export function brightness(red: number, green: number, blue: number): number {
  return 0.2126 * red + 0.7152 * green + 0.0722 * blue;
}

/** Multiplies an image's colours by their alpha, in linear light. */
export function premultiplied(image: ImageData): ImageData {
  const { data } = image;
  const dimmings = Float32Array.from({ length: 256 }, (_, alpha) => (alpha / 255) ** (1 / 2.2));
  for (let at = 0; at < data.length; at += 4) {
    const dimming = dimmings[data[at + 3] as number] as number;
    for (let channel = at; channel < at + 3; channel++) data[channel] = (data[channel] as number) * dimming;
  }
  return image;
}
