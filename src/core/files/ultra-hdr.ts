// UltraHDR: a JPEG for ordinary displays, followed by a second that says how much brighter each part really is.
import { inSlices, type Pace } from '../pacing.ts';
import type { Bytes, UserFile } from './file.ts';
import type { LightImage } from './forms.ts';
import { decodeImage } from './image.ts';

/** For each channel. The least and the most are powers of two. */
type Gains = Record<'least' | 'most' | 'gamma' | 'shownOffset' | 'trueOffset', number>[];

const ISO_NAME = 'urn:iso:std:iso:ts:21496:-1\0';
const LONGEST_HEADER = 16_384;
const USUAL_OFFSET = 1 / 64;

/** Adobe's form: each value is an attribute, or an element with one number or a list of three. */
function fromXmp(header: string): Gains | undefined {
  const read = (name: string, channel: number, usual: number): number => {
    const [, attribute, element = ''] =
      new RegExp(`hdrgm:${name}(?:\\s*=\\s*["']([^"']*)|>(.*?)</hdrgm)`, 's').exec(header) ?? [];
    const numbers = (attribute ?? element.replace(/<[^>]*>/g, ' ')).match(/[-+\d.e]+/gi) ?? [];
    return Number(numbers[channel] ?? numbers[0] ?? usual);
  };
  if (!header.includes('hdrgm:GainMapMax')) return undefined;
  return [0, 1, 2].map((channel) => ({
    least: read('GainMapMin', channel, 0),
    most: read('GainMapMax', channel, 0),
    gamma: read('Gamma', channel, 1),
    shownOffset: read('OffsetSDR', channel, USUAL_OFFSET),
    trueOffset: read('OffsetHDR', channel, USUAL_OFFSET),
  }));
}

/** ISO 21496-1: versions, flags and two headrooms, and then five fractions for one channel or for three. */
function fromIso(header: string, bytes: Bytes): Gains | undefined {
  const start = header.indexOf(ISO_NAME) + ISO_NAME.length;
  if (start < ISO_NAME.length) return undefined;
  const view = new DataView(bytes.buffer, bytes.byteOffset + start);
  return [0, 1, 2].map((channel) => {
    const first = 21 + (view.getUint8(4) & 0x80 ? 40 * channel : 0);
    const fraction = (index: number): number =>
      view.getInt32(first + 8 * index) / view.getUint32(first + 8 * index + 4);
    return {
      least: fraction(0),
      most: fraction(1),
      gamma: fraction(2),
      shownOffset: fraction(3),
      trueOffset: fraction(4),
    };
  });
}

/** It is the last image in the file that has the values. A thumbnail is an image too, but has none. */
function gainMapIn({ bytes }: UserFile): { bytes: Bytes; gains: Gains } | undefined {
  let tries = 0;
  for (let at = bytes.lastIndexOf(0xd8); at > 1 && tries < 16; at = bytes.lastIndexOf(0xd8, at - 1)) {
    if (bytes[at - 1] !== 0xff || bytes[at + 1] !== 0xff) continue;
    const image = bytes.subarray(at - 1);
    const header = String.fromCharCode(...image.subarray(0, LONGEST_HEADER));
    const gains = fromXmp(header) ?? fromIso(header, image);
    if (gains) return { bytes: image, gains };
    tries++;
  }
  return undefined;
}

/** Gives an image its full range, if its file has one. The browser decodes both pictures. */
export async function restoreRange(
  file: UserFile,
  { width, height, values }: LightImage,
  pace: Pace,
): Promise<boolean> {
  const found = gainMapIn(file);
  if (!found) return false;
  const { data } = await decodeImage(
    { bytes: found.bytes, name: `The gain map of ${file.name}` },
    { size: () => [width, height], raw: true, pace },
  );
  for (const [channel, { least, most, gamma, shownOffset, trueOffset }] of found.gains.entries()) {
    const boosts = Float64Array.from(
      { length: 256 },
      (_, byte) => 2 ** (least + (most - least) * (byte / 255) ** (1 / gamma)),
    );
    if (!boosts.every((boost) => boost + shownOffset + trueOffset < 1e9))
      throw new Error('its gain map has values that are not numbers');
    await inSlices(width * height, pace, (from, to) => {
      for (let pixel = from; pixel < to; pixel++) {
        const light =
          ((values[3 * pixel + channel] as number) + shownOffset) *
          (boosts[data[4 * pixel + channel] as number] as number);
        values[3 * pixel + channel] = Math.max(light - trueOffset, 0);
      }
    });
  }
  return true;
}
