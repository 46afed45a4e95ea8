import shader from 'wgsl:lying/probe';
import LOOKING_REACH from 'wgsl-const:lying/probe/LOOKING_REACH';
import probingLayout from 'wgsl-struct:lying/probe/Probing';
import type { Gpu } from '../../core/gpu/gpu.ts';
import { type Bindings, Kernel } from '../../core/gpu/pipeline.ts';
import { readBuffer } from '../../core/gpu/readback.ts';
import { type StructBuffer, uniforms } from '../../core/gpu/structs.ts';
import type { Vec2, Vec3 } from '../../core/math.ts';
import { TEXEL_METRES } from '../../core/place.ts';
import type { GroundReading } from '../../core/readings.ts';
import type { Area } from '../../core/window.ts';
import { emptyBox, include, widened, widthOf } from './box.ts';
import type { Exposure } from './exposure.ts';
import { groupedBy, squareKeyOf } from './groups.ts';
import { type HeightMaps, heightsAround } from './height-maps.ts';
import type { HeightView, Surfaces } from './host.ts';
import { finestCellOf } from './levels.ts';

/** In metres. Points in one square of this side are measured together. */
const GROUP_SIDE = 10;
/** In metres. Groups in one square of this side are measured in a row, so that drifts are built once for them. */
export const DISTRICT_SIDE = 50;
/** In metres: a surface this little above a point counts as at it. */
const TOLERANCE = 0.002;

/** A place to measure at, and the height that the surface may have at most. */
interface Point {
  index: number;
  x: number;
  z: number;
  ceiling: number;
}

/** What is measured. */
export interface Probed {
  /** All that snow lies on. */
  surfaces: Surfaces;
  /** The part of that which keeps snow off what is under it. */
  sheltering: Surfaces;
  /** In metres, in the open. */
  depth: number;
  /** Builds the drifts around a place, which is then their focus. */
  driftAround(focus: Vec3): void;
}

export const compileProbe = (gpu: Gpu): Promise<Kernel> => Kernel.compile(gpu, shader);

const areaAround = (points: Point[]): Area =>
  points.reduce(
    (all, { x, z }) => include(all, { minX: x, minY: 0, minZ: z, maxX: x, maxY: 0, maxZ: z }),
    emptyBox(),
  );

/** Measures surfaces and their snow. It runs its own surveys, so a reading does not depend on the camera. */
export class Probe {
  private readonly uniforms: StructBuffer;

  /** It overwrites `exposure`, which must not be shared. `tracks` binds the traces, their storeys and the drifts. */
  constructor(
    private readonly gpu: Gpu,
    private readonly kernel: Kernel,
    private readonly maps: HeightMaps,
    private readonly exposure: Exposure,
    private readonly tracks: Bindings,
  ) {
    this.uniforms = uniforms(gpu, probingLayout);
  }

  /** Every measurement is submitted before the first await, so the reading is of one instant. */
  async read(places: readonly (Vec2 | Vec3)[], probed: Probed): Promise<GroundReading> {
    const reading = {
      terrain: new Float32Array(places.length).fill(Number.NaN),
      snow: new Float32Array(places.length),
    };
    const points = places.map((place, index) =>
      place.length === 2
        ? { index, x: place[0], z: place[1], ceiling: Infinity }
        : { index, x: place[0], z: place[2], ceiling: place[1] + TOLERANCE },
    );
    const copies: Promise<void>[] = [];
    const districts = [...groupedBy(points, ({ x, z }) => squareKeyOf(x, z, DISTRICT_SIDE))];
    for (const near of groupedBy(districts.flat(), ({ x, z }) => squareKeyOf(x, z, GROUP_SIDE))) {
      const area = areaAround(near);
      const focusTexel: Vec2 = [Math.round(area.minX / TEXEL_METRES), Math.round(area.minZ / TEXEL_METRES)];
      const focus: Vec3 = [focusTexel[0] * TEXEL_METRES, 0, focusTexel[1] * TEXEL_METRES];
      this.exposure.cover(probed.sheltering, area, focus);
      probed.driftAround(focus);
      for (const sameCeiling of groupedBy(near, ({ ceiling }) => ceiling)) {
        copies.push(this.measure(sameCeiling, focusTexel, probed, reading));
      }
    }
    await Promise.all(copies);
    return reading;
  }

  private async measure(
    points: Point[],
    focusTexel: Vec2,
    probed: Probed,
    reading: GroundReading,
  ): Promise<void> {
    const { gpu, maps } = this;
    const { depth } = probed;
    // Snow is thinned only on what is less than twice as wide as it is deep.
    const area = widened(areaAround(points), Math.min(2 * depth + TEXEL_METRES, LOOKING_REACH));
    const selection = probed.surfaces.within(area, 0);
    if (!selection) return;
    const { base, ceiling: top } = heightsAround(selection.bounds);
    const ceiling = Math.min(top, points[0]?.ceiling ?? Infinity);
    if (ceiling <= base) return;
    const texel = Math.max(widthOf(area) / maps.side, finestCellOf(depth) / 8);
    const texelsOver = (metres: number): number => Math.min(Math.ceil(metres / texel), maps.side);
    const texels: Vec2 = [texelsOver(area.maxX - area.minX), texelsOver(area.maxZ - area.minZ)];
    const view: HeightView = { faces: 'steep', corner: [area.minX, area.minZ], texel, texels, base, ceiling };
    maps.draw(selection, view, 0);

    const fromFocus = (x: number, z: number): Vec2 => [
      x - focusTexel[0] * TEXEL_METRES,
      z - focusTexel[1] * TEXEL_METRES,
    ];
    this.uniforms.write({ focusTexel, corner: fromFocus(...view.corner), texel, base, depth, texels });
    const probes = gpu.bufferOf(
      'Probe.points',
      Float32Array.from(points.flatMap(({ x, z }) => fromFocus(x, z))),
    );
    const own = { probes, probing: this.uniforms.buffer, heightMaps: maps.texture };
    gpu.compute((pass) =>
      this.kernel.run(pass, { ...this.tracks, ...this.exposure.bindings, ...own }, points.length),
    );
    const copied = readBuffer(gpu, probes, (bytes) => {
      const found = new Float32Array(bytes);
      for (const [at, { index }] of points.entries()) {
        // A height of 0 means that there is no surface.
        reading.terrain[index] = base + (found[2 * at] || Number.NaN);
        reading.snow[index] = found[2 * at + 1] ?? 0;
      }
    });
    gpu.release(probes);
    await copied;
  }
}
