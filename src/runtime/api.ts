import type { SnowError } from '../core/error.ts';
import type { Hints, Slot } from '../core/files/hints.ts';
import type { Source } from '../core/files/source.ts';
import type { Burst } from '../core/options/emitter.ts';
import type { Options, OptionsPatch } from '../core/options/schema.ts';
import type {
  FlakeReading,
  GroundReading,
  ParticleReading,
  VehicleStats,
  WeatherStats,
} from '../core/readings.ts';
import type { Press } from '../core/terrain.ts';

/** Scenes with ground also report their weather. */
export interface Stats extends Partial<WeatherStats> {
  /** In play now. */
  flakes: number;
  /** In buffers and textures, the canvas's own aside. */
  gpuBytes: number;
  /** Simulated seconds since the scene began. */
  time: number;
  /** Between the loop's recent frames, or from start to finish of the last `frame()`. */
  frameMs: number;
  /** The adapter's name, ending in "(software)" if the CPU stands in for a GPU. */
  adapter: string;
  /** The GPU's time for a recent frame or step, where it has timestamps and they are sane. */
  gpuMs?: number;
  /** The same for each pass, by name. */
  passes?: Record<string, number>;
  /** Present while there is a car. */
  vehicle?: VehicleStats;
}

/** How far a `load` or a `video` has got. For a video, `slot` is `'scene'` and `name` is `'video'`. */
export interface LoadProgress {
  slot: Slot;
  name: string;
  /** From 0 to 1. */
  share: number;
  /** Given for a video, by the pace so far. */
  secondsLeft?: number;
}

export interface VideoOptions {
  /** Its length, at most 600. */
  seconds: number;
  /** Frames a second, from 1 to 120. Default: 30. */
  fps?: number;
  /** Width and height, with at most as many pixels as 3840 × 2160. Default: the picture's, within 1920 × 1080. */
  size?: readonly [number, number];
  /** Cancels it. The call then rejects with the signal's reason. */
  signal?: AbortSignal;
}

/** What each event's listener is given. */
export interface SnowEvents {
  /** Something failed outside any call. */
  error: SnowError;
  /** The GPU device is gone. Calls wait while the snow moves to a new one; if it cannot, `error` follows. */
  lost: SnowError;
  /** It is back, as it was. */
  restored: undefined;
  progress: LoadProgress;
  /** A file was loaded without some part of it. With no listener, this goes to the console. */
  warning: string;
  /** Options changed, by `set`, `load` or the user's moving the camera. */
  change: Options;
}

/** A running snowfall. Calls take effect in the order in which they were made. */
export interface Snow {
  /** Every option, resolved. A copy: change it with `set`. */
  readonly options: Options;
  readonly stats: Stats;
  /** Deep-merges options and applies them live: all of them, or none if one is refused. */
  set(patch: OptionsPatch): Promise<void>;
  play(): void;
  /** Stops time. The camera still moves. */
  pause(): void;
  /** Frees the device and every listener. */
  destroy(): void;
  /** Simulates `times` steps of `dt` seconds without drawing; resolves when the GPU is done. */
  step(dt: number, times?: number): Promise<void>;
  /** One step and one draw, exactly as the loop does them; resolves when the GPU is done. */
  frame(dt: number): Promise<void>;
  /** Draws the present state at full size and returns it. */
  capture(): Promise<ImageData>;
  /** Steps and draws frame by frame at full quality, and encodes that as MP4 or WebM. It reports `progress`. */
  video(options: VideoOptions): Promise<Blob>;
  readFlakes(): Promise<FlakeReading>;
  /** Reads the particles of `emitters[index]`, or of the emitter of that id. */
  readEmitter(index: number | string): Promise<ParticleReading>;
  /** Measures the ground at [x, z] points. */
  readGround(points: readonly (readonly [number, number])[]): Promise<GroundReading>;
  /** Carves a trace, which the next step applies. */
  press(press: Press): void;
  /** Fires a burst from `emitters[index]`, or the emitter of that id, at the next step: by default its own `burst`, at its own place. */
  emit(index: number | string, burst?: Burst): void;
  /** Shakes the globe, or elsewhere sends a gust, with a strength from 0 to 10. */
  shake(strength?: number): void;
  /**
   * Loads a file or a URL; or several, for the faces of a sky or a model and its parts. `null` empties the slot,
   * or with the hint `name` removes that model from the scenery. If it fails, the scene stays as it was.
   */
  load(slot: Slot, source: Source | readonly Source[] | null, hints?: Hints): Promise<void>;
  /** The options, and every loaded file with its hints: a zip, or JSON if there is no file. `load('scene', …)` opens it. */
  save(): Promise<Blob>;
  /** Returns a function that removes the listener. */
  on<Name extends keyof SnowEvents>(event: Name, listener: (value: SnowEvents[Name]) => void): () => void;
}
