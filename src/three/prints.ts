import pressShader from 'wgsl:layer/press';
import probeShader from 'wgsl:layer/probe';
import pressingLayout from 'wgsl-struct:layer/press/Pressing';
import probingLayout from 'wgsl-struct:layer/probe/Probing';
import { SnowError } from '../core/error.ts';
import type { Gpu } from '../core/gpu/gpu.ts';
import { type Bindings, Kernel } from '../core/gpu/pipeline.ts';
import { readBuffer } from '../core/gpu/readback.ts';
import { type StructBuffer, type StructValues, uniforms } from '../core/gpu/structs.ts';
import { type Vec2, wrap } from '../core/math.ts';
import type { GroundReading } from '../core/readings.ts';
import type { Press } from '../core/terrain.ts';
import { createHeightTarget, type HeightCamera, MAP_HEIGHT, type Patch } from './heights.ts';
import { boxesOf, type MeshSet, type Survey } from './survey.ts';

/** As in wgsl/layer/prints.wgsl. */
export const PRINT_TEXEL = 0.04;
export const TILE_SIDE = 256;
export const SLOTS = 8;
const TILE = PRINT_TEXEL * TILE_SIDE;

export type PrintKernels = Record<'byObjects' | 'byStroke' | 'probe', Kernel>;

export async function compilePrints(gpu: Gpu): Promise<PrintKernels> {
  const [byObjects, byStroke, probe] = await Promise.all([
    Kernel.compile(gpu, pressShader, { BY_OBJECTS: true }),
    Kernel.compile(gpu, pressShader),
    Kernel.compile(gpu, probeShader),
  ]);
  return { byObjects, byStroke, probe };
}

const tileOf = (metres: number): number => Math.floor(metres / TILE);

/** Nothing if there are more than all the slots hold. */
function tilesOver([left, far]: Vec2, [right, near]: Vec2): Vec2[] | undefined {
  const [across, down] = [tileOf(right) - tileOf(left) + 1, tileOf(near) - tileOf(far) + 1];
  if (!(across > 0 && Math.max(across, down) <= SLOTS)) return undefined;
  return Array.from({ length: across * down }, (_, at) => [
    tileOf(left) + (at % across),
    tileOf(far) + Math.floor(at / across),
  ]);
}

/** The prints in a host's snow, and the measuring of what they leave. */
export class Prints {
  readonly bindings: Record<'prints' | 'printTiles', GPUTexture>;
  /** Metres by which prints have filled since the start, and the total at which the last of them will be gone. */
  refilled = 0;
  goneAt = 0;
  /** Changes whenever one is made. */
  version = 0;
  private readonly held = new Map<string, string>();
  private readonly targets = {
    tops: createHeightTarget(TILE_SIDE),
    undersides: createHeightTarget(TILE_SIDE),
  };
  private readonly pressing: StructBuffer;
  private readonly probing: StructBuffer;

  constructor(
    private readonly gpu: Gpu,
    private readonly kernels: PrintKernels,
    private readonly camera: HeightCamera,
  ) {
    const { STORAGE_BINDING, TEXTURE_BINDING, COPY_DST } = GPUTextureUsage;
    this.bindings = {
      prints: gpu.texture('Prints.levels', {
        size: [SLOTS * TILE_SIDE, SLOTS * TILE_SIDE],
        format: 'r32float',
        usage: STORAGE_BINDING | TEXTURE_BINDING,
      }),
      printTiles: gpu.texture('Prints.tiles', {
        size: [SLOTS, SLOTS],
        format: 'rgba32float',
        usage: TEXTURE_BINDING | COPY_DST,
      }),
    };
    this.pressing = uniforms(gpu, pressingLayout);
    this.probing = uniforms(gpu, probingLayout);
  }

