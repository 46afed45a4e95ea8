import shader from 'wgsl:lying/bake_tracks';
import FAR_LEVEL from 'wgsl-const:lying/track_map/FAR_LEVEL';
import blockLayout from 'wgsl-struct:lying/bake_tracks/MapBlock';
import windowsLayout from 'wgsl-struct:lying/track_map/TrackWindows';
import type { Frame } from '../../core/gpu/frame.ts';
import type { Gpu } from '../../core/gpu/gpu.ts';
import { type Bindings, Kernel } from '../../core/gpu/pipeline.ts';
import { StructBuffer, type StructValues, uniforms } from '../../core/gpu/structs.ts';
import { type Vec3, wrap } from '../../core/math.ts';
import { TEXEL_METRES } from '../../core/place.ts';
import { type Area, BlockWindow } from '../../core/window.ts';
import { TILE_SIDE } from '../tracks/tiles.ts';
import { type Traces, VISIBLE_REFILL } from '../tracks/traces.ts';

/** Blocks of `TILE_SIDE` texels along a map. */
const BLOCKS = 20;
export const TRACK_MAP_SIDE = BLOCKS * TILE_SIDE;
/** The sides of the near map's texels and of the far one's, in metres. */
const TEXELS = [TEXEL_METRES, 2 ** FAR_LEVEL * TEXEL_METRES] as const;
/** Blocks at a map's rim that are not read: it slides by whole blocks, so the focus may be half of one off its middle. */
const RIM_BLOCKS = 0.6;

/** The metres around the focus that a map with such texels covers. */
const reachOf = (texel: number): number => (BLOCKS / 2 - RIM_BLOCKS) * TILE_SIDE * texel;

export const compileTrackMaps = (gpu: Gpu): Promise<Kernel> => Kernel.compile(gpu, shader);

/** The tracks around the focus as two wrapping maps, which any engine can filter. */
export class TrackMaps {
  readonly bindings: { trackWindows: GPUBuffer; trackMaps: GPUTexture; tiling: GPUSampler };
  /** `windows` of `TrackWindows` in wgsl/lying/track_map.wgsl. */
  windows: number[] = Array(4 * TEXELS.length).fill(0);
  private readonly maps = TEXELS.map((texel) => ({
    texel,
    window: new BlockWindow(BLOCKS, TILE_SIDE * texel),
  }));
  private readonly uniforms: StructBuffer;
  private readonly blocks: StructBuffer;
  /** The metres of refill that the maps show. */
  private refilled = 0;
  private hasTracks = false;

  constructor(
    gpu: Gpu,
    private readonly kernel: Kernel,
    private readonly traces: Traces,
    private readonly pressedStoreys: GPUBuffer,
  ) {
    this.uniforms = uniforms(gpu, windowsLayout);
    this.blocks = new StructBuffer(gpu, blockLayout, TEXELS.length * BLOCKS ** 2);
    const trackMaps = gpu.texture('TrackMaps.maps', {
      size: [TRACK_MAP_SIDE, TRACK_MAP_SIDE, TEXELS.length],
      format: 'rgba8snorm',
      usage: GPUTextureUsage.TEXTURE_BINDING | GPUTextureUsage.STORAGE_BINDING,
    });
    this.bindings = { trackWindows: this.uniforms.buffer, trackMaps, tiling: gpu.linearSampler('repeat') };
    traces.onChange = (area) => this.spoil(area);
  }

  /** Whether `bake` has anything to do. */
  get isStale(): boolean {
    return this.hasTracks && this.maps.some(({ window }) => window.isStale);
  }

  follow([x, y, z]: Vec3): void {
    const { traces } = this;
    for (const { window } of this.maps) window.centerOn(x, z);
    if (traces.refilled - this.refilled >= VISIBLE_REFILL) {
      for (const area of traces.areasAlive(x, z, reachOf(TEXELS[1]), this.refilled)) this.spoil(area);
      this.refilled = traces.refilled;
    }
    this.windows = TEXELS.flatMap((texel) => {
      // Near texels are centred on whole multiples of their side. A far texel is the mean of four near ones, whose
      // middle is one near texel farther on.
      const shift = texel > TEXEL_METRES ? TEXEL_METRES : 0;
      const uvOf = (metres: number): number =>
        wrap((metres - shift) / texel + 0.5, TRACK_MAP_SIDE) / TRACK_MAP_SIDE;
      return [uvOf(x), uvOf(z), 1 / (TRACK_MAP_SIDE * texel), reachOf(texel)];
    });
    this.uniforms.write({ windows: this.windows, focusHeight: y });
  }

  bake(frame: Frame): void {
    if (!this.isStale) return;
    const blocks: StructValues[] = [];
    for (const [map, { window }] of this.maps.entries()) {
      window.drain((x, z) => {
        const inMap = [wrap(x, BLOCKS) * TILE_SIDE, wrap(z, BLOCKS) * TILE_SIDE];
        blocks.push({ firstTexel: [x * TILE_SIDE, z * TILE_SIDE], inMap, map });
      });
    }
    this.blocks.writeAll(blocks);
    const bindings: Bindings = {
      ...this.traces.bindings,
      pressedStoreys: this.pressedStoreys,
      mapBlocks: this.blocks.buffer,
      trackTarget: this.bindings.trackMaps,
    };
    frame.compute('tracks', (pass) => this.kernel.run(pass, bindings, TILE_SIDE ** 2, blocks.length));
  }

  private spoil(area: Area): void {
    for (const { window, texel } of this.maps) {
      // Until the first track the maps are blank, which is right wherever they have slid to.
      if (!this.hasTracks) window.drain(() => {});
      window.spoil(area, 2 * texel);
    }
    this.hasTracks = true;
  }
}
