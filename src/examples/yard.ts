// An ordinary three.js scene, which knows nothing of the falling snow.
import * as THREE from 'three/webgpu';
import { randomStream, type Vec3 } from '../core/math.ts';

const DUSK = '#2a3f6b';
const SNOW = '#f2f6ff';

function part(geometry: THREE.BufferGeometry, color: string, position: Vec3): THREE.Mesh {
  const mesh = new THREE.Mesh(geometry, new THREE.MeshLambertMaterial({ color }));
  mesh.position.set(...position);
  return Object.assign(mesh, { castShadow: true, receiveShadow: true });
}

function snowman(): THREE.Group {
  const ball = (radius: number, color: string, position: Vec3): THREE.Mesh =>
    part(new THREE.SphereGeometry(radius), color, position);
  const coal = (position: Vec3): THREE.Mesh => ball(0.028, '#111111', position);
  const arm = (side: number): THREE.Mesh =>
    part(new THREE.CylinderGeometry(0.01, 0.02, 0.7).rotateZ(-side), '#4a3220', [0.6 * side, 1.35, 0]);
  return new THREE.Group().add(
    ball(0.55, SNOW, [0, 0.42, 0]),
    ball(0.4, SNOW, [0, 1.12, 0]),
    ball(0.28, SNOW, [0, 1.66, 0]),
    ...[-0.1, 0.1].map((x) => coal([x, 1.73, 0.25])),
    ...[1, 1.12, 1.24].map((y) => coal([0, y, 0.39])),
    arm(-1),
    arm(1),
    part(new THREE.ConeGeometry(0.04, 0.26).rotateX(Math.PI / 2), '#f06a14', [0, 1.65, 0.38]),
    part(new THREE.TorusGeometry(0.24, 0.06).rotateX(Math.PI / 2), '#c22b1a', [0, 1.45, 0]),
    part(new THREE.CylinderGeometry(0.3, 0.3, 0.025), '#1c1c24', [0, 1.88, 0]),
    part(new THREE.CylinderGeometry(0.19, 0.18, 0.28), '#1c1c24', [0, 2.02, 0]),
  );
}

function streetLamp(): THREE.Group {
  const light = new THREE.PointLight('#ffc27a', 26);
  light.position.y = 2.9;
  const glass = new THREE.Mesh(
    new THREE.CylinderGeometry(0.17, 0.1, 0.34, 6),
    new THREE.MeshBasicMaterial({ color: new THREE.Color(2.6, 1.4, 0.45) }),
  );
  glass.position.y = 2.9;
  const post = part(new THREE.CylinderGeometry(0.035, 0.06, 2.75), '#15171c', [0, 1.37, 0]);
  return new THREE.Group().add(
    light,
    glass,
    post,
    part(new THREE.ConeGeometry(0.27, 0.18, 6, 1, true), '#15171c', [0, 3.16, 0]),
  );
}

function fir(): THREE.Group {
  const tiers = [0, 1, 2, 3, 4].flatMap((tier) => {
    const [radius, y] = [1.5 - 0.26 * tier, 1.2 + 0.85 * tier];
    return [
      part(new THREE.ConeGeometry(radius, 1.5, 11).rotateY(tier), '#17382c', [0, y, 0]),
      part(new THREE.ConeGeometry(0.8 * radius, 1.16, 9).rotateY(tier), SNOW, [0, y + 0.24, 0]),
    ];
  });
  return new THREE.Group().add(
    part(new THREE.CylinderGeometry(0.14, 0.18, 1), '#3a2a1c', [0, 0.3, 0]),
    ...tiers,
  );
}

function drifts(): THREE.BufferGeometry {
  const geometry = new THREE.PlaneGeometry(90, 90, 120, 120).rotateX(-Math.PI / 2);
  const points = geometry.getAttribute('position');
  for (let at = 0; at < points.count; at++) {
    const [x, z] = [points.getX(at), points.getZ(at)];
    points.setY(at, 0.2 * Math.sin(0.7 * x + Math.sin(0.9 * z)) * Math.sin(1.1 * z + 0.3 * x));
  }
  geometry.computeVertexNormals();
  return geometry;
}

export function buildYard(): THREE.Scene {
  const scene = new THREE.Scene();
  const moon = new THREE.DirectionalLight('#a9c2ff', 0.9);
  moon.position.set(-6, 9, 5);
  moon.castShadow = true;
  scene.background = new THREE.Color(DUSK);
  scene.fog = new THREE.FogExp2(DUSK, 0.045);
  const ground = part(drifts(), SNOW, [0, 0, 0]);
  ground.castShadow = false;
  scene.add(moon, new THREE.HemisphereLight('#7f9be0', '#51608c', 0.9), ground, snowman());
  scene.add(streetLamp().translateX(1.9).translateZ(0.9));

  const random = randomStream(3);
  const tree = fir();
  for (let index = 0; index < 26; index++) {
    const copy = tree.clone();
    copy.position.setFromCylindricalCoords(11 + 12 * random(), (index * 2 * Math.PI) / 26, 0);
    copy.scale.setScalar(0.9 + 0.7 * random());
    scene.add(copy);
  }
  return scene;
}
