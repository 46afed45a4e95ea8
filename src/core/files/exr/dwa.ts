// DWAA and DWAB. Rules in each block say, by a channel's name, whether it is lossy, run-length coded or only deflated.
import { inSlices } from '../../pacing.ts';
import type { Bytes } from '../file.ts';
import { inflated } from '../inflate.ts';
import {
  type Block,
  bytesBefore,
  type Channel,
  type Codec,
  pixelBytesOf,
  Reader,
  samplesOf,
  whole,
} from './block.ts';
import { Coefficients, decodeCosines, SIDE } from './cosines.ts';
import { decodeHuffman } from './huffman.ts';
import { unscrambled, withRunsExpanded } from './simple-codecs.ts';

const VERSION = 2;
const DEFLATED = 0;
const LOSSY = 1;
const RUN_LENGTH = 2;
const HUFFMAN = 0;
/** A block starts with these, of 8 bytes each. */
const HEADER = [
  'version',
  'plainSize',
  'plainPacked',
  'restPacked',
  'meansPacked',
  'runsPacked',
  'runsSize',
  'runsExpandedSize',
  'restCount',
  'meansCount',
  'restCodec',
] as const;

interface Treatment {
  scheme: number;
  /** 0, 1 or 2 for red, green or blue, and else −1. */
  color: number;
}

function treatmentsOf(channels: Channel[], rules: Reader): Map<Channel, Treatment> {
  const treatments = new Map(channels.map((channel) => [channel, { scheme: DEFLATED, color: -1 }]));
  while (rules.rest.length > 0) {
    const [suffix, flags, type] = [rules.word(), rules.unsigned(1), rules.unsigned(1)];
    for (const channel of channels) {
      const own = channel.name.slice(channel.name.lastIndexOf('.') + 1);
      const matches = flags & 1 ? own.toLowerCase() === suffix.toLowerCase() : own === suffix;
      if (matches && channel.type === type)
        treatments.set(channel, { scheme: (flags >> 2) & 3, color: (flags >> 4) - 1 });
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
  const reader = new Reader(block.packed);
  const header = Object.fromEntries(HEADER.map((name) => [name, reader.unsigned(8)])) as Record<
    (typeof HEADER)[number],
    number
  >;
  if (header.version !== VERSION) throw new Error(`its DWA is of version ${header.version}`);
  const treatments = treatmentsOf(channels, new Reader(reader.take(reader.unsigned(2) - 2)));
  const having = (scheme: number): Channel[] =>
    channels.filter((channel) => treatments.get(channel)?.scheme === scheme);
  const sizeOf = (scheme: number): number => width * height * pixelBytesOf(having(scheme));
  const [plain, rest, means, runs] = [
    header.plainPacked,
    header.restPacked,
    header.meansPacked,
    header.runsPacked,
  ].map((size) => reader.take(size)) as [Bytes, Bytes, Bytes, Bytes];
  const mostCoefficients = (width + SIDE) * (height + SIDE) * channels.length;
  if (Math.max(header.restCount, header.meansCount, header.runsSize / 8) > mostCoefficients)
    throw new Error('a block holds more than it should');

  const planes = new Map<Channel, Float32Array>();
  if (wanted.some((channel) => having(LOSSY).includes(channel))) {
    const coefficients = new Coefficients(
      wordsOf(await unscrambled(await inflated(means, 2 * header.meansCount, pace), pace)),
      header.restCodec === HUFFMAN
        ? await decodeHuffman(rest, header.restCount, pace)
        : wordsOf(await inflated(rest, 2 * header.restCount, pace)),
    );
    for (const group of lossyGroupsOf(having(LOSSY), treatments)) {
      const decoded = await decodeCosines(
        coefficients,
        group.length,
        group.length === 1 && Boolean(group[0]?.isLinear),
        block,
      );
      for (const [at, channel] of group.entries())
        if (wanted.includes(channel)) planes.set(channel, decoded[at] as Float32Array);
    }
  }
  for (const channel of wanted.filter((one) => !planes.has(one))) {
    const scheme = having(RUN_LENGTH).includes(channel) ? RUN_LENGTH : DEFLATED;
    const all =
      scheme === RUN_LENGTH
        ? await withRunsExpanded(await inflated(runs, header.runsSize, pace), sizeOf(scheme), pace)
        : whole(await inflated(plain, sizeOf(scheme), pace), sizeOf(scheme));
    const own = all.subarray(width * height * bytesBefore(channel, having(scheme)));
    const bytes = scheme === RUN_LENGTH ? await joinedBytes(own, channel, block) : own;
    planes.set(channel, await samplesOf(bytes, channel, { start: 0, stride: width * channel.bytes }, block));
  }
  return wanted.map((channel) => planes.get(channel) as Float32Array);
};
