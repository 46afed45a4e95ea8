// Moves the user's models, lamps, emitters and clouds together to another place on the ground.
import type { Load } from '../core/files/document.ts';
import { standingOf } from '../core/files/hints.ts';
import { clamp, radians, roundedTo, type Vec2, type Vec3, wrap } from '../core/math.ts';
import { WORLD_REACH } from '../core/options/schema.ts';
import type { Options, OptionsPatch } from '../index.ts';
import { withoutDefaults } from '../scenes/common/catalog.ts';

/** A position [x, z] on a terrain, and a heading there. */
export interface Viewpoint {
  place: Vec2;
  /** In degrees. */
  heading: number;
  /** The height of that terrain, in metres. */
  groundAt(x: number, z: number): number;
}

/** Clamps a coordinate to the range that the options allow, and rounds it to centimetres. */
const inWorld = (metres: number): number => roundedTo(clamp(metres, -WORLD_REACH, WORLD_REACH), 2);

/**
 * The translation and the rotation about y that take one viewpoint to another. Each thing keeps its position
 * relative to the viewpoint, and its height above the ground.
 */
export class Carrier {
  /** In whole degrees. */
  private readonly turn: number;

  constructor(
    private readonly from: Viewpoint,
    private readonly to: Viewpoint,
  ) {
    this.turn = Math.round(to.heading - from.heading);
  }

  /**
   * A patch that moves the lamps, the clouds, a fixed flake volume, and the emitters unless they are the
   * scene's defaults.
   */
  options(options: Options): OptionsPatch {
    const { lights, emitters, weather, flakes } = options;
    const { volume } = flakes;
    const hasCustomEmitters = withoutDefaults(options).emitters !== undefined;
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
      emitters: hasCustomEmitters ? movedEmitters : undefined,
      weather: { clouds: weather.clouds.map((cloud) => ({ ...cloud, place: this.place(cloud.place) })) },
      flakes: { volume: volume === 'auto' ? volume : { ...volume, center: this.point(volume.center) } },
    };
  }

  /** Moves the scenery models. Other loads have no position. */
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
    const cos = Math.cos(radians(this.turn));
    const sin = Math.sin(radians(this.turn));
    return [x * cos - z * sin, x * sin + z * cos];
  }
}
