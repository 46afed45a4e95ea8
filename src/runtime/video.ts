// Encodes pictures as a video, by WebCodecs. This file and its library load on demand.
import {
  BufferTarget,
  canEncodeVideo,
  Mp4OutputFormat,
  Output,
  VideoSample,
  VideoSampleSource,
  WebMOutputFormat,
} from 'mediabunny';
import { SnowError } from '../core/error.ts';
import type { Vec2 } from '../core/math.ts';

/** H.264 goes into MP4, and the others into WebM. */
const CODECS = ['avc', 'vp9', 'vp8', 'av1'] as const;
/** Falling snow is close to noise, and smears at the usual rates. */
const BITS_PER_PIXEL = 0.3;
const LEAST_BITRATE = 500_000;
/** The file is held in memory, so a long and large video gets a lower rate. */
const MOST_BITS = 8 * 500e6;

interface Footage {
  size: Vec2;
  fps: number;
  frames: number;
}

/** The first codec that can do the job. It asks with the frame rate too, since a hardware encoder may take the size only at a lower one. */
async function codecFor(
  [width, height]: Vec2,
  frameRate: number,
  bitrate: number,
): Promise<(typeof CODECS)[number]> {
  for (const codec of CODECS) {
    if (await canEncodeVideo(codec, { width, height, frameRate, bitrate })) return codec;
  }
  throw new SnowError(
    'unsupported',
    `This browser has no video encoder for ${width} × ${height} pixels at ${frameRate} frames a second. Try another size, with even sides, or a lower fps.`,
  );
}

/** Calls `draw` for each frame in turn. It waits for the encoder, so pictures never pile up. */
export async function encodeVideo(
  { size, fps, frames }: Footage,
  draw: (frame: number) => Promise<ImageData>,
): Promise<Blob> {
  const [codedWidth, codedHeight] = size;
  const wanted = Math.max(BITS_PER_PIXEL * codedWidth * codedHeight * fps, LEAST_BITRATE);
  const bitrate = Math.round(Math.min(wanted, (MOST_BITS * fps) / frames));
  const codec = await codecFor(size, fps, bitrate);
  const format = codec === 'avc' ? new Mp4OutputFormat({ fastStart: 'in-memory' }) : new WebMOutputFormat();
  const output = new Output({ format, target: new BufferTarget() });
  const source = new VideoSampleSource({ codec, bitrate });
  output.addVideoTrack(source, { frameRate: fps });
  try {
    await output.start();
    for (let frame = 0; frame < frames; frame++) {
      const timing = { timestamp: frame / fps, duration: 1 / fps };
      const { data } = await draw(frame);
      const sample = new VideoSample(data, { format: 'RGBX', codedWidth, codedHeight, ...timing });
      await source.add(sample).finally(() => sample.close());
    }
    await output.finalize();
  } catch (error) {
    await output.cancel().catch(() => {});
    throw error;
  }
  return new Blob([output.target.buffer as ArrayBuffer], { type: format.mimeType });
}
