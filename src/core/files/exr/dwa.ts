// DWAA and DWAB. Rules in each block say, by a channel's name, whether it is lossy, run-length coded or only deflated.
import { inSlices } from '../../pacing.ts';
import type { Bytes } from '../file.ts';
import { inflated } from '../inflate.ts';
import {
  type Block,
  ByteReader,
  bytesBefore,
  type Channel,
  type Codec,
  checkedLength,
  pixelBytesOf,
  samplesOf,
} from './block.ts';
import { Coefficients, decodeCosines, SIDE } from './cosines.ts';
import { decodeHuffman } from './huffman.ts';
import { unscrambled, withRunsExpanded } from './simple-codecs.ts';

const VERSION = 2;
/** A channel's compression scheme. OpenEXR calls the first `UNKNOWN`. */
const DEFLATED = 0;
const LOSSY_DCT = 1;
const RLE = 2;
/** The AC terms are compressed by this, or else deflated. */
const STATIC_HUFFMAN = 0;
/** The field that gives the size of the rules counts its own bytes too. */
const RULES_SIZE_BYTES = 2;
/** The most that run-length coding makes of a sample: 4 bytes, each with a count. */
const MOST_RLE_BYTES = 8;

/** A block starts with these fields, of 8 bytes each. */
const HEADER = [
  'version',
  'deflatedSize',
  'deflatedPackedSize',
  'acPackedSize',
  'dcPackedSize',
  'rlePackedSize',
  'rleInflatedSize',
  'rleExpandedSize',
  'acCount',
  'dcCount',
  'acCompression',
] as const;

type Header = Record<(typeof HEADER)[number], number>;

interface Treatment {
  scheme: number;
  /** 0, 1 or 2 for red, green or blue, and else −1. */
  color: number;
}

/** A rule applies to the channels of one pixel type whose names end in a suffix. */
function readRule(rules: ByteReader): {
  suffix: string;
  ignoresCase: boolean;
  type: number;
  treatment: Treatment;
} {
  const suffix = rules.string();
  // Bit 0: whether to ignore case. Bits 2 and 3: the scheme. Bits 4 to 7: the colour, plus 1.
  const flags = rules.unsigned(1);
  const type = rules.unsigned(1);
  const treatment = { scheme: (flags >> 2) & 3, color: (flags >> 4) - 1 };
  return { suffix, ignoresCase: (flags & 1) === 1, type, treatment };
}

function treatmentsOf(channels: Channel[], rules: ByteReader): Map<Channel, Treatment> {
  const treatments = new Map(channels.map((channel) => [channel, { scheme: DEFLATED, color: -1 }]));
  while (rules.rest.length > 0) {
    const { suffix, ignoresCase, type, treatment } = readRule(rules);
    for (const channel of channels) {
      const own = channel.name.slice(channel.name.lastIndexOf('.') + 1);
      const matches = ignoresCase ? own.toLowerCase() === suffix.toLowerCase() : own === suffix;
      if (matches && channel.type === type) treatments.set(channel, treatment);
    }
  }
  return treatments;
}

/** In the order in which they are stored: each layer's colours together, and then the others one by one. */
function lossyGroupsOf(lossy: Channel[], treatments: Map<Channel, Treatment>): Channel[][] {
  const layerOf = ({ name }: Channel): string => name.slice(0, Math.max(name.lastIndexOf('.'), 0));
  const colorsOf = (layer: string): Channel[] =>
    [0, 1, 2].flatMap(
      (color) => lossy.find((one) => layerOf(one) === layer && treatments.get(one)?.color === color) ?? [],
    );
  const triples = [...new Set(lossy.map(layerOf))]
    .sort()
    .map(colorsOf)
    .filter(({ length }) => length === 3);
  return [
    ...triples,
    ...lossy.filter((channel) => !triples.flat().includes(channel)).map((channel) => [channel]),
  ];
}

const wordsOf = ({ buffer, byteOffset, length }: Bytes): Uint16Array =>
  new Uint16Array(buffer, byteOffset, length >> 1);

/** A run-length coded channel has the first bytes of all its samples, then the second, and so on. */
async function joinedBytes(
  split: Bytes,
  { bytes: size }: Channel,
  { width, height, pace }: Block,
): Promise<Bytes> {
  const bytes = new Uint8Array(width * height * size);
  await inSlices(bytes.length, pace, (from, to) => {
    for (let at = from; at < to; at++)
      bytes[at] = split[(at % size) * width * height + Math.floor(at / size)] as number;
  });
  return bytes;
}

export const decodeDwa: Codec = async (block) => {
  const { width, height, channels, wanted, pace } = block;
  const reader = new ByteReader(block.packed);
  const header = Object.fromEntries(HEADER.map((name) => [name, reader.unsigned(8)])) as Header;
  if (header.version !== VERSION) throw new Error(`its DWA is of version ${header.version}`);
  const rules = reader.take(reader.unsigned(RULES_SIZE_BYTES) - RULES_SIZE_BYTES);
  const treatments = treatmentsOf(channels, new ByteReader(rules));
  const channelsWith = (scheme: number): Channel[] =>
    channels.filter((channel) => treatments.get(channel)?.scheme === scheme);
  const sizeOf = (scheme: number): number => width * height * pixelBytesOf(channelsWith(scheme));
  const packedDeflated = reader.take(header.deflatedPackedSize);
  const packedAc = reader.take(header.acPackedSize);
  const packedDc = reader.take(header.dcPackedSize);
  const packedRle = reader.take(header.rlePackedSize);
  const mostSamples = (width + SIDE) * (height + SIDE) * channels.length;
  if (Math.max(header.acCount, header.dcCount, header.rleInflatedSize / MOST_RLE_BYTES) > mostSamples)
    throw new Error('a block holds more than it should');

  const planes = new Map<Channel, Float32Array>();
  if (wanted.some((channel) => channelsWith(LOSSY_DCT).includes(channel))) {
    const dcTerms = wordsOf(await unscrambled(await inflated(packedDc, 2 * header.dcCount, pace), pace));
    const acTerms =
      header.acCompression === STATIC_HUFFMAN
        ? await decodeHuffman(packedAc, header.acCount, pace)
        : wordsOf(await inflated(packedAc, 2 * header.acCount, pace));
    const coefficients = new Coefficients(dcTerms, acTerms);
    for (const group of lossyGroupsOf(channelsWith(LOSSY_DCT), treatments)) {
      const isLinear = group.length === 1 && Boolean(group[0]?.isLinear);
      const decoded = await decodeCosines(coefficients, group.length, isLinear, block);
      for (const [at, channel] of group.entries())
        if (wanted.includes(channel)) planes.set(channel, decoded[at] as Float32Array);
    }
  }
  for (const channel of wanted.filter((one) => !planes.has(one))) {
    const scheme = channelsWith(RLE).includes(channel) ? RLE : DEFLATED;
    const all =
      scheme === RLE
        ? await withRunsExpanded(
            await inflated(packedRle, header.rleInflatedSize, pace),
            sizeOf(scheme),
            pace,
          )
        : checkedLength(await inflated(packedDeflated, sizeOf(scheme), pace), sizeOf(scheme));
    const own = all.subarray(width * height * bytesBefore(channel, channelsWith(scheme)));
    const bytes = scheme === RLE ? await joinedBytes(own, channel, block) : own;
    planes.set(channel, await samplesOf(bytes, channel, { start: 0, stride: width * channel.bytes }, block));
  }
  return wanted.map((channel) => planes.get(channel) as Float32Array);
};
