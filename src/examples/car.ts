// A small car that drives along the street, again and again. Its numbers are in metres, and chosen by eye.
import * as THREE from 'three/webgpu';
import { box, IRON, LAMPLIGHT, part } from './street.ts';

/** In metres: how far it drives to either side of the middle, and where it starts. */
const REACH = 40;
const START = -7;
/** In m/s. */
const SPEED = 2.2;
const WHEEL_RADIUS = 0.34;
const PAINT = '#1f6f78';

/** Extrudes a side view of the car to a width. The car faces +x. */
function shell(outline: [x: number, y: number][], width: number, color: string): THREE.Mesh {
  const shape = new THREE.Shape(outline.map(([x, y]) => new THREE.Vector2(x, y)));
  const geometry = new THREE.ExtrudeGeometry(shape, { depth: width, bevelSize: 0.06, bevelThickness: 0.06 });
  return part(geometry, color, [0, 0, -width / 2]);
}

function buildBody(): THREE.Object3D[] {
  const lower: [number, number][] = [
    [-1.8, 0.4],
    [1.8, 0.4],
    [1.75, 0.82],
    [0.9, 0.92],
    [-1.8, 0.92],
  ];
  const cabin: [number, number][] = [
    [-1.65, 0.92],
    [0.8, 0.92],
    [0.4, 1.45],
    [-1.45, 1.45],
  ];
  const beam = new THREE.SpotLight('#ffe9c4', 30, 18, 0.55, 0.8).translateX(1.9).translateY(-0.3);
  beam.target.position.set(9, 0, 0);
  return [
    shell(lower, 1.45, PAINT),
    shell(cabin, 1.25, '#16202e'),
    box([2, 0.06, 1.4], PAINT, [-0.52, 1.52, 0]),
    box([0.09, 0.56, 1.39], PAINT, [-0.45, 1.22, 0]),
    ...[-0.52, 0.52].map((z) => part(new THREE.SphereGeometry(0.11), LAMPLIGHT, [1.8, 0.7, z])),
    ...[-0.58, 0.58].map((z) => box([0.06, 0.14, 0.24], '#c2160e', [-1.86, 0.76, z])),
    beam,
    beam.target,
  ];
}

export class Car {
  readonly object = new THREE.Group();
  private driven = REACH + START;

  constructor() {
    const tyre = new THREE.CylinderGeometry(WHEEL_RADIUS, WHEEL_RADIUS, 0.24, 20).rotateX(Math.PI / 2);
    const wheels = [-1.15, 1.15].flatMap((x) =>
      [-0.7, 0.7].map((z) => part(tyre, IRON, [x, WHEEL_RADIUS, z])),
    );
    this.object.add(...buildBody(), ...wheels);
    this.advance(0);
  }

  advance(dt: number): void {
    this.driven = (this.driven + SPEED * dt) % (2 * REACH);
    const x = this.driven - REACH;
    this.object.position.set(x, 0, 1.2 + 0.25 * Math.sin(x / 5));
    this.object.rotation.y = -0.05 * Math.cos(x / 5);
  }
}
