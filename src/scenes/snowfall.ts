// Snow over a landscape, with a glass sphere that rolls through it.
import solidShader from 'wgsl:glass/solid';
import { shifted } from '../core/camera/rig.ts';
import { subtract } from '../core/math.ts';
import { Glass } from '../systems/glass/glass.ts';
import { Roller } from '../systems/glass/roller.ts';
import { findVista } from '../systems/ground/vista.ts';
import { createOutdoors } from './common/outdoors.ts';
import type { Scene, SceneContext } from './common/scene.ts';

const COMPANY = { HAS_BALL: true } as const;
/** 32 MiB, which cover 13,400 m². */
const TRACE_TILES = 8192;

export async function createScene(context: SceneContext): Promise<Scene> {
  const { gpu, view, format } = context;
  const [outdoors, glass] = await Promise.all([
    createOutdoors(context, { company: COMPANY, traceTiles: TRACE_TILES }),
    Glass.create(gpu, view, format, solidShader),
  ]);
  const { members, sky, veils, post } = outdoors;
  const { flakes, ground } = members;
  const roller = new Roller(ground.terrain);
  const lighting = { ...sky.light, ...glass.bindings };

  return {
    ...members,
    traveller: roller,

    configure(settings) {
      outdoors.configure(settings);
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
      outdoors.advanceWeather(frame, roller.obstacle);
      if (frame.picture) {
        ground.bake(frame, sky.toSun);
        post.opaque(frame, (opaque) => {
          ground.draw(opaque, lighting);
          sky.draw(opaque);
        });
      }
      outdoors.advanceSnow(frame, lighting);
      if (!frame.picture) return;
      if (glass.visible || veils.visible) {
        post.translucent(frame, (pass) => {
          outdoors.drawVeils(pass);
          if (glass.visible) flakes.drawBehind(pass);
        });
      }
      post.develop(frame, frame.picture, (pass) => {
        glass.draw(pass, { ...sky.light, ...ground.shading, ...post.scene });
        outdoors.drawSnow(pass);
      });
    },

    useHeightmap(map) {
      ground.useHeightmap(map);
      const { spot, pose } = findVista(ground.terrain, map);
      roller.restartAt(spot);
      return pose;
    },
  };
}
