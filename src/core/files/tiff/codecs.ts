// Unpacks the blocks of a TIFF. The library's own decoders of the usual kinds cannot pause, nor stop at a block's size.
import { type GeoTIFFImage, getDecoder } from 'geotiff';
import { inSlices, type Pace } from '../../pacing.ts';
import { bitsAt, signedByte } from '../bits.ts';
import { type Bytes, refusal, type UserFile } from '../file.ts';
import { inflated, unpackedInPieces } from '../inflate.ts';
import { NO_PREDICTOR } from './rows.ts';

/** A block's bytes. `valid` has a 0 for each pixel with no data, if the codec marks those. */
export interface Unpacked {
  bytes: Bytes;
  valid?: Uint8Array;
}

type TiffCodec = (packed: Bytes, size: number, pace: Pace) => Promise<Unpacked>;

/** Values of the Compression tag. */
const COMPRESSION = {
  none: 1,
  lzw: 5,
  jpeg: 7,
  adobeDeflate: 8,
  packBits: 32773,
  deflate: 32946,
  lerc: 34887,
  zstd: 50000,
  webp: 50001,
};

/** TIFF 6.0, section 13. Codes under `clearCode` are literal bytes. */
const LZW = {
  clearCode: 256,
  endCode: 257,
  firstFreeCode: 258,
  tableSize: 4096,
  fewestBits: 9,
  mostBits: 12,
};
/** A PackBits count that is skipped. */
const PACKBITS_NO_OP = -128;
/** A second compression over LERC, indexed by the second of its parameters. */
const LERC_WRAPPERS = [undefined, inflated, unzstd];
/** LERC can make a block this many bytes larger than it was, beside its mask. */
const LERC_OVERHEAD = 4096;
/** The names of methods that are not read here, by the Compression tag. */
const UNSUPPORTED_METHODS: Record<number, string> = {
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
  const [starts, lengths] = [new Int32Array(LZW.tableSize), new Int32Array(LZW.tableSize)];
  let bit = 0;
  let filled = 0;
  let free = LZW.firstFreeCode;
  let lastLength = 0;
  let hasEnded = false;
  const nextCode = (): number => {
    // TIFF's codes get a bit wider one entry before they must.
    const bitsNeeded = 32 - Math.clz32(free + 1);
    const width = Math.min(Math.max(bitsNeeded, LZW.fewestBits), LZW.mostBits);
    const code = bitsAt(packed, bit, width);
    bit += width;
    return bit > 8 * packed.length ? LZW.endCode : code;
  };
  const write = (code: number): void => {
    if (lastLength > 0 && free < LZW.tableSize) {
      starts[free] = filled - lastLength;
      lengths[free++] = lastLength + 1;
    }
    if (code >= free) throw new Error('a block has a code that its table lacks');
    if (code < LZW.clearCode) {
      lastLength = 1;
      bytes[filled] = code;
    } else {
      lastLength = lengths[code] as number;
      for (let at = 0; at < lastLength; at++)
        bytes[filled + at] = bytes[(starts[code] as number) + at] as number;
    }
    filled += lastLength;
  };
  await inSlices(size, pace, (_, until) => {
    while (filled < until && !hasEnded) {
      const code = nextCode();
      if (code === LZW.endCode) hasEnded = true;
      else if (code === LZW.clearCode) [free, lastLength] = [LZW.firstFreeCode, 0];
      else write(code);
    }
  });
  return bytes.subarray(0, filled);
}

/** A count of n ≥ 0 is followed by n + 1 literal bytes. A count of −n is followed by one byte, to be written n + 1 times. */
async function unpackPackBits(packed: Bytes, size: number, pace: Pace): Promise<Bytes> {
  const bytes = new Uint8Array(size);
  let [read, filled] = [0, 0];
  await inSlices(packed.length, pace, (_, until) => {
    while (read < until && filled < size) {
      const count = signedByte(packed[read++] as number);
      if (count >= 0) {
        bytes.set(packed.subarray(read, read + Math.min(count + 1, size - filled)), filled);
        read += count + 1;
        filled += count + 1;
      } else if (count !== PACKBITS_NO_OP) {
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
async function lercCodec(image: GeoTIFFImage): Promise<TiffCodec> {
  // @ts-expect-error The package has no types.
  const { default: Lerc } = await import('lerc');
  const [, wrapper = 0] = (await image.getFileDirectory().loadValue('LercParameters')) ?? [];
  return async (packed, size, pace) => {
    const unwrap = LERC_WRAPPERS[wrapper];
    const lerc = unwrap ? await unwrap(packed, 2 * size + LERC_OVERHEAD, pace) : packed;
    const { pixels, mask } = Lerc.decode(lerc.slice().buffer, { returnPixelInterleavedDims: true });
    return { bytes: new Uint8Array(pixels[0].buffer), valid: mask ?? undefined };
  };
}

/** JPEG and WebP. */
async function pictureCodec(image: GeoTIFFImage, compression: number): Promise<TiffCodec> {
  const parameters = {
    tileWidth: image.getTileWidth(),
    tileHeight: image.getTileHeight(),
    planarConfiguration: image.planarConfiguration,
    bitsPerSample: image.getBitsPerSample(),
    predictor: NO_PREDICTOR,
    samplesPerPixel: image.getSamplesPerPixel(),
    JPEGTables: await image.getFileDirectory().loadValue('JPEGTables'),
  };
  const decoder = await getDecoder(compression, parameters);
  return async (packed) => ({
    bytes: new Uint8Array(await decoder.decode(packed.slice().buffer)) as Bytes,
  });
}

/** A codec that marks no pixel as having no data. */
const withoutMask =
  (unpack: (packed: Bytes, size: number, pace: Pace) => Promise<Bytes>): TiffCodec =>
  async (packed, size, pace) => ({ bytes: await unpack(packed, size, pace) });

export async function codecOf(file: UserFile, image: GeoTIFFImage): Promise<TiffCodec> {
  const compression = (await image.getFileDirectory().loadValue('Compression')) ?? COMPRESSION.none;
  switch (compression) {
    case COMPRESSION.none:
      return withoutMask(async (packed) => packed);
    case COMPRESSION.lzw:
      return withoutMask(unpackLzw);
    case COMPRESSION.adobeDeflate:
    case COMPRESSION.deflate:
      return withoutMask(inflated);
    case COMPRESSION.packBits:
      return withoutMask(unpackPackBits);
    case COMPRESSION.zstd:
      return withoutMask(unzstd);
    case COMPRESSION.lerc:
      return lercCodec(image);
    case COMPRESSION.jpeg:
    case COMPRESSION.webp:
      return pictureCodec(image, compression);
    default: {
      const method = UNSUPPORTED_METHODS[compression] ?? `an unknown method (${compression})`;
      throw refusal(
        file,
        `is compressed with ${method}, which cannot be read here. Save it with DEFLATE, as gdal_translate -co COMPRESS=DEFLATE does.`,
      );
    }
  }
}
