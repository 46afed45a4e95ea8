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
import { EXACT, type Float, isSolidFragment, type Vec2Node, type Vec4Node, wrapped } from './nodes.ts';
import { type Overrides, replacedIn } from './twins.ts';

const SURFACES: Faces[] = ['top', 'under', 'lowest'];
const WITH_FOLIAGE: Faces[] = ['steep', 'cover', 'underside'];
const LOWEST_FIRST: Faces[] = ['lowest', 'underside'];

/** The settings of every material that draws heights. */
export const HEIGHT_STATE = {
  side: THREE.DoubleSide,
  transparent: false,
  blending: THREE.NoBlending,
  depthTest: true,
  depthWrite: true,
  depthFunc: THREE.LessEqualDepth,
  polygonOffset: false,
  stencilWrite: false,
  alphaToCoverage: false,
  alphaHash: false,
  vertexNode: null,
  fragmentNode: null,
  outputNode: null,
  mrtNode: null,
};

/** What a mesh is to a map. */
export interface MeshKind {
  isBare: boolean;
  isFoliage: boolean;
  isOneSided: boolean;
}

function createUniforms() {
  const { uniform } = THREE.TSL;
  return {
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
    this.maps = wrapped(maps, { ...EXACT, format: THREE.RedFormat });
  }

  /** The steps of a `NodeMaterial` that draws heights. One that `keepsHoles` works out its colour, for its alpha. */
  overrides(keepsHoles: boolean): Overrides {
    const { vec3 } = THREE.TSL;
    const nothing = (): void => {};
    return {
      ...HEIGHT_STATE,
      // A material with a node has its uniforms written for every draw.
      snowHeightNode: this.uniforms.base,
      setupModelViewProjection: (builder: THREE.NodeBuilder) => this.clipPosition(builder),
      setupOutput: (builder: THREE.NodeBuilder) => this.output(builder),
      setupDiffuseColor: keepsHoles ? discardHoles : nothing,
      setupLighting: () => vec3(0),
      setupDepth: nothing,
      setupVariants: nothing,
      setupAmbientOcclusion: nothing,
    };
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

  private get height(): Float {
    const { base, isBare } = this.uniforms;
    return THREE.TSL.positionWorld.y.sub(base).add(isBare.mul(BARE_LIFT));
  }

  /** At a vertex: how far above the lowest surface it is, in feet of walls. */
  private get wallShare(): Float {
    const { corner, texel } = this.uniforms;
    const lowest = this.heightIn(2, THREE.TSL.positionWorld.xz.sub(corner).div(texel));
    return this.height.sub(lowest).div(WALL_FOOT);
  }

  private heightIn(layer: number, at: Vec2Node): Float {
    const { textureLoad, ivec2, int } = THREE.TSL;
    const texel = ivec2(at.min(this.uniforms.texels.sub(1)).max(0));
    return textureLoad(this.maps, texel).depth(int(layer)).r.abs();
  }

  private clipPosition(builder: THREE.NodeBuilder): Vec4Node {
    const { positionWorld, vec4, mix } = THREE.TSL;
    const { corner, texel, texels, slant, span, wallWidth, isLowestFirst, isBare } = this.uniforms;
    const { height } = this;
    const at = positionWorld.xz.sub(corner).sub(slant.mul(height)).div(texel);
    const lean = normalOf(builder).xz.mul(this.wallShare).mul(wallWidth.div(texel));
    const share = at.sub(lean).div(texels);
    // What stays bare also wins where the lowest surface is looked for.
    const fromBelow = height.sub(isBare.mul(2 * BARE_LIFT)).div(span);
    const depth = mix(height.div(span).oneMinus(), fromBelow, isLowestFirst);
    const z = builder.renderer.reversedDepthBuffer ? depth.oneMinus() : depth;
    return vec4(share.x.mul(2).sub(1), share.y.mul(-2).add(1), z, 1);
  }

  private output(builder: THREE.NodeBuilder): Vec4Node {
    const { vec2, vec4, varying, frontFacing, screenCoordinate, Discard } = THREE.TSL;
    const { texel, clearance, wallWidth, onlySurfaces, onlyFronts, onlyUnder, isNegative } = this.uniforms;
    const height = varying(this.height);
    const slope = vec2(height.dFdx(), height.dFdy()).length().div(texel).toVar();
    const above = this.heightIn(0, screenCoordinate.xy).toVar();
    const upward = varying(normalOf(builder).y.abs());
    Discard(onlySurfaces.equal(1).and(slope.greaterThan(STEEPEST_SURFACE)));
    Discard(onlyFronts.equal(1).and(frontFacing.not()));
    Discard(onlyUnder.equal(1).and(above.equal(0).or(height.greaterThan(above.add(clearance)))));
    const isAtFoot = varying(this.wallShare).sub(0.5).abs().lessThan(0.5);
    Discard(wallWidth.greaterThan(0).and(upward.greaterThan(WALL_NORMAL).or(isAtFoot.not())));
    return vec4(height.mul(isNegative.mul(-2).add(1)), 0, 0, 1);
  }
}

/** In the world, at a vertex. A mesh without normals has no walls. */
function normalOf(builder: THREE.NodeBuilder): THREE.Node<'vec3'> {
  const { normalLocal, modelNormalMatrix, vec3 } = THREE.TSL;
  return builder.geometry.hasAttribute('normal')
    ? modelNormalMatrix.mul(normalLocal).normalize()
    : vec3(0, 1, 0);
}

function discardHoles(this: THREE.NodeMaterial, builder: THREE.NodeBuilder): void {
  replacedIn(this).setupDiffuseColor.call(this, builder);
  THREE.TSL.Discard(isSolidFragment(this).not());
}
