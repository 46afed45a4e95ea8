// What every scene under the open sky has: land, woods, weather, falling snow, and any scenery of the user's.

import glowShader from 'wgsl:weather/glow';
import type { Files } from '../../core/files/forms.ts';
import { backlogOf } from '../../core/gpu/deferred.ts';
import { Frame } from '../../core/gpu/frame.ts';
import type { Gpu } from '../../core/gpu/gpu.ts';
import type { OpaquePass } from '../../core/gpu/opaque.ts';
import { ADDITIVE, type Bindings, RenderPipeline } from '../../core/gpu/pipeline.ts';
import type { Vec3 } from '../../core/math.ts';
import { upwindOf } from '../../core/science/snowfall.ts';
import type { Settings } from '../../core/settings.ts';
import type { Features, Prop } from '../../core/world.ts';
import { Emitters, type EmittersSetup } from '../../snow/emitters/emitters.ts';
import { generateCrystals } from '../../snow/flakes/crystals.ts';
import { Flakes } from '../../snow/flakes/flakes.ts';
import { Wakes } from '../../snow/wind/wakes.ts';
import { Wind } from '../../snow/wind/wind.ts';
import { World } from '../../snow/world.ts';
import { Ground } from '../../systems/ground/ground.ts';
import type { Roof } from '../../systems/ground/shelter.ts';
import { Forest } from '../../systems/meshes/forest.ts';
import type { Scenery } from '../../systems/meshes/scenery.ts';
import type { Planted } from '../../systems/meshes/woods.ts';
import { Occluders } from '../../systems/occluders/occluders.ts';
import { Post } from '../../systems/post/post.ts';
import { Steadier } from '../../systems/post/steadier.ts';
import { Sky } from '../../systems/sky/sky.ts';
import { Curtains } from '../../systems/weather/curtains.ts';
import { Veils } from '../../systems/weather/veils.ts';
import { Weather } from '../../systems/weather/weather.ts';
import type { Scene, SceneContext } from './scene.ts';

/** In metres: where there is no scenery, what stops flakes is taken to be about this tall. */
const USUAL_HEIGHT = 3;

interface OutdoorsSetup extends Pick<EmittersSetup, 'own' | 'headStart'> {
  /** The memory for traces, in tiles of 4 KiB. */
  traceTiles: number;
  /** How many lights of the scene's own cast shadows. */
  shadowingLights?: number;
  /** Firs that stand where the scene wants them. */
  firs?: readonly Planted[];
}

interface Outdoors {
  /** The members of `Scene` that a scene can pass on as they are. */
  members: Required<
    Pick<Scene, 'flakes' | 'emitters' | 'ground' | 'weather' | 'surroundings' | 'shake' | 'prepareAround'>
  >;
  sky: Sky;
  veils: Veils;
  post: Post;
  forest: Forest;
  scenery: Scenery | undefined;
  configure(settings: Settings): void;
  /** Places the props in the world, moves the air, and lets the weather work on the ground. Call once the flakes' volume is placed. */
  advanceWeather(frame: Frame, props: Prop[]): void;
  /** If the frame has a picture: draws the shadows, and then the scene's meshes, the scenery, the ground and the sky. */
  drawOpaque(frame: Frame, drawMeshes?: (opaque: OpaquePass, lighting: Bindings) => void): void;
  /** Moves flakes and particles. Call after the opaque pass, which hides some. */
  advanceSnow(frame: Frame): void;
  /** For a scene with no glass: calls `advanceSnow`, and then draws the rest of the picture. */
  finish(frame: Frame): void;
  /** Draws clouds and blowing snow into the scene's linear light. */
  drawVeils(pass: GPURenderPassEncoder): void;
  /** Draws curtains, the lights' glow, particles and flakes onto the tone-mapped picture. */
  drawSnow(pass: GPURenderPassEncoder): void;
}

export function outdoorFeatures({ scenery }: Files, own: Features): Features {
  return {
    HAS_LIGHTS: true,
    HAS_TERRAIN: true,
    HAS_MESHES: true,
    ...own,
    ...(scenery && { HAS_SCENERY: true }),
  };
}

function roofOf(scenery: Scenery, occluders: Occluders): Roof {
  const { version, height, sphere, snow } = scenery;
  return {
    version,
    height,
    center: sphere.center,
    reach: sphere.radius,
    bounds: snow.bounds,
    surfaces: snow.withLand,
    createExposure: (cellSize) => snow.createExposure(cellSize),
    driftsOf: (gales) => snow.driftsOf(gales),
    map: (upwind) => occluders.mapScenery(upwind, scenery, sphere),
  };
}

/** Its code is loaded only for a scene that has scenery. */
async function createScenery(
  gpu: Gpu,
  terrain: Ground['terrain'],
  file: NonNullable<Files['scenery']>,
): Promise<Scenery> {
  const module = await import('../../systems/meshes/scenery.ts');
  return module.Scenery.create(gpu, terrain, file);
}

