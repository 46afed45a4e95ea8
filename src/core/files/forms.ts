// The data that decoders make of files, and that systems use. Importing this loads no decoder.
import MAP_SIDE from 'wgsl-const:ground/maps/MAP_SIDE';
import type { Vec2, Vec3 } from '../math.ts';

/** A square of brightness, row by row, with transparency counted as black. */
export interface GreyImage {
  side: number;
  values: Uint8Array<ArrayBuffer>;
}

/** The side of a `GreyImage`, in pixels. */
export const GREY_SIDE = 64;
/** The side of the snow's texture maps, in texels. */
export const SURFACE_SIDE = MAP_SIDE;

export interface Heightmap {
  width: number;
  height: number;
  /** Row by row from −z: metres, or for a grey map shares of `ground.relief`. */
  values: Float32Array<ArrayBuffer>;
  inMetres: boolean;
  lowest: number;
  highest: number;
  /** The largest difference between neighbouring values: along x, and along z. */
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

/** The whole sky as an equirectangular image, with −z in the middle and +x to its right. */
export interface Panorama {
  /** Mip levels, the largest first. */
  levels: LightImage[];
  /** False if it is a picture for a display, whose values run only to 1. */
  highRange: boolean;
}

/** Triangles of one material. They run anticlockwise, seen from outside. */
export interface ModelPart {
  positions: Float32Array;
  normals: Float32Array;
  uvs: Float32Array | undefined;
  /** Linear RGB for each vertex, which multiplies the material's colour. */
  colors: Float32Array | undefined;
  indices: Uint32Array;
  material: { color: Vec3; roughness: number; metalness: number; texture?: ImageData };
}

export type Model = ModelPart[];

/** A model at its size, with the middle of its underside at its origin. */
export interface StoodModel {
  /** Identifies it among the models of the scenery. It may be empty. */
  name: string;
  model: Model;
  /** The size of its bounding box in metres, along its own axes. */
  size: Vec3;
  /** In metres. Its y is the height above the bare ground. */
  position: Vec3;
  /** Degrees by which it is turned to its right, about the vertical. */
  turn: number;
}

export interface Sprite {
  /** For flakes: a premultiplied square with the picture in its middle. One that is only a shape is white. */
  square: ImageData;
  /** For emitters: in its own shape and colours. */
  colored: ImageData;
  /** True if `colored` has fewer pixels than the file. */
  isScaled: boolean;
}

/** All that the user has loaded. It outlives scenes and devices. */
export interface Files {
  heightmap?: Heightmap;
  brush?: GreyImage;
  sprite?: Sprite;
  backdrop?: ImageData;
  sky?: Panorama;
  /** In the encodings of wgsl/ground/color_map.wgsl and wgsl/lying/normal_map.wgsl. */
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
    if (name !== 'scenery') return before[name] !== after[name];
    const [old, now] = [before.scenery ?? [], after.scenery ?? []];
    return old.length !== now.length || old.some((model, at) => model !== now[at]);
  });
}

/** Weighs the channels by Rec. 709. */
export function brightness(red: number, green: number, blue: number): number {
  return 0.2126 * red + 0.7152 * green + 0.0722 * blue;
}

const DISPLAY_GAMMA = 2.2;

/** Multiplies an image's colours by their alpha, in place and as if in linear light. */
export function premultiplied(image: ImageData): ImageData {
  const { data } = image;
  const dimmings = Float32Array.from({ length: 256 }, (_, alpha) => (alpha / 255) ** (1 / DISPLAY_GAMMA));
  for (let at = 0; at < data.length; at += 4) {
    const dimming = dimmings[data[at + 3] as number] as number;
    for (let channel = at; channel < at + 3; channel++) data[channel] = (data[channel] as number) * dimming;
  }
  return image;
}
