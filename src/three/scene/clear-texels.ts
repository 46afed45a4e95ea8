import type * as THREE from 'three/webgpu';
import { clearShareOf, FOLIAGE_CLEAR_SHARE } from '../../snow/lying/foliage.ts';

/** An image is scaled to this many texels a side before it is read. */
const SIDE = 32;
/** A texture that keeps changing, as a video does, is not read again after this version. */
const LAST_READ_VERSION = 4;

const known = new WeakMap<THREE.Texture, { version: number; hasManyClearTexels: boolean }>();

/** The bytes of an RGBA image; nothing if only the GPU can read it. */
function texelsOf(image: unknown): ArrayLike<number> | undefined {
  const { data, width = 0, height = 0 } = (image ?? {}) as Partial<ImageData>;
  if (data) return data.BYTES_PER_ELEMENT === 1 && data.length === 4 * width * height ? data : undefined;
  try {
    const context = new OffscreenCanvas(SIDE, SIDE).getContext('2d', { willReadFrequently: true });
    context?.drawImage(image as CanvasImageSource, 0, 0, SIDE, SIDE);
    return context?.getImageData(0, 0, SIDE, SIDE).data;
  } catch {
    // It is compressed, has not arrived, or is from another origin.
    return undefined;
  }
}

/** Whether enough of a texture is transparent for it to be foliage. True also if it cannot be read. */
export function hasManyClearTexels(texture: THREE.Texture): boolean {
  const version = Math.min(texture.version, LAST_READ_VERSION);
  const before = known.get(texture);
  if (before?.version === version) return before.hasManyClearTexels;
  const texels = texelsOf(texture.image);
  const answer = !texels || clearShareOf(texels) > FOLIAGE_CLEAR_SHARE;
  known.set(texture, { version, hasManyClearTexels: answer });
  return answer;
}
