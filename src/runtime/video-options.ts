import { SnowError } from '../core/error.ts';
import type { Vec2 } from '../core/math.ts';
import { number, vector } from '../core/options/fields.ts';
import { checkField, isTree, mergeGroup } from '../core/options/merge.ts';
import type { VideoOptions } from './api.ts';

export const VIDEO_LIMITS = { seconds: 600, fps: 120, side: 4096, pixels: 3840 * 2160 };
const USUAL_FPS = 30;
const USUAL_PIXELS = 1920 * 1080;
const SHORTEST_SIDE = 16;

const fields = {
  seconds: number('', 0, { range: [0.001, VIDEO_LIMITS.seconds], unit: 's' }),
  fps: number('', USUAL_FPS, { range: [1, VIDEO_LIMITS.fps] }),
  size: vector<Vec2>('', [0, 0], 'width, height', {
    range: [SHORTEST_SIDE, VIDEO_LIMITS.side],
    whole: true,
    unit: 'pixels',
  }),
};

function checkLimits({ seconds, fps = USUAL_FPS, size }: Partial<VideoOptions>): void {
  const { side, pixels } = VIDEO_LIMITS;
  const [width = 0, height = 0] = Array.isArray(size) ? size : [];
  const refuse = (what: string, most: string): never => {
    throw new SnowError('limit', `A video of ${what} is past the limit of ${most}. Ask for less.`);
  };
  if (Number(seconds) > VIDEO_LIMITS.seconds) refuse(`${seconds} s`, `${VIDEO_LIMITS.seconds} s`);
  if (fps > VIDEO_LIMITS.fps) refuse(`${fps} frames a second`, `${VIDEO_LIMITS.fps}`);
  if (Math.max(width, height) > side || width * height > pixels)
    refuse(`${width} × ${height}`, `${side} a side and as many pixels as 3840 × 2160`);
}

/** Throws if they are wrong or past a limit, or if this browser cannot encode at all. */
export function checkVideo(given: VideoOptions): VideoOptions & { fps: number } {
  const { signal, ...rest } = isTree(given) ? given : ({} as VideoOptions);
  checkLimits(rest);
  const checked = mergeGroup(fields, { fps: USUAL_FPS }, isTree(given) ? rest : given, 'video');
  const seconds = checkField('video.seconds', fields.seconds, rest.seconds);
  if (signal !== undefined && typeof signal?.throwIfAborted !== 'function')
    throw new SnowError('invalid-option', 'video.signal must be an AbortSignal.');
  if (typeof VideoEncoder === 'undefined') {
    throw new SnowError(
      'unsupported',
      'This browser has no video encoder (WebCodecs). Use a current Chrome, Edge, Firefox or Safari.',
    );
  }
  return { ...(checked as { fps: number }), seconds, signal };
}

/** The picture's own shape, with no more pixels than 1920 × 1080, and with even sides, which H.264 needs. */
export function usualVideoSize([width, height]: Vec2): Vec2 {
  const longest = VIDEO_LIMITS.side / Math.max(width, height);
  const factor = Math.min(1, Math.sqrt(USUAL_PIXELS / (width * height)), longest);
  const side = (length: number): number => Math.max(2 * Math.floor((length * factor) / 2), SHORTEST_SIDE);
  return [side(width), side(height)];
}
