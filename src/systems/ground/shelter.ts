import shader from 'wgsl:ground/bake_shelter';
import { Frame, onto } from '../../core/gpu/frame.ts';
import type { Gpu } from '../../core/gpu/gpu.ts';
import { type Bindings, RenderPipeline, viewOf } from '../../core/gpu/pipeline.ts';
import type { StructBuffer } from '../../core/gpu/structs.ts';
import type { Vec3 } from '../../core/math.ts';
import { placeOf } from '../../core/place.ts';
import { STEEPEST_SLANT } from '../../core/science/snowfall.ts';
import type { Spell } from '../../core/spell.ts';
import type { Snowpack } from '../../snow/lying/snowpack.ts';

const SIDE = 512;
const FORMAT = 'rgba8unorm';
const STRAIGHT_UP: Vec3 = [0, 1, 0];
/** In metres: the most that the map reaches beyond the scenery, for its dry patch. */
const WIDEST_MARGIN = 60;
/** A dry patch's edge is blurred over so many metres, and by this share of how far the wind has shifted it. */
const EDGE_BLUR = 0.25;
const EDDY_BLUR = 0.12;
const SKY_BLUR = 1.3;
/** Each channel moves toward the shader's value by its share of the blend constant. */
const TOWARD: GPUBlendComponent = { srcFactor: 'constant', dstFactor: 'one-minus-constant' };

/** What keeps snow off the ground. */
export interface Roof {
  /** Changes whenever it has moved. */
  version: string;
  center: Vec3;
  /** In metres: across the ground from its centre, and above the ground. */
  reach: number;
  height: number;
  /** Draws it into the world's overhead map, as the snow that comes from a direction meets it. */
  map(upwind: Vec3): void;
}

/**
 * The share of the lying snow that got past the scenery, at each place around it. It keeps one share for the snow that
 * has fallen in the present wind, and one for all before, so it is drawn only when the wind changes.
 */
export class Shelter {
  readonly bindings: Bindings;
  private readonly texture: GPUTexture;
  private readonly blurs: GPUBuffer;
  /** Metres of snow on open ground. */
  private fresh = 0;
  private depth = 0;
  private baked = { version: '', upwind: STRAIGHT_UP };

  private constructor(
    private readonly gpu: Gpu,
    private readonly pipeline: RenderPipeline,
    private readonly world: StructBuffer,
  ) {
    this.texture = gpu.texture('Shelter.map', { size: [SIDE, SIDE], format: FORMAT });
    this.blurs = gpu.buffer('Shelter.blurs', 16, GPUBufferUsage.UNIFORM);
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
    const bake = (channels: Vec3): void => this.bake(roof, channels, sources);
    const aim = (direction: Vec3): void => {
      this.baked = { version: roof.version, upwind: direction };
      roof.map(direction);
    };
    // Melt takes the same share of both.
    this.fresh *= this.depth > 0 ? Math.min(deepest / this.depth, 1) : 0;
    this.depth = deepest;
    if (roof.version !== this.baked.version) {
      aim(STRAIGHT_UP);
      bake([1, 1, 1]);
      aim(upwind);
      bake([0, 1, 0]);
      this.fresh = Math.max(deepest - startDepth, 0);
    } else if (String(upwind) !== String(this.baked.upwind)) {
      bake([this.freshShare, 0, 0]);
      aim(upwind);
      bake([0, 1, 0]);
      this.fresh = 0;
    }
    this.fresh += spell.depth;
    this.depth += spell.depth;
    this.world.write({ freshShare: this.freshShare });
  }

  private bake({ center, reach, height }: Roof, channels: Vec3, sources: Bindings): void {
    const { gpu, blurs } = this;
    const [x, y, z] = this.baked.upwind;
    const width = 2 * (reach + SKY_BLUR + Math.min(STEEPEST_SLANT * height, WIDEST_MARGIN));
    const edge = Math.max(EDGE_BLUR, width / SIDE) + (EDDY_BLUR * height * Math.hypot(x, z)) / y;
    this.world.write({ shelterCenter: [placeOf(center[0]), placeOf(center[2])], shelterScale: 1 / width });
    gpu.device.queue.writeBuffer(blurs, 0, Float32Array.of(edge, SKY_BLUR));
    gpu.submit((encoder) =>
      new Frame(encoder, 0, 0).render('shelter', onto(viewOf(this.texture), 'load'), (pass) => {
        pass.setBlendConstant([...channels, 1]);
        this.pipeline.cover(pass, { ...sources, blurs });
      }),
    );
  }
}
