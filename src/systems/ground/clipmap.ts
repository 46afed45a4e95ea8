import heightsShader from 'wgsl:ground/bake_heights';
import lightShader from 'wgsl:ground/bake_light';
import BLOCK_SIDE from 'wgsl-const:ground/clipmap/BLOCK_SIDE';
import LAST_TRACED_LEVEL from 'wgsl-const:tracks/traces/LAST_TRACED_LEVEL';
import clipmapLayout from 'wgsl-struct:ground/clipmap/Clipmap';
import type { Frame } from '../../core/gpu/frame.ts';
import type { Gpu } from '../../core/gpu/gpu.ts';
import type { Bindings, Kernel } from '../../core/gpu/pipeline.ts';
import { type StructBuffer, uniforms } from '../../core/gpu/structs.ts';
import type { Vec3 } from '../../core/math.ts';
import { placeOf, TEXEL_METRES, UNITS_PER_METRE } from '../../core/place.ts';
import type { Area } from '../../core/window.ts';
import { BakeList } from './blocks.ts';

/** How far the land is drawn, in metres. */
export const HORIZON = 30_000;
/** How far from a trace its shadow is kept up to date, in metres. */
const TRACE_SHADOW_REACH = 1.2;

/** A level is baked again when the snow's depth has changed by this share of the spacing of its texels. */
const VISIBLE_CHANGE = 0.04;

export const CLIPMAP_SHADERS = { heights: heightsShader, light: lightShader };
export type ClipmapKernels = Record<keyof typeof CLIPMAP_SHADERS, Kernel>;

interface BakeView {
  eye: Vec3;
  /** The eye's height above the snow, in metres. */
  altitude: number;
  /** The least distance for choosing a level of detail, in metres: anything nearer counts as this far. */
  nearest: number;
  toSun: Vec3;
  /** The depth of the snow on open ground. */
  lift: number;
}

interface Level {
  heights: BakeList;
  /** Normals and shadows. */
  light: BakeList;
  /** The `change` that `age` was given when it last spoiled this level. */
  change: number;
}

/** Heights, normals and shadows around the eye, baked where they have gone stale. See wgsl/ground/clipmap.wgsl. */
export class Clipmap {
  readonly bindings: Bindings;
  /** How far from the eye the finest level is used, in metres. */
  readonly finestReach: number;
  private readonly uniforms: StructBuffer;
  /** Finest first. */
  private readonly levels: Level[];
  private toSun: Vec3 = [0, 0, 0];

  constructor(
    gpu: Gpu,
    private readonly kernels: ClipmapKernels,
    readonly side: number,
  ) {
    // Light reads neighbouring heights, so its window is a block smaller all round; both slide a block at a time.
    const reach = side / 2 - 1.5 * BLOCK_SIDE - 1;
    this.finestReach = reach * TEXEL_METRES;
    const levels = Math.ceil(Math.log2(HORIZON / (reach * TEXEL_METRES))) + 1;
    this.levels = Array.from({ length: levels }, (_, level) => ({
      heights: new BakeList(gpu, level, side / BLOCK_SIDE),
      light: new BakeList(gpu, level, side / BLOCK_SIDE - 2),
      change: 0,
    }));
    this.uniforms = uniforms(gpu, clipmapLayout);
    this.uniforms.set(0, { side, sideBits: Math.log2(side), levels, reach });

    const texels = side * side * levels;
    this.bindings = {
      clipmap: this.uniforms.buffer,
      heights: gpu.buffer('Clipmap.heights', texels * Float32Array.BYTES_PER_ELEMENT),
      shadows: gpu.buffer('Clipmap.shadows', texels * Uint32Array.BYTES_PER_ELEMENT),
      surfaces: gpu.texture('Clipmap.surfaces', {
        size: [side, side, levels],
        format: 'rgba8snorm',
        usage: GPUTextureUsage.STORAGE_BINDING | GPUTextureUsage.TEXTURE_BINDING,
      }),
    };
  }

  private get lists(): BakeList[] {
    return this.levels.flatMap(({ heights, light }) => [heights, light]);
  }

  /** How far from the eye traces are shown, in metres. */
  get traceReach(): number {
    return (this.side / 2) * TEXEL_METRES * 2 ** LAST_TRACED_LEVEL;
  }

  spoilAll(): void {
    for (const { window } of this.lists) window.spoilAll();
  }

  /** Marks an area whose traces have changed. */
  spoil(area: Area): void {
    for (const [level, { heights, light }] of this.levels.slice(0, LAST_TRACED_LEVEL + 1).entries()) {
      const texel = TEXEL_METRES * 2 ** level;
      heights.window.spoil(area, texel);
      light.window.spoil(area, TRACE_SHADOW_REACH + 2 * texel);
    }
  }

  /**
   * Marks as stale the levels that are most out of date, and no more than `most` of them.
   * `change` is the metres by which the snow's depth may have changed, summed since the start.
   */
  age(change: number, most: number): void {
    const overdue = this.levels
      .map((level, index) => ({ level, lag: (change - level.change) / (TEXEL_METRES * 2 ** index) }))
      .filter(({ lag }) => lag >= VISIBLE_CHANGE)
      .sort((a, b) => b.lag - a.lag);
    for (const { level } of overdue.slice(0, most)) {
      level.change = change;
      for (const { window } of [level.heights, level.light]) window.spoilAll();
    }
  }

  bake(frame: Frame, sources: Bindings, { eye, altitude, nearest, toSun, lift }: BakeView): void {
    if (toSun.some((part, axis) => part !== this.toSun[axis])) {
      for (const { light } of this.levels) light.window.spoilAll();
    }
    this.toSun = toSun;
    const [x, z] = [placeOf(eye[0]), placeOf(eye[2])];
    const eyeRemainder = [eye[0] - x / UNITS_PER_METRE, eye[2] - z / UNITS_PER_METRE];
    this.uniforms.write({ eye: [x, z], eyeRemainder, altitude, nearest, toSun, lift });
    for (const { window } of this.lists) window.centerOn(eye[0], eye[2]);

    const bindings = { ...sources, ...this.bindings };
    // Fine levels, which cost most, stay stale until the eye comes down to them.
    const coarsest = this.levels.length - 1;
    const seen = this.levels.filter(
      (_, level) => nearest <= this.finestReach * 2 ** level || level === coarsest,
    );
    frame.compute('terrain', (pass) => {
      for (const { heights } of seen) heights.bake(pass, this.kernels.heights, bindings);
      // Each level takes its far shadows from the next coarser one.
      for (const { light } of seen.toReversed()) light.bake(pass, this.kernels.light, bindings);
    });
  }
}
