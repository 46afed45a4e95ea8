// OpenEXR. The JavaScript libraries take all channels to be of one type, and decode a whole file without a pause.
import { heldAt, type Pace } from '../../pacing.ts';
import { type Bytes, orDamaged, refusal, type UserFile } from '../file.ts';
import { checkImageSize, checkLimit, LIMITS } from '../limits.ts';
import { type Channel, type Codec, FLOAT, fromRows, HALF, pixelBytesOf, Reader, UINT } from './block.ts';
import { decodeDwa } from './dwa.ts';
import { decodePiz } from './piz.ts';
import { decodePxr24, decodeRle, decodeZip } from './simple-codecs.ts';

const decodePlain: Codec = (block) => fromRows(block.packed, block);

/** By its number: the name, the rows in a block, and the codec if it is read here. */
const COMPRESSIONS: [string, number, Codec?][] = [
  ['no', 1, decodePlain],
  ['RLE', 1, decodeRle],
  ['ZIPS', 1, decodeZip],
  ['ZIP', 16, decodeZip],
  ['PIZ', 32, decodePiz],
  ['PXR24', 16, decodePxr24],
  ['B44', 32],
  ['B44A', 32],
  ['DWAA', 32, decodeDwa],
  ['DWAB', 256, decodeDwa],
  ['HTJ2K', 256],
  ['HTJ2K', 32],
];
const TILED = 2;
const DEEP_OR_MULTIPART = 24;
const MOST_CHANNELS = 256;
const MOST_ATTRIBUTES = 10_000;

export interface ExrImage {
  width: number;
  height: number;
  /** Red, green and blue, or grey alone. Rows run from the top. */
  planes: Float32Array<ArrayBuffer>[];
}

function channelsIn(file: UserFile, list: Bytes): Channel[] {
  const reader = new Reader(list);
  const channels: Channel[] = [];
  for (let name = reader.word(); name; name = reader.word()) {
    const [type, flags, across, down] = [
      reader.integer(),
      reader.integer(),
      reader.integer(),
      reader.integer(),
    ];
    if (![UINT, HALF, FLOAT].includes(type)) throw new Error(`its channel ${name} is of no known type`);
    if (across !== 1 || down !== 1)
      throw refusal(file, `has its channel ${name} at a lower resolution. Save it as RGB.`);
    checkLimit(
      file.name,
      channels.push({ name, type, bytes: type === HALF ? 2 : 4, isLinear: (flags & 255) > 0 }),
      MOST_CHANNELS,
      'channels',
    );
  }
  return channels;
}

/** The picture's own colours, or failing those a layer's, or else the one channel that could be its grey. */
function pictureIn(file: UserFile, channels: Channel[]): Channel[] {
  const named = (wanted: string): Channel[] =>
    channels.filter(({ name }) => name.toLowerCase() === wanted.toLowerCase()).slice(0, 1);
  const layers = channels.flatMap(({ name }) => /^.*\.(?=R$)/i.exec(name) ?? []);
  const colorsOf = (layer: string): Channel[] => ['R', 'G', 'B'].flatMap((color) => named(layer + color));
  const [colors] = ['', ...layers.filter((layer) => /combined|beauty|rgba/i.test(layer)), ...layers]
    .map(colorsOf)
    .filter(({ length }) => length === 3);
  const opaque = channels.filter(({ name }) => name !== 'A');
  const [lone] = [
    named('Y'),
    named('R'),
    opaque,
    opaque.filter(({ type }) => type !== UINT),
    channels,
  ].filter(({ length }) => length === 1);
  const picture = colors ?? lone;
  if (picture) return picture;
  const names = channels
    .map(({ name }) => name)
    .join(', ')
    .slice(0, 200);
  throw refusal(
    file,
    `has the channels ${names}, and none is plainly its picture. Save it with R, G and B, or with one.`,
  );
}

function attributesIn(reader: Reader): (name: string) => Reader {
  const attributes = new Map<string, Bytes>();
  for (let name = reader.word(), count = 0; name && count < MOST_ATTRIBUTES; name = reader.word(), count++) {
    reader.word();
    attributes.set(name, reader.take(reader.integer()));
  }
  return (name) => {
    const value = attributes.get(name);
    if (!value) throw new Error(`it lacks ${name}`);
    return new Reader(value);
  };
}

/** A heightmap takes the first channel alone, and may be no longer than `longestSide`. */
export function decodeExr(
  file: UserFile,
  pace: Pace,
  { onlyFirst = false, longestSide = LIMITS.imageSide } = {},
): Promise<ExrImage> {
  return orDamaged(file, 'EXR image', async () => {
    const reader = new Reader(file.bytes);
    const [, , , , , flags = 0] = reader.take(8);
    if (flags & DEEP_OR_MULTIPART)
      throw refusal(file, 'is an EXR of several parts, or a deep one. Save it as one flat image.');
    const attribute = attributesIn(reader);
    const window = attribute('dataWindow');
    const [left, top, right, bottom] = [
      window.integer(),
      window.integer(),
      window.integer(),
      window.integer(),
    ];
    const [width, height] = [right - left + 1, bottom - top + 1];
    if (width < 1 || height < 1) throw new Error('it has no pixels');
    checkImageSize(file.name, width, height, longestSide);
    const channels = channelsIn(file, attribute('channels').rest);
    const wanted = pictureIn(file, channels).slice(0, onlyFirst ? 1 : 3);
    checkLimit(
      file.name,
      width * height * Math.max(4 * wanted.length, pixelBytesOf(channels)),
      LIMITS.unpackedBytes,
      'bytes when unpacked',
    );
    const [method = 'an unknown', rows = 1, codec] = COMPRESSIONS[attribute('compression').unsigned(1)] ?? [];
    if (!codec)
      throw refusal(
        file,
        `has ${method} compression, which cannot be read here. Save it with ZIP, PIZ or DWA.`,
      );

    const tiles = flags & TILED ? attribute('tiles') : undefined;
    const [blockWidth, blockHeight] = tiles ? [tiles.unsigned(4), tiles.unsigned(4)] : [width, rows];
    const columns = Math.ceil(width / blockWidth);
    const count = columns * Math.ceil(height / blockHeight);
    // It lists the blocks from the top, whatever their order in the file. Smaller copies of the picture come after.
    const table = new Reader(reader.take(8 * count));
    const planes = wanted.map(() => new Float32Array(width * height));
    for (let index = 0; index < count; index++) {
      const [x, y] = [blockWidth * (index % columns), blockHeight * Math.floor(index / columns)];
      const size = { width: Math.min(blockWidth, width - x), height: Math.min(blockHeight, height - y) };
      // Each starts with its place: a row, or a tile's column, row and levels.
      reader.at = table.unsigned(8) + (tiles ? 16 : 4);
      const block = {
        ...size,
        packed: reader.take(reader.integer()),
        channels,
        wanted,
        pace: heldAt(pace, index / count),
      };
      // A block that would not get smaller is stored as it is.
      const isPlain = block.packed.length >= size.width * size.height * pixelBytesOf(channels);
      for (const [channel, samples] of (await (isPlain ? decodePlain : codec)(block)).entries()) {
        for (let row = 0; row < size.height; row++) {
          planes[channel]?.set(
            samples.subarray(row * size.width, (row + 1) * size.width),
            (y + row) * width + x,
          );
          await block.pace(0);
        }
      }
    }
    return { width, height, planes };
  });
}
