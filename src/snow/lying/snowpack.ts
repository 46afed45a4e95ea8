import MOST_STRATA from 'wgsl-const:ground/snowpack/MOST_STRATA';
import { SETTLED_DENSITY } from '../../core/science/snowpack.ts';
import { type Spell, shareAt } from '../../core/spell.ts';
import { SnowColumn } from './column.ts';
import { Gales } from './gales.ts';

/** The strata that shaders can hold. Each shower of each period takes one. */
export { MOST_STRATA };

/** A spell as the history keeps it. Its `melt` is the water that ran off, and its `depth` shrinks as it settles. */
export type Period = Pick<Spell, 'water' | 'depth' | 'melt' | 'showers'>;

const strataOf = ({ showers }: Period): number => Math.max(showers.length, 1);
/** The share that falls under the middle of the strongest shower. */
const peakOf = ({ showers }: Period): number =>
  showers.length === 0 ? 1 : Math.max(...showers.map(({ share }) => share));

/** What a history leaves at one place. */
interface Remains {
  /** In millimetres. */
  water: number;
  /** The share of the starting snow that has not melted. */
  oldShare: number;
  /** Metres of the snow that has fallen since. */
  newDepth: number;
}

/**
 * Consecutive periods of the same kind are merged. Snowfall and melt can be summed only while their ratio stays the
 * same, or else melt that found bare ground would take snow that fell later.
 */
interface PeriodKind {
  /** The showers, as JSON. */
  showers: string;
  /** Melt over snowfall, to two significant digits. */
  meltRatio: string;
}

const kindOf = ({ showers, melt, water }: Period): PeriodKind => ({
  showers: JSON.stringify(showers),
  meltRatio: (melt / water).toPrecision(2),
});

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
 * out from them on demand, so it does not depend on the camera. wgsl/ground/snowpack.wgsl does the same for shaders.
 *
 * Settling is followed in one column, where most snow falls. The depths in the history are scaled to agree with that,
 * so thinner snow settles by the same share.
 */
export class Snowpack {
  /** In metres: the depth that was asked for. */
  startDepth = 0;
  /** In metres: the depth that the history starts from, which `matchColumn` adjusts. */
  oldDepth = 0;
  /** Oldest first. */
  periods: Period[] = [];
  /** The metres by which the column has settled, summed since the start. */
  settled = 0;
  gales = new Gales();
  private column = new SnowColumn(0);
  private latestKind: PeriodKind | undefined;

  reset(depth: number): void {
    this.startDepth = depth;
    this.oldDepth = depth;
    this.periods = [];
    this.column = new SnowColumn(depth);
    this.gales = new Gales();
  }

  /** In millimetres. */
  get startWater(): number {
    return this.startDepth * SETTLED_DENSITY;
  }

  /** Metres of snow under the open sky, outside any local shower. */
  get openDepth(): number {
    return this.depthGiven(({ showers }) => Number(showers.length === 0));
  }

  /** An upper bound on the depth without drifts, in metres: that where all showers overlap at full strength. */
  get deepest(): number {
    return this.depthGiven(strataOf);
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
    const kind = kindOf(period);
    const isSameKind =
      kind.showers === this.latestKind?.showers && kind.meltRatio === this.latestKind.meltRatio;
    const latest = this.periods.at(-1);
    if (latest && isSameKind) absorb(latest, period);
    else this.periods.push(period);
    this.latestKind = kind;
    while (this.periods.reduce((sum, kept) => sum + strataOf(kept), 0) > MOST_STRATA) this.shorten();
  }

  /** Merges the past period with the least snowfall and melt into the one after it. */
  private shorten(): void {
    const { periods } = this;
    const weights = periods.slice(0, -1).map(({ water, melt }) => water + melt);
    const index = weights.indexOf(Math.min(...weights));
    const waterAfter = (count: number): number =>
      remainsOf(this.startWater, periods.slice(0, count), peakOf).water;
    const before = waterAfter(index);
    const after = waterAfter(index + 2);
    const [slightest] = periods.splice(index, 1);
    const merged = periods[index] as Period;
    absorb(merged, slightest as Period);
    // Melt that found bare ground must not take the snow that fell after it.
    if (after > 0) merged.melt = Math.max(before + peakOf(merged) * merged.water - after, 0);
  }

  /** Scales the depths in the history to agree with the column, which has settled. */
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
