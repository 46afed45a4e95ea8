// OpenEXR. The library trusts its input, so the header is checked here, and it is handed a file with a plain one.
import parseExr from 'parse-exr';
import { type Bytes, orDamaged, refusal, type UserFile } from './file.ts';
import { checkImageSize, checkLimit, LIMITS } from './limits.ts';

/** Rows in a block, and the name, by the number of the compression. */
const COMPRESSIONS: [number, string][] = [
  [1, 'no'],
  [1, 'RLE'],
  [1, 'ZIPS'],
  [16, 'ZIP'],
  [32, 'PIZ'],
  [16, 'PXR24'],
  [0, 'B44'],
  [0, 'B44A'],
  [32, 'DWAA'],
  [256, 'DWAB'],
];
const TYPES = {
  channels: 'chlist',
  compression: 'compression',
  dataWindow: 'box2i',
  lineOrder: 'lineOrder',
  tiles: 'tiledesc',
};
const TILED = 2;
const DEEP_OR_MULTIPART = 24;
const CHANNEL_BYTES = 16;
const AS_FLOATS = 1015;

interface ExrImage {
  width: number;
  height: number;
  /** Red, green or blue, with rows from the top. An image of one channel is grey. */
  at(x: number, y: number, channel: number): number;
}

class Reader {
  at = 0;

  constructor(private readonly bytes: Bytes) {}

  take(count: number): Bytes {
    this.at += count;
    if (count < 0 || this.at > this.bytes.length) throw new Error('it is cut short');
    return this.bytes.subarray(this.at - count, this.at);
  }

  word(): string {
    const text = this.take(this.bytes.indexOf(0, this.at) - this.at + 1 || -1);
    return String.fromCharCode(...text.subarray(0, Math.min(text.length - 1, 255)));
  }

  integer(): number {
    return new DataView(this.take(4).slice().buffer).getInt32(0, true);
  }
}

const bytesOf = (word: string): number[] => [...Array.from(word, (letter) => letter.charCodeAt(0)), 0];

/** The channels as the library knows them: a layer's prefix is dropped, and a lone one is the grey whatever its name. */
function channelsIn(list: Bytes): { count: number; renamed: Uint8Array } {
  const reader = new Reader(list);
  const channels: [string, Bytes][] = [];
  for (let name = reader.word(); name; name = reader.word())
    channels.push([name, reader.take(CHANNEL_BYTES)]);
  const lone = channels.filter(([name]) => name !== 'A').length === 1;
  const layer = channels.some(([name]) => name === 'R')
    ? ''
    : (channels.find(([name]) => name.endsWith('.R'))?.[0].slice(0, -1) ?? '');
  const renamed = channels.flatMap(([name, form]) => {
    if (![1, 2].includes(new Reader(form).integer()) || form[8] !== 1 || form[12] !== 1)
      throw new Error(`its channel ${name} is not of floats at full size`);
    return [...bytesOf(lone && name !== 'A' ? 'Y' : name.replace(layer, '')), ...form];
  });
  return { count: channels.length, renamed: Uint8Array.from([...renamed, 0]) };
}

/** In the order of their rows, whatever the order in the file. */
function blocksOf(reader: Reader, count: number): Bytes[] {
  const table = new Reader(reader.take(8 * count));
  return Array.from({ length: count }, () => {
    reader.at = table.integer() + 4;
    table.integer();
    const size = reader.integer();
    reader.at -= 8;
    return reader.take(8 + size);
  });
}

function joined(parts: ArrayLike<number>[], name: string): ArrayBuffer {
  const size = parts.reduce((sum, { length }) => sum + length, 0);
  checkLimit(name, size, LIMITS.unpackedBytes, 'bytes');
  const all = new Uint8Array(size);
  let at = 0;
  for (const part of parts) {
    all.set(part, at);
    at += part.length;
  }
  return all.buffer;
}

export function decodeExr(file: UserFile, longestSide?: number): Promise<ExrImage> {
  return orDamaged(file, 'EXR image', () => {
    const reader = new Reader(file.bytes);
    const [, , , , , flags = 0] = reader.take(8);
    if (flags & DEEP_OR_MULTIPART)
      throw refusal(file, 'is an EXR of several parts, or a deep one. Save it as one flat image.');
    const attributes = new Map<string, Bytes>();
    for (let name = reader.word(); name; name = reader.word()) {
      reader.word();
      attributes.set(name, reader.take(reader.integer()));
    }
    const attribute = (name: keyof typeof TYPES, size?: number): Bytes => {
      const value = attributes.get(name);
      if (value && value.length === (size ?? value.length)) return value;
      throw new Error(`it lacks ${name}`);
    };
    const dataWindow = attribute('dataWindow', 16);
    const [left = 0, top = 0, right = 0, bottom = 0] = new Int32Array(dataWindow.slice().buffer);
    const [width, height] = [right - left + 1, bottom - top + 1];
    if (width < 1 || height < 1) throw new Error('it has no pixels');
    checkImageSize(file.name, width, height, longestSide);
    const { count, renamed: channels } = channelsIn(attribute('channels'));
    checkLimit(
      file.name,
      4 * width * height * (count > 2 ? Math.max(count, 4) : count),
      LIMITS.unpackedBytes,
      'bytes when unpacked',
    );
    const compression = attribute('compression', 1);
    const [rows, method = 'an unknown'] = COMPRESSIONS[compression[0] ?? 0] ?? [];
    if (!rows) throw refusal(file, `has ${method} compression. Save it with ZIP, PIZ or DWA.`);

    const tiles = flags & TILED ? attribute('tiles', 9) : undefined;
    if (tiles)
      checkImageSize(file.name, ...([...new Uint32Array(tiles.slice(0, 8).buffer)] as [number, number]));
    const header = Object.entries({
      channels,
      compression,
      dataWindow,
      lineOrder: [0],
      ...(tiles && { tiles }),
    }).flatMap(([name, value]) => [
      bytesOf(name),
      bytesOf(TYPES[name as keyof typeof TYPES]),
      new Uint8Array(Int32Array.of(value.length).buffer),
      value,
    ]);
    const blocks = Math.ceil(height / rows);
    const body = tiles
      ? [file.bytes.subarray(reader.at)]
      : [new Uint8Array(8 * blocks), ...blocksOf(reader, blocks)];
    const { data } = parseExr(
      joined([file.bytes.subarray(0, 4), [2, flags & TILED, 0, 0], ...header, [0], ...body], file.name),
      AS_FLOATS,
    );
    const stride = data.length / (width * height);
    return {
      width,
      height,
      at: (x, y, channel) =>
        data[stride * ((height - 1 - y) * width + x) + (stride > 1 ? channel : 0)] as number,
    };
  });
}
