import type { Pose, View } from '../../core/camera/view.ts';
import type { Start } from '../../core/files/document.ts';
import type { Files, Heightmap } from '../../core/files/forms.ts';
import type { Frame } from '../../core/gpu/frame.ts';
import type { Gpu } from '../../core/gpu/gpu.ts';
import type { Vec3 } from '../../core/math.ts';
import type { Options } from '../../core/options/schema.ts';
import type { VehicleStats } from '../../core/readings.ts';
import type { Settings } from '../../core/settings.ts';
import type { Obstacle } from '../../core/terrain.ts';
import type { Features } from '../../core/world.ts';
import type { Emitters } from '../../snow/emitters/emitters.ts';
import type { Flakes } from '../../snow/flakes/flakes.ts';
import type { Hand } from '../../systems/globe/hand.ts';
import type { Ground } from '../../systems/ground/ground.ts';
import type { Scenery } from '../../systems/meshes/scenery.ts';
import type { Woods } from '../../systems/meshes/woods.ts';
import type { Pedals } from '../../systems/vehicle/driving.ts';
import type { Weather } from '../../systems/weather/weather.ts';

export interface SceneContext {
  /** The scene's own allocations, which are freed with it. */
  gpu: Gpu;
  view: View;
  /** The picture's format. It is an sRGB one, so shaders write linear values. */
  format: GPUTextureFormat;
  /** The scene is built again when its sky, its surface or a model changes. */
  files: Files;
}

/** What each file in src/scenes/ exports. */
export interface SceneFile {
  /** The shader features that the scene needs with these files. It needs none if this is absent. */
  featuresOf?(files: Files): Features;
  createScene(context: SceneContext): Promise<Scene>;
}

/** A set of systems and the order in which a frame runs them. */
export interface Scene {
  readonly flakes: Flakes;
  readonly emitters?: Emitters;
  readonly ground?: Ground;
  readonly weather?: Weather;
  /** Present if there is something to pick up. */
  readonly hand?: Hand;
  /** Present while there is a car. */
  readonly vehicle?: VehicleStats;
  /** What moves over the ground. When the scene is built again, it carries on from its earlier self. */
  readonly traveller?: { resume(earlier: object): void };
  /** Where the traveller would set out from if the scene began now. */
  readonly start?: Start;
  /** Puts the traveller there. */
  startAt?(start: Start): void;
  /** The ground that the car, the sphere or the fire takes up. */
  readonly subject?: Obstacle;
  /** What else stands on the ground. */
  readonly surroundings?: { woods: Woods; scenery: Scenery | undefined };
  configure(settings: Settings): void;
  /** Moves what the CPU moves, before the camera is placed. */
  move?(dt: number, pedals: Pedals | undefined): void;
  /** Where the camera's options put it, if they are relative to something that moves. */
  aim?(camera: Options['camera']): Pose;
  /** Records the frame's step and, if it has a picture, its drawing. */
  encode(frame: Frame): void;
  shake(strength: number): void;
  /** Does the work of a first frame from that place in advance, in slices that leave the page responsive. */
  prepareAround?(eye: Vec3): Promise<void>;
  /** Returns a camera pose that shows the new land, unless the camera gets there by itself. */
  useHeightmap?(map: Heightmap): Pose | undefined;
}
