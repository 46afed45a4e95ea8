// Moves what the user has put in a scene, as one, to another place on the ground.
import type { Load } from '../core/files/document.ts';
import { standingOf } from '../core/files/hints.ts';
import { clamp, radians, roundedTo, type Vec2, type Vec3, wrap } from '../core/math.ts';
import { WORLD_REACH } from '../core/options/schema.ts';
import type { Options, OptionsPatch } from '../index.ts';
import { withoutDefaults } from '../scenes/common/catalog.ts';

/** A place on some land, and a way to face there. */
export interface Vantage {
  place: Vec2;
  /** In degrees. */
  heading: number;
  groundAt(x: number, z: number): number;
}

const inWorld = (metres: number): number => roundedTo(clamp(metres, -WORLD_REACH, WORLD_REACH), 2);

/** Whatever is ahead of one vantage comes to be as far ahead of the other, and as high above the ground. */
export class Carrier {
  private readonly turn: number;

  constructor(
    private readonly from: Vantage,
    private readonly to: Vantage,
  ) {
    this.turn = Math.round(to.heading - from.heading);
  }

  /** Its lamps, and the emitters and clouds that are not the scene's own. */
  options(options: Options): OptionsPatch {
    const { lights, emitters, weather, flakes } = options;
    const { volume } = flakes;
    const movedEmitters = emitters.map((emitter) => ({
      ...emitter,
      position: emitter.onGround ? this.onGround(emitter.position) : this.point(emitter.position),
    }));
    return {
      lights: lights.map((light) => ({
        ...light,
        position: this.point(light.position),
        direction: this.direction(light.direction),
      })),
      emitters: withoutDefaults(options).emitters && movedEmitters,
      weather: { clouds: weather.clouds.map((cloud) => ({ ...cloud, place: this.place(cloud.place) })) },
      flakes: { volume: volume === 'auto' ? volume : { ...volume, center: this.point(volume.center) } },
    };
  }

  loads(loads: Load[]): Load[] {
    return loads.map((load) => {
      if (load.slot !== 'scenery') return load;
      const { position, turn } = standingOf(load.hints);
      const [x, lift, z] = this.onGround(position);
      const moved = {
        position: lift ? ([x, lift, z] as const) : ([x, z] as const),
        turn: wrap(turn + this.turn, 360),
      };
      return { ...load, hints: { ...load.hints, ...moved } };
    });
  }

  point([x, y, z]: Vec3): Vec3 {
    const [newX, newZ] = this.place([x, z]);
    return [newX, inWorld(y - this.from.groundAt(x, z) + this.to.groundAt(newX, newZ)), newZ];
  }

  /** For a point whose y is measured from the ground. */
  private onGround([x, y, z]: Vec3): Vec3 {
    const [newX, newZ] = this.place([x, z]);
    return [newX, y, newZ];
  }

  private place([x, z]: Vec2): Vec2 {
    const { from, to } = this;
    const [east, south] = this.turned([x - from.place[0], z - from.place[1]]);
    return [inWorld(to.place[0] + east), inWorld(to.place[1] + south)];
  }

  private direction([x, y, z]: Vec3): Vec3 {
    const [east, south] = this.turned([x, z]);
    return [roundedTo(east, 3), y, roundedTo(south, 3)];
  }

  private turned([x, z]: Vec2): Vec2 {
    const [cos, sin] = [Math.cos(radians(this.turn)), Math.sin(radians(this.turn))];
    return [x * cos - z * sin, x * sin + z * cos];
  }
}
