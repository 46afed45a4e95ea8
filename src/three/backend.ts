// What the snow on WebGPU and the lighter one on WebGL each do for `Winter`. All of it is in metres with y up.
import type * as THREE from 'three/webgpu';
import type { Files } from '../core/files/forms.ts';
import type { Vec2, Vec3 } from '../core/math.ts';
import type { Burst } from '../core/options/emitter.ts';
import type { FlakeReading, GroundReading } from '../core/readings.ts';
import type { Press } from '../core/terrain.ts';
import type { SceneSettings } from './options.ts';
import type { Level } from './quality.ts';
import type { Space } from './space.ts';
import type { Smoothing } from './temporal.ts';

/** All that can be changed. */
export interface Setup {
  settings: SceneSettings;
  space: Space;
  level: Level;
  files: Files;
}

/** One drawing of the scene. */
export interface Shot {
  camera: THREE.Camera;
  /**
   * - `leading`: the scene is looked over, time passes, and the snow's detail gathers around the camera.
   * - `second`: another view of that instant, with flakes around its own camera.
   * - `aside`: the same with the flakes where they are, as for a map of the surroundings.
   */
  kind: 'leading' | 'second' | 'aside';
  dt: number;
  /** Given if the picture is to be blended with earlier ones. */
  smoothing?: Smoothing;
}

/** The members that need the snow to be simulated. */
export interface Simulation {
  press(press: Press): void;
  /** Throws if a step of so many seconds would be too much work at once. */
  checkStep(dt: number): void;
  emit(index: number | string, burst: Burst): void;
  readFlakes(): Promise<FlakeReading>;
  readGround(points: (Vec2 | Vec3)[], camera: THREE.Camera): Promise<GroundReading>;
}

export interface Backend {
  readonly name: 'webgpu' | 'webgl';
  readonly simulation?: Simulation;
  /** It changes all or nothing. */
  apply(setup: Setup): Promise<void>;
  /** The snow is in the scene only while `drawScene` runs. */
  draw(shot: Shot, drawScene: () => void): void;
  /** Frees what three.js holds for it. */
  dispose(): void;
  /** Frees the rest, once no call is under way. */
  release?(): void;
}
