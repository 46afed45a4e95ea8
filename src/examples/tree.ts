// A tree whose leaves are alpha-tested cards, as in most games. Its numbers are chosen by eye.
import * as THREE from 'three/webgpu';
import { randomStream } from '../core/math.ts';
import { part, TIMBER } from './street.ts';

const CARDS = 420;
const CROWN = { center: new THREE.Vector3(0, 3.9, 0), radii: new THREE.Vector3(1.8, 1.6, 1.8) };

/** A spray of leaves on a transparent background. */
function paintLeaves(random: () => number): THREE.Texture {
  const canvas = new OffscreenCanvas(128, 128);
  const pen = canvas.getContext('2d') as OffscreenCanvasRenderingContext2D;
  for (let leaf = 0; leaf < 34; leaf++) {
    const bearing = 2 * Math.PI * random();
    const range = 50 * Math.sqrt(random());
    pen.fillStyle = `hsl(${95 + 40 * random()} 40% ${16 + 12 * random()}%)`;
    pen.beginPath();
    pen.ellipse(
      64 + range * Math.cos(bearing),
      64 + range * Math.sin(bearing),
      12,
      6,
      bearing,
      0,
      2 * Math.PI,
    );
    pen.fill();
  }
  return Object.assign(new THREE.CanvasTexture(canvas), { colorSpace: THREE.SRGBColorSpace });
}

function buildCrown(random: () => number): THREE.InstancedMesh {
  const material = new THREE.MeshStandardMaterial({
    map: paintLeaves(random),
    alphaTest: 0.5,
    side: THREE.DoubleSide,
  });
  const crown = new THREE.InstancedMesh(
    new THREE.PlaneGeometry(0.85, 0.85).rotateX(-Math.PI / 2),
    material,
    CARDS,
  );
  const card = new THREE.Object3D();
  for (let index = 0; index < CARDS; index++) {
    const way = new THREE.Vector3().setFromSphericalCoords(
      1,
      Math.acos(2 * random() - 1),
      2 * Math.PI * random(),
    );
    card.position
      .copy(way)
      .multiplyScalar(random() ** 0.3)
      .multiply(CROWN.radii)
      .add(CROWN.center);
    // Sprays droop outward.
    card.rotation.set(way.z + random() - 0.5, 2 * Math.PI * random(), 0, 'ZXY');
    card.rotation.z = random() - 0.5 - way.x;
    card.updateMatrix();
    crown.setMatrixAt(index, card.matrix);
  }
  return Object.assign(crown, { castShadow: true, receiveShadow: true });
}

export function buildTree(): THREE.Group {
  const bough = new THREE.CylinderGeometry(0.03, 0.08, 2).translate(0, 1, 0);
  const boughs = [0, 1, 2, 3, 4].map((index) =>
    part(bough, TIMBER, [0, 1.9 + 0.2 * index, 0])
      .rotateY(2.4 * index)
      .rotateZ(0.9 - 0.12 * index),
  );
  const trunk = part(new THREE.CylinderGeometry(0.1, 0.19, 3), TIMBER, [0, 1.5, 0]);
  return new THREE.Group().add(trunk, ...boughs, buildCrown(randomStream(11)));
}
