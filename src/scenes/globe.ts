// A snow globe on a desk, to pick up and shake.
import shellShader from 'wgsl:globe/shell';
import { shifted } from '../core/camera/rig.ts';
import type { Vec3 } from '../core/math.ts';
import { nextTask } from '../core/pacing.ts';
import type { Features } from '../core/world.ts';
import { Emitters } from '../snow/emitters/emitters.ts';
import { motionOf } from '../snow/emitters/encoding.ts';
import { generateCrystals } from '../snow/flakes/crystals.ts';
import { Flakes } from '../snow/flakes/flakes.ts';
import { World } from '../snow/world.ts';
import { Glass } from '../systems/glass/glass.ts';
import { Globe } from '../systems/globe/globe.ts';
import { Hand } from '../systems/globe/hand.ts';
import { WATER } from '../systems/globe/medium.ts';
import { FOUNTAIN, Stirring } from '../systems/globe/stirring.ts';
import { buildFir } from '../systems/meshes/fir.ts';
import { Meshes } from '../systems/meshes/meshes.ts';
import { ModelMesh } from '../systems/meshes/model-mesh.ts';
import { meshOf } from '../systems/meshes/packed-meshes.ts';
import { Post } from '../systems/post/post.ts';
import { Sky } from '../systems/sky/sky.ts';
import { Water } from '../systems/water/water.ts';
import { GLOBE_VIEWS } from './common/catalog.ts';
import type { Scene, SceneContext } from './common/scene.ts';

/** In metres. All that is in the globe is built to this size. */
const RADIUS = 1;
/** The share of the sun that the window lets in. */
const SUN_THROUGH_WINDOW = 0.55;

export const featuresOf = (): Features => ({ HAS_LIGHTS: true, WINDLESS: true });

export async function createScene({ gpu, view, format, files }: SceneContext): Promise<Scene> {
  const fir = {
    ...buildFir({ whorls: 11, boughs: 7, joints: 4, pillowed: true, coreLengths: 8 }),
    coarse: buildFir({ whorls: 9, boughs: 6, joints: 3, pillowed: false, coreLengths: 6 }),
  };
  await nextTask();
  const [crystals, sky, glass, post, globe] = await Promise.all([
    generateCrystals(gpu),
    Sky.create(gpu, files.sky),
    Glass.create(gpu, view, format, shellShader),
    Post.create(gpu, view, format),
    Globe.create(
      gpu,
      view,
      {
        mesh: (build, style) => new Meshes(gpu, { body: meshOf(build) }, 1, style),
        model: (model, style) => ModelMesh.create(gpu, model, style),
        fir,
      },
      files,
    ),
  ]);
  sky.sunShare = SUN_THROUGH_WINDOW;
  const water = await Water.create(gpu, (position) => globe.holdsWater(position));
  const flakes = new Flakes(gpu, { view, format, crystals, medium: WATER });
  const emitters = new Emitters(gpu, { view, format, switches: flakes.switches });
  const hand = new Hand();
  const stirring = new Stirring(gpu, motionOf(FOUNTAIN));
  const world = new World(gpu, view);
  const lighting = { ...world.bindings, ...sky.light, ...glass.bindings, ...globe.bindings };
  /**
   * The wide views look to one side of the globe, to leave room for the pane. A portrait picture has no such room, so
   * in one this is the view's target, and a camera that still has that target is centred on the globe.
   */
  let offCenterTarget: Vec3 | undefined;

  return {
    flakes,
    emitters,
    hand,
    move: (dt) => stirring.shake(hand.move(dt)),

    shake(strength) {
      hand.wobble(strength);
      stirring.shake(strength);
    },

    aim(camera) {
      const isOffCenter = offCenterTarget?.every((value, axis) => value === camera.target[axis]);
      return isOffCenter ? shifted(camera, [-camera.target[0], 0, 0]) : camera;
    },

    configure(settings) {
      const { size, options } = settings;
      const isWideView = ['front', 'above'].includes(options.globe.view);
      const isPortrait = size[1] > size[0];
      offCenterTarget = isWideView && isPortrait ? GLOBE_VIEWS[options.globe.view]?.target : undefined;
      for (const system of [flakes, emitters, stirring, sky, post, world]) system.configure(settings);
      glass.fillWithWater(options.globe);
      hand.wantedTilt = options.globe.tilt;
    },

    encode(frame) {
      const { placement } = hand;
      flakes.volume.hold(placement, RADIUS);
      globe.place(placement);
      glass.place({ center: placement.position, radius: RADIUS });
      world.place([emitters.lights.prop, { lights: globe.lights }]);
      emitters.lights.copyInto(frame, world.uniforms.buffer);
      sky.advance(frame, [0, 0, 0]);
      water.advance(frame, stirring.advance(frame, placement));
      if (frame.picture) post.opaque(frame, (opaque) => globe.draw(opaque, lighting));
      flakes.advance(
        frame,
        { ...lighting, ...water.current, ...stirring.bindings, ...post.scene },
        world.lights,
      );
      emitters.advance(frame, flakes.bindings);
      if (!frame.picture) return;
      post.develop(frame, frame.picture, (pass) => {
        glass.draw(pass, { ...lighting, ...post.scene });
        flakes.drawInFront(pass);
        emitters.draw(pass);
      });
    },
  };
}
