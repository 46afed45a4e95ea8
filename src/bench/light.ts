import { linearFromEncoded } from '../core/math.ts';

/** Decodes an sRGB byte. */
const LINEAR = Float64Array.from({ length: 256 }, (_, byte) => linearFromEncoded(byte / 255));

/** The mean of a picture's green channel, in linear light from 0 to 1. */
export function lightOf({ data }: ImageData): number {
  let sum = 0;
  for (let at = 1; at < data.length; at += 4) sum += LINEAR[data[at] as number] as number;
  return (4 * sum) / data.length;
}
