// The snow that lies on a page's elements. It is the same with WebGPU and without, and loads only if it is asked for.
import type { Vec2 } from '../../core/math.ts';
import type { AirStep } from '../air.ts';
import type { Rgba } from '../colors.ts';
import type { Mount } from '../mount.ts';
import { MOST_LEDGES, type Scenery } from '../renderer.ts';
import { transformPoint } from '../surroundings.ts';
import { Crumbs } from './crumbs.ts';
import { Floaters } from './floaters.ts';
import { Perch } from './perch.ts';
import type { Shed } from './pile.ts';
import { ledgeOf } from './strip.ts';

/** Pixels of depth a second, at full snowfall. */
const GROWTH = 0.9;
/** One flake for this many square pixels counts as full snowfall. Fewer bring less. */
const AREA_PER_FLAKE = 1800;
/** The velocity of crumbs that break off an end, in pixels a second. */
const BREAKING_OUTWARD = 38;
const BREAKING_DOWNWARD = 5;
/** Brushed crumbs are flung up at this many pixels a second, and take this share of the pointer's wind. */
const FLUNG = 50;
const SWEPT = 0.4;
/** Piles grow in steps of at least this many seconds, since finer steps would not show. */
const GROWING_STEP = 1 / 15;

export class Piles {
  private readonly perches = new Map<Element, Perch>();
  /** Those in or close to the window. */
  private readonly near = new Set<Perch>();
  private readonly observer: IntersectionObserver;
  private readonly floaters: Floaters;
  private readonly crumbs = new Crumbs();
  private depth = 0;
  /** The depth that has fallen so far, in pixels. */
  private fallen = 0;
  /** The depth and the seconds that have accumulated since the piles last grew. */
  private owed = { fall: 0, dt: 0 };
  /** Counts the perches ever made, to give each its own salt. */
  private made = 0;

  constructor(
    private readonly mount: Mount,
    onChange: () => void,
  ) {
    const note = (entries: IntersectionObserverEntry[]): void => {
      for (const { target, isIntersecting } of entries) {
        const perch = this.perches.get(target);
        if (perch && isIntersecting) this.arrive(perch);
        else if (perch) this.leave(perch);
      }
      onChange();
    };
    this.floaters = new Floaters(mount.root, onChange);
    const reach = { root: mount.root.ownerDocument, rootMargin: '200px', scrollMargin: '200px' };
    this.observer = new mount.view.IntersectionObserver(note, reach);
  }

  /** Looks for elements and styles again. An empty selector drops them all. */
  scan(selector: string, depth: number): void {
    const found = new Set(selector ? this.mount.find(selector) : []);
    this.depth = depth;
    if (found.size > 0) this.floaters.scan();
    else this.floaters.stop();
    for (const [element, perch] of this.perches) {
      if (found.delete(element)) continue;
      this.observer.unobserve(element);
      this.perches.delete(element);
      this.leave(perch);
    }
    for (const element of found) {
      this.perches.set(element, new Perch(element, this.mount, this.made++, this.fallen));
      this.observer.observe(element);
    }
    for (const perch of this.near) perch.study(depth);
  }

  /** Measures every element first and moves the canvases after, so that the page is laid out once. */
  place(): void {
    let room = MOST_LEDGES;
    const floaters = this.near.size > 0 ? this.floaters.shown() : [];
    const moves = [...this.near].map((perch) => {
      const move = perch.measure(this.depth, room, floaters);
      if (perch.box) room -= perch.piles.length;
      return move;
    });
    for (const move of moves) move();
  }

  /** Call after `place`. */
  paint(pixelRatio: number, color: Rgba): void {
    for (const perch of this.near) if (perch.box) perch.paint(pixelRatio, color);
  }

  /** Call after `place`. Returns what the flakes' renderer needs of them. */
  advance(step: AirStep): Pick<Scenery, 'ledges' | 'crumbs'> {
    const { dt, count, field, drift } = step;
    const fullness = Math.min((count * AREA_PER_FLAKE) / (field[0] * field[1]), 1);
    const fall = GROWTH * fullness * Math.max(drift[1], 0) * dt;
    const owed = { fall: this.owed.fall + fall, dt: this.owed.dt + dt };
    const due = owed.dt >= GROWING_STEP;
    this.owed = due ? { fall: 0, dt: 0 } : owed;
    if (due) this.fallen += owed.fall;
    this.crumbs.advance(step);
    const ledges = [...this.near].flatMap((perch) => {
      if (!perch.box) return [];
      const toAir = this.mount.box.matrix.inverse().multiply(perch.box.matrix);
      this.work(perch, toAir, step, due ? owed : undefined);
      return perch.piles.map((pile) => ledgeOf(pile, toAir));
    });
    return { ledges, crumbs: this.crumbs.all };
  }

  destroy(): void {
    this.scan('', 0);
    this.observer.disconnect();
  }

  /** Grows and brushes one element's piles. `toAir` takes its coordinates to the flakes' canvas. */
  private work(
    perch: Perch,
    toAir: DOMMatrix,
    { pointerFrom, pointer, stir }: AirStep,
    owed?: typeof this.owed,
  ): void {
    const flung: Vec2 = [SWEPT * stir[0], SWEPT * stir[1] - FLUNG];
    const shed: Shed = (area, place, side) =>
      this.crumbs.throw(
        area,
        transformPoint(toAir, place),
        side ? [side * BREAKING_OUTWARD, BREAKING_DOWNWARD] : flung,
      );
    const missed = this.fallen - (owed?.fall ?? 0) - perch.seenAt;
    const fromAir = toAir.inverse();
    perch.seenAt = this.fallen;
    for (const pile of perch.piles) {
      if (missed > 1e-3) pile.catchUp(missed);
      if (owed) pile.advance(owed.fall, owed.dt, shed);
      if (String(pointer) !== String(pointerFrom))
        pile.brush(transformPoint(fromAir, pointerFrom), transformPoint(fromAir, pointer), shed);
    }
  }

  private arrive(perch: Perch): void {
    this.near.add(perch);
    perch.study(this.depth);
    for (const pile of perch.piles) pile.catchUp(this.fallen - perch.seenAt);
    perch.seenAt = this.fallen;
  }

  private leave(perch: Perch): void {
    this.near.delete(perch);
    perch.leave();
  }
}
