// Unpacks the blocks of a TIFF. The library's own decoders of the usual kinds cannot pause, nor stop at a block's size.
import { type GeoTIFFImage, getDecoder } from 'geotiff';
import { inSlices, type Pace } from '../../pacing.ts';
import { type Bytes, refusal, type UserFile } from '../file.ts';
import { inflated, unpackedInPieces } from '../inflate.ts';

/** A block's bytes. `valid` has a 0 for each pixel with no data, if the codec marks those. */
export interface Unpacked {
  bytes: Bytes;
  valid?: Uint8Array;
}

type Codec = (packed: Bytes, size: number, pace: Pace) => Promise<Unpacked>;

const LZW = { clear: 256, end: 257, firstFree: 258, codes: 4096, narrowest: 9, widest: 12 };
/** What may be laid over LERC. */
const LERC_WRAPPERS = [undefined, inflated, unzstd];
/** LERC can make a block this many bytes larger than it was, beside its mask. */
const LERC_OVERHEAD = 4096;
const UNREAD: Record<number, string> = {
  2: 'CCITT',
  3: 'CCITT',
  4: 'CCITT',
  6: 'old-style JPEG',
  34712: 'JPEG 2000',
  34925: 'LZMA',
  50002: 'JPEG XL',
  52546: 'JPEG XL',
};

/** Every string of the table has already been written out, so the table holds only where, and how long it is. */
async function unpackLzw(packed: Bytes, size: number, pace: Pace): Promise<Bytes> {
  const bytes = new Uint8Array(size);
  const [starts, lengths] = [new Int32Array(LZW.codes), new Int32Array(LZW.codes)];
  let [bit, filled, free, lastLength] = [0, 0, LZW.firstFree, 0];
  let hasEnded = false;
  const nextCode = (): number => {
    // Codes widen one early.
    const width = Math.min(Math.max(32 - Math.clz32(free + 1), LZW.narrowest), LZW.widest);
    const first = bit >>> 3;
    const window = ((packed[first] ?? 0) << 16) | ((packed[first + 1] ?? 0) << 8) | (packed[first + 2] ?? 0);
    const code = (window >> (24 - width - (bit & 7))) & ((1 << width) - 1);
    bit += width;
    return bit > 8 * packed.length ? LZW.end : code;
  };
  const write = (code: number): void => {
    if (lastLength > 0 && free < LZW.codes) {
      starts[free] = filled - lastLength;
      lengths[free++] = lastLength + 1;
    }
    if (code >= free) throw new Error('a block has a code that its table lacks');
    lastLength = code < LZW.clear ? 1 : (lengths[code] as number);
    if (code < LZW.clear) bytes[filled] = code;
    else
      for (let at = 0; at < lastLength; at++)
        bytes[filled + at] = bytes[(starts[code] as number) + at] as number;
    filled += lastLength;
  };
  await inSlices(size, pace, (_, until) => {
    while (filled < until && !hasEnded) {
      const code = nextCode();
      if (code === LZW.end) hasEnded = true;
      else if (code === LZW.clear) [free, lastLength] = [LZW.firstFree, 0];
      else write(code);
    }
  });
  return bytes.subarray(0, filled);
}

async function unpackRuns(packed: Bytes, size: number, pace: Pace): Promise<Bytes> {
  const bytes = new Uint8Array(size);
  let [read, filled] = [0, 0];
  await inSlices(packed.length, pace, (_, until) => {
    while (read < until && filled < size) {
      const count = ((packed[read++] as number) << 24) >> 24;
      if (count >= 0) {
        bytes.set(packed.subarray(read, read + Math.min(count + 1, size - filled)), filled);
        read += count + 1;
        filled += count + 1;
      } else if (count > -128) {
        bytes.fill(packed[read++] ?? 0, filled, filled + 1 - count);
        filled += 1 - count;
      }
    }
  });
  return bytes.subarray(0, filled);
}

async function unzstd(packed: Bytes, size: number, pace: Pace): Promise<Bytes> {
  const { Decompress } = await import('fzstd');
  return unpackedInPieces(packed, size, pace, (onData) => new Decompress(onData));
}

/** The library would drop LERC's own mask, which is where its NaNs are. */
async function lercCodec(image: GeoTIFFImage): Promise<Codec> {
  // @ts-expect-error The package has no types.
  const { default: Lerc } = await import('lerc');
  const [, wrapper = 0] = (await image.getFileDirectory().loadValue('LercParameters')) ?? [];
  return async (packed, size, pace) => {
    const own = (await LERC_WRAPPERS[wrapper]?.(packed, 2 * size + LERC_OVERHEAD, pace)) ?? packed;
    const { pixels, mask } = Lerc.decode(own.slice().buffer, { returnPixelInterleavedDims: true });
    return { bytes: new Uint8Array(pixels[0].buffer), valid: mask ?? undefined };
  };
}

/** JPEG and WebP. */
async function pictureCodec(image: GeoTIFFImage, compression: number): Promise<Codec> {
  const parameters = {
    tileWidth: image.getTileWidth(),
    tileHeight: image.getTileHeight(),
    planarConfiguration: image.planarConfiguration,
    bitsPerSample: image.getBitsPerSample(),
    predictor: 1,
    samplesPerPixel: image.getSamplesPerPixel(),
    JPEGTables: await image.getFileDirectory().loadValue('JPEGTables'),
  };
  const decoder = await getDecoder(compression, parameters);
  return async (packed) => ({
    bytes: new Uint8Array(await decoder.decode(packed.slice().buffer)) as Bytes,
  });
}

const plainly =
  (unpack: (packed: Bytes, size: number, pace: Pace) => Promise<Bytes>): Codec =>
  async (packed, size, pace) => ({ bytes: await unpack(packed, size, pace) });

export async function codecOf(file: UserFile, image: GeoTIFFImage): Promise<Codec> {
  const compression = (await image.getFileDirectory().loadValue('Compression')) ?? 1;
  switch (compression) {
    case 1:
      return plainly(async (packed) => packed);
    case 5:
      return plainly(unpackLzw);
    case 8:
    case 32946:
      return plainly(inflated);
    case 32773:
      return plainly(unpackRuns);
    case 50000:
      return plainly(unzstd);
    case 34887:
      return lercCodec(image);
    case 7:
    case 50001:
      return pictureCodec(image, compression);
    default: {
      const method = UNREAD[compression] ?? `an unknown method (${compression})`;
      throw refusal(
        file,
        `is compressed with ${method}, which cannot be read here. Save it with DEFLATE, as gdal_translate -co COMPRESS=DEFLATE does.`,
      );
    }
  }
}
