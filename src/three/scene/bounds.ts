// Boxes around a host's meshes. They are kept here, since `computeBoundingBox` would change the host's geometry.
import * as THREE from 'three/webgpu';
import { type Box, emptyBox, include, transformed } from '../../snow/lying/box.ts';
import type { Space } from '../space.ts';
import type { Traits } from './traits.ts';

/** The margin around a skinned mesh's bones, as a share of its longest side. */
const SKIN_MARGIN = 0.2;
/** A `positionNode` is assumed to move vertices up or down by at most this share of a mesh's longest side. */
const NODE_LIFT = 0.5;
/** In metres: the bounds of a mesh with a `positionNode` that is instanced or not culled, and so may be anywhere. */
const ANYWHERE: Box = { minX: -1e6, minY: -1000, minZ: -1e6, maxX: 1e6, maxY: 1000, maxZ: 1e6 };

type Positions = THREE.BufferAttribute | THREE.InterleavedBufferAttribute;

const knownBounds = new WeakMap<Positions, { version: number; box: Box }>();

export const versionOf = (attribute: Positions): number =>
  ('data' in attribute ? attribute.data : attribute).version;

export const boxOf = ({ min, max }: THREE.Box3): Box => ({
  minX: min.x,
  minY: min.y,
  minZ: min.z,
  maxX: max.x,
  maxY: max.y,
  maxZ: max.z,
});

const grown = (box: Box, across: number, up = across): Box => ({
  minX: box.minX - across,
  minY: box.minY - up,
  minZ: box.minZ - across,
  maxX: box.maxX + across,
  maxY: box.maxY + up,
  maxZ: box.maxZ + across,
});

const longestSideOf = (box: Box): number =>
  Math.max(box.maxX - box.minX, box.maxY - box.minY, box.maxZ - box.minZ, 0);

function boundsOfPositions(positions: Positions): Box {
  const known = knownBounds.get(positions);
  if (known?.version === versionOf(positions)) return known.box;
  const box = boxOf(new THREE.Box3().setFromBufferAttribute(positions as THREE.BufferAttribute));
  knownBounds.set(positions, { version: versionOf(positions), box });
  return box;
}

/** In a mesh's local space, including its morph targets and its materials' displacement maps. */
export function ownBoundsOf({ geometry, morphTargetInfluences = [] }: THREE.Mesh, traits: Traits[]): Box {
  const { position } = geometry.attributes;
  let box = position ? { ...boundsOfPositions(position) } : emptyBox();
  for (const [index, morph] of (geometry.morphAttributes.position ?? []).entries()) {
    const influence = Math.abs(morphTargetInfluences[index] ?? 1);
    if (influence === 0) continue;
    const reach = boundsOfPositions(morph);
    if (geometry.morphTargetsRelative)
      box = grown(box, influence * Math.max(...Object.values(reach).map(Math.abs)));
    else include(box, reach);
  }
  return grown(box, Math.max(0, ...traits.map(({ displacement }) => displacement)));
}

/** In metres, for a mesh without instances. */
export function boundsOf(mesh: THREE.Mesh, traits: Traits[], space: Space): Box {
  const inWorld = transformed(ownBoundsOf(mesh, traits), mesh.matrixWorld.elements);
  const placed = transformed(inWorld, space.metresFromWorld.elements);
  const { skeleton } = mesh as Partial<THREE.SkinnedMesh>;
  if (skeleton) {
    const joints = skeleton.bones.map((bone) => new THREE.Vector3(...space.positionOf(bone)));
    const posed = boxOf(new THREE.Box3().setFromPoints(joints));
    return include(grown(posed, SKIN_MARGIN * Math.max(longestSideOf(placed), longestSideOf(posed))), placed);
  }
  if (!traits.some(({ isMovedByNodes }) => isMovedByNodes)) return placed;
  const isScattered = mesh.count > 1 || 'isInstancedBufferGeometry' in mesh.geometry || !mesh.frustumCulled;
  const lifted = grown(placed, 0, NODE_LIFT * longestSideOf(placed));
  return isScattered ? include(lifted, ANYWHERE) : lifted;
}
