import shader from 'wgsl:lying/probe';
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
import { type HeightMaps, heightsAround } from './height-maps.ts';
import type { HeightView, Surfaces } from './host.ts';
import { finestCellOf } from './levels.ts';

/** In metres. Points in one square of this side are measured together. */
const GROUP_SIDE = 10;
/** Those in one square of this side follow one another, so that they can share their drifts. */
export const DISTRICT_SIDE = 50;
/** As `LOOKING_REACH` in wgsl/lying/probe.wgsl. */
const WIDEST_LOOK = 0.6;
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
  /** All that wears snow, and what of that gives shelter. */
  surfaces: Surfaces;
  sheltering: Surfaces;
  /** In metres, in the open. */
  depth: number;
  /** Builds the drifts around a place, which is then their focus. */
  driftAround(focus: Vec3): void;
}

export const compileProbe = (gpu: Gpu): Promise<Kernel> => Kernel.compile(gpu, shader);

const squareOf = ({ x, z }: Point, side: number): string =>
  String([Math.round(x / side) + 0, Math.round(z / side) + 0]);

function groupedBy(points: Point[], keyOf: (point: Point) => string | number): Iterable<Point[]> {
  const groups = new Map<string | number, Point[]>();
  for (const point of points) {
    if (!groups.get(keyOf(point))?.push(point)) groups.set(keyOf(point), [point]);
  }
  return groups.values();
}

const areaAround = (points: Point[]): Area =>
  points.reduce(
    (all, { x, z }) => include(all, { minX: x, minY: 0, minZ: z, maxX: x, maxY: 0, maxZ: z }),
    emptyBox(),
  );

/** Measures surfaces and their snow. It surveys them anew, so a reading owes nothing to the camera. */
export class Probe {
  private readonly uniforms: StructBuffer;

  /** `exposure` is its own to overwrite. `tracks` binds the traces, their storeys and the drifts. */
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
    const districts = [...groupedBy(points, (point) => squareOf(point, DISTRICT_SIDE))];
    for (const near of groupedBy(districts.flat(), (point) => squareOf(point, GROUP_SIDE))) {
      const area = areaAround(near);
      const focusTexel: Vec2 = [Math.round(area.minX / TEXEL_METRES), Math.round(area.minZ / TEXEL_METRES)];
      const focus: Vec3 = [focusTexel[0] * TEXEL_METRES, 0, focusTexel[1] * TEXEL_METRES];
      this.exposure.cover(probed.sheltering, area, focus);
      probed.driftAround(focus);
      for (const level of groupedBy(near, ({ ceiling }) => ceiling))
        copies.push(this.measure(level, focusTexel, probed, reading));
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
    const area = widened(areaAround(points), Math.min(2 * depth + TEXEL_METRES, WIDEST_LOOK));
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
        reading.terrain[index] = base + (found[2 * at] || Number.NaN);
        reading.snow[index] = found[2 * at + 1] ?? 0;
      }
    });
    gpu.release(probes);
    await copied;
  }
}
