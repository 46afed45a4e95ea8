// What every scene under the open sky has: land, weather and falling snow.
import type { Frame } from '../../core/gpu/frame.ts';
import type { Bindings } from '../../core/gpu/pipeline.ts';
import type { Company, Settings } from '../../core/settings.ts';
import type { Obstacle } from '../../core/terrain.ts';
import { Emitters, type EmittersSetup } from '../../systems/emitters/emitters.ts';
import { generateCrystals } from '../../systems/flakes/crystals.ts';
import { Flakes } from '../../systems/flakes/flakes.ts';
import { Ground } from '../../systems/ground/ground.ts';
import { Post } from '../../systems/post/post.ts';
import { Sky } from '../../systems/sky/sky.ts';
import { Veils } from '../../systems/weather/veils.ts';
import { Weather } from '../../systems/weather/weather.ts';
import { Wakes } from '../../systems/wind/wakes.ts';
import { Wind } from '../../systems/wind/wind.ts';
import type { Scene, SceneContext } from './scene.ts';

interface OutdoorsSetup extends Pick<EmittersSetup, 'own' | 'headStart'> {
  company: Company;
  /** The memory for traces, in tiles of 4 KiB. */
  traceTiles: number;
}

interface Outdoors {
  /** The members of a scene that need nothing more. */
  members: Required<Pick<Scene, 'flakes' | 'emitters' | 'ground' | 'weather' | 'shake'>>;
  wind: Wind;
  sky: Sky;
  veils: Veils;
  post: Post;
  configure(settings: Settings): void;
  /** Moves the air, and lets the weather work on the ground. Call once the flakes' volume is placed. */
  advanceWeather(frame: Frame, mover: Required<Obstacle> | undefined, plants?: Bindings): void;
  /** Moves flakes and particles. Call after the opaque pass, which hides some. */
  advanceSnow(frame: Frame, lighting: Bindings): void;
  drawVeils(pass: GPURenderPassEncoder): void;
  drawSnow(pass: GPURenderPassEncoder): void;
}

export async function createOutdoors(
  { gpu, view, format, files }: SceneContext,
  { company, traceTiles, ...emitting }: OutdoorsSetup,
): Promise<Outdoors> {
  const [crystals, ground, sky, wakes, veils, post] = await Promise.all([
    generateCrystals(gpu),
    Ground.create(gpu, view, company, traceTiles, files),
    Sky.create(gpu, files.sky),
    Wakes.create(gpu, company),
    Veils.create(gpu, view),
    Post.create(gpu, view, format),
  ]);
  const { terrain } = ground;
  const flakes = new Flakes(gpu, { view, format, scenery: { crystals, company } });
  const emitters = new Emitters(gpu, { view, format, terrain, switches: flakes.switches, ...emitting });
  const wind = new Wind(gpu, flakes.volume);
  const weather = new Weather(gpu, view, terrain);
  const air = { ...wind.field, ...wakes.bindings, ...weather.bindings };

  return {
    members: { flakes, emitters, ground, weather, shake: (strength) => wind.gust(strength) },
    wind,
    sky,
    veils,
    post,

    configure(settings) {
      for (const system of [flakes, wind, weather, veils, ground, emitters, sky, post])
        system.configure(settings);
    },

    advanceWeather(frame, mover, plants) {
      wind.advance(frame);
      sky.advance(frame, wind.mean);
      veils.advance(frame, wind.mean);
      ground.advance(frame, flakes.volume, weather.advance(frame, wind.mean), { ...air, ...plants });
      wakes.advance(frame, wind.mean, mover, ground.floor);
    },

    advanceSnow(frame, lighting) {
      flakes.advance(frame, { ...air, ...ground.floor, ...lighting, ...post.scene });
      emitters.advance(frame, flakes.bindings);
    },

    drawVeils: (pass) => veils.draw(pass, { ...flakes.bindings, ...ground.shading }),

    drawSnow(pass) {
      emitters.draw(pass);
      flakes.drawInFront(pass);
    },
  };
}
