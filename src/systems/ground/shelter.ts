import shader from 'wgsl:ground/bake_shelter';
import { Frame, onto } from '../../core/gpu/frame.ts';
import { briefly, type Gpu } from '../../core/gpu/gpu.ts';
import { type Bindings, RenderPipeline, viewOf } from '../../core/gpu/pipeline.ts';
import type { StructBuffer } from '../../core/gpu/structs.ts';
import type { Vec2, Vec3 } from '../../core/math.ts';
import { placeOf } from '../../core/place.ts';
import { STEEPEST_SLANT } from '../../core/science/snowfall.ts';
import type { Spell } from '../../core/spell.ts';
import type { Area } from '../../core/window.ts';
import { type Box, intersection, isEmpty, widened } from '../../snow/lying/box.ts';
import type { DriftMap } from '../../snow/lying/drifts.ts';
import { COVERED_CELLS, type Exposure } from '../../snow/lying/exposure.ts';
import type { Gales } from '../../snow/lying/gales.ts';
import { CASCADE_CELLS } from '../../snow/lying/grid.ts';
import type { Surfaces } from '../../snow/lying/host.ts';
import type { Snowpack } from '../../snow/lying/snowpack.ts';

const SIDE = 512;
const FORMAT = 'rgba8unorm';
const STRAIGHT_UP: Vec3 = [0, 1, 0];
/** The farthest that the map reaches beyond the scenery, for the ground that slanting snow misses, in metres. */
const WIDEST_MARGIN = 60;
/** Metres by which shelter spreads sideways from the line of the snow's fall. */
const SPREAD = 2.2;
/** Each channel moves toward the shader's value by its share of the blend constant. */
const TOWARD: GPUBlendComponent = { srcFactor: 'constant', dstFactor: 'one-minus-constant' };

/** How far a bake moves each channel of the map toward the new value, from 0 (not at all) to 1 (all the way). */
interface ChannelWeights {
  /** Red: the share that got through of the snow that fell in earlier winds. */
  earlier?: number;
  /** Green: the same for the snow that falls in the present wind. */
  fresh?: number;
  /** Blue: the share of the skylight. */
  sky?: number;
}

/** What keeps snow off the ground. */
export interface Roof {
  /** Changes whenever it has moved. */
  version: string;
  center: Vec3;
  /** Metres across the ground from its centre. */
  reach: number;
  /** Metres above the ground. */
  height: number;
  bounds: Box;
  /** It and the land around it. */
  surfaces: Surfaces;
  createExposure(cellSize: number): Exposure;
  /** Builds the drifts around it, if they have changed. There is a `map` only once the wind has made some. */
  driftsOf(gales: Gales): { texture: GPUTexture; version: number; map: DriftMap | undefined };
  /**
   * Draws it into the world's overhead map, which stops flakes, as seen from the direction that the snow
   * comes from.
   */
  map(upwind: Vec3): void;
}

/**
 * The share of the lying snow that got past the scenery, at each place around it. It keeps one share for the snow that
 * has fallen in the present wind, and one for all before, so it is drawn only when the wind changes.
 */
export class Shelter {
  readonly bindings: Bindings;
  private readonly texture: GPUTexture;
  private readonly surveyed: GPUBuffer;
  /** Metres of snow on open ground that have fallen in the present wind. */
  private fresh = 0;
  /** Metres of all the snow on open ground. */
  private depth = 0;
  private baked = { version: '', upwind: STRAIGHT_UP };

  private constructor(
    private readonly gpu: Gpu,
    private readonly pipeline: RenderPipeline,
    private readonly world: StructBuffer,
  ) {
    this.texture = gpu.texture('Shelter.map', { size: [SIDE, SIDE], format: FORMAT });
    this.surveyed = gpu.buffer('Shelter.surveyed', 16, GPUBufferUsage.UNIFORM);
    this.bindings = { shelterMap: this.texture, shelterSampler: gpu.linearSampler() };
  }

  static async create(gpu: Gpu, world: StructBuffer): Promise<Shelter> {
    const targets = [{ format: FORMAT, blend: { color: TOWARD, alpha: TOWARD } } as const];
    return new Shelter(gpu, await RenderPipeline.compile(gpu, shader, { targets }), world);
  }

  private get freshShare(): number {
    return this.depth > 0 ? Math.min(this.fresh / this.depth, 1) : 1;
  }

