import shader from 'wgsl:meshes/draw';
import paintLayout from 'wgsl-struct:meshes/draw/Paint';
import type { View } from '../../core/camera/view.ts';
import type { StoodModel } from '../../core/files/forms.ts';
import type { Gpu } from '../../core/gpu/gpu.ts';
import type { OpaquePass } from '../../core/gpu/opaque.ts';
import type { Bindings } from '../../core/gpu/pipeline.ts';
import { type StructBuffer, uniforms } from '../../core/gpu/structs.ts';
import { length, perAxis, subtract, type Vec3 } from '../../core/math.ts';
import type { Obstacle } from '../../core/terrain.ts';
import type { FixedMeshes } from '../../core/world.ts';
import { ModelMesh } from './model-mesh.ts';
import type { ModelStyle } from './model-upload.ts';
import { type Land, ScenerySnow } from './scenery-snow.ts';
import { StandingModel } from './standing-model.ts';

const STYLE: ModelStyle = {
  shader,
  gloss: ({ roughness }) => (1 - roughness) ** 2,
  switches: { IS_SCENERY: true },
};

/** The user's models on the ground, with the snow that lies on them. */
export class Scenery implements FixedMeshes {
  private readonly paint: StructBuffer;

  private constructor(
    gpu: Gpu,
    private readonly terrain: Land,
    private readonly models: StandingModel[],
    private readonly lying: ScenerySnow,
  ) {
    this.paint = uniforms(gpu, paintLayout);
    this.paint.write({ shininess: 40, specular: [1, 1, 1] });
  }

  static async create(gpu: Gpu, terrain: Land, files: StoodModel[]): Promise<Scenery> {
    const models: StandingModel[] = [];
    for (const file of files)
      models.push(new StandingModel(terrain, file, await ModelMesh.create(gpu, file.model, STYLE)));
    return new Scenery(gpu, terrain, models, await ScenerySnow.create(gpu, terrain, models));
  }

  get version(): string {
    return String(this.terrain.version);
  }

  /** Metres from the ground to the top of the tallest. */
  get height(): number {
    return Math.max(...this.models.map(({ height }) => height));
  }

  /** A bounding sphere of all the models. */
  get sphere(): { center: Vec3; radius: number } {
    const spheres = this.models.map(({ sphere }) => sphere);
    const center = perAxis((axis) => {
      const low = Math.min(...spheres.map(({ center, radius }) => center[axis] - radius));
      const high = Math.max(...spheres.map(({ center, radius }) => center[axis] + radius));
      return (low + high) / 2;
    });
    const reaches = spheres.map((own) => length(subtract(own.center, center)) + own.radius);
    return { center, radius: Math.max(...reaches) };
  }

  get footprints(): Obstacle[] {
    return this.models.map(({ footprint }) => footprint);
  }

  get snow(): ScenerySnow {
    this.lying.followLand();
    return this.lying;
  }

  casts(): ReturnType<FixedMeshes['casts']> {
    return this.models.flatMap(({ mesh, placement }) => mesh.casts({ body: [placement] }));
  }

  /** Whether any of a circle on the ground is under a model's bounds. */
  covers(x: number, z: number, radius: number): boolean {
    return this.models.some((model) => model.covers(x, z, radius));
  }

  obstaclesNear(x: number, z: number, reach: number): Obstacle[] {
    return this.models.flatMap((model) => model.obstaclesNear(x, z, reach));
  }

  /** The name of the first model whose bounds a ray meets. */
  nameAlong(origin: Vec3, ray: Vec3): string | undefined {
    const distances = this.models.map((model) => model.distanceAlong(origin, ray));
    const nearest = Math.min(...distances);
    return nearest < Infinity ? this.models[distances.indexOf(nearest)]?.file.name : undefined;
  }

  /** Call `snow.advance` first. */
  draw(opaque: OpaquePass, view: View, lighting: Bindings): void {
    const { snow, paint } = this;
    const [x, z] = this.terrain.snowpack.gales.plaster;
    paint.write({ plaster: [x, 0, z] });
    snow.draw(opaque, view, lighting);
    const bindings = { ...lighting, ...snow.bindings, paint: paint.buffer };
    for (const { mesh, placement } of this.models)
      mesh.draw(opaque, { body: [placement] }, view.eye, bindings);
  }
}
