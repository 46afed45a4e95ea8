// Decodes the snow's texture maps into the encodings of the generated ones.
import { linearFromEncoded } from '../math.ts';
import type { UserFile } from './file.ts';
import { brightness, type Files, SURFACE_SIDE } from './forms.ts';
import type { Hints } from './hints.ts';
import { decodeImage } from './image.ts';

type Texel = (red: number, green: number, blue: number) => number[];

/** A normal map's green points up the picture, as in glTF. Channels run from 0 to 1. */
const ENCODERS: Record<Required<Hints>['map'], Texel> = {
  color: (...channels) => [...channels.map(linearFromEncoded), 1],
  specular: (...channels) => [0, 0, 0, brightness(...channels)],
  normal(red, green, blue) {
    const outward = Math.max(blue - 0.5, 0.05);
    return [0.5 - (red - 0.5) / outward, 0.5 + (green - 0.5) / outward, 0, 1];
  },
};

/** Its texels then point outward, and on the whole straight out. Red and green vary apart, as in no photograph. */
function looksLikeNormals({ data }: ImageData): boolean {
  const meanOf = (term: (x: number, y: number, z: number) => number): number => {
    let sum = 0;
    const signed = (at: number): number => (data[at] as number) / 127.5 - 1;
    for (let at = 0; at < data.length; at += 4) sum += term(signed(at), signed(at + 1), signed(at + 2));
    return (4 * sum) / data.length;
  };
  const lean = Math.max(Math.abs(meanOf((x) => x)), Math.abs(meanOf((_, y) => y)));
  const outward = meanOf((_, __, z) => z);
  if (lean < 0.11 && outward > 0.57) return true;
  const unit = meanOf((x, y, z) => Number(Math.abs(Math.hypot(x, y, z) - 1) < 0.15)) > 0.8;
  const apart = Math.abs(meanOf((x, y) => x * y)) < 0.25 * meanOf((x, y) => x * x + y * y);
  return (
    lean < 0.25 &&
    outward > 0.2 &&
    meanOf((_, __, z) => Number(z > -0.1)) > 0.95 &&
    (unit || (apart && lean < 0.11))
  );
}

export async function decodeSurface(
  file: UserFile,
  hint: Hints['map'],
): Promise<Pick<Files, 'colorMap' | 'specularMap' | 'normalMap'>> {
  const image = await decodeImage(file, { size: () => [SURFACE_SIDE, SURFACE_SIDE], raw: true });
  const { data } = image;
  const map = hint ?? (looksLikeNormals(image) ? 'normal' : 'color');
  // Where it is transparent, the snow is plain.
  const plain = map === 'normal' ? [128, 128, 255] : [255, 255, 255];
  for (let at = 0; at < data.length; at += 4) {
    const alpha = (data[at + 3] ?? 0) / 255;
    const channel = (index: number): number =>
      ((data[at + index] ?? 0) * alpha + (plain[index] ?? 0) * (1 - alpha)) / 255;
    data.set(
      ENCODERS[map](channel(0), channel(1), channel(2)).map((value) => 255 * value),
      at,
    );
  }
  return { [`${map}Map`]: image };
}
