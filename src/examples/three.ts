// The script of docs/examples/three.html. The scene's only snow code is `userData.snow` on the walker, the car and one road.
import { OrbitControls } from 'three/addons/controls/OrbitControls.js';
import * as THREE from 'three/webgpu';
import { createThreeSnow, type ThreeSnowOptions } from '../three/index.ts';
import { Car } from './car.ts';
import { runExample } from './run.ts';
import { buildSideRoad, buildStreet } from './street.ts';
import { buildTree } from './tree.ts';
import { Walker } from './walker.ts';

const DEEPEST = 0.34;

/** From 0 to 1 the snow builds up, and from 1 to 2 it thaws. */
function weatherAt(season: number): ThreeSnowOptions {
  const thawing = season > 1;
  return {
    weather: { rate: thawing ? 0 : 0.02 + 0.3 * season, temperature: thawing ? 4 : -6 },
    ground: { depth: DEEPEST * (1 - Math.abs(season - 1)) ** 2 },
  };
}

/** While snow blows, the ground's time runs fast, so that drifts grow within seconds. */
function windOf(speed: number): ThreeSnowOptions {
  const BLOWING = 9;
  return { wind: { speed, direction: 295 }, ground: { timeLapse: speed >= BLOWING ? 600 : 1 } };
}

runExample(async (canvas) => {
  const renderer = new THREE.WebGPURenderer({ canvas, antialias: true });
  renderer.toneMapping = THREE.ACESFilmicToneMapping;
  renderer.shadowMap.enabled = true;
  const walker = new Walker();
  walker.mesh.userData.snow = 'press';
  const car = new Car();
  car.object.userData.snow = 'carry';
  const road = buildSideRoad();
  road.userData.snow = 'clear';
  const scene = buildStreet().add(
    walker.mesh,
    car.object,
    road,
    buildTree().translateX(-6.4).translateZ(-4.6),
  );
  const camera = new THREE.PerspectiveCamera(48, 1, 0.1, 400);
  camera.position.set(-9, 3.3, 8);
  const controls = Object.assign(new OrbitControls(camera, canvas), { maxPolarAngle: 1.56, maxDistance: 40 });
  controls.target.set(0.6, 1.8, -3);

  const [season, wind] = [...document.querySelectorAll('input')] as [HTMLInputElement, HTMLInputElement];
  const snow = await createThreeSnow(renderer, scene, camera, weatherAt(season.valueAsNumber));
  season.oninput = () => snow.set(weatherAt(season.valueAsNumber));
  wind.oninput = () => snow.set(windOf(wind.valueAsNumber));
  await snow.set(windOf(wind.valueAsNumber));

  const resize = (): void => {
    renderer.setPixelRatio(Math.min(devicePixelRatio, 2));
    renderer.setSize(innerWidth, innerHeight, false);
    camera.aspect = innerWidth / innerHeight;
    camera.updateProjectionMatrix();
  };
  addEventListener('resize', resize);
  resize();

  const calm = matchMedia('(prefers-reduced-motion: reduce)');
  const timer = new THREE.Timer();
  await renderer.setAnimationLoop(() => {
    const dt = calm.matches ? 0 : Math.min(timer.update().getDelta(), 0.25);
    controls.update();
    walker.advance(dt);
    car.advance(dt);
    snow.render(dt);
  });
});
