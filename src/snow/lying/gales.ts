import { smoothstep, type Vec2 } from '../../core/math.ts';
import { SETTLED_DENSITY } from '../../core/science/snowpack.ts';
import type { Spell } from '../../core/spell.ts';

/** The gales that are told apart. As in wgsl/lying/drift_cells.wgsl. */
export const MOST_GALES = 4;
/** A wind within this cosine of a gale's direction, 15°, is more of that gale. */
const SAME_WAY = 0.966;
/** In m/s: a flake's fall. Snowfall meets a wall as many times as hard as the wind is faster than this. */
const FALL_SPEED = 1;
/** In m/s: the winds from which snow starts to stick to a wall, and from which it wholly can. */
const PLASTERING_WINDS = [3, 8] as const;
/** The temperatures between which snow turns from dry to wet, and the share of wet snow's grip that dry snow has. */
const WETTING = [-6, -0.5] as const;
const DRY_GRIP = 0.12;
/** The millimetres of wet snow that must meet a wall to plaster it, and the melt that takes that off. */
const PLASTERING_WATER = 25;
const PLASTER_MELT = 1;
/** In metres: blown snow is spread over about this height. */
const BLOWING_HEIGHT = 10;

/** A time in which snow blew one way. */
export interface Gale {
  downwind: Vec2;
  /** Kilograms that blew across each metre of open ground. */
  blown: number;
  /** The most millimetres of water that lay there to be blown. */
  supply: number;
}

/** The snow on open ground after a spell. */
interface OpenSnow {
  /** In millimetres, and metres. */
  water: number;
  depth: number;
  /** Millimetres of the spell's melt that found no snow there. */
  unspentMelt: number;
}

const cosineOf = (a: Vec2, b: Vec2): number => a[0] * b[0] + a[1] * b[1];

/** What the wind has done to the snow. Drifts are worked out from this and the meshes, so they owe nothing to the camera. */
export class Gales {
  /** Oldest first. */
  all: Gale[] = [];
  /** Toward where plastered faces look, in x and z. Its length, up to 1, is how thickly they are plastered. */
  plaster: Vec2 = [0, 0];
  /** Metres for each millimetre of water in the snow, which is still known when the open snow has melted. */
  bulk = 1 / SETTLED_DENSITY;
  /** Millimetres that have melted off the drifts since the open snow was gone. */
  melted = 0;
  /** The least water that has lain in the open since the latest gale. No more than that is missing from a scour. */
  leastWater = 0;

  /** In metres. No drift stands higher above the open snow. */
  get tallest(): number {
    const TALLEST_DRIFT = 4;
    /** As `DEEPEST` in wgsl/lying/drift_shapes.wgsl. */
    const DEEPEST = 3;
    const water = this.all.reduce((sum, { supply }) => sum + DEEPEST * supply, 0) - this.melted;
    return Math.min(Math.max(water, 0) * this.bulk, TALLEST_DRIFT);
  }

  pass(spell: Spell, { water, depth, unspentMelt }: OpenSnow): void {
    const blown = water > 0 ? spell.blown : 0;
    if (water > 0) this.bulk = depth / water;
    if (this.all.length > 0) this.melted += unspentMelt;
    this.leastWater = Math.min(this.leastWater, water);
    if (this.tallest === 0) Object.assign(this, { all: [], melted: 0 });
    if (blown > 0) this.blow({ downwind: spell.downwind, blown, supply: water });
    this.stick(spell, blown);
  }

  private blow(gale: Gale): void {
    // Drifts that have outlasted their winter are taken to be blown away by the next.
    if (this.melted > 0) Object.assign(this, { all: [], melted: 0 });
    this.leastWater = gale.supply;
    const same = this.all.find(({ downwind }) => cosineOf(downwind, gale.downwind) > SAME_WAY);
    if (same) {
      same.blown += gale.blown;
      same.supply = Math.max(same.supply, gale.supply);
      return;
    }
    if (this.all.length === MOST_GALES) {
      const slightest = Math.min(...this.all.map(({ blown }) => blown));
      this.all.splice(
        this.all.findIndex(({ blown }) => blown === slightest),
        1,
      );
    }
    this.all.push(gale);
  }

  private stick({ water, melt, wind, downwind, temperature }: Spell, blown: number): void {
    const meeting =
      (water * wind * smoothstep(...PLASTERING_WINDS, wind)) / FALL_SPEED + blown / BLOWING_HEIGHT;
    const grip = DRY_GRIP + (1 - DRY_GRIP) * smoothstep(...WETTING, temperature);
    const added = (meeting * grip) / PLASTERING_WATER;
    const [x, z] = [this.plaster[0] - added * downwind[0], this.plaster[1] - added * downwind[1]];
    const amount = Math.hypot(x, z);
    // Dry snow sticks only in the hollows of a wall, however long it blows.
    const most = Math.max(Math.sqrt(grip), Math.hypot(...this.plaster));
    const kept = amount > 0 ? Math.min(Math.max(amount - melt / PLASTER_MELT, 0), most) / amount : 0;
    this.plaster = [x * kept, z * kept];
  }
}
