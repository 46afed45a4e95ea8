// Makes GeoTIFF, EXR and zip files of any size, for the benchmark of files and for tests.
import { deflateSync } from 'node:zlib';
import { zipSync } from 'fflate';

type Value = (x: number, y: number) => number;

interface TiffImage {
  Type?: { name: string; BYTES_PER_ELEMENT: number; from(values: number[]): ArrayBufferView };
  tile?: number;
  cell?: number[];
  north?: number;
  keys?: Record<number, number>;
  noData?: number;
  /** A width for its header that it does not have. */
  claimed?: number;
  /** A second band. */
  alpha?: Value;
  /** Changes a row's little-endian bytes to how they are stored, before any deflating. */
  encodeRow?(row: Buffer): Buffer;
  /** Packs a block, in place of deflating it. */
  pack?(block: Buffer): Uint8Array;
  /** Further tags by number, or other values for its own. Numbers are shorts. */
  tags?: Record<number, number | string>;
}

interface TiffOptions extends TiffImage {
  bigEndian?: boolean;
  /** Overviews and masks. */
  more?: [width: number, height: number, value: Value, options: TiffImage][];
}

type TagValues = Uint8Array | Uint16Array | Uint32Array | Float64Array;

const utf8 = (text: string): Uint8Array => new TextEncoder().encode(text);
export const bytesOf = (array: ArrayBufferView): Buffer => Buffer.from(array.buffer);
export const joined = (parts: Uint8Array[]): Uint8Array => new Uint8Array(Buffer.concat(parts));
export const cells = <T>(width: number, height: number, value: (x: number, y: number) => T): T[] =>
  Array.from({ length: width * height }, (_, at) => value(at % width, Math.floor(at / width)));

const short = (...values: number[]): Uint16Array => Uint16Array.from(values);
const long = (...values: number[]): Uint32Array => Uint32Array.from(values);

function blocksOf(width: number, height: number, value: Value, options: TiffImage): Uint8Array[] {
  const { Type = Float32Array, tile, alpha, encodeRow = (row) => row, pack } = options;
  const [across, down] = tile ? [tile, tile] : [width, height];
  const pixelAt = (x: number, y: number): number | number[] =>
    alpha ? [value(x, y), alpha(x, y)] : value(x, y);
  return cells(Math.ceil(width / across), Math.ceil(height / down), (column, row) => {
    const rowAt = (y: number): number[] =>
      cells(across, 1, (x) => pixelAt(column * across + x, row * down + y)).flat();
    const block = Buffer.concat(cells(1, down, (_, y) => encodeRow(bytesOf(Type.from(rowAt(y))))));
    return pack?.(block) ?? (tile ? deflateSync(block, { level: 1 }) : block);
  });
}

function tagsOf(
  width: number,
  height: number,
  options: TiffImage,
  offsets: Uint32Array,
  counts: Uint32Array,
): [string, TagValues][] {
  const {
    Type = Float32Array,
    tile,
    cell,
    north = 0,
    keys = {},
    noData,
    claimed,
    alpha,
    tags = {},
  } = options;
  const entries = Object.entries(keys).flatMap(([key, code]) => [Number(key), 0, 1, code]);
  const eachBand = (value: number): Uint16Array => (alpha ? short(value, value) : short(value));
  const given = Object.entries(tags).map(([tag, value]) => [
    tag,
    typeof value === 'string' ? utf8(`${value}\0`) : short(value),
  ]);
  return Object.entries({
    256: long(claimed ?? width),
    257: long(height),
    258: eachBand(8 * Type.BYTES_PER_ELEMENT),
    259: short(tile ? 8 : 1),
    262: short(1),
    277: short(alpha ? 2 : 1),
    339: eachBand(1 + 'UIF'.indexOf(Type.name.charAt(0))),
    ...(alpha && { 338: short(2) }),
    ...(tile
      ? { 322: long(tile), 323: long(tile), 324: offsets, 325: counts }
      : { 273: offsets, 278: long(height), 279: counts }),
    ...(cell && {
      33550: Float64Array.of(...cell, 0),
      33922: Float64Array.of(0, 0, 0, 7, north, 0),
      34735: short(1, 1, 0, entries.length / 4, ...entries),
    }),
    ...(noData !== undefined && { 42113: utf8(`${noData}\0`) }),
    ...Object.fromEntries(given),
  });
}

