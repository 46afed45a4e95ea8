// PIZ: a table of the words that occur, a Haar wavelet over their ranks, and a Huffman code.
import { inSlices, type Pace } from '../../pacing.ts';
import { ByteReader, bytesBefore, type Codec, pixelBytesOf, samplesOf } from './block.ts';
import { decodeHuffman } from './huffman.ts';

/** With ranks of up to 14 bits, the wavelet's sums fit in 16 bits. With more, it works modulo 2¹⁶. */
const MOST_14_BIT_RANKS = 2 ** 14;
/** The offset of the 16-bit wavelet: half its modulus. */
const HALF_MODULUS = 0x8000;

/** Turns a mean and a difference back into two values, in their places. */
type Unpair = (words: Uint16Array, first: number, second: number) => void;

const signedWord = (word: number | undefined): number => ((word as number) << 16) >> 16;

const unpair14Bit: Unpair = (words, first, second) => {
  const difference = signedWord(words[second]);
  const value = signedWord(words[first]) + (difference & 1) + (difference >> 1);
  words[first] = value;
  words[second] = value - difference;
};

const unpair16Bit: Unpair = (words, first, second) => {
  const difference = words[second] as number;
  const value = (words[first] as number) - (difference >> 1);
  words[first] = value + difference - HALF_MODULUS;
  words[second] = value;
};

interface WordPlane {
  words: Uint16Array;
  width: number;
  height: number;
  /** Words from one sample to the next: a float's two halves are planes of their own. */
  step: number;
}

async function undoWavelet(
  { words, width, height, step }: WordPlane,
  unpair: Unpair,
  pace: Pace,
): Promise<void> {
  const coarsest = 2 ** Math.floor(Math.log2(Math.min(width, height))) / 2;
  for (let gap = coarsest; gap >= 1; gap /= 2) {
    const [across, down] = [gap * step, gap * width * step];
    const pairedColumns = width - (width % (2 * gap));
    for (let y = 0; y + gap <= height; y += 2 * gap) {
      const hasRowBelow = y + 2 * gap <= height;
      for (let x = 0; x < pairedColumns; x += 2 * gap) {
        const at = (y * width + x) * step;
        if (hasRowBelow) {
          unpair(words, at, at + down);
          unpair(words, at + across, at + across + down);
          unpair(words, at + down, at + down + across);
        }
        unpair(words, at, at + across);
      }
      const unpaired = (y * width + pairedColumns) * step;
      const hasOddColumn = (width & gap) !== 0;
      if (hasRowBelow && hasOddColumn) unpair(words, unpaired, unpaired + down);
      await pace(y / height);
    }
  }
}

/** The words that occur, in order. Zero always counts. */
function wordsListedBy(reader: ByteReader): number[] {
  const [firstByte, lastByte] = [reader.unsigned(2), reader.unsigned(2)];
  const bitmap = reader.take(Math.max(lastByte - firstByte + 1, 0));
  const listed = [0];
  for (let bit = 0; bit < 8 * bitmap.length; bit++) {
    const word = 8 * firstByte + bit;
    const occurs = ((bitmap[bit >> 3] as number) >> (bit & 7)) & 1;
    if (word > 0 && occurs) listed.push(word);
  }
  return listed;
}

export const decodePiz: Codec = async (block) => {
  const { width, height, channels, wanted, pace } = block;
  const reader = new ByteReader(block.packed);
  const listed = wordsListedBy(reader);
  const unpair = listed.length <= MOST_14_BIT_RANKS ? unpair14Bit : unpair16Bit;
  const all = await decodeHuffman(
    reader.take(reader.int32()),
    (width * height * pixelBytesOf(channels)) / 2,
    pace,
  );
  const planes: Float32Array[] = [];
  for (const channel of wanted) {
    const start = width * height * bytesBefore(channel, channels);
    const step = channel.bytes / 2;
    const words = all.subarray(start / 2, start / 2 + width * height * step);
    for (let part = 0; part < step; part++)
      await undoWavelet({ words: words.subarray(part), width, height, step }, unpair, pace);
    await inSlices(words.length, pace, (from, to) => {
      for (let at = from; at < to; at++) words[at] = listed[words[at] as number] ?? 0;
    });
    planes.push(
      await samplesOf(new Uint8Array(all.buffer), channel, { start, stride: width * channel.bytes }, block),
    );
  }
  return planes;
};
