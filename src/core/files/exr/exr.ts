// OpenEXR. The JavaScript libraries take all channels to be of one type, and decode a whole file without a pause.
import { heldAt, type Pace } from '../../pacing.ts';
import { type Bytes, orDamaged, refusal, type UserFile } from '../file.ts';
import { checkImageSize, checkLimit, LIMITS } from '../limits.ts';
import { ByteReader, type Channel, type Codec, FLOAT, fromRows, HALF, pixelBytesOf, UINT } from './block.ts';
import { decodeDwa } from './dwa.ts';
import { decodePiz } from './piz.ts';
import { decodePxr24, decodeRle, decodeZip } from './simple-codecs.ts';

const decodeUncompressed: Codec = (block) => fromRows(block.packed, block);

interface Compression {
  method: string;
  rowsPerBlock: number;
  /** Absent if the method is not read here. */
  codec?: Codec;
}

/** Indexed by the `compression` attribute. */
const COMPRESSIONS: Compression[] = [
  { method: 'no', rowsPerBlock: 1, codec: decodeUncompressed },
  { method: 'RLE', rowsPerBlock: 1, codec: decodeRle },
  { method: 'ZIPS', rowsPerBlock: 1, codec: decodeZip },
  { method: 'ZIP', rowsPerBlock: 16, codec: decodeZip },
  { method: 'PIZ', rowsPerBlock: 32, codec: decodePiz },
  { method: 'PXR24', rowsPerBlock: 16, codec: decodePxr24 },
  { method: 'B44', rowsPerBlock: 32 },
  { method: 'B44A', rowsPerBlock: 32 },
  { method: 'DWAA', rowsPerBlock: 32, codec: decodeDwa },
  { method: 'DWAB', rowsPerBlock: 256, codec: decodeDwa },
  { method: 'HTJ2K', rowsPerBlock: 256 },
  { method: 'HTJ2K', rowsPerBlock: 32 },
];
const UNKNOWN_COMPRESSION: Compression = { method: 'an unknown', rowsPerBlock: 1 };

const MAGIC_NUMBER_BYTES = 4;
/** Flags of the version field. */
const TILED_FLAG = 0x200;
const DEEP_DATA_FLAG = 0x800;
const MULTIPART_FLAG = 0x1000;

/** The size of an entry in the table of the blocks' offsets. */
const OFFSET_BYTES = 8;
/** A block of scan lines starts with the number of its first row. */
const SCAN_LINE_COORDINATE_BYTES = 4;
/** A tile starts with its column, its row and its two levels. */
const TILE_COORDINATE_BYTES = 16;

const MOST_CHANNELS = 256;
const MOST_ATTRIBUTES = 10_000;

export interface ExrImage {
  width: number;
  height: number;
  /** Red, green and blue, or grey alone. Rows run from the top. */
  planes: Float32Array<ArrayBuffer>[];
}

function channelsIn(file: UserFile, list: Bytes): Channel[] {
  const reader = new ByteReader(list);
  const channels: Channel[] = [];
  for (let name = reader.string(); name; name = reader.string()) {
    const type = reader.int32();
    const isLinear = reader.unsigned(1) > 0;
    reader.take(3); // Reserved.
    const xSampling = reader.int32();
    const ySampling = reader.int32();
    if (![UINT, HALF, FLOAT].includes(type)) throw new Error(`its channel ${name} is of no known type`);
    if (xSampling !== 1 || ySampling !== 1)
      throw refusal(file, `has its channel ${name} at a lower resolution. Save it as RGB.`);
    channels.push({ name, type, bytes: type === HALF ? 2 : 4, isLinear });
    checkLimit(file.name, channels.length, MOST_CHANNELS, 'channels');
  }
  return channels;
}

