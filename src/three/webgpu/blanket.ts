import * as THREE from 'three/webgpu';
import type { Vec3 } from '../../core/math.ts';
import type { Mesher } from '../../snow/lying/mesher.ts';
import { attributeOver, indirectOver } from '../internals.ts';
import { withTemporaryChild } from '../renderers.ts';
import type { SnowInputs } from '../shading/inputs.ts';
import { lookAt } from '../shading/look.ts';
import type { Vec3Node } from '../shading/nodes.ts';
import { eyeOfFragment, type LookWithSky, snowyOverrides } from '../shading/snowy.ts';
import { originalMethodsOf, TwinMaker } from '../shading/twins.ts';
import type { Space } from '../space.ts';

/** Where snow covers less of a surface than this, the blanket is discarded, and the coat shows. */
const LEAST_COVER = 0.98;

function lookOf(inputs: SnowInputs): LookWithSky {
  const { attribute, float, Discard } = THREE.TSL;
  // xyz is relative to the focus, and w is the snow's depth.
  const position = attribute<'vec4'>('position', 'vec4');
  // The size of w is the share of the sky that the vertex sees. It is positive if tracks cut it.
  const packed = attribute<'vec4'>('normal', 'vec4');
  const takesTracks = float(packed.w.greaterThan(0));
  const site = {
    point: position.xyz.add(inputs.focus),
    normal: packed.xyz.normalize(),
    eye: eyeOfFragment(inputs),
    // Above any real normal's y, so that no slope makes the blanket bare.
    upward: float(2),
    load: position.w,
    takesTracks,
  };
  const look = lookAt(inputs, site, true);
  const lighted = { color: look.color.toVar(), normal: look.normal.toVar(), glint: look.glint.toVar() };
  Discard(look.cover.lessThan(LEAST_COVER));
  return { ...lighted, cover: float(1), sky: packed.w.abs() };
}

/** Cancels the motion vectors for motion blur and TRAA: the mesh moves with the focus, but the snow on it stands still. */
function standingStill(travel: Vec3Node) {
  return function (this: THREE.NodeMaterial, builder: THREE.NodeBuilder): THREE.Node {
    const { positionPrevious, positionLocal } = THREE.TSL;
    if (builder.renderer.getMRT()) positionPrevious.assign(positionLocal.add(travel));
    return originalMethodsOf(this).setupPosition.call(this, builder);
  };
}

/** The blanket as an ordinary mesh of three.js's, whose buffers our kernels fill. */
export class BlanketMesh {
  readonly mesh: THREE.Mesh<THREE.BufferGeometry, THREE.Material>;
  /** How far the focus has moved since the last draw, in metres. */
  private readonly travel = THREE.TSL.uniform(new THREE.Vector3());
  private readonly focus = new THREE.Vector3();

  constructor(
    renderer: THREE.Renderer,
    private readonly mesher: Mesher,
    inputs: SnowInputs,
  ) {
    const { positions, normals, indices, drawCounts } = mesher.mesh;
    const geometry = new THREE.BufferGeometry()
      .setAttribute('position', attributeOver(renderer, positions, Float32Array, 4))
      .setAttribute('normal', attributeOver(renderer, normals, Float32Array, 4))
      .setIndex(attributeOver(renderer, indices, Uint32Array, 1))
      .setIndirect(indirectOver(renderer, drawCounts));
    geometry.boundingSphere = new THREE.Sphere(undefined, 1);
    const overrides = {
      ...snowyOverrides(inputs, () => lookOf(inputs)),
      setupPosition: standingStill(this.travel),
    };
    const maker = new TwinMaker(`snow blanket ${inputs.focus.id}`, overrides);
    const { material } = maker.copying(new THREE.MeshStandardNodeMaterial());
    // It is drawn first, so that the depth test rejects all that it hides before that is shaded.
    this.mesh = Object.assign(new THREE.Mesh(geometry, material), {
      name: 'snow',
      frustumCulled: false,
      matrixAutoUpdate: false,
      receiveShadow: true,
      renderOrder: -1,
    });
    this.mesh.layers.enableAll();
  }

  /** While `draw` runs, the blanket is in the scene, unless none of it is in view. */
  during(scene: THREE.Scene, focus: Vec3, space: Space, draw: () => void): void {
    const { mesh, mesher } = this;
    if (mesher.estimatedIndices === 0) {
      draw();
      return;
    }
    // An indirect draw takes no notice of the range, but `renderer.info` counts by it.
    mesh.geometry.setDrawRange(0, mesher.estimatedIndices);
    this.travel.value.set(...focus).sub(this.focus);
    this.focus.set(...focus);
    mesh.matrix.makeTranslation(this.focus).premultiply(space.worldFromMetres);
    mesh.matrixWorld.copy(mesh.matrix);
    withTemporaryChild(scene, mesh, draw);
  }

  dispose(): void {
    this.mesh.geometry.dispose();
    this.mesh.material.dispose();
  }
}
