// Night in a snowy clearing, around a fire.
import shader from 'wgsl:meshes/draw';
import { Emitters } from '../systems/emitters/emitters.ts';
import { buildHearth, buildSeat } from '../systems/fire/camp.ts';
import { Fire } from '../systems/fire/fire.ts';
import { generateCrystals } from '../systems/flakes/crystals.ts';
import { Flakes } from '../systems/flakes/flakes.ts';
import { Ground } from '../systems/ground/ground.ts';
import { buildFir } from '../systems/meshes/fir.ts';
import { Forest } from '../systems/meshes/forest.ts';
import { Meshes } from '../systems/meshes/meshes.ts';
import { buildRock } from '../systems/meshes/rock.ts';
import { Post } from '../systems/post/post.ts';
import { Sky } from '../systems/sky/sky.ts';
import { Veils } from '../systems/weather/veils.ts';
import { Weather } from '../systems/weather/weather.ts';
import { Wakes } from '../systems/wind/wakes.ts';
import { Wind } from '../systems/wind/wind.ts';
import type { Scene, SceneContext } from './scene.ts';

const COMPANY = { HAS_FIRE: true, HAS_FOREST: true } as const;
/** 16 MiB, which cover 6,700 m². */
const TRACE_TILES = 4096;
/** Seconds for which the fire has burned when the scene opens. */
const HEAD_START = 6;

export async function createScene({ gpu, view, format }: SceneContext): Promise<Scene> {
  const fir = buildFir({ whorls: 15, boughs: 9, joints: 6, pillowed: true });
  const [crystals, ground, sky, wakes, veils, post, camp] = await Promise.all([
    generateCrystals(gpu),
    Ground.create(gpu, view, COMPANY, TRACE_TILES),
    Sky.create(gpu),
    Wakes.create(gpu, COMPANY),
    Veils.create(gpu, view),
    Post.create(gpu, view, format),
    Meshes.create(gpu, { hearth: buildHearth(buildRock(4)), seat: buildSeat(), fir }, 16, {
      shader,
      switches: COMPANY,
    }),
  ]);
  const { terrain } = ground;
  const forest = await Forest.create(gpu, view, terrain, COMPANY);
  const flakes = new Flakes(gpu, { view, format, scenery: { crystals, company: COMPANY } });
  const emitters = new Emitters(gpu, {
    view,
    format,
    terrain,
    switches: flakes.switches,
    headStart: HEAD_START,
  });
  const wind = new Wind(gpu, flakes.volume);
  const weather = new Weather(gpu, view, terrain);
  const fire = new Fire(gpu, view, terrain);
  const air = { ...wind.field, ...wakes.bindings, ...weather.bindings };
  const lighting = { ...sky.light, ...fire.bindings, ...forest.bindings, car: gpu.blank };

  return {
    flakes,
    emitters,
    ground,
    weather,
    shake: (strength) => wind.gust(strength),

    configure(settings) {
      for (const system of [flakes, emitters, wind, weather, veils, ground, forest, sky, post])
        system.configure(settings);
    },

    move(dt) {
      for (const stroke of fire.melt(dt)) ground.press(stroke);
    },

    encode(frame) {
      flakes.volume.place();
      wind.advance(frame);
      sky.advance(frame, wind.mean);
      veils.advance(frame, wind.mean);
      fire.advance(frame, wind.mean, sky.night);
      forest.follow();
      ground.advance(frame, flakes.volume, weather.advance(frame, wind.mean), { ...air, ...forest.bindings });
      wakes.advance(frame, wind.mean, undefined, ground.floor);
      if (frame.picture) {
        ground.bake(frame, sky.toSun);
        post.opaque(frame, (opaque) => {
          camp.draw(opaque, fire.camp, view.eye, { ...lighting, ...ground.shading });
          forest.draw(opaque, { ...lighting, ...ground.shading });
          ground.draw(opaque, lighting);
          sky.draw(opaque);
        });
      }
      flakes.advance(frame, { ...air, ...ground.floor, ...lighting, ...post.scene });
      emitters.advance(frame, flakes.bindings);
      if (!frame.picture) return;
      if (veils.visible)
        post.translucent(frame, (pass) => veils.draw(pass, { ...flakes.bindings, ...ground.shading }));
      post.develop(frame, frame.picture, (pass) => {
        emitters.draw(pass);
        flakes.drawInFront(pass);
      });
    },
  };
}
