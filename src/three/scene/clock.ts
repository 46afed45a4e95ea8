/** Where a host's scene is in time. */
export interface Clock {
  /** Counts the calls of `SceneWatch.update`. */
  frame: number;
  /** False in a frame with a `dt` of 0, whose changes are edits. */
  isRunning: boolean;
}

export const NEVER = -Infinity;
/** A second change within so many frames is motion. One change alone is an edit, after which a thing stands still. */
const MOTION_FRAMES = 30;

/** Whether a change in this frame is motion, given the frame of the change before it. */
export const isRepeated = (changedAt: number, { frame, isRunning }: Clock): boolean =>
  isRunning && frame - changedAt <= MOTION_FRAMES;
