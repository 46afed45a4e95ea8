import type { Gpu } from './gpu.ts';

const ROW_ALIGNMENT = 256;

/** Has `copy` fill a staging buffer, then hands its bytes to `read`, which must not keep them. */
async function readStaged<T>(
  gpu: Gpu,
  size: number,
  copy: (encoder: GPUCommandEncoder, staging: GPUBuffer) => void,
  read: (bytes: ArrayBuffer) => T,
): Promise<T> {
  const staging = gpu.device.createBuffer({ size, usage: GPUBufferUsage.MAP_READ | GPUBufferUsage.COPY_DST });
  try {
    gpu.submit((encoder) => copy(encoder, staging));
    await staging.mapAsync(GPUMapMode.READ);
    return read(staging.getMappedRange());
  } finally {
    staging.destroy();
  }
}

export function readBuffer<T>(gpu: Gpu, buffer: GPUBuffer, read: (bytes: ArrayBuffer) => T): Promise<T> {
  const { size } = buffer;
  return readStaged(
    gpu,
    size,
    (encoder, staging) => encoder.copyBufferToBuffer(buffer, 0, staging, 0, size),
    read,
  );
}

/** Reads an 8-bit RGBA or BGRA texture. */
export function readImage(gpu: Gpu, texture: GPUTexture): Promise<ImageData> {
  const { width, height, format } = texture;
  const bytesPerRow = Math.ceil((width * 4) / ROW_ALIGNMENT) * ROW_ALIGNMENT;
  return readStaged(
    gpu,
    bytesPerRow * height,
    (encoder, buffer) => encoder.copyTextureToBuffer({ texture }, { buffer, bytesPerRow }, [width, height]),
    (bytes) => {
      const image = new ImageData(width, height);
      for (let row = 0; row < height; row++) {
        image.data.set(new Uint8Array(bytes, row * bytesPerRow, width * 4), row * width * 4);
      }
      if (format.startsWith('bgra')) swapRedAndBlue(image.data);
      return image;
    },
  );
}

function swapRedAndBlue(pixels: Uint8ClampedArray): void {
  for (let at = 0; at < pixels.length; at += 4) {
    const blue = pixels[at] ?? 0;
    pixels[at] = pixels[at + 2] ?? 0;
    pixels[at + 2] = blue;
  }
}
