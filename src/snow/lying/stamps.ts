import SURFACES_LAYER from 'wgsl-const:lying/press/SURFACES';
import UNDERSIDES_LAYER from 'wgsl-const:lying/press/UNDERSIDES';
import stampsLayout from 'wgsl-struct:lying/press/Stamps';
import { Frame } from '../../core/gpu/frame.ts';
import type { Gpu } from '../../core/gpu/gpu.ts';
import type { Bindings } from '../../core/gpu/pipeline.ts';
import { type StructBuffer, uniforms } from '../../core/gpu/structs.ts';
import type { Vec2, Vec3 } from '../../core/math.ts';
import { TEXEL_METRES } from '../../core/place.ts';
import type { Area } from '../../core/window.ts';
import type { Traces } from '../tracks/traces.ts';
import { type Box, centerOf, emptyBox, include, widened, widthOf } from './box.ts';
import { cellsOver } from './grid.ts';
import { groupedBy, squareKeyOf } from './groups.ts';
import { type HeightMaps, heightsAround } from './height-maps.ts';
import type { HeightView, Snowiness, Surfaces } from './host.ts';

/** A resting object presses so many metres deeper than the snow, so it need not press again until that has filled. */
export const LASTING_DEPTH = 0.05;
/** In metres. Objects in one square of this side are drawn together. */
const GROUP_SIDE = 16;
/** In metres. A wider object is split into several stamps. */
const WIDEST_STAMP = 8;
/** An object that is wider than this, in metres, is scenery rather than something that treads. */
const WIDEST_PRESSER = 64;
/** In metres. A longer step is a jump, which leaves no track. */
const LONGEST_STEP = 6;

/** An object that presses the snow in this frame. */
export interface Stamp {
  bounds: Box;
  /** The metres in x and z that it has moved since the frame before; absent if it rests. */
  way?: Vec2;
}

/** What holds for all the stamps of a frame. */
interface StampFrame {
  snow: Snowiness;
  focus: Vec3;
  /** In seconds. */
  time: number;
}

function* partsOf(stamp: Stamp): Generator<Stamp> {
  const { bounds } = stamp;
  if (!(widthOf(bounds) <= WIDEST_PRESSER)) return;
  for (let minZ = bounds.minZ; minZ <= bounds.maxZ; minZ += WIDEST_STAMP) {
    for (let minX = bounds.minX; minX <= bounds.maxX; minX += WIDEST_STAMP) {
      const maxX = Math.min(minX + WIDEST_STAMP, bounds.maxX);
      const maxZ = Math.min(minZ + WIDEST_STAMP, bounds.maxZ);
      yield { ...stamp, bounds: { ...bounds, minX, minZ, maxX, maxZ } };
    }
  }
}

function groupsOf(stamps: Stamp[]): Iterable<Stamp[]> {
  const parts = stamps.flatMap((whole) => [...partsOf(whole)]);
  return groupedBy(parts, ({ bounds }) => {
    const [x, , z] = centerOf(bounds);
    return squareKeyOf(x, z, GROUP_SIDE);
  });
}

/** Presses the undersides of a host's objects into the tracks. */
export class Stamper {
  /** What wgsl/lying/press.wgsl needs beside the tracks. */
  readonly bindings: Bindings;
  private readonly uniforms: StructBuffer;

  constructor(
    private readonly gpu: Gpu,
    private readonly maps: HeightMaps,
    private readonly traces: Traces,
    /** Binds the pressed storeys of the tracks, and the drifts around the focus. */
    sources: Bindings,
  ) {
    this.uniforms = uniforms(gpu, stampsLayout);
    this.bindings = { stamps: this.uniforms.buffer, heightMaps: maps.texture, ...sources };
  }

  /** `pressers` draws the objects, and `ground` what they stand on. */
  press(stamps: Stamp[], pressers: Surfaces, ground: Surfaces, { snow, focus, time }: StampFrame): void {
    const depth = snow.depth + snow.drifted;
    for (const group of groupsOf(stamps)) {
      const bounds = group.reduce((all, stamp) => include(all, stamp.bounds), emptyBox());
      const area = widened(bounds, TEXEL_METRES);
      const below = ground.within(area, 0);
      const above = pressers.within(area, 0);
      if (!below || !above) continue;
      const touching = group.filter((stamp) => stamp.bounds.minY < below.bounds.maxY + depth);
      if (touching.length === 0) continue;
      const view = this.prepareView(area, include({ ...bounds }, below.bounds), snow, focus);
      // An object may be sunk into the ground up to its top.
      const clearance = Math.max(
        ...touching.map((stamp) => stamp.bounds.maxY - stamp.bounds.minY),
        TEXEL_METRES,
      );
      this.maps.draw(above, view, UNDERSIDES_LAYER);
      this.maps.draw(below, { ...view, faces: 'under', clearance }, SURFACES_LAYER);
      for (const stamp of touching) this.queue(stamp, depth);
      this.gpu.submit((encoder) => this.traces.advance(new Frame(encoder, 0, time), this.bindings));
    }
  }

  /** Returns the view of the undersides in an area, and tells the shader where that lies. */
  private prepareView(area: Area, heights: Box, { depth, drifted }: Snowiness, focus: Vec3): HeightView {
    const { first, count } = cellsOver(area, TEXEL_METRES);
    const view: HeightView = {
      faces: 'underside',
      corner: [(first[0] - 0.5) * TEXEL_METRES, (first[1] - 0.5) * TEXEL_METRES],
      texel: TEXEL_METRES,
      texels: [count[0] + 1, count[1] + 1],
      ...heightsAround(heights),
    };
    const fromFocus = [first[0] * TEXEL_METRES - focus[0], first[1] * TEXEL_METRES - focus[2]];
    this.uniforms.write({
      firstTexel: first,
      texels: view.texels,
      base: view.base,
      snowDepth: depth,
      forDrifts: drifted,
      fromFocus,
    });
    return view;
  }

  private queue({ bounds, way }: Stamp, depth: number): void {
    const [x, , z] = centerOf(bounds);
    const [alongX, alongZ] = way && Math.hypot(...way) < LONGEST_STEP ? way : [0, 0];
    this.traces.press({
      from: [x - alongX, z - alongZ],
      to: [x, z],
      radius: Math.hypot(bounds.maxX - x, bounds.maxZ - z) + TEXEL_METRES,
      depth: way ? depth : depth + LASTING_DEPTH,
      roundness: 0,
      isStamp: true,
    });
  }
}