/** With each number's bytes the other way round. */
export const swapped = (bytes: Buffer, size: number): Buffer =>
  Buffer.from(bytes.map((_, at) => bytes[at - (at % size) + size - 1 - (at % size)] ?? 0));

/** `keys` are GeoKeys by number. With `tile`, it is in deflated tiles of that side. `bigEndian` leaves the samples to `encodeRow`. */
export function geotiff(width: number, height: number, value: Value, options: TiffOptions = {}): Uint8Array {
  const ordered = (array: TagValues): Buffer =>
    options.bigEndian ? swapped(bytesOf(array), array.BYTES_PER_ELEMENT) : bytesOf(array);
  const parts: Uint8Array[] = [];
  let end = 8;
  const append = (part: Uint8Array): number => {
    parts.push(part);
    end += part.length;
    return end - part.length;
  };
  // Each directory names the next, so the last comes first.
  let next = 0;
  for (const [across, down, valueAt, own] of [
    [width, height, value, options] as const,
    ...(options.more ?? []),
  ].reverse()) {
    const blocks = blocksOf(across, down, valueAt, own);
    const tags = tagsOf(
      across,
      down,
      own,
      long(...blocks.map(append)),
      long(...blocks.map(({ length }) => length)),
    );
    const entries = tags.map(([tag, array]) => {
      const type = { 1: 2, 2: 3, 4: 4 }[array.BYTES_PER_ELEMENT] ?? 12;
      const content = array.byteLength > 4 ? long(append(ordered(array))) : array;
      return Buffer.concat([short(Number(tag), type), long(array.length), content].map(ordered), 12);
    });
    next = append(Buffer.concat([ordered(short(tags.length)), ...entries, ordered(long(next))]));
  }
  return joined([Buffer.from(options.bigEndian ? 'MM\0*' : 'II*\0'), ordered(long(next)), ...parts]);
}

/** Uncompressed: floats, or whole numbers in a channel named `id`. `channels` are in the order of the alphabet, and `value` is given a channel's name. */
export function exr(
  width: number,
  height: number,
  value: (x: number, y: number, channel?: string) => number,
  { channels = ['B', 'G', 'R'], upward = false, claimed = width } = {},
): Uint8Array {
  const words = (...values: number[]): Buffer => bytesOf(Int32Array.from(values));
  const attribute = (name: string, type: string, ...parts: Buffer[]): Buffer[] => [
    Buffer.from(`${name}\0${type}\0`),
    words(Buffer.concat(parts).length),
    ...parts,
  ];
  const header = Buffer.concat([
    words(20_000_630, 2),
    ...attribute(
      'channels',
      'chlist',
      ...channels.flatMap((name) => [Buffer.from(`${name}\0`), words(name === 'id' ? 0 : 2, 0, 1, 1)]),
      Buffer.of(0),
    ),
    ...attribute('compression', 'compression', Buffer.of(0)),
    ...attribute('dataWindow', 'box2i', words(0, 0, claimed - 1, height - 1)),
    ...attribute('lineOrder', 'lineOrder', Buffer.of(Number(upward))),
    ...attribute('owner', 'of no known type', Buffer.from('someone')),
    Buffer.of(0),
  ]);
  const rows = Array.from({ length: height }, (_, y) => {
    const floats = Float32Array.from(
      cells(width, channels.length, (x, channel) => value(x, y, channels[channel])),
    );
    return Buffer.concat([words(y, floats.byteLength), bytesOf(floats)]);
  });
  const table = rows.map(({ length }, y) =>
    words(header.length + 8 * height + length * (upward ? height - 1 - y : y), 0),
  );
  return joined([header, ...table, ...(upward ? rows.reverse() : rows)]);
}

/** As it would be downloaded: in a folder, with a read-me and what macOS adds. */
export function downloaded(files: Record<string, string | Uint8Array>): Uint8Array {
  const all = Object.entries({ ...files, 'READ ME.txt': 'Enjoy.', '.DS_Store': '\0' }).flatMap(
    ([name, content]) => [
      [`pack/${name}`, typeof content === 'string' ? utf8(content) : content],
      [`__MACOSX/pack/._${name}`, utf8('\0\x05\x16\x07')],
    ],
  );
  return zipSync({ 'pack/': new Uint8Array(), ...Object.fromEntries(all) }, { level: 1 });
}
