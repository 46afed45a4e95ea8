// An endless snowfield with firs and rocks, and a car to drive through it.
import shader from 'wgsl:meshes/draw';
import { radians } from '../core/math.ts';
import { findVista } from '../systems/ground/vista.ts';
import { Meshes } from '../systems/meshes/meshes.ts';
import { ModelMesh } from '../systems/meshes/model-mesh.ts';
import { meshOf } from '../systems/meshes/packed-meshes.ts';
import { PropSnow } from '../systems/meshes/prop-snow.ts';
import { fitVehicle } from '../systems/vehicle/fitting.ts';
import { buildBody, buildWheel, CAPPED_FROM } from '../systems/vehicle/model.ts';
import { Vehicle } from '../systems/vehicle/vehicle.ts';
import { createOutdoors, outdoorFeatures } from './common/outdoors.ts';
import type { Scene, SceneContext, SceneFile } from './common/scene.ts';

/** 48 MiB, which hold over 4 km of the car's tracks. */
const TRACE_TILES = 12_288;

/** The car heads this many radians to the right of where its usual camera looks. */
const HEADING_OFFSET = 0.42;

/** The deepest snow on the car, in metres. The airflow takes off any more. */
const DEEPEST_ON_CAR = 0.09;

/** Metres around the car that newly loaded scenery leaves free. */
const CAR_ROOM = 3.5;

/** The body, four wheels and the spare. */
const MESH_INSTANCES = 6;

export const featuresOf: SceneFile['featuresOf'] = (files) => outdoorFeatures(files, { HAS_MOVERS: true });

export async function createScene(context: SceneContext): Promise<Scene> {
  const { gpu, view, files } = context;
  const userModel = files.vehicle && (await fitVehicle(files.vehicle));
  const [outdoors, car] = await Promise.all([
    createOutdoors(context, { traceTiles: TRACE_TILES, own: () => vehicle.spray }),
    userModel
      ? ModelMesh.create(gpu, userModel, {
          shader,
          gloss: ({ roughness }) => 1 - roughness,
        })
      : new Meshes(gpu, { body: meshOf(buildBody), wheel: meshOf(buildWheel) }, MESH_INSTANCES, { shader }),
  ]);
  const { members, sky, forest, scenery } = outdoors;
  const { flakes, ground } = members;
  const roofSnow = new PropSnow(gpu, ground.terrain, {
    ...car.snowyPartOf('body'),
    copies: 1,
    deepest: DEEPEST_ON_CAR,
    leastSnow: userModel ? undefined : CAPPED_FROM,
  });
  const vehicle: Vehicle = new Vehicle(gpu, ground.terrain, (x, z, reach) => [
    ...forest.woods.obstaclesNear(x, z, reach),
    ...(scenery?.obstaclesNear(x, z, reach) ?? []),
  ]);
  const gauge = ground.createGauge(vehicle.wheelPlaces.length);

  return {
    ...members,
    traveller: vehicle,
    get vehicle() {
      return vehicle.stats;
    },
    get start() {
      return vehicle.start;
    },
    startAt: ({ place, heading }) => vehicle.restartAt(place, radians(heading)),
    get subject() {
      const [x, z] = vehicle.start.place;
      return vehicle.stats && { x, z, radius: CAR_ROOM };
    },
    aim: (camera) => vehicle.aim(camera),

    configure(settings) {
      for (const system of [outdoors, vehicle]) system.configure(settings);
    },

    move(dt, pedals) {
      for (const stroke of vehicle.drive(dt, pedals, gauge.latest)) ground.press(stroke);
    },

    encode(frame) {
      flakes.volume.place(vehicle.cameraVelocity);
      const { parts } = vehicle;
      outdoors.advanceWeather(frame, [{ ...vehicle.asProp(sky.night), moving: car.casts(parts) }]);
      if (frame.dt > 0) gauge.measure(frame, vehicle.wheelPlaces);
      outdoors.drawOpaque(frame, (opaque, lighting) => {
        roofSnow.draw(opaque, parts.body, view.eye, lighting);
        car.draw(opaque, parts, view.eye, { ...lighting, ...vehicle.bindings });
      });
      outdoors.finish(frame);
    },

    useHeightmap(map) {
      ground.useHeightmap(map);
      const { spot, azimuth, pose } = findVista(ground.terrain, map);
      forest.woods.home = spot;
      vehicle.restartAt(spot, azimuth + HEADING_OFFSET);
      return vehicle.carriesCamera ? undefined : pose;
    },
  };
}
