// What the app may do beyond the public API. None of it is exported from the package.
import type { FileSlot, Load, SceneDocument } from '../core/files/document.ts';
import type { Hints } from '../core/files/hints.ts';
import type { Vec2, Vec3 } from '../core/math.ts';
import type { Options } from '../core/options/schema.ts';
import type { Obstacle, Terrain } from '../core/terrain.ts';
import type { Decoded } from './decoders.ts';
import type { Stage } from './stage.ts';

/** What the camera sees just now. Points of the picture run from −1 to 1 each way, y up. */
export interface Outlook {
  eye: Vec3;
  forward: Vec3;
  rayThrough(point: Vec2): Vec3;
  /** Nothing for a place behind the eye. */
  pointOf(place: Vec3): Vec2 | undefined;
  /** Absent in a scene with no ground. */
  terrain: Terrain | undefined;
  /** What the scene is about, and the user's models, as circles on the ground. */
  subjects: Obstacle[];
  /** Trees and rocks. They make way for a model, but may hide it. */
  plantsNear(x: number, z: number, reach: number): Obstacle[];
  /** The name of the model that a point of the picture shows. */
  modelAt(point: Vec2): string | undefined;
}

export interface Editor {
  readonly document: SceneDocument & { options: Options; loads: Load[] };
  readonly outlook: Outlook;
  /** Reads files, and leaves the scene as it is. */
  decode(slot: FileSlot, files: readonly File[], hints: Hints): Promise<Decoded>;
  /**
   * Replaces the options and the files, all at once or not at all. `ready` are loads that need not be decoded again.
   * With `restart` the scene begins afresh.
   */
  open(document: SceneDocument, how?: { ready?: Decoded[]; restart?: boolean }): Promise<void>;
}

export function outlookOf({ view, scene }: Stage): Outlook {
  const { scenery, woods } = scene.surroundings ?? {};
  return {
    eye: view.eye,
    forward: view.forward,
    rayThrough: (point) => view.rayThrough(point),
    pointOf: (place) => view.pointOf(place),
    terrain: scene.ground?.terrain,
    subjects: [scene.subject ?? [], scenery?.footprints ?? []].flat(),
    plantsNear: (x, z, reach) => woods?.obstaclesNear(x, z, reach) ?? [],
    modelAt: (point) => scenery?.nameAlong(view.eye, view.rayThrough(point)),
  };
}
