// Makes GeoTIFF, EXR and zip files of any size, for the benchmark of files and for tests.
import { deflateSync } from 'node:zlib';
import { zipSync } from 'fflate';

type Value = (x: number, y: number) => number;

interface TiffOptions {
  Type?: { name: string; BYTES_PER_ELEMENT: number; from(values: number[]): ArrayBufferView };
  tile?: number;
  cell?: number[];
  north?: number;
  keys?: Record<number, number>;
  noData?: number;
  /** A width for its header that it does not have. */
  claimed?: number;
}

const utf8 = (text: string): Uint8Array => new TextEncoder().encode(text);
export const bytesOf = (array: ArrayBufferView): Buffer => Buffer.from(array.buffer);
export const joined = (parts: Uint8Array[]): Uint8Array => new Uint8Array(Buffer.concat(parts));
export const cells = <T>(width: number, height: number, value: (x: number, y: number) => T): T[] =>
  Array.from({ length: width * height }, (_, at) => value(at % width, Math.floor(at / width)));

/** `keys` are GeoKeys by number. With `tile`, it is in deflated tiles of that side. */
export function geotiff(
  width: number,
  height: number,
  value: Value,
  { Type = Float32Array, tile, cell, north = 0, keys = {}, noData, claimed }: TiffOptions = {},
): Uint8Array {
  const [across, down] = tile ? [tile, tile] : [width, height];
  const blocks = cells(Math.ceil(width / across), Math.ceil(height / down), (column, row) => {
    const block = bytesOf(
      Type.from(cells(across, down, (x, y) => value(column * across + x, row * down + y))),
    );
    return tile ? deflateSync(block, { level: 1 }) : block;
  });
  let end = 8;
  const starts = blocks.map(({ length }) => {
    end += length;
    return end - length;
  });
  const short = (...values: number[]): Uint16Array => Uint16Array.from(values);
  const long = (...values: number[]): Uint32Array => Uint32Array.from(values);
  const [offsets, counts] = [long(...starts), long(...blocks.map(({ length }) => length))];
  const entries = Object.entries(keys).flatMap(([key, code]) => [Number(key), 0, 1, code]);
  const tags = Object.entries({
    256: long(claimed ?? width),
    257: long(height),
    258: short(8 * Type.BYTES_PER_ELEMENT),
    259: short(tile ? 8 : 1),
    262: short(1),
    277: short(1),
    339: short(1 + 'UIF'.indexOf(Type.name.charAt(0))),
    ...(tile
      ? { 322: long(tile), 323: long(tile), 324: offsets, 325: counts }
      : { 273: offsets, 278: long(height), 279: counts }),
    ...(cell && {
      33550: Float64Array.of(...cell, 0),
      33922: Float64Array.of(0, 0, 0, 7, north, 0),
      34735: short(1, 1, 0, entries.length / 4, ...entries),
    }),
    ...(noData !== undefined && { 42113: utf8(`${noData}\0`) }),
  });
  const directory = Buffer.alloc(6 + 12 * tags.length);
  const values: Buffer[] = [];
  let next = end + directory.length;
  directory.writeUInt16LE(tags.length);
  for (const [index, [tag, array]] of tags.entries()) {
    const head = [
      short(Number(tag), { 1: 2, 2: 3, 4: 4 }[array.BYTES_PER_ELEMENT] ?? 12),
      long(array.length),
      array.byteLength > 4 ? long(next) : array,
    ];
    Buffer.concat(head.map(bytesOf)).copy(directory, 2 + 12 * index);
    if (array.byteLength <= 4) continue;
    values.push(bytesOf(array));
    next += array.byteLength;
  }
  return joined([Buffer.from('II*\0'), bytesOf(long(end)), ...blocks, directory, ...values]);
}

/** Uncompressed floats. `channels` are in the order of the alphabet, and `value` is given a channel's name. */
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
      ...channels.flatMap((name) => [Buffer.from(`${name}\0`), words(2, 0, 1, 1)]),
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
