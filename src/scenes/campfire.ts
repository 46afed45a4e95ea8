// Night in a snowy clearing, around a fire.
import shader from 'wgsl:meshes/draw';
import { buildHearth, buildSeat } from '../systems/fire/camp.ts';
import { Fire } from '../systems/fire/fire.ts';
import { FIR_RADIUS } from '../systems/meshes/fir.ts';
import { Forest } from '../systems/meshes/forest.ts';
import { Meshes } from '../systems/meshes/meshes.ts';
import { buildRock } from '../systems/meshes/rock.ts';
import { createOutdoors } from './common/outdoors.ts';
import type { Scene, SceneContext } from './common/scene.ts';

const COMPANY = { HAS_FIRE: true, HAS_FOREST: true } as const;
/** 16 MiB, which cover 6,700 m². */
const TRACE_TILES = 4096;
/** Seconds for which the fire has burned when the scene opens. */
const HEAD_START = 6;

export async function createScene(context: SceneContext): Promise<Scene> {
  const { gpu, view } = context;
  const [outdoors, camp] = await Promise.all([
    createOutdoors(context, { company: COMPANY, traceTiles: TRACE_TILES, headStart: HEAD_START }),
    Meshes.create(gpu, { hearth: buildHearth(buildRock), seat: buildSeat() }, 3, {
      shader,
      switches: COMPANY,
    }),
  ]);
  const { members, wind, sky, veils, post } = outdoors;
  const { flakes, ground } = members;
  const forest = await Forest.create(gpu, view, ground.terrain, COMPANY);
  const fire = new Fire(gpu, view, ground.terrain, FIR_RADIUS);
  const lighting = { ...sky.light, ...fire.bindings, ...forest.bindings, car: gpu.blank };

  return {
    ...members,

    configure(settings) {
      for (const system of [outdoors, forest]) system.configure(settings);
    },

    move(dt) {
      for (const stroke of fire.melt(dt)) ground.press(stroke);
    },

    encode(frame) {
      flakes.volume.place();
      forest.follow(fire.firs);
      outdoors.advanceWeather(frame, undefined, forest.bindings);
      fire.advance(frame, wind.mean, sky.night);
      if (frame.picture) {
        ground.bake(frame, sky.toSun);
        post.opaque(frame, (opaque) => {
          camp.draw(opaque, fire.camp, view.eye, { ...lighting, ...ground.shading });
          forest.draw(opaque, { ...lighting, ...ground.shading });
          ground.draw(opaque, lighting);
          sky.draw(opaque);
        });
      }
      outdoors.advanceSnow(frame, lighting);
      if (!frame.picture) return;
      if (veils.visible) post.translucent(frame, outdoors.drawVeils);
      post.develop(frame, frame.picture, outdoors.drawSnow);
    },
  };
}
