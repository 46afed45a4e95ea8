import shader from 'wgsl:meshes/draw';
import paintLayout from 'wgsl-struct:meshes/draw/Paint';
import type { View } from '../../core/camera/view.ts';
import type { StoodModel } from '../../core/files/forms.ts';
import { boundsOf } from '../../core/files/placing.ts';
import { axesOf, type Placement, place } from '../../core/geometry.ts';
import type { Gpu } from '../../core/gpu/gpu.ts';
import type { OpaquePass } from '../../core/gpu/opaque.ts';
import type { Bindings } from '../../core/gpu/pipeline.ts';
import { type StructBuffer, uniforms } from '../../core/gpu/structs.ts';
import { blend, direction, dot, length, radians, subtract, type Vec3 } from '../../core/math.ts';
import type { Obstacle } from '../../core/terrain.ts';
import type { FixedMeshes } from '../../core/world.ts';
import { ModelMesh } from './model-mesh.ts';
import { type Land, ScenerySnow } from './scenery-snow.ts';

/** On a slope it stands on the lowest ground under it, but sinks by no more than this share of its height. */
const DEEPEST_SINKING = 0.25;
/** In metres: the height at which a car meets walls, and the spacing of the posts that stand for them. */
const BUMPER_HEIGHT = 0.9;
const POST_SPACING = 0.8;

/** Points along the walls, where they cross a height. */
function postsOf({ model }: StoodModel, height: number): Vec3[] {
  const posts = new Map<string, Vec3>();
  for (const { positions, indices } of model) {
    const pointOf = (index: number): Vec3 => {
      const at = 3 * (indices[index] as number);
      return [positions[at] as number, positions[at + 1] as number, positions[at + 2] as number];
    };
    for (let first = 0; first < indices.length; first += 3) {
      const [from, to] = [0, 1, 2].flatMap((side) => {
        const [a, b] = [pointOf(first + side), pointOf(first + ((side + 1) % 3))];
        return a[1] < height !== b[1] < height ? [blend(a, b, (height - a[1]) / (b[1] - a[1]))] : [];
      });
      if (!from || !to) continue;
      const steps = Math.ceil(length(subtract(to, from)) / POST_SPACING) || 1;
      for (let step = 0; step <= steps; step++) {
        const post = blend(from, to, step / steps);
        posts.set(String(post.map((metres) => Math.round(metres / POST_SPACING))), post);
      }
    }
  }
  return [...posts.values()];
}

/** The user's model on the ground, with the snow that lies on it. */
export class Scenery implements FixedMeshes {
  /** Of its bounds, in its own axes. */
  readonly size: Vec3;
  private readonly paint: StructBuffer;
  private posts: Vec3[] | undefined;
  private stood: { version: number; placement: Placement } | undefined;

  private constructor(
    gpu: Gpu,
    private readonly terrain: Land,
    private readonly file: StoodModel,
    private readonly mesh: ModelMesh,
    private readonly lying: ScenerySnow,
  ) {
    this.size = boundsOf(file.model).size;
    this.paint = uniforms(gpu, paintLayout);
    this.paint.write({ shininess: 40, specular: [1, 1, 1] });
  }

  static async create(gpu: Gpu, terrain: Land, file: StoodModel): Promise<Scenery> {
    const mesh = await ModelMesh.create(gpu, file.model, {
      shader,
      gloss: ({ roughness }) => (1 - roughness) ** 2,
      switches: { IS_SCENERY: true },
    });
    return new Scenery(gpu, terrain, file, mesh, await ScenerySnow.create(gpu, terrain, mesh.chunks));
  }

  get version(): string {
    return String(this.terrain.version);
  }

  /** Metres from the ground to its top. */
  get height(): number {
    return Math.max(this.size[1] + this.file.position[1], 0.1);
  }

  get sphere(): { center: Vec3; radius: number } {
    return { center: place(this.placement, [0, this.size[1] / 2, 0]), radius: 0.51 * length(this.size) };
  }

  get snow(): ScenerySnow {
    this.lying.standAt(this.placement);
    return this.lying;
  }

  private get placement(): Placement {
    const { terrain, size } = this;
    if (this.stood?.version === terrain.version) return this.stood.placement;
    const [x, lift, z] = this.file.position;
    const axes = axesOf(direction(radians(this.file.turn)));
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

  casts(): ReturnType<FixedMeshes['casts']> {
    return this.mesh.casts({ body: [this.placement] });
  }

  /** Whether any of a circle on the ground is under its bounds. */
  covers(x: number, z: number, radius: number): boolean {
    const { axes, position } = this.placement;
    const offset = subtract([x, position[1], z], position);
    return ([0, 2] as const).every(
      (axis) => Math.abs(dot(offset, axes[axis])) < this.size[axis] / 2 + radius,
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

  /** Call `snow.advance` first. */
  draw(opaque: OpaquePass, view: View, lighting: Bindings): void {
    const { snow, mesh, paint } = this;
    const [x, z] = this.terrain.snowpack.gales.plaster;
    paint.write({ plaster: [x, 0, z] });
    snow.draw(opaque, view, lighting);
    mesh.draw(opaque, { body: [this.placement] }, view.eye, {
      ...lighting,
      ...snow.bindings,
      paint: paint.buffer,
    });
  }
}
