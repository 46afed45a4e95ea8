// UltraHDR: a JPEG for ordinary displays, followed by a second, the gain map, that says how much brighter each part really is.
import { inSlices, type Pace } from '../pacing.ts';
import type { Bytes, UserFile } from './file.ts';
import type { LightImage } from './forms.ts';
import { decodeImage } from './image.ts';

/** The gain map's metadata for each channel. The gains are base-2 logarithms. */
type Gains = Record<'logMinGain' | 'logMaxGain' | 'gamma' | 'sdrOffset' | 'hdrOffset', number>[];

const ISO_NAME = 'urn:iso:std:iso:ts:21496:-1\0';
const LONGEST_HEADER = 16_384;
const USUAL_OFFSET = 1 / 64;
/** The layout of the ISO metadata, in bytes. A fraction is a numerator and a denominator of 4 bytes each. */
const ISO_FLAGS_OFFSET = 4;
const ISO_CHANNELS_OFFSET = 21;
const FRACTION_BYTES = 8;
const ISO_CHANNEL_BYTES = 5 * FRACTION_BYTES;
const MULTICHANNEL_FLAG = 0x80;
/** A JPEG marker is the first of these bytes and then its code. */
const MARKER = 0xff;
const START_OF_IMAGE = 0xd8;
const MOST_IMAGES = 16;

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
    logMinGain: read('GainMapMin', channel, 0),
    logMaxGain: read('GainMapMax', channel, 0),
    gamma: read('Gamma', channel, 1),
    sdrOffset: read('OffsetSDR', channel, USUAL_OFFSET),
    hdrOffset: read('OffsetHDR', channel, USUAL_OFFSET),
  }));
}

/** ISO 21496-1: versions, flags and two headrooms, and then five fractions for one channel or for three. */
function fromIso(header: string, bytes: Bytes): Gains | undefined {
  const start = header.indexOf(ISO_NAME) + ISO_NAME.length;
  if (start < ISO_NAME.length) return undefined;
  const view = new DataView(bytes.buffer, bytes.byteOffset + start);
  const isMultichannel = (view.getUint8(ISO_FLAGS_OFFSET) & MULTICHANNEL_FLAG) !== 0;
  return [0, 1, 2].map((channel) => {
    const first = ISO_CHANNELS_OFFSET + (isMultichannel ? ISO_CHANNEL_BYTES * channel : 0);
    const fraction = (index: number): number => {
      const at = first + FRACTION_BYTES * index;
      return view.getInt32(at) / view.getUint32(at + 4);
    };
    return {
      logMinGain: fraction(0),
      logMaxGain: fraction(1),
      gamma: fraction(2),
      sdrOffset: fraction(3),
      hdrOffset: fraction(4),
    };
  });
}

/** The gain map is the last image in the file that has such metadata. A thumbnail is an image too, but has none. */
function gainMapIn({ bytes }: UserFile): { bytes: Bytes; gains: Gains } | undefined {
  let tries = 0;
  for (
    let at = bytes.lastIndexOf(START_OF_IMAGE);
    at > 1 && tries < MOST_IMAGES;
    at = bytes.lastIndexOf(START_OF_IMAGE, at - 1)
  ) {
    if (bytes[at - 1] !== MARKER || bytes[at + 1] !== MARKER) continue;
    const image = bytes.subarray(at - 1);
    const header = String.fromCharCode(...image.subarray(0, LONGEST_HEADER));
    const gains = fromXmp(header) ?? fromIso(header, image);
    if (gains) return { bytes: image, gains };
    tries++;
  }
  return undefined;
}

/** Applies the file's gain map to the image in place, and returns whether it has one. The browser decodes both pictures. */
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
  for (const [channel, { logMinGain, logMaxGain, gamma, sdrOffset, hdrOffset }] of found.gains.entries()) {
    const boosts = Float64Array.from(
      { length: 256 },
      (_, byte) => 2 ** (logMinGain + (logMaxGain - logMinGain) * (byte / 255) ** (1 / gamma)),
    );
    if (!boosts.every((boost) => boost + sdrOffset + hdrOffset < 1e9))
      throw new Error('its gain map has values that are not numbers');
    await inSlices(width * height, pace, (from, to) => {
      for (let pixel = from; pixel < to; pixel++) {
        const light =
          ((values[3 * pixel + channel] as number) + sdrOffset) *
          (boosts[data[4 * pixel + channel] as number] as number);
        values[3 * pixel + channel] = Math.max(light - hdrOffset, 0);
      }
    });
  }
  return true;
}
