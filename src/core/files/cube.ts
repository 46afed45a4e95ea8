// Resamples the six faces of a cube map into an equirectangular panorama.
import { FACE, type Faces } from './cube-seams.ts';
import type { Pace } from './file.ts';
import type { LightImage } from './forms.ts';
import { addSample } from './light-image.ts';

/** In pixels. Smaller faces are scaled up to it. */
const NARROWEST_FACE = 64;

/** The face that a direction meets, and where on it from −1 to 1, as in a cube texture whose +z lies ahead. */
function onCube(x: number, y: number, ahead: number): [face: number, across: number, down: number] {
  const [sideways, upward, forward] = [Math.abs(x), Math.abs(y), Math.abs(ahead)];
  if (upward >= sideways && upward >= forward) return [y > 0 ? FACE.up : FACE.down, x / upward, ahead / y];
  if (sideways >= forward) return [x > 0 ? FACE.right : FACE.left, -ahead / x, -y / sideways];
  return [ahead > 0 ? FACE.front : FACE.back, x / ahead, -y / forward];
}

export async function equirectangularFrom(faces: Faces, pace: Pace): Promise<LightImage> {
  const width = 4 * Math.max(NARROWEST_FACE, ...faces.map((face) => face.width));
  const height = width / 2;
  const values = new Float32Array(3 * width * height);
  for (let row = 0; row < height; row++) {
    const fromZenith = (Math.PI * (row + 0.5)) / height;
    const horizontal = Math.sin(fromZenith);
    const y = Math.cos(fromZenith);
    for (let column = 0; column < width; column++) {
      const bearing = 2 * Math.PI * ((column + 0.5) / width - 0.5);
      const [face, across, down] = onCube(horizontal * Math.sin(bearing), y, horizontal * Math.cos(bearing));
      addSample(faces[face] as LightImage, (across + 1) / 2, (down + 1) / 2, values, row * width + column);
    }
    await pace(row / height);
  }
  return { width, height, values };
}
