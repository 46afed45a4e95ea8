// What a host's material means for snow.
import * as THREE from 'three/webgpu';
import { hasManyClearTexels } from './clear-texels.ts';
import { mixHash } from './hash.ts';

/** A material with this opacity or less counts as invisible. */
const FAINTEST = 0.02;

export interface Traits {
  /** It can be seen, as a surface rather than a glow, an overlay or a sky's dome. */
  holdsSnow: boolean;
  /** Its alpha may leave holes. */
  isCutOut: boolean;
  /** Leaves and needles: snow sifts through them, and forms no blanket on them. */
  isFoliage: boolean;
  /** Its own nodes may move its vertices anywhere. */
  isMovedByNodes: boolean;
  /** How far its displacement map may move vertices, in the mesh's local units. */
  displacement: number;
  /** A hash of all in it that can change a mesh's outline. */
  signature: number;
}

/** Any of three.js's mesh materials, with nodes or without. */
type HostMaterial = THREE.Material & Partial<THREE.MeshStandardNodeMaterial>;

/** Whether the scene's lights shade it. */
export const isLit = (material: THREE.Material): boolean =>
  ['Standard', 'Phong', 'Lambert', 'Toon'].some(
    (model) => `isMesh${model}Material` in material || `isMesh${model}NodeMaterial` in material,
  ) && (material as HostMaterial).lights !== false;

function holdsSnow(material: HostMaterial): boolean {
  const { visible, colorWrite, depthTest, depthWrite, side, blending, wireframe } = material;
  const isShadow = 'isShadowMaterial' in material || 'isShadowNodeMaterial' in material;
  if (!visible || !colorWrite || !depthTest || wireframe || isShadow || side === THREE.BackSide) return false;
  const usesAlpha = material.transparent || material.alphaHash || material.alphaTest > 0;
  if (usesAlpha && !material.opacityNode && material.opacity <= Math.max(FAINTEST, material.alphaTest))
    return false;
  if (blending === THREE.AdditiveBlending) return false;
  if (material.transparent && blending !== THREE.NormalBlending) return false;
  return depthWrite || isLit(material);
}

function signatureOf(material: HostMaterial, traits: Omit<Traits, 'signature'>): number {
  const { map, alphaMap, displacementMap, positionNode, opacityNode, maskNode } = material;
  const textures = traits.isCutOut ? [map, alphaMap, displacementMap] : [displacementMap];
  const numbers = [
    ...Object.values(traits).map(Number),
    material.side,
    ...textures.flatMap((texture) => [texture?.id ?? -1, texture?.version ?? -1]),
    ...[positionNode, opacityNode, maskNode].map((node) => node?.id ?? -1),
  ];
  return numbers.reduce(mixHash, 0);
}

export function traitsOf(given: THREE.Material): Traits {
  const material = given as HostMaterial;
  const { map, alphaMap, opacityNode, colorNode, displacementScale = 0, displacementBias = 0 } = material;
  const usesAlpha =
    material.transparent || material.alphaHash || material.alphaTest > 0 || material.alphaTestNode;
  const isCutOut = Boolean((usesAlpha && (map || alphaMap || opacityNode || colorNode)) || material.maskNode);
  const traits = {
    holdsSnow: holdsSnow(material),
    isCutOut,
    isFoliage: isCutOut && material.side === THREE.DoubleSide && mayHaveHoles(material),
    isMovedByNodes: Boolean(material.positionNode),
    displacement: material.displacementMap ? Math.abs(displacementScale) + Math.abs(displacementBias) : 0,
  };
  return { ...traits, signature: signatureOf(material, traits) };
}

function mayHaveHoles({ map, alphaMap, opacityNode, colorNode, maskNode }: HostMaterial): boolean {
  return Boolean(alphaMap || opacityNode || colorNode || maskNode) || !map || hasManyClearTexels(map);
}
