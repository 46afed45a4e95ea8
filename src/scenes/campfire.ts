// Night in a snowy clearing, around a fire.
import shader from 'wgsl:meshes/draw';
import type { Geometry } from '../core/geometry.ts';
import { buildHearth, buildSeat } from '../systems/fire/camp.ts';
import { FIRS, Fire } from '../systems/fire/fire.ts';
import { Meshes } from '../systems/meshes/meshes.ts';
import { meshOf } from '../systems/meshes/packed-meshes.ts';
import { PropSnow } from '../systems/meshes/prop-snow.ts';
import { buildRock } from '../systems/meshes/rock.ts';
import { createOutdoors, outdoorFeatures } from './common/outdoors.ts';
import type { Scene, SceneContext, SceneFile } from './common/scene.ts';

/** 16 MiB, which cover 6,700 m². */
const TRACE_TILES = 4096;
/** Seconds for which the fire has burned when the scene opens. */
const HEAD_START = 6;

/** The fire and its seats. */
const CAMP = { x: 0, z: 0, radius: 3 };
const SEAT_SNOW = { copies: 2, deepest: 0.1 };

const buildRockyHearth = (): Geometry => buildHearth(buildRock);

export const featuresOf: SceneFile['featuresOf'] = (files) => outdoorFeatures(files, { HAS_HEAT: true });

export async function createScene(context: SceneContext): Promise<Scene> {
  const { gpu, view } = context;
  const outdoors = await createOutdoors(context, {
    traceTiles: TRACE_TILES,
    headStart: HEAD_START,
    shadowingLights: 1,
    firs: FIRS,
  });
  const camp = new Meshes(gpu, { hearth: meshOf(buildRockyHearth), seat: meshOf(buildSeat) }, 3, { shader });
  const { members, sky } = outdoors;
  const { flakes, ground } = members;
  const seatSnow = new PropSnow(gpu, ground.terrain, { ...camp.snowyPartOf('seat'), ...SEAT_SNOW });
  const fire = new Fire(gpu, ground.terrain);

  return {
    ...members,
    subject: CAMP,

    configure: outdoors.configure,

    move(dt) {
      for (const stroke of fire.melt(dt)) ground.press(stroke);
    },

    encode(frame) {
      flakes.volume.place();
      const placements = fire.camp;
      const fixed = { version: JSON.stringify(placements), casts: () => camp.casts(placements) };
      outdoors.advanceWeather(frame, [{ ...fire.burn(frame, sky.night), fixed }]);
      outdoors.drawOpaque(frame, (opaque, lighting) => {
        seatSnow.draw(opaque, placements.seat, view.eye, lighting);
        camp.draw(opaque, placements, view.eye, { ...lighting, ...fire.bindings });
      });
      outdoors.finish(frame);
    },
  };
}