export async function createOutdoors(
  { gpu, view, format, files }: SceneContext,
  { traceTiles, shadowingLights = 0, firs, ...emittersSetup }: OutdoorsSetup,
): Promise<Outdoors> {
  const world = new World(gpu, view);
  const [crystals, ground, sky, wakes, post, occluders] = await Promise.all([
    generateCrystals(gpu),
    Ground.create(gpu, world, traceTiles, files),
    Sky.create(gpu, files.sky),
    Wakes.create(gpu),
    Post.create(gpu, view, format),
    Occluders.create(gpu, world, shadowingLights),
  ]);
  const steadier = new Steadier(gpu, view, post);
  const veils = new Veils(gpu, view);
  const curtains = new Curtains(gpu, view, format);
  const glow = backlogOf(gpu).variant(
    (settings) => sky.isDarkWith(settings),
    () => RenderPipeline.compile(gpu, glowShader, { targets: [{ format, blend: ADDITIVE }] }),
  );
  const { terrain } = ground;
  const scenery = files.scenery && (await createScenery(gpu, terrain, files.scenery));
  const forest = await Forest.create(gpu, view, terrain, firs);
  if (scenery) forest.woods.taken = (x, z, radius) => scenery.covers(x, z, radius);
  let terrainVersion = terrain.version;
  let upwind: Vec3 = [0, 1, 0];
  const mapOverhead = (): void =>
    gpu.submit((encoder) => occluders.mapOverhead(new Frame(encoder, 0, 0), upwind, scenery));
  const flakes = new Flakes(gpu, { view, format, crystals, mapOverhead });
  const emitters = new Emitters(gpu, { view, format, terrain, switches: flakes.switches, ...emittersSetup });
  const wind = new Wind(gpu, flakes.volume);
  const weather = new Weather(gpu, view, terrain);
  const airBindings = {
    ...world.bindings,
    ...wind.field,
    ...wakes.bindings,
    ...weather.bindings,
    ...sky.light,
  };

  const systems = [
    world,
    occluders,
    flakes,
    wind,
    weather,
    veils,
    curtains,
    ground,
    emitters,
    sky,
    post,
    forest,
  ];

  const outdoors: Outdoors = {
    members: {
      flakes,
      emitters,
      ground,
      weather,
      surroundings: { woods: forest.woods, scenery },
      shake: (strength) => wind.gust(strength),
      prepareAround: (eye) => forest.plantAround(eye),
    },
    sky,
    veils,
    post,
    forest,
    scenery,

    configure(settings) {
      for (const system of systems) system.configure(settings);
      upwind = upwindOf(settings.options, scenery?.height ?? USUAL_HEIGHT);
    },

    advanceWeather(frame, props) {
      forest.follow();
      wind.advance(frame);
      world.place([emitters.lights.prop, ...props, { fixed: forest }, { fixed: scenery }], wind.mean);
      const tops = scenery?.snow.placeTops(world);
      const surroundings = { ...airBindings, ...occluders.bindings, ...forest.bindings, ...tops };
      emitters.lights.copyInto(frame, world.uniforms.buffer);
      if (emitters.uses.heaps) ground.expectHeaps();
      occluders.followEye();
      sky.advance(frame, wind.mean);
      veils.advance(frame, wind.mean);
      curtains.advance(frame, wind.mean);
      const spell = weather.advance(frame, wind.mean);
      const roof = scenery && roofOf(scenery, occluders);
      if (roof) ground.shelterUnder(roof, upwind, spell, surroundings);
      ground.advance(frame, flakes.volume, spell, surroundings, roof);
      wakes.advance(frame, wind.mean, ground.floor);
    },

    drawOpaque(frame, drawMeshes) {
      if (!frame.picture) return;
      ground.bake(frame, sky.toSun);
      occluders.castShadows(frame, sky.toSun);
      occluders.mapOverhead(frame, upwind, scenery);
      scenery?.snow.advance(frame, view);
      post.opaque(frame, (opaque) => {
        const { shading } = ground;
        drawMeshes?.(opaque, shading);
        forest.draw(opaque, shading);
        scenery?.draw(opaque, view, shading);
        ground.draw(opaque);
        sky.draw(opaque);
      });
      steadier.steady(frame, occluders.moversSphere);
    },

    advanceSnow(frame) {
      if (!frame.picture && emitters.uses.COLLIDES) occluders.mapOverhead(frame, upwind, scenery);
      if (terrainVersion !== terrain.version) flakes.unsettle();
      terrainVersion = terrain.version;
      flakes.advance(frame, { ...ground.floor, ...post.scene }, world.lights);
      if (ground.takesDeposits) flakes.land(frame);
      emitters.advance(frame, flakes.bindings);
    },

    finish(frame) {
      outdoors.advanceSnow(frame);
      if (!frame.picture) return;
      if (veils.visible) post.translucent(frame, outdoors.drawVeils);
      post.develop(frame, frame.picture, outdoors.drawSnow);
    },

    drawVeils: (pass) => veils.draw(pass, { ...flakes.bindings, ...ground.shading }),

    drawSnow(pass) {
      curtains.draw(pass, flakes.bindings);
      if (sky.night > 0 && world.lights.length > 0) glow.required.cover(pass, flakes.bindings);
      emitters.draw(pass);
      flakes.drawInFront(pass);
    },
  };
  return outdoors;
}
