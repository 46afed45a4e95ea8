import type { StoodModel } from '../../core/files/forms.ts';
import { axesOf, type Placement, place } from '../../core/geometry.ts';
import { blend, direction, dot, length, radians, subtract, type Vec3 } from '../../core/math.ts';
import type { Obstacle, Terrain } from '../../core/terrain.ts';
import type { ModelMesh } from './model-mesh.ts';

/** On a slope it stands on the lowest ground under it, but sinks by no more than this share of its height. */
const DEEPEST_SINKING = 0.25;
/** Metres above the ground at which a car meets walls. */
const BUMPER_HEIGHT = 0.9;
/** For collisions, a wall is a row of round posts this many metres apart. */
const POST_SPACING = 0.8;

/** Points along the walls, where they cross a height. */
function postsOf({ model }: StoodModel, height: number): Vec3[] {
  const posts = new Map<string, Vec3>();
  for (const { positions, indices } of model) {
    const pointOf = (index: number): Vec3 => {
      const at = 3 * (indices[index] as number);
      return [positions[at] as number, positions[at + 1] as number, positions[at + 2] as number];
    };
    const isBelow = (index: number): boolean =>
      (positions[3 * (indices[index] as number) + 1] as number) < height;
    for (let first = 0; first < indices.length; first += 3) {
      if (isBelow(first) === isBelow(first + 1) && isBelow(first) === isBelow(first + 2)) continue;
      // Two of the triangle's edges cross the height.
      const [from, to] = [0, 1, 2].flatMap((edge) => {
        const start = first + edge;
        const end = first + ((edge + 1) % 3);
        if (isBelow(start) === isBelow(end)) return [];
        const a = pointOf(start);
        const b = pointOf(end);
        return [blend(a, b, (height - a[1]) / (b[1] - a[1]))];
      });
      if (!from || !to) continue;
      const steps = Math.ceil(length(subtract(to, from)) / POST_SPACING) || 1;
      for (let step = 0; step <= steps; step++) {
        const post = blend(from, to, step / steps);
        // Keeps one post in each cell of a grid, however many triangles cross it.
        const cell = post.map((metres) => Math.round(metres / POST_SPACING));
        posts.set(String(cell), post);
      }
    }
  }
  return [...posts.values()];
}

/** One model of the scenery, and where it stands on the land. */
export class StandingModel {
  private posts: Vec3[] | undefined;
  private stood: { version: number; placement: Placement } | undefined;

  constructor(
    private readonly terrain: Terrain,
    readonly file: StoodModel,
    readonly mesh: ModelMesh,
  ) {}

  /** Metres from the ground to its top. */
  get height(): number {
    return Math.max(this.file.size[1] + this.file.position[1], 0.1);
  }

  /** A bounding sphere, with 2% to spare. */
  get sphere(): { center: Vec3; radius: number } {
    const { size } = this.file;
    return { center: place(this.placement, [0, size[1] / 2, 0]), radius: 0.51 * length(size) };
  }

  /** A circle that holds it, on any land. */
  get footprint(): Obstacle {
    const { position, size } = this.file;
    return { x: position[0], z: position[2], radius: Math.hypot(size[0], size[2]) / 2 };
  }

  /** The same object until the land changes. */
  get placement(): Placement {
    const { terrain } = this;
    if (this.stood?.version === terrain.version) return this.stood.placement;
    const { size, position, turn } = this.file;
    const [x, lift, z] = position;
    const axes = axesOf(direction(radians(turn)));
    const grounds = [-0.5, 0, 0.5].flatMap((across) =>
      [-0.5, 0, 0.5].map((along) => {
        const corner = place({ axes, position: [x, 0, z] }, [across * size[0], 0, along * size[2]]);
        return terrain.bareAt(corner[0], corner[2]);
      }),
    );
    const foot = Math.max(Math.min(...grounds), terrain.bareAt(x, z) - DEEPEST_SINKING * size[1]);
    this.stood = { version: terrain.version, placement: { axes, position: [x, foot + lift, z] } };
    return this.stood.placement;
  }

  /** Whether any of a circle on the ground is under its bounds. */
  covers(x: number, z: number, radius: number): boolean {
    const { axes, position } = this.placement;
    const offset = subtract([x, position[1], z], position);
    return ([0, 2] as const).every(
      (axis) => Math.abs(dot(offset, axes[axis])) < this.file.size[axis] / 2 + radius,
    );
  }

  obstaclesNear(x: number, z: number, reach: number): Obstacle[] {
    if (!this.covers(x, z, reach)) return [];
    this.posts ??= postsOf(this.file, BUMPER_HEIGHT - this.file.position[1]);
    return this.posts
      .map((post) => place(this.placement, post))
      .filter((post) => Math.hypot(post[0] - x, post[2] - z) < reach)
      .map((post) => ({ x: post[0], z: post[2], radius: POST_SPACING / 2 }));
  }

  /** Metres along a ray to where it enters the model's bounds. Infinity if it misses them, or starts inside. */
  distanceAlong(origin: Vec3, ray: Vec3): number {
    const toCenter = subtract(this.sphere.center, origin);
    // The slab test: the ray is in the box while it is between all three pairs of faces.
    let enters = -Infinity;
    let leaves = Infinity;
    for (const axis of [0, 1, 2] as const) {
      const side = this.placement.axes[axis];
      const middle = dot(toCenter, side);
      const half = this.file.size[axis] / 2;
      const speed = dot(ray, side);
      const ends = [(middle - half) / speed, (middle + half) / speed];
      enters = Math.max(enters, Math.min(...ends));
      leaves = Math.min(leaves, Math.max(...ends));
    }
    return enters > 0 && enters <= leaves ? enters : Infinity;
  }
}
