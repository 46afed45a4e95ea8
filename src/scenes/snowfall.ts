// Snow over a landscape, with a glass sphere that rolls through it.
import solidShader from 'wgsl:glass/solid';
import { shifted } from '../core/camera/rig.ts';
import { onto } from '../core/gpu/frame.ts';
import { add, length, subtract } from '../core/math.ts';
import { Glass } from '../systems/glass/glass.ts';
import { Roller } from '../systems/glass/roller.ts';
import { findVista } from '../systems/ground/vista.ts';
import type { Planted } from '../systems/meshes/woods.ts';
import { withDefaults } from './common/catalog.ts';
import { createOutdoors, outdoorFeatures } from './common/outdoors.ts';
import type { Scene, SceneContext, SceneFile } from './common/scene.ts';

/** 32 MiB, which cover 13,400 m². */
const TRACE_TILES = 8192;

/** A camera has the scene's own view if its target is within this many metres of that view's. */
const ON_TARGET = 0.01;
/** In a portrait picture the camera looks this many radii above the sphere's centre, which leaves room for the sky. */
const ABOVE_SPHERE = 0.3;

/** Something dark to see the flakes against. It leaves the sun a gap, and its shadows pass the sphere by. */
const FIRS: Planted[] = [
  [218, 27, 11],
  [224, 22, 7],
  [228, 34, 12],
  [268, 46, 9],
  [273, 36, 11],
  [278, 27, 7],
  [281, 40, 15],
  [286, 30, 12],
  [290, 22, 6],
  [293, 37, 15],
  [298, 26, 12],
  [303, 33, 14],
  [308, 21, 10],
  [315, 27, 13],
  [324, 23, 9],
];

export const featuresOf: SceneFile['featuresOf'] = (files) => outdoorFeatures(files, { HAS_LENS: true });

export async function createScene(context: SceneContext): Promise<Scene> {
  const { gpu, view, format } = context;
  const [outdoors, glass] = await Promise.all([
    createOutdoors(context, { traceTiles: TRACE_TILES, firs: FIRS }),
    Glass.create(gpu, view, format, solidShader),
  ]);
  const { members, veils, post, forest } = outdoors;
  const { flakes, emitters, ground } = members;
  let hasHeightmap = false;
  let isPortrait = false;
  let defaultTarget = withDefaults({ scene: 'snowfall' }).camera.target;
  const roller = new Roller(ground.terrain);

  return {
    ...members,
    traveller: roller,
    get start() {
      return { place: roller.home, heading: 0 };
    },
    startAt: ({ place }) => roller.restartAt(place),
    get subject() {
      return roller.range;
    },

    configure(settings) {
      outdoors.configure(settings);
      // Flat land and a user's heightmap get no trees.
      forest.woods.barren = hasHeightmap || settings.options.ground.relief === 0;
      roller.configure(settings.options.sphere);
      isPortrait = settings.size[1] > settings.size[0];
    },

    move(dt) {
      for (const stroke of roller.roll(dt)) ground.press(stroke);
    },

    aim(camera) {
      const { ball } = roller;
      if (!ball || camera.mode === 'free') return camera;
      if (camera.mode === 'follow') return shifted(camera, subtract(ball.center, camera.target));
      // A portrait picture is narrower than the sphere's path, so the scene's own view goes with the sphere.
      if (!isPortrait || length(subtract(camera.target, defaultTarget)) > ON_TARGET) return camera;
      const [x, , z] = camera.target;
      const { position } = shifted(camera, [ball.center[0] - x, 0, ball.center[2] - z]);
      return { position, target: add(ball.center, [0, ABOVE_SPHERE * ball.radius, 0]) };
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
      const drawInFront = (pass: GPURenderPassEncoder): void => {
        glass.draw(pass, { ...ground.shading, ...post.scene });
        outdoors.drawSnow(pass);
      };
      if (!glass.visible || emitters.capacity === 0) {
        post.develop(frame, frame.picture, drawInFront);
        return;
      }
      // The glass refracts the scene's colour target, so particles must be drawn into that too. It is tone mapped
      // first, or the picture would show them twice.
      post.develop(frame, frame.picture, () => {});
      post.translucent(frame, (pass) => emitters.draw(pass, 'intoLight'));
      frame.render('picture', onto(frame.picture, 'load'), drawInFront);
    },

    useHeightmap(map) {
      ground.useHeightmap(map);
      hasHeightmap = true;
      forest.woods.barren = true;
      const { spot, pose } = findVista(ground.terrain, map);
      roller.restartAt(spot);
      defaultTarget = pose.target;
      return pose;
    },
  };
}
