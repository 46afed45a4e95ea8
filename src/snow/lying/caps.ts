import { type Mat4d, mat4d } from 'wgpu-matrix';
import { length, smoothstep, type Vec2 } from '../../core/math.ts';
import { gapsTo, widened, widthOf } from './box.ts';
import { isInside } from './frustum.ts';
import { type Cells, cellsOver } from './grid.ts';
import type { Carrier, Surfaces, Viewer } from './host.ts';
import { ALWAYS_GROWN, finestCellOf } from './levels.ts';
import { BLOCK_SIDE, footingsIn, type Sheet } from './mesher.ts';
import type { Piece } from './surveyor.ts';

/** Cells along a cap's store, and along the carrier, which leaves empty ones around it. */
export const CAP_SIDE = 64;
const CELLS_ALONG = CAP_SIDE - 7;
export const CAP_FOOTINGS = footingsIn(CAP_SIDE);
/** The distances, in a carrier's own widths, between which its cap sinks into the coat. */
const FADING_WIDTHS = [20, 30] as const;
/** The cosines of the tilts from which a cap has wholly slid off, and up to which it all stays. */
const SLIDING = [0.6, 0.85] as const;

/** What a cap was surveyed as. */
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
  /** The share of its snow that each still has. */
  private readonly unspilt = new WeakMap<Carrier, number>();

  /** `survey` fills a piece of the `count` stores of footings that start at `storeStart`. */
  constructor(
    private readonly survey: (surfaces: Surfaces, piece: Piece) => void,
    private readonly count: number,
    private readonly storeStart: number,
  ) {}

  /** Those that look largest get caps, and the others have only their coats. */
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
      const widthsAway = (span || length(gapsTo(bounds, focus))) / widthOf(bounds);
      if (!(widthsAway < FADING_WIDTHS[1]) || this.unspilt.get(carrier) === 0) continue;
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
    const taken = Array.from(this.caps.values(), (cap) => cap.slot);
    const slot = held?.slot ?? Array.from({ length: this.count }).findIndex((_, at) => !taken.includes(at));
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

  private sheetOf(carrier: Carrier, cap: Cap, { focus, span }: Viewer, depth: number): Sheet {
    const { first, count } = cap.cells;
    const worldFromSheet = mat4d.multiply(Array.from(carrier.worldFromOwn), cap.ownFromSheet);
    const [upX = 0, upY = 1, upZ = 0] = mat4d.getAxis(worldFromSheet, 1);
    const staying = smoothstep(...SLIDING, upY / Math.hypot(upX, upY, upZ));
    const unspilt = Math.min(this.unspilt.get(carrier) ?? 1, staying);
    this.unspilt.set(carrier, unspilt);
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
      depth: depth * unspilt,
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
