// The interface between `Winter` and its two backends, WebGPU and WebGL. All of it is in metres with y up.
import type * as THREE from 'three/webgpu';
import type { Files } from '../core/files/forms.ts';
import type { Vec2, Vec3 } from '../core/math.ts';
import type { Burst } from '../core/options/emitter.ts';
import type { FlakeReading, GroundReading } from '../core/readings.ts';
import type { Press } from '../core/terrain.ts';
import type { SceneSettings } from './options.ts';
import type { QualityLevel } from './quality.ts';
import type { Space } from './space.ts';
import type { TemporalAa } from './temporal.ts';

/** Everything that `set`, `load` and the quality's pacer can change. */
export interface Setup {
  settings: SceneSettings;
  space: Space;
  level: QualityLevel;
  files: Files;
}

/** One render of the scene by one camera. */
export interface Shot {
  camera: THREE.Camera;
  /**
   * - `leading`: the scene is checked for changes, time advances, and the snow's detail centres on this camera.
   * - `second`: another view of the same instant. The flakes move to surround this camera.
   * - `aside`: another view of the same instant that leaves the flakes where they are, as for an environment map.
   */
  kind: 'leading' | 'second' | 'aside';
  dt: number;
  /** Present if temporal anti-aliasing will blend the picture with earlier ones. */
  temporalAa?: TemporalAa;
}

/** The calls that only the WebGPU backend supports. */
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
  /** Applies all of a setup, or none of it if it throws. */
  apply(setup: Setup): Promise<void>;
  /** The snow is in the scene only while `drawScene` runs. */
  draw(shot: Shot, drawScene: () => void): void;
  /** Frees what three.js holds for it. */
  dispose(): void;
  /** Frees the rest, once no call is under way. */
  release?(): void;
}
