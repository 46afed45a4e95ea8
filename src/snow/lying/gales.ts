import DEEPEST_OVER_SUPPLY from 'wgsl-const:lying/drift_shapes/DEEPEST';
import { smoothstep, type Vec2 } from '../../core/math.ts';
import { SETTLED_DENSITY } from '../../core/science/snowpack.ts';
import type { Spell } from '../../core/spell.ts';

/** The most gales that are remembered. A further one replaces the slightest. */
const MOST_GALES = 4;
/** cos 15°. A wind within this angle of a gale's direction adds to that gale. */
const SAME_WAY = 0.966;
/** In metres: a limit on `tallest`. */
const TALLEST_DRIFT = 4;
/** A flake's fall speed, in m/s. The snowfall on a wall is that on the ground times the wind's speed over this. */
const FALL_SPEED = 1;
/** The range of wind speeds, in m/s, over which snow starts to stick to a wall. */
const PLASTERING_WINDS = [3, 8] as const;
/** The range of temperatures, in °C, over which snow turns from dry to wet. */
const WETTING = [-6, -0.5] as const;
/** How well dry snow sticks, where wet snow has 1. */
const DRY_GRIP = 0.12;
/** Millimetres of water, as wet snow, that must hit a wall to plaster it fully. */
const PLASTERING_WATER = 25;
/** Millimetres of melt that clear a fully plastered wall. */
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
  /** In millimetres. */
  water: number;
  /** In metres. */
  depth: number;
  /** Millimetres of the spell's melt that found no snow there. */
  unspentMelt: number;
}

const cosineOf = (a: Vec2, b: Vec2): number => a[0] * b[0] + a[1] * b[1];

/** The history of blowing snow. Drifts follow from this and the meshes, so they do not depend on the camera. */
export class Gales {
  /** Oldest first. */
  all: Gale[] = [];
  /** The direction, as [x, z], of the faces that snow has stuck to. Its length, up to 1, is how thickly it has. */
  plaster: Vec2 = [0, 0];
  /** Metres for each millimetre of water in the snow, which is still known when the open snow has melted. */
  bulk = 1 / SETTLED_DENSITY;
  /** Millimetres that have melted off the drifts since the open snow was gone. */
  melted = 0;
  /** The least water, in millimetres, that has lain in the open since the latest gale. It limits the depth of a scour. */
  leastWater = 0;

  /** In metres. No drift stands higher above the open snow. */
  get tallest(): number {
    const water = this.all.reduce((sum, { supply }) => sum + DEEPEST_OVER_SUPPLY * supply, 0) - this.melted;
    return Math.min(Math.max(water, 0) * this.bulk, TALLEST_DRIFT);
  }

  pass(spell: Spell, { water, depth, unspentMelt }: OpenSnow): void {
    const blown = water > 0 ? spell.blown : 0;
    if (water > 0) this.bulk = depth / water;
    if (this.all.length > 0) this.melted += unspentMelt;
    this.leastWater = Math.min(this.leastWater, water);
    if (this.tallest === 0) this.forgetDrifts();
    if (blown > 0) this.blow({ downwind: spell.downwind, blown, supply: water });
    this.stick(spell, blown);
  }

  private forgetDrifts(): void {
    this.all = [];
    this.melted = 0;
  }

  private blow(gale: Gale): void {
    // Drifts that have outlasted the open snow are taken to be blown away by the next gale.
    if (this.melted > 0) this.forgetDrifts();
    this.leastWater = gale.supply;
    const same = this.all.find(({ downwind }) => cosineOf(downwind, gale.downwind) > SAME_WAY);
    if (same) {
      same.blown += gale.blown;
      same.supply = Math.max(same.supply, gale.supply);
      return;
    }
    if (this.all.length === MOST_GALES) {
      const amounts = this.all.map(({ blown }) => blown);
      this.all.splice(amounts.indexOf(Math.min(...amounts)), 1);
    }
    this.all.push(gale);
  }

  /** Updates `plaster` by the snow that hits windward faces, and by melt. */
  private stick({ water, melt, wind, downwind, temperature }: Spell, blown: number): void {
    const fromSnowfall = (water * wind * smoothstep(...PLASTERING_WINDS, wind)) / FALL_SPEED;
    const hitting = fromSnowfall + blown / BLOWING_HEIGHT;
    const grip = DRY_GRIP + (1 - DRY_GRIP) * smoothstep(...WETTING, temperature);
    const added = (hitting * grip) / PLASTERING_WATER;
    const x = this.plaster[0] - added * downwind[0];
    const z = this.plaster[1] - added * downwind[1];
    const amount = Math.hypot(x, z);
    // Dry snow sticks only in the hollows of a wall, however long it blows.
    const most = Math.max(Math.sqrt(grip), Math.hypot(...this.plaster));
    const kept = amount > 0 ? Math.min(Math.max(amount - melt / PLASTER_MELT, 0), most) / amount : 0;
    this.plaster = [x * kept, z * kept];
  }
}