  /** Call before the snowpack takes the spell. The snow that lay at the start came straight down. */
  advance(roof: Roof, upwind: Vec3, snowpack: Snowpack, spell: Spell, sources: Bindings): void {
    const { deepest, startDepth } = snowpack;
    const bake = (weights: ChannelWeights): void => this.bake(roof, weights, sources);
    const aim = (direction: Vec3): void => {
      this.baked = { version: roof.version, upwind: direction };
      roof.map(direction);
    };
    // Melt takes the same share of the fresh snow as of the whole.
    this.fresh *= this.depth > 0 ? Math.min(deepest / this.depth, 1) : 0;
    this.depth = deepest;
    if (roof.version !== this.baked.version) {
      this.baked.upwind = STRAIGHT_UP;
      bake({ earlier: 1, fresh: 1, sky: 1 });
      aim(upwind);
      if (slantOf(upwind)) bake({ fresh: 1 });
      this.fresh = Math.max(deepest - startDepth, 0);
    } else if (upwind.some((part, axis) => part !== this.baked.upwind[axis])) {
      // The snow that fell in the last wind joins the earlier snow, weighted by its depth.
      if (this.fresh > 0) bake({ earlier: this.freshShare });
      aim(upwind);
      bake({ fresh: 1 });
      this.fresh = 0;
    }
    this.fresh += spell.depth;
    this.depth += spell.depth;
    this.world.write({ freshShare: this.freshShare });
  }

  /** One cascade of exposure holds only a part of the map, so it is surveyed and copied a square at a time. */
  private bake(roof: Roof, weights: ChannelWeights, sources: Bindings): void {
    const { center, reach, height } = roof;
    const width = 2 * (reach + SPREAD + Math.min(STEEPEST_SLANT * height, WIDEST_MARGIN));
    const texel = width / SIDE;
    const cellSize = Math.max(texel, CASCADE_CELLS[0]);
    const squares = Math.ceil(width / (cellSize * (COVERED_CELLS - 2)));
    const side = Math.ceil(SIDE / squares);
    const slant = slantOf(this.baked.upwind);
    const sheltered = shelteredBy(roof, slant);
    this.world.write({ shelterCenter: [placeOf(center[0]), placeOf(center[2])], shelterScale: 1 / width });
    briefly(this.gpu, () => {
      const exposure = roof.createExposure(cellSize);
      for (let square = 0; square < squares ** 2; square++) {
        const first: Vec2 = [side * (square % squares), side * Math.floor(square / squares)];
        const minX = center[0] + (first[0] - SIDE / 2) * texel;
        const minZ = center[2] + (first[1] - SIDE / 2) * texel;
        const area = intersection(sheltered, {
          minX,
          minZ,
          maxX: minX + side * texel,
          maxZ: minZ + side * texel,
        });
        if (!isEmpty(area)) exposure.cover(roof.surfaces, area, center, slant);
        const surveyed = [
          area.minX - center[0],
          area.minZ - center[2],
          area.maxX - center[0],
          area.maxZ - center[2],
        ];
        this.gpu.device.queue.writeBuffer(this.surveyed, 0, Float32Array.from(surveyed));
        this.copy(first, side, weights, { ...sources, ...exposure.bindings, surveyed: this.surveyed });
      }
    });
  }

  private copy([x, z]: Vec2, side: number, weights: ChannelWeights, bindings: Bindings): void {
    const { earlier = 0, fresh = 0, sky = 0 } = weights;
    this.gpu.submit((encoder) =>
      new Frame(encoder, 0, 0).render('shelter', onto(viewOf(this.texture), 'load'), (pass) => {
        pass.setScissorRect(x, z, Math.min(side, SIDE - x), Math.min(side, SIDE - z));
        pass.setBlendConstant([earlier, fresh, sky, 1]);
        this.pipeline.cover(pass, bindings);
      }),
    );
  }
}

/** Metres toward where the snow comes from, for each metre up; undefined in calm air. */
function slantOf([x, y, z]: Vec3): Vec2 | undefined {
  return Math.hypot(x, z) > 1e-6 ? [x / y, z / y] : undefined;
}

/** All the ground that a roof may keep snow from. The land may fall away by as much as the roof is high. */
function shelteredBy({ bounds, height }: Roof, slant: Vec2 = [0, 0]): Area {
  const [x, z] = [-2 * height * slant[0], -2 * height * slant[1]];
  const shifted = {
    minX: bounds.minX + Math.min(x, 0),
    minZ: bounds.minZ + Math.min(z, 0),
    maxX: bounds.maxX + Math.max(x, 0),
    maxZ: bounds.maxZ + Math.max(z, 0),
  };
  return widened(shifted, SPREAD);
}
