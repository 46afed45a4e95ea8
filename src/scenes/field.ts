// An endless snowfield with firs and rocks, and a car to drive through it.
import shader from 'wgsl:meshes/draw';
import { findVista } from '../systems/ground/vista.ts';
import { Forest } from '../systems/meshes/forest.ts';
import { Meshes } from '../systems/meshes/meshes.ts';
import { ModelMesh } from '../systems/meshes/model-mesh.ts';
import { fitVehicle, smallnessOf } from '../systems/vehicle/fitting.ts';
import { buildBody, buildWheel } from '../systems/vehicle/model.ts';
import { Vehicle } from '../systems/vehicle/vehicle.ts';
import { createOutdoors } from './common/outdoors.ts';
import type { Scene, SceneContext } from './common/scene.ts';

const COMPANY = { HAS_CAR: true, HAS_FOREST: true } as const;
/** 48 MiB, which hold over 4 km of the car's tracks. */
const TRACE_TILES = 12_288;

/** The car heads this many radians to the right of where its usual camera looks. */
const OFF_CAMERA = 0.42;

export async function createScene(context: SceneContext): Promise<Scene> {
  const { gpu, view, format, files } = context;
  const style = { shader, switches: COMPANY };
  const own = files.vehicle && fitVehicle(files.vehicle);
  const [outdoors, car] = await Promise.all([
    createOutdoors(context, { company: COMPANY, traceTiles: TRACE_TILES, own: () => vehicle.spray }),
    own
      ? ModelMesh.create(gpu, own, {
          ...style,
          gloss: ({ roughness }) => 1 - roughness,
        })
      : Meshes.create(gpu, { body: buildBody(), wheel: buildWheel() }, 6, style),
  ]);
  const { members, sky, veils, post } = outdoors;
  const { flakes, ground } = members;
  const forest = await Forest.create(gpu, view, ground.terrain, COMPANY);
  const vehicle: Vehicle = await Vehicle.create(gpu, view, format, ground.terrain, (x, z, reach) =>
    forest.woods.obstaclesNear(x, z, reach),
  );
  if (own) vehicle.smallness = smallnessOf(own);
  const gauge = ground.createGauge(vehicle.wheelPlaces.length);
  const lighting = { ...sky.light, ...vehicle.bindings, ...forest.bindings, fire: gpu.blank };

  return {
    ...members,
    traveller: vehicle,
    get vehicle() {
      return vehicle.stats;
    },
    aim: (camera) => vehicle.aim(camera),

    configure(settings) {
      for (const system of [outdoors, forest, vehicle]) system.configure(settings);
    },

    move(dt, pedals) {
      for (const stroke of vehicle.drive(dt, pedals, gauge.latest)) ground.press(stroke);
    },

    encode(frame) {
      flakes.volume.place(vehicle.cameraVelocity);
      vehicle.show(sky.night);
      forest.follow();
      outdoors.advanceWeather(frame, vehicle.obstacle, forest.bindings);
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
      outdoors.advanceSnow(frame, lighting);
      if (!frame.picture) return;
      if (veils.visible) post.translucent(frame, outdoors.drawVeils);
      post.develop(frame, frame.picture, (pass) => {
        vehicle.drawBeams(pass, post.scene);
        outdoors.drawSnow(pass);
      });
    },

    useHeightmap(map) {
      ground.useHeightmap(map);
      const { spot, azimuth, pose } = findVista(ground.terrain, map);
      forest.woods.home = spot;
      vehicle.restartAt(spot, azimuth + OFF_CAMERA);
      return vehicle.carriesCamera ? undefined : pose;
    },
  };
}
