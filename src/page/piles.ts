import pileShader from 'wgsl:page/pile';
import settleShader from 'wgsl:page/settle';
import tumbleShader from 'wgsl:page/tumble';
import flakeLayout from 'wgsl-struct:page/flake/PageFlake';
import ledgeLayout from 'wgsl-struct:page/ledge/Ledge';
import shedLayout from 'wgsl-struct:page/shed/Shed';
import type { ComputePass } from '../core/gpu/compute-pass.ts';
import type { Frame } from '../core/gpu/frame.ts';
import type { Gpu } from '../core/gpu/gpu.ts';
import { type Bindings, compileKernels, type Kernel, Painter } from '../core/gpu/pipeline.ts';
import { StructBuffer } from '../core/gpu/structs.ts';
import { clamp } from '../core/math.ts';
import type { AirStep } from './air.ts';
import { type Ledge, MOST_LEDGES } from './ledges.ts';
import { fitCanvas, type Scenery } from './renderer.ts';
import type { Sheets } from './sheets.ts';

export const CRUMBS = 2048;
/** Piles that are remembered. Past that, the one seen longest ago is laid afresh when it returns. */
const SLOTS = 256;
/** As in wgsl/page/ledge.wgsl. */
const MOST_COLUMNS = 256;
const COLUMN_PIXELS = 3;
/** Pixels of depth a second, whatever the count, unless a flake would have to bring more than the largest deposit. */
const GROWTH = 0.9;
const LARGEST_DEPOSIT = 90;
/** The share of flakes that land on a ledge in their way, times their pixels a second: see wgsl/page/advance.wgsl. */
const LANDING_PACE = 18;
/** A pile that nothing stirs is drawn in one frame of so many. */
const CALM_FRAMES = 4;

interface Pile {
  slot: number;
  columns: number;
  /** How much had fallen when it was last in sight. */
  seenAt: number;
}

/** The snow on a page's ledges, and the crumbs that fall from it. */
export class Piles {
  readonly bindings: Bindings & { crumbs: GPUBuffer };
  private readonly ledges: StructBuffer;
  /** Those seen longest ago come first. */
  private readonly piles = new Map<Element, Pile>();
  /** The depth that has fallen so far, and what it was when each element appeared. */
  private fallen = 0;
  private readonly since = new WeakMap<Element, number>();
  private matched: Set<Element> | undefined;
  private frames = 0;

  private constructor(
    gpu: Gpu,
    private readonly sheets: Sheets,
    private readonly kernels: Record<'settle' | 'tumble', Kernel>,
    private readonly painter: Painter,
  ) {
    const perColumn = (label: string): GPUBuffer => gpu.buffer(label, SLOTS * MOST_COLUMNS * 4);
    this.ledges = new StructBuffer(gpu, ledgeLayout, MOST_LEDGES);
    this.bindings = {
      ledges: this.ledges.buffer,
      depths: perColumn('Piles.depths'),
      fallen: perColumn('Piles.fallen'),
      crumbs: gpu.buffer('Piles.crumbs', CRUMBS * flakeLayout.size),
      claims: gpu.buffer('Piles.claims', CRUMBS * 4),
      sheds: gpu.buffer('Piles.sheds', 2 * MOST_LEDGES * MOST_COLUMNS * shedLayout.size),
    };
  }

  static async create(gpu: Gpu, sheets: Sheets): Promise<Piles> {
    const [kernels, painter] = await Promise.all([
      compileKernels(gpu, { settle: settleShader, tumble: tumbleShader }),
      Painter.compile(gpu, pileShader, { targets: [{ format: sheets.format }] }),
    ]);
    return new Piles(gpu, sheets, kernels, painter);
  }

  /** Tells the GPU of the ledges. Returns the square pixels of snow that a landing flake brings. */
  survey({ dt, count, field, drift }: AirStep, { ledges, matched }: Scenery): number {
    if (matched !== this.matched) {
      for (const element of matched) if (!this.since.has(element)) this.since.set(element, this.fallen);
      for (const element of this.piles.keys()) if (!matched.has(element)) this.piles.delete(element);
      this.matched = matched;
    }
    const landings = (count / (field[0] * field[1])) * LANDING_PACE;
    const deposit = Math.min(GROWTH / landings, LARGEST_DEPOSIT);
    const before = this.fallen;
    this.fallen += landings * deposit * Math.max(drift[1], 0) * dt;
    for (const [index, ledge] of ledges.entries()) {
      const kept = Number(this.piles.has(ledge.element));
      const { slot, columns, seenAt } = this.pileOn(ledge);
      this.piles.delete(ledge.element);
      this.piles.set(ledge.element, { slot, columns, seenAt: this.fallen });
      this.ledges.set(index, { ...ledge.shape, slot, columns, kept, missed: before - seenAt });
    }
    this.ledges.upload(0, ledges.length);
    return deposit;
  }

  advance(pass: ComputePass, bindings: Bindings, { ledges, matched }: Scenery): void {
    this.kernels.settle.run(pass, bindings, MOST_COLUMNS, ledges.length);
    if (matched.size > 0) this.kernels.tumble.run(pass, bindings, CRUMBS);
  }

  draw(frame: Frame, bindings: Bindings, { dt, stir, pixelRatio }: AirStep, ledges: Ledge[]): void {
    const calm = dt > 0 && Math.hypot(...stir) < 1;
    this.frames++;
    for (const [index, { canvas, size }] of ledges.entries()) {
      const blank = fitCanvas(canvas, size, pixelRatio) || !this.sheets.knows(canvas);
      if (calm && !blank && (this.frames + index) % CALM_FRAMES > 0) continue;
      frame.render('pile', this.sheets.next(canvas), (pass) => {
        this.painter.use(pass, bindings);
        pass.draw(3, 1, 0, index);
      });
    }
  }

  private pileOn({ element, shape }: Ledge): Pile {
    const known = this.piles.get(element);
    if (known) return known;
    const [oldest] = this.piles.keys();
    if (oldest && this.piles.size === SLOTS) this.piles.delete(oldest);
    const taken = new Set([...this.piles.values()].map((pile) => pile.slot));
    let slot = 0;
    while (taken.has(slot)) slot++;
    const columns = clamp(Math.round(shape.width / COLUMN_PIXELS), 8, MOST_COLUMNS);
    return { slot, columns, seenAt: this.since.get(element) ?? this.fallen };
  }
}
