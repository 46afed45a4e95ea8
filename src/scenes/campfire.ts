// Night in a snowy clearing, around a fire.
import shader from 'wgsl:meshes/draw';
import type { Geometry } from '../core/geometry.ts';
import { buildHearth, buildSeat } from '../systems/fire/camp.ts';
import { Fire } from '../systems/fire/fire.ts';
import { Meshes } from '../systems/meshes/meshes.ts';
import { meshOf } from '../systems/meshes/packed-meshes.ts';
import { PropSnow } from '../systems/meshes/prop-snow.ts';
import { buildRock } from '../systems/meshes/rock.ts';
import type { Planted } from '../systems/meshes/woods.ts';
import { createOutdoors, outdoorFeatures } from './common/outdoors.ts';
import type { Scene, SceneContext, SceneFile } from './common/scene.ts';

/** 16 MiB, which cover 6,700 m². */
const TRACE_TILES = 4096;
/** Seconds for which the fire has burned when the scene opens. */
const HEAD_START = 6;

/** The ground that the fire and its seats take up, in metres. */
const CAMP = { x: 0, z: 0, radius: 3 };
/** The snow on the two seats gets no deeper than this, in metres. */
const SEAT_SNOW = { copies: 2, deepest: 0.1 };
/** The hearth and the two seats. */
const MESH_INSTANCES = 3;

/** The firs around the clearing. */
const FIRS: Planted[] = [
  [188, 6.6, 6],
  [214, 6.8, 7.5],
  [236, 9, 9],
  [256, 6.6, 4.2],
  [277, 11, 8],
  [296, 7.2, 7],
  [319, 6.4, 5.2],
  [341, 8, 8.5],
  [12, 8, 7],
  [48, 9.5, 8],
  [135, 9.5, 8],
  [163, 8.5, 9],
];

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
  const camp = new Meshes(
    gpu,
    { hearth: meshOf(buildRockyHearth), seat: meshOf(buildSeat) },
    MESH_INSTANCES,
    { shader },
  );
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
      // The camp's shadows are drawn again only when its version changes.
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
