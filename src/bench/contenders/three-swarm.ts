// Flakes in three.js: what moves them, and the mesh that draws them.
import * as tsl from 'three/tsl';
import * as THREE from 'three/webgpu';
import { quadIndices } from '../../core/gpu/quads.ts';
import type { Job } from '../workloads.ts';
import { scatter } from './model.ts';
import { type Clock, discMaterial, stepNode, type Vec4Buffer } from './three-nodes.ts';

/**
 * An instanced quad for each flake, or vertex pulling from a storage buffer with a quad or a triangle for
 * each flake.
 */
export type DrawStyle = 'instanced' | 'quads' | 'triangles';

/** A set of flakes or particles. `step` is the kernel that advances them. */
export interface Swarm {
  mesh: THREE.Mesh;
  step: THREE.ComputeNode;
  buffers: Vec4Buffer[];
}

/** `read` gives the current flake's element of a buffer. `corner` is a vertex of a shape around the unit circle. */
type MaterialMaker = (
  read: (buffer: Vec4Buffer) => THREE.Node<'vec4'>,
  corner: THREE.Node<'vec2'>,
) => THREE.Material;

export function meshFor(style: DrawStyle, count: number, materialOf: MaterialMaker): THREE.Mesh {
  if (style === 'instanced') {
    const material = materialOf((buffer) => buffer.toAttribute(), tsl.positionGeometry.xy);
    return Object.assign(new THREE.Mesh(new THREE.PlaneGeometry(2, 2), material), {
      count,
      frustumCulled: false,
    });
  }
  const geometry = new THREE.BufferGeometry();
  const vertex = tsl.vertexIndex;
  const pulled = (flake: THREE.Node<'uint'>, corner: THREE.Node<'vec2'>): THREE.Mesh =>
    Object.assign(
      new THREE.Mesh(
        geometry,
        materialOf((buffer) => buffer.element(flake), corner),
      ),
      { frustumCulled: false },
    );
  if (style === 'quads') {
    geometry.setIndex(new THREE.BufferAttribute(quadIndices(count), 1));
    const corner = tsl.vec2(tsl.float(vertex.bitAnd(1)), tsl.float(vertex.shiftRight(1).bitAnd(1)));
    return pulled(vertex.shiftRight(2), corner.mul(2).sub(1));
  }
  geometry.setDrawRange(0, 3 * count);
  const flake = vertex.div(3);
  // An equilateral triangle around the unit circle: sides -1, 0 and 1 give (√3, -1), (0, 2) and (-√3, -1).
  const side = tsl.float(vertex.sub(flake.mul(3))).sub(1);
  return pulled(flake, tsl.vec2(side.mul(-Math.sqrt(3)), tsl.float(2).sub(side.abs().mul(3))));
}

export function scatteredBuffers(count: number, job: Job): [places: Vec4Buffer, motions: Vec4Buffer] {
  const { places, motions } = scatter(count, job);
  return [tsl.instancedArray(places, 'vec4'), tsl.instancedArray(motions, 'vec4')];
}

export function flakeSwarm(style: DrawStyle, count: number, job: Job, clock: Clock): Swarm {
  const [places, motions] = scatteredBuffers(count, job);
  return {
    mesh: meshFor(style, count, (read, corner) => discMaterial(read(places), corner, job.size)),
    step: stepNode(places, motions, clock, count),
    buffers: [places, motions],
  };
}

export function disposeOf(swarm: Swarm | undefined): void {
  if (!swarm) return;
  const { mesh, step, buffers } = swarm;
  mesh.removeFromParent();
  mesh.geometry.dispose();
  (mesh.material as THREE.Material).dispose();
  step.dispose();
  for (const buffer of buffers) buffer.value.dispose();
}
