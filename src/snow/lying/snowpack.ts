import { SETTLED_DENSITY } from '../../core/science/snowpack.ts';
import { type Spell, shareAt } from '../../core/spell.ts';
import { Column } from './column.ts';
import { Gales } from './gales.ts';

/** Layers that shaders can hold: one for each shower of each spell. As in wgsl/ground/snowpack.wgsl. */
export const MOST_STRATA = 32;

/** A spell as the history keeps it. Its `melt` is the water that ran off, and its `depth` shrinks as it settles. */
export type Period = Pick<Spell, 'water' | 'depth' | 'melt' | 'showers'>;

const layersOf = ({ showers }: Period): number => Math.max(showers.length, 1);
/** The share that falls under the middle of the strongest shower. */
const peakOf = ({ showers }: Period): number =>
  showers.length === 0 ? 1 : Math.max(...showers.map(({ share }) => share));

/** What a history leaves at one place: millimetres of water, the share of the old snow, and metres of new snow. */
interface Remains {
  water: number;
  oldShare: number;
  newDepth: number;
}

function remainsOf(startWater: number, periods: Period[], shareOf: (period: Period) => number): Remains {
  const remains = { water: startWater, oldShare: 1, newDepth: 0 };
  for (const period of periods) {
    const share = shareOf(period);
    const water = remains.water + share * period.water;
    const kept = water > period.melt ? 1 - period.melt / water : 0;
    remains.water = water * kept;
    remains.oldShare *= kept;
    remains.newDepth = (remains.newDepth + share * period.depth) * kept;
  }
  return remains;
}

/**
 * The snow that the weather has laid, anywhere in the world: a starting depth, and the periods since. Depth is worked
 * out from them on demand, so it owes nothing to the camera. wgsl/ground/snowpack.wgsl is its twin.
 *
 * Settling is followed in one column, where most snow falls. The depths in the history are scaled to agree with that,
 * so thinner snow settles by the same share.
 */
export class Snowpack {
  /** In metres: the depth that was asked for, and what the history starts from. */
  startDepth = 0;
  oldDepth = 0;
  /** Oldest first. */
  periods: Period[] = [];
  /** The metres by which the column has settled, summed since the start. */
  settled = 0;
  gales = new Gales();
  private column = new Column(0);
  private latestKind = '';

  reset(depth: number): void {
    this.startDepth = depth;
    this.oldDepth = depth;
    this.periods = [];
    this.column = new Column(depth);
    this.gales = new Gales();
  }

  /** In millimetres. */
  get startWater(): number {
    return this.startDepth * SETTLED_DENSITY;
  }

  /** Under the open sky, and under no cloud if there are any. */
  get openDepth(): number {
    return this.depthGiven(({ showers }) => Number(showers.length === 0));
  }

  /** No place has more, but for drifts. */
  get deepest(): number {
    return this.depthGiven(layersOf);
  }

  depthAt(x: number, z: number): number {
    return this.depthGiven(({ showers }) => shareAt(showers, x, z));
  }

  add(spell: Spell): void {
    const { column } = this;
    const { water, depth, showers } = spell;
    const share = peakOf(spell);
    const before = { water: column.water, newDepth: column.newDepth };
    const unspent = column.pass(spell, share);
    const runoff = spell.melt > 0 ? Math.max(before.water + share * water - column.water, 0) : 0;
    if (spell.melt === 0) this.settled += before.newDepth + share * depth - column.newDepth;
    if (water > 0 || runoff + unspent > 0) this.note({ water, depth, melt: runoff + unspent, showers });
    this.matchColumn();
    const open = remainsOf(this.startWater, this.periods, (period) => Number(period.showers.length === 0));
    this.gales.pass(spell, { water: open.water, depth: this.openDepth, unspentMelt: unspent });
  }

  private note(period: Period): void {
    // Snow and melt commute only while they keep in step: bare ground cannot melt ahead.
    const kind = JSON.stringify([period.showers, (period.melt / period.water).toPrecision(2)]);
    const latest = this.periods.at(-1);
    if (latest && kind === this.latestKind) absorb(latest, period);
    else this.periods.push(period);
    this.latestKind = kind;
    while (this.periods.reduce((sum, kept) => sum + layersOf(kept), 0) > MOST_STRATA) this.shorten();
  }

  /** Gives the slightest past period to the one after it. */
  private shorten(): void {
    const { periods } = this;
    const weights = periods.slice(0, -1).map(({ water, melt }) => water + melt);
    const index = weights.indexOf(Math.min(...weights));
    const waterAfter = (count: number): number =>
      remainsOf(this.startWater, periods.slice(0, count), peakOf).water;
    const [before, after] = [waterAfter(index), waterAfter(index + 2)];
    const [slightest] = periods.splice(index, 1);
    const merged = periods[index] as Period;
    absorb(merged, slightest as Period);
    // Melt that found bare ground must not take the snow that fell after it.
    if (after > 0) merged.melt = Math.max(before + peakOf(merged) * merged.water - after, 0);
  }

  private matchColumn(): void {
    const { column, periods } = this;
    const { oldShare, newDepth } = remainsOf(this.startWater, periods, peakOf);
    if (oldShare > 0) this.oldDepth = column.oldDepth / oldShare;
    if (newDepth === 0 || column.newDepth === 0) return;
    for (const period of periods) period.depth *= column.newDepth / newDepth;
  }

  private depthGiven(shareOf: (period: Period) => number): number {
    const { oldShare, newDepth } = remainsOf(this.startWater, this.periods, shareOf);
    return this.oldDepth * oldShare + newDepth;
  }
}

function absorb(period: Period, { water, depth, melt }: Period): void {
  period.water += water;
  period.depth += depth;
  period.melt += melt;
}
