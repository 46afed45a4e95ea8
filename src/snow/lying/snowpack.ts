import { SETTLED_DENSITY } from '../../core/science/snowpack.ts';
import { type Spell, shareAt } from '../../core/spell.ts';

/** Layers that shaders can hold: one for each shower of each spell. As in wgsl/ground/snowpack.wgsl. */
export const MOST_LAYERS = 32;

const layersOf = ({ showers }: Spell): number => Math.max(showers.length, 1);

/**
 * The snow that the weather has laid, anywhere in the world: a starting depth, and the spells since. Depth is
 * worked out from them on demand, so it owes nothing to steps or to the camera. wgsl/ground/snowpack.wgsl is its twin.
 */
export class Snowpack {
  /** In metres. */
  startDepth = 0;
  /** Oldest first. */
  spells: Spell[] = [];
  private latestKind = '';

  reset(depth: number): void {
    this.startDepth = depth;
    this.spells = [];
  }

  /** Under the open sky, and under no cloud if there are any. */
  get openDepth(): number {
    return this.depthGiven(({ showers }) => Number(showers.length === 0));
  }

  /** No place has more. */
  get deepest(): number {
    return this.depthGiven(layersOf);
  }

  depthAt(x: number, z: number): number {
    return this.depthGiven(({ showers }) => shareAt(showers, x, z));
  }

  add(spell: Spell): void {
    const { water, melt, showers } = spell;
    if (water === 0 && melt === 0) return;
    // Snow and melt commute only while they keep in step: bare ground cannot melt ahead.
    const kind = JSON.stringify([showers, (melt / water).toPrecision(6)]);
    const latest = this.spells.at(-1);
    if (latest && kind === this.latestKind) absorb(latest, spell);
    else this.spells.push({ ...spell });
    this.latestKind = kind;
    while (this.spells.reduce((sum, kept) => sum + layersOf(kept), 0) > MOST_LAYERS) this.shorten();
  }

  /** Gives the slightest past spell to the one after it. */
  private shorten(): void {
    const weights = this.spells.slice(0, -1).map(({ water, melt }) => water + melt);
    const index = weights.indexOf(Math.min(...weights));
    const [slightest] = this.spells.splice(index, 1);
    absorb(this.spells[index] as Spell, slightest as Spell);
  }

  private depthGiven(shareOf: (spell: Spell) => number): number {
    let depth = this.startDepth;
    let water = depth * SETTLED_DENSITY;
    for (const spell of this.spells) {
      const share = shareOf(spell);
      water += share * spell.water;
      const kept = water > spell.melt ? 1 - spell.melt / water : 0;
      depth = (depth + share * spell.depth) * kept;
      water *= kept;
    }
    return depth;
  }
}

function absorb(spell: Spell, { water, depth, melt }: Spell): void {
  spell.water += water;
  spell.depth += depth;
  spell.melt += melt;
}
