// Draws a host's meshes as the maps of heights that `HeightView` describes.
import * as THREE from 'three/webgpu';
import {
  BARE_LIFT,
  type Faces,
  type HeightView,
  STEEPEST_SURFACE,
  WALL_FOOT,
  WALL_NORMAL,
} from '../../snow/lying/host.ts';
import { measuringOverrides } from '../shading/measuring.ts';
import {
  type Float,
  UNFILTERED_FLOATS,
  type Vec2Node,
  type Vec3Node,
  type Vec4Node,
  wrapped,
} from '../shading/nodes.ts';
import type { Overrides } from '../shading/twins.ts';
import type { Space } from '../space.ts';

const SURFACES: Faces[] = ['top', 'under', 'lowest'];
const WITH_FOLIAGE: Faces[] = ['steep', 'cover', 'underside'];
const LOWEST_FIRST: Faces[] = ['lowest', 'underside'];
/** Array layers of the texture of `HeightMaps`. */
const TOP_LAYER = 0;
const LOWEST_LAYER = 2;

/** The properties of a mesh that decide how a map of heights shows it. */
export interface MeshKind {
  isBare: boolean;
  isFoliage: boolean;
  isOneSided: boolean;
}

function createUniforms() {
  const { uniform } = THREE.TSL;
  return {
    metresFromWorld: uniform(new THREE.Matrix4()),
    corner: uniform(new THREE.Vector2()),
    texels: uniform(new THREE.Vector2()),
    slant: uniform(new THREE.Vector2()),
    texel: uniform(1),
    base: uniform(0),
    span: uniform(1),
    clearance: uniform(0),
    wallWidth: uniform(0),
    // Each of these is 0 or 1.
    onlySurfaces: uniform(0),
    onlyFronts: uniform(0),
    onlyUnder: uniform(0),
    isLowestFirst: uniform(0),
    isBare: uniform(0),
    isNegative: uniform(0),
  };
}

export class HeightShader {
  private readonly uniforms = createUniforms();
  private readonly maps: THREE.Texture;
  private faces: Faces = 'top';

  /** `maps` is the texture of `HeightMaps`. */
  constructor(maps: GPUTexture) {
    this.maps = wrapped(maps, { ...UNFILTERED_FLOATS, format: THREE.RedFormat });
  }

  /** Overrides that make a `NodeMaterial` draw heights. */
  overrides(keepsHoles: boolean): Overrides {
    return {
      ...measuringOverrides((builder) => this.output(builder), keepsHoles),
      side: THREE.DoubleSide,
      vertexNode: null,
      setupModelViewProjection: (builder: THREE.NodeBuilder) => this.clipPosition(builder),
    };
  }

  useSpace({ metresFromWorld }: Space): void {
    this.uniforms.metresFromWorld.value = metresFromWorld;
  }

  aim({
    faces,
    corner,
    texel,
    texels,
    base,
    ceiling,
    clearance = 0,
    wallWidth = 0,
    slant = [0, 0],
  }: HeightView): void {
    const { uniforms } = this;
    this.faces = faces;
    uniforms.corner.value.set(...corner);
    uniforms.texels.value.set(...texels);
    uniforms.slant.value.set(...slant);
    uniforms.texel.value = texel;
    uniforms.base.value = base;
    uniforms.span.value = ceiling - base;
    uniforms.clearance.value = clearance;
    uniforms.wallWidth.value = wallWidth;
    uniforms.onlySurfaces.value = Number(SURFACES.includes(faces));
    uniforms.onlyUnder.value = Number(faces === 'under');
    uniforms.isLowestFirst.value = Number(LOWEST_FIRST.includes(faces));
  }

  /** Sets up the next draw, or returns false if the map leaves such a mesh out. */
  prepare({ isBare, isFoliage, isOneSided }: MeshKind): boolean {
    const { uniforms, faces } = this;
    const isOfSurfaces = SURFACES.includes(faces) || faces === 'steep';
    uniforms.onlyFronts.value = Number(
      isOfSurfaces && (isOneSided || faces === 'under' || faces === 'lowest'),
    );
    uniforms.isBare.value = Number(isOfSurfaces && isBare);
    uniforms.isNegative.value = Number(isOfSurfaces ? isBare : isFoliage);
    return !isFoliage || WITH_FOLIAGE.includes(faces);
  }

