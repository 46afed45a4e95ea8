// Snow over a landscape, with a glass sphere that rolls through it.
import solidShader from 'wgsl:glass/solid';
import { shifted } from '../core/camera/rig.ts';
import { subtract } from '../core/math.ts';
import { Emitters } from '../systems/emitters/emitters.ts';
import { generateCrystals } from '../systems/flakes/crystals.ts';
import { Flakes } from '../systems/flakes/flakes.ts';
import { Glass } from '../systems/glass/glass.ts';
import { Roller } from '../systems/glass/roller.ts';
import { Ground } from '../systems/ground/ground.ts';
import { findVista } from '../systems/ground/vista.ts';
import { Post } from '../systems/post/post.ts';
import { Sky } from '../systems/sky/sky.ts';
import { Veils } from '../systems/weather/veils.ts';
import { Weather } from '../systems/weather/weather.ts';
import { Wakes } from '../systems/wind/wakes.ts';
import { Wind } from '../systems/wind/wind.ts';
import type { Scene, SceneContext } from './scene.ts';

const COMPANY = { HAS_BALL: true } as const;
/** 32 MiB, which cover 13,400 m². */
const TRACE_TILES = 8192;

export async function createScene({ gpu, view, format }: SceneContext): Promise<Scene> {
  const [crystals, ground, sky, glass, wakes, veils, post] = await Promise.all([
    generateCrystals(gpu),
    Ground.create(gpu, view, COMPANY, TRACE_TILES),
    Sky.create(gpu),
    Glass.create(gpu, view, format, solidShader),
    Wakes.create(gpu, COMPANY),
    Veils.create(gpu, view),
    Post.create(gpu, view, format),
  ]);
  const flakes = new Flakes(gpu, { view, format, scenery: { crystals, company: COMPANY } });
  const emitters = new Emitters(gpu, { view, format, terrain: ground.terrain, switches: flakes.switches });
  const wind = new Wind(gpu, flakes.volume);
  const weather = new Weather(gpu, view, ground.terrain);
  const roller = new Roller(ground.terrain);
  const air = { ...wind.field, ...wakes.bindings, ...weather.bindings };
  const lighting = { ...sky.light, ...glass.bindings };

  return {
    flakes,
    emitters,
    ground,
    weather,
    shake: (strength) => wind.gust(strength),

    configure(settings) {
      for (const system of [flakes, emitters, wind, weather, veils, ground, sky, post])
        system.configure(settings);
      roller.configure(settings.options.sphere);
    },

    move(dt) {
      for (const stroke of roller.roll(dt)) ground.press(stroke);
    },

    aim(camera) {
      const { ball } = roller;
      return ball && camera.mode === 'follow'
        ? shifted(camera, subtract(ball.center, camera.target))
        : camera;
    },

    encode(frame) {
      flakes.volume.place();
      glass.place(roller.ball);
      wind.advance(frame);
      sky.advance(frame, wind.mean);
      veils.advance(frame, wind.mean);
      ground.advance(frame, flakes.volume, weather.advance(frame, wind.mean), air);
      wakes.advance(frame, wind.mean, roller.obstacle, ground.floor);
      if (frame.picture) {
        ground.bake(frame, sky.toSun);
        post.opaque(frame, (opaque) => {
          ground.draw(opaque, lighting);
          sky.draw(opaque);
        });
      }
      flakes.advance(frame, { ...air, ...ground.floor, ...lighting, ...post.scene });
      emitters.advance(frame, flakes.bindings);
      if (!frame.picture) return;
      if (glass.visible || veils.visible) {
        post.translucent(frame, (pass) => {
          veils.draw(pass, { ...flakes.bindings, ...ground.shading });
          if (glass.visible) flakes.drawBehind(pass);
        });
      }
      post.develop(frame, frame.picture, (pass) => {
        glass.draw(pass, { ...sky.light, ...ground.shading, ...post.scene });
        emitters.draw(pass);
        flakes.drawInFront(pass);
      });
    },

    useHeightmap(map) {
      ground.useHeightmap(map);
      const { spot, pose } = findVista(ground.terrain, map.size);
      roller.restartAt(spot);
      return pose;
    },
  };
}