/** The picture's own colours, or failing those a layer's, or else the one channel that could be its grey. */
function pictureIn(file: UserFile, channels: Channel[]): Channel[] {
  const named = (wanted: string): Channel[] =>
    channels.filter(({ name }) => name.toLowerCase() === wanted.toLowerCase()).slice(0, 1);
  const layers = channels.flatMap(({ name }) => /^.*\.(?=R$)/i.exec(name) ?? []);
  const colorsOf = (layer: string): Channel[] => ['R', 'G', 'B'].flatMap((color) => named(layer + color));
  // Each list of candidates has the best first.
  const mainLayers = layers.filter((layer) => /combined|beauty|rgba/i.test(layer));
  const colors = ['', ...mainLayers, ...layers].map(colorsOf).find(({ length }) => length === 3);
  const withoutAlpha = channels.filter(({ name }) => name !== 'A');
  const withoutAlphaOrIds = withoutAlpha.filter(({ type }) => type !== UINT);
  const greyCandidates = [named('Y'), named('R'), withoutAlpha, withoutAlphaOrIds, channels];
  const picture = colors ?? greyCandidates.find(({ length }) => length === 1);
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

/** Reads the header. Returns a function that gives a reader of an attribute's value, or throws if it is missing. */
function attributesIn(reader: ByteReader): (name: string) => ByteReader {
  const attributes = new Map<string, Bytes>();
  for (
    let name = reader.string(), count = 0;
    name && count < MOST_ATTRIBUTES;
    name = reader.string(), count++
  ) {
    reader.string(); // The name of its type.
    attributes.set(name, reader.take(reader.int32()));
  }
  return (name) => {
    const value = attributes.get(name);
    if (!value) throw new Error(`it lacks ${name}`);
    return new ByteReader(value);
  };
}

/** A heightmap takes the first channel alone, and may be no longer than `longestSide`. */
export function decodeExr(
  file: UserFile,
  pace: Pace,
  { onlyFirst = false, longestSide = LIMITS.imageSide } = {},
): Promise<ExrImage> {
  return orDamaged(file, 'EXR image', async () => {
    const reader = new ByteReader(file.bytes);
    reader.take(MAGIC_NUMBER_BYTES);
    const flags = reader.int32();
    if (flags & (DEEP_DATA_FLAG | MULTIPART_FLAG))
      throw refusal(file, 'is an EXR of several parts, or a deep one. Save it as one flat image.');
    const attribute = attributesIn(reader);
    const window = attribute('dataWindow');
    const left = window.int32();
    const top = window.int32();
    const right = window.int32();
    const bottom = window.int32();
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
    const { method, rowsPerBlock, codec } =
      COMPRESSIONS[attribute('compression').unsigned(1)] ?? UNKNOWN_COMPRESSION;
    if (!codec)
      throw refusal(
        file,
        `has ${method} compression, which cannot be read here. Save it with ZIP, PIZ or DWA.`,
      );

    const tiles = flags & TILED_FLAG ? attribute('tiles') : undefined;
    const [blockWidth, blockHeight] = tiles ? [tiles.unsigned(4), tiles.unsigned(4)] : [width, rowsPerBlock];
    const columns = Math.ceil(width / blockWidth);
    const count = columns * Math.ceil(height / blockHeight);
    // The offset table lists the blocks from the top, whatever their order in the file. Mip levels come after.
    const offsets = new ByteReader(reader.take(OFFSET_BYTES * count));
    const planes = wanted.map(() => new Float32Array(width * height));
    for (let index = 0; index < count; index++) {
      const [x, y] = [blockWidth * (index % columns), blockHeight * Math.floor(index / columns)];
      const size = { width: Math.min(blockWidth, width - x), height: Math.min(blockHeight, height - y) };
      reader.at =
        offsets.unsigned(OFFSET_BYTES) + (tiles ? TILE_COORDINATE_BYTES : SCAN_LINE_COORDINATE_BYTES);
      const block = {
        ...size,
        packed: reader.take(reader.int32()),
        channels,
        wanted,
        pace: heldAt(pace, index / count),
      };
      // A block that would not get smaller is stored as it is.
      const isUncompressed = block.packed.length >= size.width * size.height * pixelBytesOf(channels);
      const decode = isUncompressed ? decodeUncompressed : codec;
      const blockPlanes = await decode(block);
      for (const [channel, samples] of blockPlanes.entries()) {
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
