// Reads the bands of one image of a TIFF, a row at a time.
import type { GeoTIFFImage } from 'geotiff';
import { heldAt, inSlices, type Pace } from '../../pacing.ts';
import { refusal, type UserFile } from '../file.ts';
import { checkImageSize, checkLimit, LIMITS } from '../limits.ts';
import { codecOf } from './codecs.ts';
import { type RowForm, restoreRow, rowBytesOf, sampleReaderOf } from './rows.ts';

const SEPARATE_PLANES = 2;

async function formOf(image: GeoTIFFImage): Promise<RowForm> {
  return {
    format: image.getSampleFormat(),
    bits: image.getBitsPerSample(),
    samples: image.planarConfiguration === SEPARATE_PLANES ? 1 : image.getSamplesPerPixel(),
    width: image.getTileWidth(),
    predictor: (await image.getFileDirectory().loadValue('Predictor')) ?? 1,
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
  const form = await formOf(image);
  checkImageSize(file.name, width, height, LIMITS.heightmapSide);
  checkImageSize(file.name, form.width, blockHeight, LIMITS.heightmapSide);
  const columns = Math.ceil(width / form.width);
  const count = columns * Math.ceil(height / blockHeight);
  const rowBytes = rowBytesOf(form);
  if (!(count * blockHeight * rowBytes > 0)) throw new Error('it has no pixels');
  checkLimit(file.name, count * blockHeight * rowBytes, LIMITS.unpackedBytes, 'bytes when unpacked');
  const readSample = sampleReaderOf(form);
  if (!readSample)
    throw refusal(
      file,
      `has samples of ${form.bits} bits in a format that cannot be read here. Save it as Float32.`,
    );
  const codec = await codecOf(file, image);
  const directory = image.getFileDirectory();
  const starts = await directory.loadValue(image.isTiled ? 'TileOffsets' : 'StripOffsets');
  const lengths = await directory.loadValue(image.isTiled ? 'TileByteCounts' : 'StripByteCounts');
  const [firstBlock, sample] = form.samples === 1 ? [band * count, 0] : [0, band];

  const values = new Float32Array(width * height);
  const row = new Uint8Array(rowBytes);
  const view = new DataView(row.buffer);
  for (let block = 0; block < count; block++) {
    const [left, top] = [form.width * (block % columns), blockHeight * Math.floor(block / columns)];
    const [across, down] = [Math.min(form.width, width - left), Math.min(blockHeight, height - top)];
    const [start, length] = [Number(starts?.[firstBlock + block]), Number(lengths?.[firstBlock + block])];
    if (!(start + length <= file.bytes.length)) throw new Error('it is cut short');
    const steady = heldAt(pace, block / count);
    const unpacked =
      length > 0
        ? await codec(file.bytes.subarray(start, start + length), blockHeight * rowBytes, steady)
        : undefined;
    if (unpacked && unpacked.bytes.length < down * rowBytes) throw new Error('a block is cut short');
    const readRow = (y: number): void => {
      const first = (top + y) * width + left;
      if (!unpacked) {
        values.fill(Number.NaN, first, first + across);
        return;
      }
      restoreRow(unpacked.bytes.subarray(y * rowBytes, (y + 1) * rowBytes), row, form);
      for (let x = 0; x < across; x++) {
        const isVoid = unpacked.valid?.[y * form.width + x] === 0;
        values[first + x] = isVoid ? Number.NaN : readSample(view, x * form.samples + sample);
      }
    };
    await inSlices(down, steady, readRow, 1);
  }
  return values;
}