  dispose(): void {
    this.maps.dispose();
  }

  /** In metres. */
  private get position(): Vec3Node {
    const { positionWorld, vec4 } = THREE.TSL;
    return this.uniforms.metresFromWorld.mul(vec4(positionWorld, 1)).xyz;
  }

  /** At a vertex. A mesh without normals has no walls. */
  private normalOf(builder: THREE.NodeBuilder): Vec3Node {
    const { normalLocal, modelNormalMatrix, vec3, vec4 } = THREE.TSL;
    if (!builder.geometry.hasAttribute('normal')) return vec3(0, 1, 0);
    return this.uniforms.metresFromWorld.mul(vec4(modelNormalMatrix.mul(normalLocal), 0)).xyz.normalize();
  }

  private get height(): Float {
    const { base, isBare } = this.uniforms;
    return this.position.y.sub(base).add(isBare.mul(BARE_LIFT));
  }

  /** At a vertex: its height above the lowest surface, in multiples of `WALL_FOOT`. */
  private get wallShare(): Float {
    const { corner, texel } = this.uniforms;
    const lowest = this.heightIn(LOWEST_LAYER, this.position.xz.sub(corner).div(texel));
    return this.height.sub(lowest).div(WALL_FOOT);
  }

  private heightIn(layer: number, at: Vec2Node): Float {
    const { textureLoad, ivec2, int } = THREE.TSL;
    const texel = ivec2(at.min(this.uniforms.texels.sub(1)).max(0));
    return textureLoad(this.maps, texel).depth(int(layer)).r.abs();
  }

  private clipPosition(builder: THREE.NodeBuilder): Vec4Node {
    const { vec4, mix } = THREE.TSL;
    const { corner, texel, texels, slant, span, wallWidth, isLowestFirst, isBare } = this.uniforms;
    const { height } = this;
    const at = this.position.xz.sub(corner).sub(slant.mul(height)).div(texel);
    const lean = this.normalOf(builder).xz.mul(this.wallShare).mul(wallWidth.div(texel));
    const uv = at.sub(lean).div(texels);
    // A bare surface is lowered instead of lifted here, so that it also wins the depth test for the lowest surface.
    const fromBelow = height.sub(isBare.mul(2 * BARE_LIFT)).div(span);
    const depth = mix(height.div(span).oneMinus(), fromBelow, isLowestFirst);
    const z = builder.renderer.reversedDepthBuffer ? depth.oneMinus() : depth;
    return vec4(uv.x.mul(2).sub(1), uv.y.mul(-2).add(1), z, 1);
  }

  private output(builder: THREE.NodeBuilder): Vec4Node {
    const { vec2, vec4, varying, frontFacing, screenCoordinate, Discard } = THREE.TSL;
    const { texel, clearance, wallWidth, onlySurfaces, onlyFronts, onlyUnder, isNegative } = this.uniforms;
    const height = varying(this.height);
    const slope = vec2(height.dFdx(), height.dFdy()).length().div(texel).toVar();
    const above = this.heightIn(TOP_LAYER, screenCoordinate.xy).toVar();
    const upward = varying(this.normalOf(builder).y.abs());
    Discard(onlySurfaces.equal(1).and(slope.greaterThan(STEEPEST_SURFACE)));
    Discard(onlyFronts.equal(1).and(frontFacing.not()));
    Discard(onlyUnder.equal(1).and(above.equal(0).or(height.greaterThan(above.add(clearance)))));
    const isAtFoot = varying(this.wallShare).sub(0.5).abs().lessThan(0.5);
    Discard(wallWidth.greaterThan(0).and(upward.greaterThan(WALL_NORMAL).or(isAtFoot.not())));
    const sign = isNegative.mul(-2).add(1);
    return vec4(height.mul(sign), 0, 0, 1);
  }
}
