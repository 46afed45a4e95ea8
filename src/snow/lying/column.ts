import { HELD_SHARE, SETTLED_DENSITY, settlingRateOf } from '../../core/science/snowpack.ts';
import type { Spell } from '../../core/spell.ts';

/** In seconds: settling changes little within a step of this length. */
const LONGEST_STEP = 300;
/** A very long spell takes longer steps instead of more than this many. */
const MOST_STEPS = 5000;

/** One square metre of snow, followed through time. Masses are in mm of water, and depths in metres. */
export class SnowColumn {
  /** The depth of the starting snow, which does not settle. */
  oldDepth: number;
  /** The depth of all that has fallen on it since, as one stratum. */
  newDepth = 0;
  private oldIce: number;
  private newIce = 0;
  private liquid = 0;

  constructor(depth: number) {
    this.oldDepth = depth;
    this.oldIce = depth * SETTLED_DENSITY;
  }

  get water(): number {
    return this.oldIce + this.newIce + this.liquid;
  }

  /** Advances by a spell, of whose snow `share` falls here. Returns the melt that was left over once the ice was gone. */
  pass({ water, depth, melt, frost, seconds, temperature }: Spell, share: number): number {
    const steps = Math.min(Math.max(Math.ceil(seconds / LONGEST_STEP), 1), MOST_STEPS);
    let unspent = 0;
    for (let step = 0; step < steps; step++) {
      // What falls in a step settles for half of it.
      this.settle(seconds / steps / 2, temperature);
      this.newIce += (share * water) / steps;
      this.newDepth += (share * depth) / steps;
      this.settle(seconds / steps / 2, temperature);
      unspent += this.melt(melt / steps);
      this.freeze(frost / steps);
    }
    return unspent;
  }

  private settle(seconds: number, temperature: number): void {
    const ice = this.oldIce + this.newIce;
    if (this.newDepth === 0 || ice === 0) return;
    const mass = this.newIce * (1 + this.liquid / ice);
    this.newDepth /= 1 + seconds * settlingRateOf(mass / this.newDepth, mass / 2, temperature);
  }

  /** Both strata lose the same share. The pores hold some of the water, and the rest runs off. */
  private melt(amount: number): number {
    const ice = this.oldIce + this.newIce;
    if (amount === 0) return 0;
    const melted = Math.min(amount, ice);
    const kept = ice > melted ? 1 - melted / ice : 0;
    this.oldIce *= kept;
    this.newIce *= kept;
    this.oldDepth *= kept;
    this.newDepth *= kept;
    this.liquid = Math.min(this.liquid + melted, HELD_SHARE * ice * kept);
    return amount - melted;
  }

  /** Water freezes in the pores, so the snow gets denser and no deeper. */
  private freeze(amount: number): void {
    const frozen = Math.min(amount, this.liquid);
    if (frozen === 0) return;
    const growth = 1 + frozen / (this.oldIce + this.newIce);
    this.oldIce *= growth;
    this.newIce *= growth;
    this.liquid -= frozen;
  }
}
