// Reads the bands of one image of a TIFF, a row at a time.
import type { GeoTIFFImage } from 'geotiff';
import { heldAt, inSlices, type Pace } from '../../pacing.ts';
import { refusal, type UserFile } from '../file.ts';
import { checkImageSize, checkLimit, LIMITS } from '../limits.ts';
import { codecOf } from './codecs.ts';
import { NO_PREDICTOR, type RowFormat, restoreRow, rowBytesOf, sampleReaderOf } from './rows.ts';

/** The PlanarConfiguration in which each band has blocks of its own. */
const SEPARATE_PLANES = 2;

async function rowFormatOf(image: GeoTIFFImage): Promise<RowFormat> {
  return {
    format: image.getSampleFormat(),
    bits: image.getBitsPerSample(),
    samples: image.planarConfiguration === SEPARATE_PLANES ? 1 : image.getSamplesPerPixel(),
    width: image.getTileWidth(),
    predictor: (await image.getFileDirectory().loadValue('Predictor')) ?? NO_PREDICTOR,
    littleEndian: image.littleEndian,
  };
}

/** One band, row by row as it is stored. It is NaN in blocks that the file leaves out, and where the codec marks no data. */
export async function readBand(
  file: UserFile,
  image: GeoTIFFImage,
  band: number,
  pace: Pace,
): Promise<Float32Array<ArrayBuffer>> {
  const [width, height, blockHeight] = [image.getWidth(), image.getHeight(), image.getTileHeight()];
  const rowFormat = await rowFormatOf(image);
  checkImageSize(file.name, width, height, LIMITS.heightmapSide);
  checkImageSize(file.name, rowFormat.width, blockHeight, LIMITS.heightmapSide);
  const columns = Math.ceil(width / rowFormat.width);
  const blockCount = columns * Math.ceil(height / blockHeight);
  const rowBytes = rowBytesOf(rowFormat);
  if (!(blockCount * blockHeight * rowBytes > 0)) throw new Error('it has no pixels');
  checkLimit(file.name, blockCount * blockHeight * rowBytes, LIMITS.unpackedBytes, 'bytes when unpacked');
  const readSample = sampleReaderOf(rowFormat);
  if (!readSample)
    throw refusal(
      file,
      `has samples of ${rowFormat.bits} bits in a format that cannot be read here. Save it as Float32.`,
    );
  const codec = await codecOf(file, image);
  const directory = image.getFileDirectory();
  const starts = await directory.loadValue(image.isTiled ? 'TileOffsets' : 'StripOffsets');
  const lengths = await directory.loadValue(image.isTiled ? 'TileByteCounts' : 'StripByteCounts');
  const hasOwnBlocks = rowFormat.samples === 1;
  const firstBlock = hasOwnBlocks ? band * blockCount : 0;
  const sampleInPixel = hasOwnBlocks ? 0 : band;

  const values = new Float32Array(width * height);
  const row = new Uint8Array(rowBytes);
  const view = new DataView(row.buffer);
  for (let block = 0; block < blockCount; block++) {
    const left = rowFormat.width * (block % columns);
    const top = blockHeight * Math.floor(block / columns);
    const usedWidth = Math.min(rowFormat.width, width - left);
    const usedHeight = Math.min(blockHeight, height - top);
    const start = Number(starts?.[firstBlock + block]);
    const length = Number(lengths?.[firstBlock + block]);
    if (!(start + length <= file.bytes.length)) throw new Error('it is cut short');
    const steady = heldAt(pace, block / blockCount);
    const unpacked =
      length > 0
        ? await codec(file.bytes.subarray(start, start + length), blockHeight * rowBytes, steady)
        : undefined;
    if (unpacked && unpacked.bytes.length < usedHeight * rowBytes) throw new Error('a block is cut short');
    const readRow = (y: number): void => {
      const first = (top + y) * width + left;
      if (!unpacked) {
        values.fill(Number.NaN, first, first + usedWidth);
        return;
      }
      restoreRow(unpacked.bytes.subarray(y * rowBytes, (y + 1) * rowBytes), row, rowFormat);
      for (let x = 0; x < usedWidth; x++) {
        const isVoid = unpacked.valid?.[y * rowFormat.width + x] === 0;
        values[first + x] = isVoid ? Number.NaN : readSample(view, x * rowFormat.samples + sampleInPixel);
      }
    };
    await inSlices(usedHeight, steady, readRow, 1);
  }
  return values;
}
