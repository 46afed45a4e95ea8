// An endless snowfield with firs and rocks, and a car to drive through it.
import shader from 'wgsl:meshes/draw';
import { Emitters } from '../systems/emitters/emitters.ts';
import { generateCrystals } from '../systems/flakes/crystals.ts';
import { Flakes } from '../systems/flakes/flakes.ts';
import { Ground } from '../systems/ground/ground.ts';
import { findVista } from '../systems/ground/vista.ts';
import { Forest } from '../systems/meshes/forest.ts';
import { Meshes } from '../systems/meshes/meshes.ts';
import { Post } from '../systems/post/post.ts';
import { Sky } from '../systems/sky/sky.ts';
import { buildBody, buildWheel } from '../systems/vehicle/model.ts';
import { Vehicle } from '../systems/vehicle/vehicle.ts';
import { Veils } from '../systems/weather/veils.ts';
import { Weather } from '../systems/weather/weather.ts';
import { Wakes } from '../systems/wind/wakes.ts';
import { Wind } from '../systems/wind/wind.ts';
import type { Scene, SceneContext } from './scene.ts';

const COMPANY = { HAS_CAR: true, HAS_FOREST: true } as const;
/** 48 MiB, which hold over 4 km of the car's tracks. */
const TRACE_TILES = 12_288;

export async function createScene({ gpu, view, format }: SceneContext): Promise<Scene> {
  const [crystals, ground, sky, wakes, veils, post, car] = await Promise.all([
    generateCrystals(gpu),
    Ground.create(gpu, view, COMPANY, TRACE_TILES),
    Sky.create(gpu),
    Wakes.create(gpu, COMPANY),
    Veils.create(gpu, view),
    Post.create(gpu, view, format),
    Meshes.create(gpu, { body: buildBody(), wheel: buildWheel() }, 6, {
      shader,
      switches: { ...COMPANY, UNDER_TREES: true },
    }),
  ]);
  const flakes = new Flakes(gpu, { view, format, scenery: { crystals, company: COMPANY } });
  const forest = await Forest.create(gpu, view, ground.terrain, COMPANY);
  const vehicle = await Vehicle.create(gpu, view, format, ground.terrain, (x, z, reach) =>
    forest.woods.obstaclesNear(x, z, reach),
  );
  const emitters = new Emitters(gpu, {
    view,
    format,
    terrain: ground.terrain,
    switches: flakes.switches,
    own: () => vehicle.spray,
  });
  const wind = new Wind(gpu, flakes.volume);
  const weather = new Weather(gpu, view, ground.terrain);
  const gauge = ground.createGauge(vehicle.wheelPlaces.length);
  const air = { ...wind.field, ...wakes.bindings, ...weather.bindings };
  const lighting = { ...sky.light, ...vehicle.bindings, ...forest.bindings, fire: gpu.blank };

  return {
    flakes,
    emitters,
    ground,
    weather,
    get vehicle() {
      return vehicle.stats;
    },
    shake: (strength) => wind.gust(strength),
    aim: (camera) => vehicle.aim(camera),

    configure(settings) {
      for (const system of [flakes, emitters, wind, weather, veils, ground, forest, vehicle, sky, post])
        system.configure(settings);
    },

    move(dt, pedals) {
      for (const stroke of vehicle.drive(dt, pedals, gauge.latest)) ground.press(stroke);
    },

    encode(frame) {
      flakes.volume.place(vehicle.cameraVelocity);
      vehicle.show(sky.night);
      wind.advance(frame);
      sky.advance(frame, wind.mean);
      veils.advance(frame, wind.mean);
      forest.follow();
      ground.advance(frame, flakes.volume, weather.advance(frame, wind.mean), { ...air, ...forest.bindings });
      wakes.advance(frame, wind.mean, vehicle.obstacle, ground.floor);
      if (frame.dt > 0) gauge.measure(frame, vehicle.wheelPlaces);
      if (frame.picture) {
        ground.bake(frame, sky.toSun);
        post.opaque(frame, (opaque) => {
          car.draw(opaque, vehicle.parts, view.eye, { ...lighting, ...ground.shading });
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
        vehicle.drawBeams(pass, post.scene);
        emitters.draw(pass);
        flakes.drawInFront(pass);
      });
    },

    useHeightmap(map) {
      ground.useHeightmap(map);
      const { spot, pose } = findVista(ground.terrain, map.size);
      forest.woods.home = spot;
      vehicle.restartAt(spot);
      return vehicle.carriesCamera ? undefined : pose;
    },
  };
}