  /** Presses the undersides of the objects that leave prints into snow of some depth. `floor` is that of the maps. */
  pressObjects({ fixed, pressing }: Survey, depth: number, floor: number): void {
    const tiles = new Map<string, { tile: Vec2; highest: number }>();
    for (const { min, max } of [...pressing.meshes].flatMap(boxesOf)) {
      for (const tile of tilesOver([min.x, min.z], [max.x, max.z]) ?? [])
        tiles.set(String(tile), {
          tile,
          highest: Math.max(max.y, tiles.get(String(tile))?.highest ?? -Infinity),
        });
    }
    for (const { tile, highest } of [...tiles.values()].slice(0, SLOTS ** 2)) {
      const patch = patchOf(tile, floor);
      this.press(
        this.kernels.byObjects,
        tile,
        depth,
        { highest: highest - floor, ceiling: MAP_HEIGHT },
        {
          tops: this.camera.render(this.targets.tops, fixed, patch),
          undersides: this.camera.render(this.targets.undersides, pressing, patch, 'below'),
        },
      );
    }
  }

  pressStroke({ from, to, radius, depth }: Press): void {
    const end = (pick: typeof Math.min, margin: number): Vec2 => [
      pick(from[0], to[0]) + margin,
      pick(from[1], to[1]) + margin,
    ];
    const tiles = tilesOver(end(Math.min, -radius), end(Math.max, radius));
    if (!tiles)
      throw new SnowError(
        'limit',
        `A press may span ${Math.floor((SLOTS - 1) * TILE)} m along x or z. Make a shorter one.`,
      );
    for (const tile of tiles) {
      const within = ([x, z]: Vec2): Vec2 => [x - tile[0] * TILE, z - tile[1] * TILE];
      this.press(this.kernels.byStroke, tile, depth, { start: within(from), end: within(to), radius });
    }
  }

  /** Every measurement is submitted before the first await, so the reading is of one instant. */
  async read(points: Vec2[], fixed: MeshSet, depth: number, floor: number): Promise<GroundReading> {
    const { gpu, probing } = this;
    const reading = { terrain: new Float32Array(points.length), snow: new Float32Array(points.length) };
    const byTile = new Map<string, number[]>();
    for (const [index, point] of points.entries()) {
      const key = String(point.map(tileOf));
      (byTile.get(key) ?? byTile.set(key, []).get(key))?.push(index);
    }
    const copies = Array.from(byTile, ([key, indices]) => {
      const patch = patchOf(key.split(',').map(Number) as [number, number], floor);
      const offsets = indices.flatMap(
        (index) => points[index]?.map((metres, axis) => metres - (patch.corner[axis] ?? 0)) ?? [],
      );
      const probes = gpu.bufferOf('Prints.probes', Float32Array.from(offsets));
      const tops = this.camera.render(this.targets.tops, fixed, patch);
      probing.write({ corner: patch.corner, depth, refilled: this.refilled });
      gpu.compute((pass) =>
        this.kernels.probe.run(
          pass,
          { ...this.bindings, tops, probes, probing: probing.buffer },
          indices.length,
        ),
      );
      const copied = readBuffer(gpu, probes, (bytes) => {
        const found = new Float32Array(bytes);
        for (const [at, index] of indices.entries()) {
          reading.terrain[index] = (found[2 * at] || Number.NaN) + floor;
          reading.snow[index] = found[2 * at + 1] ?? 0;
        }
      });
      gpu.release(probes);
      return copied;
    });
    await Promise.all(copies);
    return reading;
  }

  dispose(): void {
    for (const target of Object.values(this.targets)) target.dispose();
  }

  private press(kernel: Kernel, tile: Vec2, depth: number, values: StructValues, maps: Bindings = {}): void {
    const { gpu, pressing, refilled } = this;
    const slot = tile.map((index) => wrap(index, SLOTS));
    const kept = this.held.get(String(slot)) === String(tile);
    this.held.set(String(slot), String(tile));
    if (!kept)
      gpu.device.queue.writeTexture(
        { texture: this.bindings.printTiles, origin: slot },
        Float32Array.of(...tile, 0, 0),
        {},
        [1, 1],
      );
    pressing.write({
      ...values,
      depth,
      refilled,
      kept: Number(kept),
      slot: slot.map((index) => index * TILE_SIDE),
    });
    gpu.compute((pass) =>
      kernel.run(
        pass,
        { ...maps, pressing: pressing.buffer, printTarget: this.bindings.prints },
        TILE_SIDE,
        TILE_SIDE,
      ),
    );
    this.goneAt = Math.max(this.goneAt, refilled + depth);
    this.version++;
  }
}

const patchOf = ([column, row]: Vec2, floor: number): Patch => ({
  corner: [column * TILE, row * TILE],
  width: TILE,
  floor,
});
