import * as THREE from 'three/webgpu';
import type { Vec3 } from '../../core/math.ts';
import type { Mesher } from '../../snow/lying/mesher.ts';
import { attributeOver, indirectOver } from '../internals.ts';
import type { SnowInputs } from './inputs.ts';
import { lookAt } from './look.ts';
import { type Lighted, snowyOverrides } from './snowy.ts';
import { TwinMaker } from './twins.ts';

/** Where snow hides less of a surface than this, the blanket has a hole, and the coat shows. */
const LEAST_COVER = 0.98;

function lookOf(inputs: SnowInputs): Lighted {
  const { attribute, positionWorld, float, Discard } = THREE.TSL;
  const load = attribute<'vec4'>('position', 'vec4').w;
  const packed = attribute<'vec4'>('normal', 'vec4');
  const takesTracks = float(packed.w.greaterThan(0));
  const site = { point: positionWorld, normal: packed.xyz.normalize(), upward: float(2), load, takesTracks };
  const look = lookAt(inputs, site, true);
  const lighted = { color: look.color.toVar(), normal: look.normal.toVar(), glint: look.glint.toVar() };
  Discard(look.cover.lessThan(LEAST_COVER));
  return { ...lighted, cover: float(1), sky: packed.w.abs() };
}

/** The blanket as an ordinary mesh of three.js's, whose buffers our kernels fill. */
export class BlanketMesh {
  readonly mesh: THREE.Mesh<THREE.BufferGeometry, THREE.Material>;

  constructor(
    renderer: THREE.Renderer,
    private readonly mesher: Mesher,
    inputs: SnowInputs,
  ) {
    const { positions, normals, indices, tally } = mesher.mesh;
    const geometry = new THREE.BufferGeometry()
      .setAttribute('position', attributeOver(renderer, positions, Float32Array, 4))
      .setAttribute('normal', attributeOver(renderer, normals, Float32Array, 4))
      .setIndex(attributeOver(renderer, indices, Uint32Array, 1))
      .setIndirect(indirectOver(renderer, tally));
    geometry.boundingSphere = new THREE.Sphere(undefined, 1);
    const overrides = snowyOverrides(inputs, () => lookOf(inputs));
    const maker = new TwinMaker(`snow blanket ${inputs.focus.id}`, overrides);
    const { material } = maker.copying(new THREE.MeshStandardNodeMaterial());
    // Drawn first, it spares the shading of all that it hides.
    this.mesh = Object.assign(new THREE.Mesh(geometry, material), {
      name: 'snow',
      frustumCulled: false,
      receiveShadow: true,
      renderOrder: -1,
    });
    this.mesh.layers.enableAll();
  }

  /** While `draw` runs, the blanket is in the scene, unless none of it is in view. */
  during(scene: THREE.Scene, focus: Vec3, draw: () => void): void {
    const { mesh, mesher } = this;
    if (mesher.estimatedIndices === 0) {
      draw();
      return;
    }
    // An indirect draw takes no notice of the range, but `renderer.info` counts by it.
    mesh.geometry.setDrawRange(0, mesher.estimatedIndices);
    mesh.position.set(...focus);
    mesh.updateMatrixWorld();
    scene.children.push(mesh);
    try {
      draw();
    } finally {
      scene.children.splice(scene.children.lastIndexOf(mesh), 1);
    }
  }

  dispose(): void {
    this.mesh.geometry.dispose();
    this.mesh.material.dispose();
  }
}
