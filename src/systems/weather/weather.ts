import MOST_SHOWERS from 'wgsl-const:world/showers/MOST_SHOWERS';
import showerLayout from 'wgsl-struct:world/showers/Shower';
import type { View } from '../../core/camera/view.ts';
import type { Frame } from '../../core/gpu/frame.ts';
import type { Gpu } from '../../core/gpu/gpu.ts';
import type { Bindings } from '../../core/gpu/pipeline.ts';
import { StructBuffer } from '../../core/gpu/structs.ts';
import { direction, radians, subtract, type Vec2, type Vec3 } from '../../core/math.ts';
import type { Options } from '../../core/options/schema.ts';
import { placeOf } from '../../core/place.ts';
import type { WeatherStats } from '../../core/readings.ts';
import { fallSpeedOf, HABITS } from '../../core/science/habits.ts';
import { meanWindShareBelow } from '../../core/science/profile.ts';
import { typicalDiameter, visibilityOf } from '../../core/science/snowfall.ts';
import type { Settings } from '../../core/settings.ts';
import { type Shower, type Spell, shareAt, spellOf } from '../../core/spell.ts';
import type { Terrain } from '../../core/terrain.ts';

/** A shower leaves its cloud at `height` over `place`, and is carried downwind to its `center`. */
interface Shaft extends Shower {
  place: Vec2;
  height: number;
}

function shaftsOf(options: Options): Shaft[] {
  const { wind, flakes, weather } = options;
  const [downX, , downZ] = direction(radians(wind.direction));
  const fallSpeed = fallSpeedOf(HABITS[flakes.habit], typicalDiameter(options));
  return weather.clouds.map((cloud) => {
    const carried = (wind.speed * meanWindShareBelow(cloud.height) * cloud.height) / fallSpeed;
    return { ...cloud, center: [cloud.place[0] + downX * carried, cloud.place[1] + downZ * carried] };
  });
}

/** Turns the options and the wind into what falls, melts and blows in each step. */
export class Weather {
  readonly bindings: Bindings;
  private readonly uniforms: StructBuffer;
  private shafts: Shaft[] = [];
  private options: Pick<Options['weather'], 'rate' | 'temperature'> = { rate: 0, temperature: 0 };
  private timeLapse = 1;

  constructor(
    gpu: Gpu,
    private readonly view: View,
    private readonly terrain: Terrain,
  ) {
    this.uniforms = new StructBuffer(gpu, showerLayout, MOST_SHOWERS, GPUBufferUsage.UNIFORM);
    this.bindings = { showers: this.uniforms.buffer };
  }

  /** The weather at the eye's place. */
  get stats(): WeatherStats {
    const [x, , z] = this.view.eye;
    return {
      visibility: visibilityOf(this.options.rate * shareAt(this.shafts, x, z)),
      snowDepth: this.terrain.depthAt(x, z),
    };
  }

  configure({ options }: Settings): void {
    this.options = options.weather;
    this.timeLapse = options.ground.timeLapse;
    this.shafts = shaftsOf(options);
    // A radius of 0 ends the list.
    for (let index = 0; index < MOST_SHOWERS; index++) this.uniforms.set(index, { radius: 0 });
    this.uniforms.upload(0, MOST_SHOWERS);
  }

  advance({ dt }: Frame, wind: Vec3): Spell {
    this.placeShafts();
    return { ...spellOf(this.options, dt * this.timeLapse, wind), showers: this.shafts };
  }

  private placeShafts(): void {
    for (const [index, { place, height, center, radius, share }] of this.shafts.entries()) {
      const [x, z] = place;
      const base: Vec3 = [x, this.terrain.bareAt(x, z) + height, z];
      // The least drop keeps the lean finite where the snow lands on ground as high as its cloud.
      const drop = Math.max(base[1] - this.terrain.bareAt(...center), height / 4);
      this.uniforms.set(index, {
        base: subtract(base, this.view.eye),
        radius,
        share,
        foot: center.map(placeOf),
        lean: [(center[0] - x) / drop, (center[1] - z) / drop],
      });
    }
    this.uniforms.upload(0, this.shafts.length);
  }
}
