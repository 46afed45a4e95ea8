import shader from 'wgsl:lying/overhead';
import type { Gpu } from '../../core/gpu/gpu.ts';
import { Kernel } from '../../core/gpu/pipeline.ts';
import type { Vec2, Vec3 } from '../../core/math.ts';
import type { Area } from '../../core/window.ts';
import { overlap, widthOf } from './box.ts';
import { cellsOver, NARROWEST_CELLS } from './grid.ts';
import type { HeightMaps } from './height-maps.ts';
import type { HeightView, Surfaces } from './host.ts';

/** The map reaches so many metres above and below its middle. */
const HALF_HEIGHT = 1000;
/** The map is recentred once its middle is off by this share of its width, and has a margin as wide on each side. */
const SLACK = 0.1;
/** Its width is rounded up to one of this many sizes in each doubling, so that a small change redraws nothing. */
const WIDTHS_PER_OCTAVE = 4;
/** In metres. Something narrower that moves stops no flakes. */
export const NARROWEST_MOVING_ROOF = 2;
/** With more changes than this in a frame, it is all drawn anew. */
const MOST_PATCHES = 4;

/** The heights at which flakes stop, in metres. The first row is at −z. */
export interface RoofMap {
  texture: GPUTexture;
  center: Vec2;
  size: Vec2;
}

export const compileRoofs = (gpu: Gpu): Promise<Kernel> => Kernel.compile(gpu, shader);

/** The map of the topmost surfaces around the falling flakes. */
export class Roofs {
  private readonly still: GPUTexture;
  private readonly merged: GPUTexture;
  private readonly bases: GPUBuffer;
  private middle: Vec3 = [Infinity, Infinity, Infinity];
  private width = 0;
  private stale: Area[] = [];
  private haveMoversChanged = false;

  constructor(
    private readonly gpu: Gpu,
    private readonly kernel: Kernel,
    private readonly maps: HeightMaps,
  ) {
    const { TEXTURE_BINDING, STORAGE_BINDING, COPY_DST } = GPUTextureUsage;
    const mapOf = (label: string, usage: number): GPUTexture =>
      gpu.texture(label, {
        size: [maps.side, maps.side],
        format: 'r32float',
        usage: TEXTURE_BINDING | usage,
      });
    this.still = mapOf('Roofs.still', COPY_DST);
    this.merged = mapOf('Roofs.merged', STORAGE_BINDING);
    this.bases = gpu.buffer('Roofs.bases', 16, GPUBufferUsage.UNIFORM);
  }

  private get texel(): number {
    return this.width / this.maps.side;
  }

  private get area(): Area {
    const [x, , z] = this.middle;
    const half = this.width / 2;
    return { minX: x - half, minZ: z - half, maxX: x + half, maxZ: z + half };
  }

  /** Notes that a mesh that stands still has come to an area, or left it. */
  spoil(area: Area): void {
    const matters = widthOf(area) >= NARROWEST_CELLS * this.texel && overlap(area, this.area);
    if (matters && this.stale.length <= MOST_PATCHES) this.stale.push(area);
  }

  /** The same for one that moves. */
  noteMover(area: Area): void {
    this.haveMoversChanged ||= widthOf(area) >= NARROWEST_MOVING_ROOF && overlap(area, this.area);
  }

  /** The map holds at least `reach` metres around `center`. */
  follow(still: Surfaces, moving: Surfaces, center: Vec3, reach: number): RoofMap {
    const leastWidth = (2 * reach) / (1 - 2 * SLACK);
    const width = 2 ** (Math.ceil(WIDTHS_PER_OCTAVE * Math.log2(leastWidth)) / WIDTHS_PER_OCTAVE);
    const isOff = center.some((metres, axis) => Math.abs(metres - (this.middle[axis] ?? 0)) > SLACK * width);
    if (isOff || width !== this.width || this.stale.length > MOST_PATCHES) {
      this.width = width;
      // Whole texels keep the edges of roofs where they were.
      const snapped = (metres: number): number => this.texel * Math.round(metres / this.texel);
      this.middle = [snapped(center[0]), center[1], snapped(center[2])];
      this.stale = [this.area];
    }
    if (this.stale.length > 0 || this.haveMoversChanged) {
      for (const area of this.stale.splice(0)) this.drawStill(still, area);
      this.merge(moving);
    }
    return { texture: this.merged, center: [this.middle[0], this.middle[2]], size: [width, width] };
  }

  private viewOf(first: Vec2, texels: Vec2): HeightView {
    const { area, texel, middle } = this;
    const corner: Vec2 = [area.minX + first[0] * texel, area.minZ + first[1] * texel];
    return {
      faces: 'cover',
      corner,
      texel,
      texels,
      base: middle[1] - HALF_HEIGHT,
      ceiling: middle[1] + HALF_HEIGHT,
    };
  }

  private drawStill(still: Surfaces, changed: Area): void {
    const { area, texel, gpu } = this;
    const within = {
      minX: Math.max(changed.minX - area.minX, 0),
      minZ: Math.max(changed.minZ - area.minZ, 0),
      maxX: Math.min(changed.maxX - area.minX, this.width - texel / 2),
      maxZ: Math.min(changed.maxZ - area.minZ, this.width - texel / 2),
    };
    const { first, count } = cellsOver(within, texel);
    if (Math.min(...count) < 1) return;
    const view = this.viewOf(first, count);
    const [minX, minZ] = view.corner;
    const drawn = { minX, minZ, maxX: minX + count[0] * texel, maxZ: minZ + count[1] * texel };
    const texture = still.within(drawn, NARROWEST_CELLS * texel)?.draw(view);
    const destination = { texture: this.still, origin: [...first] };
    if (texture) {
      gpu.submit((encoder) => encoder.copyTextureToTexture({ texture }, destination, [...count]));
    } else {
      const nothing = new Float32Array(count[0] * count[1]);
      gpu.device.queue.writeTexture(destination, nothing, { bytesPerRow: 4 * count[0] }, [...count]);
    }
  }

  private merge(moving: Surfaces): void {
    const { gpu, maps } = this;
    const view = this.viewOf([0, 0], [maps.side, maps.side]);
    const movers = moving.within(this.area, NARROWEST_MOVING_ROOF);
    if (movers) maps.draw(movers, view, 0);
    this.haveMoversChanged = false;
    const hasMovers = movers ? 1 : 0;
    gpu.device.queue.writeBuffer(this.bases, 0, Float32Array.of(view.base, view.base, hasMovers, 0));
    const bindings = {
      overheadBases: this.bases,
      stillTops: this.still,
      heightMaps: maps.texture,
      overheadTarget: this.merged,
    };
    gpu.compute((pass) => this.kernel.run(pass, bindings, maps.side, maps.side));
  }
}
