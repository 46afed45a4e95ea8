import { mat4d } from 'wgpu-matrix';
import { axesOf, type Placement } from '../../core/geometry.ts';
import { backlogOf, type Deferred } from '../../core/gpu/deferred.ts';
import { Frame } from '../../core/gpu/frame.ts';
import { briefly, type Gpu } from '../../core/gpu/gpu.ts';
import type { OpaquePass } from '../../core/gpu/opaque.ts';
import type { Bindings, RenderPipeline } from '../../core/gpu/pipeline.ts';
import type { Vec3 } from '../../core/math.ts';
import type { Terrain } from '../../core/terrain.ts';
import type { Box } from '../../snow/lying/box.ts';
import { CAP_FOOTINGS, CAP_SIDE, Caps } from '../../snow/lying/caps.ts';
import { HeightMaps } from '../../snow/lying/height-maps.ts';
import type { Carrier, Surfaces, Viewer } from '../../snow/lying/host.ts';
import { blankSources, compileMesher, isVisiblyDeeper, Mesher } from '../../snow/lying/mesher.ts';
import {
  compileFootings,
  type FootingKernels,
  type Piece,
  Surveyor,
  TEXELS_PER_CELL,
} from '../../snow/lying/surveyor.ts';
import { BlanketDrawer } from './blanket-drawer.ts';
import { compileHeights, HeightDrawer, type SnowyShape } from './height-drawer.ts';

const AT_ORIGIN: Placement = { axes: axesOf([1, 0, 0]), position: [0, 0, 0] };
/** A viewer that culls nothing: the blanket is made whole, in the prop's own axes, and all copies share it. */
const ALL_OF_IT: Viewer = { focus: [0, 0, 0], sides: [], span: 1, focalPixels: 0 };
/** A prop covers under half of a square grid, but has a second vertex along every edge. */
const MOST_VERTICES = 1.25 * CAP_SIDE ** 2;

/** A small, rigid thing in one of our scenes. */
export interface SnowyProp {
  shapes: SnowyShape[];
  /** In its own axes. */
  bounds: Box;
  /** How many of it there are. */
  copies: number;
  /** The most metres of snow that stay on it. */
  deepest: number;
  /** Only where a vertex's `snow` is at least this does it carry a blanket. */
  leastSnow?: number;
}

interface Parts {
  footings: FootingKernels;
  heights: RenderPipeline;
  mesher: Mesher;
}

/**
 * The blanket on a prop. The first picture does not wait for it, and shows only the snow painted on the
 * prop's vertices.
 */
export class PropSnow {
  private readonly parts: Deferred<Parts>;
  private readonly drawer: BlanketDrawer;
  private readonly sources: Bindings;
  private readonly caps = new Caps((surfaces, piece) => this.survey(surfaces, piece), 1, 0);
  private readonly carrier: Carrier;
  /** Set only during a survey. */
  private heights: HeightDrawer | undefined;
  /** The metres of snow for which the blanket was last made. */
  private depth = 0;

  constructor(
    private readonly gpu: Gpu,
    private readonly terrain: Terrain,
    private readonly prop: SnowyProp,
  ) {
    const { shapes, bounds, copies, leastSnow } = prop;
    this.drawer = new BlanketDrawer(gpu, copies);
    this.sources = blankSources(gpu);
    this.parts = backlogOf(gpu).extra(async () => {
      const isTextured = shapes.every(({ albedo }) => albedo);
      const [footings, heights, kernel] = await Promise.all([
        compileFootings(gpu),
        compileHeights(gpu, isTextured),
        compileMesher(gpu),
      ]);
      const mesher = new Mesher(gpu, kernel, { footings: CAP_FOOTINGS, vertices: MOST_VERTICES, copies });
      return { footings, heights, mesher };
    });
    const mapped = { groups: [{ shapes, placement: AT_ORIGIN }], leastSnow };
    this.carrier = {
      version: 0,
      worldFromOwn: mat4d.identity(),
      bounds,
      toHome: [0, 0, 0],
      select: () => ({ bounds, draw: (view) => (this.heights as HeightDrawer).draw(mapped, view) }),
    };
  }

  /** Call at most once a frame, with a placement for each copy. */
  draw(opaque: OpaquePass, placements: Placement[], eye: Vec3, lighting: Bindings): void {
    const mesher = this.parts.value?.mesher;
    const [x, , z] = placements[0]?.position ?? [0, 0, 0];
    const depth = Math.min(this.terrain.depthAt(x, z), this.prop.deepest);
    if (!mesher || depth === 0 || placements.length === 0) return;
    if (isVisiblyDeeper(depth, this.depth)) {
      const sheets = this.caps.sheetsFor([this.carrier], ALL_OF_IT, depth);
      this.gpu.submit((encoder) => mesher.raise(new Frame(encoder, 0, 0), sheets, this.sources));
      this.depth = depth;
    }
    this.drawer.draw(opaque, mesher.mesh, placements, eye, lighting);
  }

  /** It is surveyed so seldom that the maps are not kept. */
  private survey(surfaces: Surfaces, piece: Piece): void {
    const { gpu } = this;
    const { footings, heights, mesher } = this.parts.required;
    briefly(gpu, () => {
      const maps = new HeightMaps(gpu, CAP_SIDE * TEXELS_PER_CELL);
      this.heights = new HeightDrawer(gpu, heights, maps);
      new Surveyor(gpu, maps).findFootings(footings, surfaces, piece, mesher.footings, true);
      this.heights = undefined;
    });
  }
}
