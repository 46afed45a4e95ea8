import type { OptionsPatch } from '../core/options/schema.ts';
import type { LayerOptions, LayerSettings } from './options.ts';

/** What the host renders with. */
export interface LayerHost {
  device: GPUDevice;
  /** Of the colour target. */
  colorFormat: GPUTextureFormat;
  /** Of the depth target. If given, each frame's is checked against it. */
  depthFormat?: GPUTextureFormat;
  /** Of the colour target: 1, the default, or 4. */
  sampleCount?: number;
}

/** The height of the host's topmost surfaces, as seen from straight above. */
export interface Overhead {
  /** Of a float or normalised colour format, with the usage `TEXTURE_BINDING`. Its first row is at −z, and its first column at −x. */
  texture: GPUTexture;
  /** The [x, z] of its middle, and its width and depth, in metres. A negative depth turns its rows over. */
  center: readonly [number, number];
  size: readonly [number, number];
  /** A height in metres is a texel's red times `scale`, plus `offset`. Defaults: 1 and 0. */
  scale?: number;
  offset?: number;
}

/** One frame of the host's, after its opaque objects are drawn. */
export interface LayerFrame {
  /** What the snow is blended onto. */
  color: GPUTexture | GPUTextureView;
  /** Where a multisampled `color` is resolved to, if this is the last pass on it. */
  resolveTarget?: GPUTexture | GPUTextureView;
  /** As large as `color`, multisampled or not, with the usage `TEXTURE_BINDING`. It is only read. */
  depth: GPUTexture;
  /** From the world, in metres with y up, to the camera: 16 numbers, column by column. */
  viewMatrix: ArrayLike<number>;
  /** A perspective or orthographic projection onto depths from 0 to 1, reversed or not. */
  projectionMatrix: ArrayLike<number>;
  /** Say so if `depth` is logarithmic, which no matrix shows: `true` as three.js writes it, or `'babylon'`. */
  logarithmicDepth?: boolean | 'babylon';
  /** Up to 8 point and spot lights, as the option `lights` of `createSnow` has them. Their light adds to `brightness`. */
  lights?: OptionsPatch['lights'];
  /**
   * With either of these, flakes no longer shine by themselves, and `brightness` scales all their light. An intensity of 1,
   * the default, shows white that faces the light as white. `direction` is the way that the sun shines.
   */
  sun?: { direction: readonly [number, number, number]; color?: string; intensity?: number };
  sky?: { color?: string; intensity?: number };
  /** Flakes fade out between two depths in metres, or by e^−(density · depth)². */
  fog?: { near: number; far: number } | { density: number };
  /** Flakes stop at these heights. */
  overhead?: Overhead;
  /** Seconds to advance by; 0 draws the present again. */
  dt: number;
}

/** Falling snow inside another engine's frame. */
export interface SnowLayer {
  /** Every option, resolved. A copy: change it with `set`. */
  readonly options: LayerSettings;
  /** Records one step and one draw. Submit the encoder before the next call. */
  record(encoder: GPUCommandEncoder, frame: LayerFrame): void;
  /** Deep-merges options and applies them live: all of them, or none if one is refused. */
  set(patch: LayerOptions): Promise<void>;
  /** Frees its buffers and textures, and leaves the device to the host. Safe to call twice. */
  destroy(): void;
}
