import reliefLayout from 'wgsl-struct:ground/relief/Relief';
import type { Heightmap } from '../../core/files/forms.ts';
import type { Gpu } from '../../core/gpu/gpu.ts';
import { type Holding, hold } from '../../core/gpu/holdings.ts';
import type { Bindings } from '../../core/gpu/pipeline.ts';
import { type StructBuffer, uniforms } from '../../core/gpu/structs.ts';
import type { Settings } from '../../core/settings.ts';
import type { Terrain } from '../../core/terrain.ts';
import { Snowpack } from '../../snow/lying/snowpack.ts';
import { generatedHeight, type Landforms, landformsOf } from './generated.ts';
import { mappedValue, steepestStep } from './mapped.ts';

/** Metres between the samples of `steepestNear`. Between them, generated land is never twice as steep as they show. */
const SLOPE_SPACING = 8;

/** Texels that go to the GPU at once. */
const UPLOADED_AT_ONCE = 2 ** 20;

async function upload(
  { device }: Gpu,
  texture: GPUTexture,
  { width, height, values }: Heightmap,
): Promise<void> {
  const bytesPerRow = width * values.BYTES_PER_ELEMENT;
  const rowsAtOnce = Math.ceil(UPLOADED_AT_ONCE / width);
  for (let from = 0; from < height; from += rowsAtOnce) {
    // A browser holds only so much on its way to the GPU, and blocks the page when it is given more.
    if (from > 0) await device.queue.onSubmittedWorkDone();
    const to = Math.min(from + rowsAtOnce, height);
    const rows = values.subarray(from * width, to * width);
    device.queue.writeTexture({ texture, origin: [0, from] }, rows, { bytesPerRow }, [width, to - from]);
  }
}

/** The shape of the ground and the snowpack on it, for shaders and for the CPU. */
export class Relief implements Terrain {
  readonly snowpack = new Snowpack();
  /** Changes whenever the land or the snow's starting depth does. */
  version = 0;
  /** The option `ground.relief`, in metres. */
  private height = 0;
  private salt = 0;
  private landforms: Landforms = landformsOf(0);
  private map: (Heightmap & { steepest: number }) | undefined;
  private readonly texture: Holding<GPUTexture>;
  private readonly uniforms: StructBuffer;

  constructor(gpu: Gpu) {
    this.uniforms = uniforms(gpu, reliefLayout);
    this.texture = hold(gpu, {
      shape: ({ files }) => [files.heightmap],
      allocate: ([map]) =>
        gpu.texture('Relief.heightmap', {
          size: [map?.width ?? 1, map?.height ?? 1],
          format: 'r32float',
          usage: GPUTextureUsage.TEXTURE_BINDING | GPUTextureUsage.COPY_DST,
        }),
      fill: (texture, [map]) => map && upload(gpu, texture, map),
      blame: () => ['The heightmap', 'Load a smaller one.'],
    });
  }

  get bindings(): Bindings {
    return { relief: this.uniforms.buffer, heightmap: this.texture.parts };
  }

  /** No slope is steeper than this, in metres for each metre along an axis. */
  get steepest(): number {
    // A monotone cubic is at most twice as steep as its step, along each of two axes.
    if (this.map) return 4 * this.map.steepest * this.mapScale;
    // Generated land gets steeper as its mountains get higher.
    return 1 + this.height / 400;
  }

  /** The lowest and the highest that bare ground can be. */
  get bounds(): [number, number] {
    return this.map ? [this.map.lowest * this.mapScale, this.map.highest * this.mapScale] : [0, this.height];
  }

  /** Metres for each unit of the heightmap's values. */
  private get mapScale(): number {
    return this.map?.inMetres ? 1 : this.height;
  }

  configure({ options: { ground }, salt }: Settings): void {
    const isUnchanged =
      ground.relief === this.height && ground.depth === this.snowpack.startDepth && salt === this.salt;
    if (this.version > 0 && isUnchanged) return;
    this.height = ground.relief;
    if (ground.depth !== this.snowpack.startDepth) this.snowpack.reset(ground.depth);
    this.salt = salt;
    this.landforms = landformsOf(ground.relief);
    this.changed();
  }

  /** `map` is the one in the settings. */
  useHeightmap(map: Heightmap): void {
    this.map = { ...map, steepest: steepestStep(map) };
    this.changed();
  }

  bareAt(x: number, z: number): number {
    return this.map
      ? this.mapScale * mappedValue(this.map, x, z)
      : generatedHeight(x, z, this.salt, this.landforms);
  }

  depthAt(x: number, z: number): number {
    return this.snowpack.depthAt(x, z);
  }

  surfaceAt(x: number, z: number): number {
    return this.bareAt(x, z) + this.depthAt(x, z);
  }

  /** No slope within `reach` metres of a place is steeper than this. */
  steepestNear(x: number, z: number, reach: number): number {
    if (this.map) return this.steepest;
    let steepest = 0;
    for (let north = z - reach; north < z + reach; north += SLOPE_SPACING) {
      for (let west = x - reach; west < x + reach; west += SLOPE_SPACING) {
        const rise = (dx: number, dz: number): number =>
          this.bareAt(west + dx, north + dz) - this.bareAt(west, north);
        steepest = Math.max(steepest, Math.abs(rise(SLOPE_SPACING, 0)), Math.abs(rise(0, SLOPE_SPACING)));
      }
    }
    return (2 * steepest) / SLOPE_SPACING;
  }

  private changed(): void {
    const { salt, mapScale } = this;
    this.uniforms.write({
      salt,
      mapScale,
      mapSize: [this.map?.size ?? 0, this.map?.depth ?? 0],
      ...this.landforms,
    });
    this.version++;
  }
}
