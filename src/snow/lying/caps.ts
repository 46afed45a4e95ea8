import { type Mat4d, mat4d } from 'wgpu-matrix';
import { length, smoothstep, type Vec2 } from '../../core/math.ts';
import { gapsTo, widened, widthOf } from './box.ts';
import { isInside } from './frustum.ts';
import { type Cells, cellsOver } from './grid.ts';
import type { Carrier, Surfaces, Viewer } from './host.ts';
import { ALWAYS_GROWN, finestCellOf } from './levels.ts';
import { BLOCK_SIDE, footingsIn, type Sheet } from './mesher.ts';
import type { Piece } from './surveyor.ts';

/** Cells along a cap's store. */
export const CAP_SIDE = 64;
/** Cells along the carrier itself. The rest of the store is an empty margin, in which its edges are found. */
const CELLS_ALONG = CAP_SIDE - 7;
export const CAP_FOOTINGS = footingsIn(CAP_SIDE);
/** The distances, in a carrier's own widths, between which its cap sinks into the coat. */
const FADING_WIDTHS = [20, 30] as const;
/** Cosines of a carrier's tilt: below the first its cap has slid off, and above the second it all stays. */
const SLIDING = [0.6, 0.85] as const;

/** The survey of one carrier. */
interface Cap {
  slot: number;
  version: number;
  cellSize: number;
  cells: Cells;
  ownFromSheet: Mat4d;
  width: number;
}

/** `finest` is the finest cell of the blanket on the ground. */
const cellSizeOf = (width: number, finest: number): number => Math.max(width / CELLS_ALONG, finest / 2);

/** The blanket on things that move: a small grid for each, which is surveyed once and then goes where they go. */
export class Caps {
  private readonly caps = new Map<Carrier, Cap>();
  /** The share of its snow that each carrier has not lost by tilting. It never grows again. */
  private readonly keptShares = new WeakMap<Carrier, number>();

  /** `survey` fills a piece of the `count` stores of footings that start at `storeStart`. */
  constructor(
    private readonly survey: (surfaces: Surfaces, piece: Piece) => void,
    private readonly count: number,
    private readonly storeStart: number,
  ) {}

  /** The carriers that look largest get caps, and the others have only their coats. */
  sheetsFor(carriers: Iterable<Carrier>, viewer: Viewer, depth: number): Sheet[] {
    const chosen = this.choose(carriers, viewer, depth);
    for (const carrier of this.caps.keys()) {
      if (!chosen.includes(carrier)) this.caps.delete(carrier);
    }
    return chosen.flatMap((carrier) => {
      const cap = this.capOf(carrier, finestCellOf(depth));
      return cap ? [this.sheetOf(carrier, cap, viewer, depth)] : [];
    });
  }

  private choose(carriers: Iterable<Carrier>, { focus, span, sides }: Viewer, depth: number): Carrier[] {
    const candidates: { carrier: Carrier; widthsAway: number }[] = [];
    for (const carrier of carriers) {
      const { bounds } = carrier;
      // In an orthographic view, size in the picture depends on the span and not on the distance.
      const distance = span || length(gapsTo(bounds, focus));
      const widthsAway = distance / widthOf(bounds);
      const isNear = widthsAway < FADING_WIDTHS[1];
      if (!isNear || this.keptShares.get(carrier) === 0) continue;
      if (isInside(sides, { ...bounds, maxY: bounds.maxY + depth })) candidates.push({ carrier, widthsAway });
    }
    candidates.sort((a, b) => a.widthsAway - b.widthsAway);
    return candidates.slice(0, this.count).map(({ carrier }) => carrier);
  }

  private capOf(carrier: Carrier, finest: number): Cap | undefined {
    const held = this.caps.get(carrier);
    if (held?.version === carrier.version && held.cellSize === cellSizeOf(held.width, finest)) return held;
    const selection = carrier.select();
    if (!selection) return undefined;
    const slot = held?.slot ?? this.freeSlot();
    const width = widthOf(selection.bounds);
    const cellSize = cellSizeOf(width, finest);
    const cells = cellsOver(widened(selection.bounds, 2 * cellSize), cellSize);
    const worldFromSheet = mat4d.translation([cells.first[0] * cellSize, 0, cells.first[1] * cellSize]);
    const ownFromSheet = mat4d.multiply(mat4d.inverse(Array.from(carrier.worldFromOwn)), worldFromSheet);
    const kept: Cells = { first: cells.first, count: [CAP_SIDE, CAP_SIDE] };
    this.survey({ within: () => selection }, { kept, cellSize, ...this.storeOf(slot) });
    const cap = { slot, version: carrier.version, cellSize, cells, ownFromSheet, width };
    this.caps.set(carrier, cap);
    return cap;
  }

  private freeSlot(): number {
    const taken = Array.from(this.caps.values(), (cap) => cap.slot);
    return Array.from({ length: this.count }).findIndex((_, slot) => !taken.includes(slot));
  }

  private sheetOf(carrier: Carrier, cap: Cap, { focus, span }: Viewer, depth: number): Sheet {
    const { first, count } = cap.cells;
    const worldFromSheet = mat4d.multiply(Array.from(carrier.worldFromOwn), cap.ownFromSheet);
    const [upX = 0, upY = 1, upZ = 0] = mat4d.getAxis(worldFromSheet, 1);
    const staying = smoothstep(...SLIDING, upY / Math.hypot(upX, upY, upZ));
    const keptShare = Math.min(this.keptShares.get(carrier) ?? 1, staying);
    this.keptShares.set(carrier, keptShare);
    const blocks: Vec2[] = [];
    for (let z = 0; z < count[1]; z += BLOCK_SIDE) {
      for (let x = 0; x < count[0]; x += BLOCK_SIDE) blocks.push([first[0] + x, first[1] + z]);
    }
    const values = {
      focusFromSheet: mat4d.multiply(mat4d.translation([-focus[0], -focus[1], -focus[2]]), worldFromSheet),
      firstCell: first,
      ...this.storeOf(cap.slot),
      toHome: carrier.toHome,
      cellSize: cap.cellSize,
      growing: ALWAYS_GROWN,
      fading: FADING_WIDTHS.map((widths) => widths * cap.width + span),
      depth: depth * keptShare,
      focusHeight: focus[1],
      fadesWithHeight: Number(span === 0),
      takesTracks: 0,
    };
    return { values, blocks };
  }

  private storeOf(slot: number): Pick<Piece, 'storeSide' | 'storeStart'> {
    return { storeSide: CAP_SIDE, storeStart: this.storeStart + slot * CAP_FOOTINGS };
  }
}
