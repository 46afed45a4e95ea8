// Snow over a landscape, with a glass sphere that rolls through it.
import solidShader from 'wgsl:glass/solid';
import { shifted } from '../core/camera/rig.ts';
import { subtract } from '../core/math.ts';
import { Glass } from '../systems/glass/glass.ts';
import { Roller } from '../systems/glass/roller.ts';
import { findVista } from '../systems/ground/vista.ts';
import { createOutdoors, outdoorFeatures } from './common/outdoors.ts';
import type { Scene, SceneContext, SceneFile } from './common/scene.ts';

/** 32 MiB, which cover 13,400 m². */
const TRACE_TILES = 8192;

export const featuresOf: SceneFile['featuresOf'] = (files) => outdoorFeatures(files, { HAS_LENS: true });

export async function createScene(context: SceneContext): Promise<Scene> {
  const { gpu, view, format } = context;
  const [outdoors, glass] = await Promise.all([
    createOutdoors(context, { traceTiles: TRACE_TILES }),
    Glass.create(gpu, view, format, solidShader),
  ]);
  const { members, veils, post } = outdoors;
  const { flakes, ground } = members;
  const roller = new Roller(ground.terrain);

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
      outdoors.advanceWeather(frame, [{ lens: glass.lens, bodies: roller.bodies }]);
      outdoors.drawOpaque(frame);
      outdoors.advanceSnow(frame);
      if (!frame.picture) return;
      if (glass.visible || veils.visible) {
        post.translucent(frame, (pass) => {
          outdoors.drawVeils(pass);
          if (glass.visible) flakes.drawBehind(pass);
        });
      }
      post.develop(frame, frame.picture, (pass) => {
        glass.draw(pass, { ...ground.shading, ...post.scene });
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
