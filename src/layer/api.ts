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
  /** A perspective projection onto depths from 0 to 1, reversed or not. */
  projectionMatrix: ArrayLike<number>;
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
