import type { Frame } from '../../core/gpu/frame.ts';
import type { Gpu } from '../../core/gpu/gpu.ts';
import type { Bindings, Kernel } from '../../core/gpu/pipeline.ts';
import type { Area } from '../../core/window.ts';
import type { Box } from './box.ts';
import { CAP_FOOTINGS, Caps } from './caps.ts';
import type { Carrier, Snowiness, Surfaces, Viewer } from './host.ts';
import { LEVEL_FOOTINGS, Levels } from './levels.ts';
import { isVisiblyDeeper, Mesher, type Sheet } from './mesher.ts';
import type { FootingKernels, Piece, Surveyor } from './surveyor.ts';

/** Once only drifts are left, the cell size is chosen as for snow that is this share as deep as the tallest drift. */
const DETAIL_IN_DRIFTS = 0.3;

/** What the blanket lies on. */
export interface Support {
  still: Surfaces;
  /** A box around all of `still`. */
  bounds: Box;
  carriers: Iterable<Carrier>;
}

const areSame = (a: number[], b: number[]): boolean =>
  a.length === b.length && a.every((value, index) => value === b[index]);

/** Snow as geometry, on all surfaces that are broad enough to carry it. It is meshed for one view. */
export class Blanket {
  readonly mesher: Mesher;
  private readonly levels: Levels;
  private readonly caps: Caps;
  private levelSheets: Sheet[] = [];
  private capSheets: Sheet[] = [];
  /** Every number that the sheets of each kind depend on, kept to tell when they have changed. */
  private levelInputs: number[] = [];
  private capInputs: number[] = [];
  /** In metres. It follows the snow's depth in visible steps. */
  private depth = 0;
  private capSurveys = 0;

  constructor(
    gpu: Gpu,
    surveyor: Surveyor,
    kernels: { footings: FootingKernels; mesher: Kernel },
    { caps, vertices }: { caps: number; vertices: number },
  ) {
    const capacity = { footings: LEVEL_FOOTINGS + caps * CAP_FOOTINGS, vertices, copies: 1 };
    this.mesher = new Mesher(gpu, kernels.mesher, capacity);
    const { footings } = this.mesher;
    const surveyLevel = (surfaces: Surfaces, piece: Piece): void =>
      surveyor.findFootings(kernels.footings, surfaces, piece, footings);
    const surveyCap = (surfaces: Surfaces, piece: Piece): void => {
      surveyor.findFootings(kernels.footings, surfaces, piece, footings, true);
      this.capSurveys++;
    };
    this.levels = new Levels(surveyLevel, surveyor.longestPiece);
    this.caps = new Caps(surveyCap, caps, LEVEL_FOOTINGS);
  }

  spoil(area: Area): void {
    this.levels.spoil(area);
  }

  /** Surveys what is new or stale. Returns whether the mesh must be rebuilt by `raise`. */
  follow(
    { still, bounds, carriers }: Support,
    viewer: Viewer,
    { depth, drifted }: Snowiness,
    sourcesVersion: number,
  ): boolean {
    const { levels } = this;
    if (isVisiblyDeeper(depth, this.depth)) this.depth = depth;
    levels.follow(still, bounds, viewer, Math.max(this.depth, DETAIL_IN_DRIFTS * drifted));
    const view = [...viewer.focus, ...viewer.sides.flat()];
    const levelInputs = [this.depth, levels.version, sourcesVersion, ...view, ...Object.values(bounds)];
    const haveLevelsChanged = !areSame(levelInputs, this.levelInputs);
    if (haveLevelsChanged)
      this.levelSheets = levels.sheetsFor(bounds, viewer, { depth: this.depth, drifted });
    this.capSheets = this.caps.sheetsFor(depth > 0 ? carriers : [], viewer, this.depth);
    const poses = this.capSheets.flatMap(({ values }) =>
      Array.from(values.focusFromSheet as ArrayLike<number>),
    );
    const capInputs = [this.capSurveys, ...poses];
    const haveCapsChanged = !areSame(capInputs, this.capInputs);
    this.levelInputs = levelInputs;
    this.capInputs = capInputs;
    return haveLevelsChanged || haveCapsChanged;
  }

  /** Builds the mesh. `sources` bind the exposure, the tracks and the drifts. */
  raise(frame: Frame, sources: Bindings): void {
    this.mesher.raise(frame, [...this.capSheets, ...this.levelSheets], sources);
  }
}
