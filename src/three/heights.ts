import * as THREE from 'three/webgpu';
import type { Vec2 } from '../core/math.ts';
import { gpuTextureOf } from './internals.ts';
import { isSolid, type MeshSet } from './survey.ts';

/** Metres from the floor of a map to its ceiling. A texel holds the metres from the far one of those, or 0 for nothing. */
export const MAP_HEIGHT = 2000;

/** A square of the world, and the height of its map's floor. */
export interface Patch {
  corner: Vec2;
  width: number;
  floor: number;
}

/** What changes the outline of a material's meshes. */
const SHAPING = [
  'map',
  'alphaMap',
  'alphaTest',
  'opacity',
  'opacityNode',
  'alphaTestNode',
  'maskNode',
  'positionNode',
  'displacementMap',
  'displacementScale',
  'displacementBias',
] as const;

export const createHeightTarget = (side: number): THREE.RenderTarget =>
  new THREE.RenderTarget(side, side, {
    type: THREE.FloatType,
    format: THREE.RedFormat,
    minFilter: THREE.NearestFilter,
    magFilter: THREE.NearestFilter,
  });

/** Renders as if the host had set nothing on its renderer. */
export function withCleanRenderer(
  renderer: THREE.Renderer,
  target: THREE.RenderTarget,
  render: () => void,
): void {
  const { autoClearColor, autoClearDepth } = renderer;
  const state = THREE.RendererUtils.resetRendererState(renderer, {} as THREE.RendererUtils.RendererState);
  try {
    Object.assign(renderer, { autoClearColor: true, autoClearDepth: true }).setRenderTarget(target);
    render();
  } finally {
    THREE.RendererUtils.restoreRendererState(renderer, state);
    Object.assign(renderer, { autoClearColor, autoClearDepth });
  }
}

/** Has three.js draw the heights of a host's meshes, so that instances, skins and morphs are as it shows them. */
export class HeightCamera {
  private readonly camera = new THREE.OrthographicCamera(0, 1, 0, -1, 0, MAP_HEIGHT);
  /** It holds the host's scene without owning it, so that scene's background and fog stay out. */
  private readonly stage = new THREE.Scene();
  /** By side, or by the host's material if that shapes its meshes. */
  private readonly materials = new Map<THREE.Side | THREE.Material, THREE.NodeMaterial>();

  constructor(
    private readonly renderer: THREE.Renderer,
    scene: THREE.Scene,
  ) {
    Object.assign(this.stage, { children: [scene], matrixWorldAutoUpdate: false });
    this.camera.layers.enableAll();
  }

  /** From above, the first row is at −z. From below, it is at +z. */
  render(
    target: THREE.RenderTarget,
    { meshes }: MeshSet,
    { corner: [x, z], width, floor }: Patch,
    from: 'above' | 'below' = 'above',
  ): GPUTexture {
    const { renderer, camera } = this;
    const above = from === 'above';
    Object.assign(camera, { right: width, bottom: -width }).updateProjectionMatrix();
    camera.position.set(x, above ? floor + MAP_HEIGHT : floor, above ? z : z + width);
    camera.rotation.x = (above ? -Math.PI : Math.PI) / 2;
    withCleanRenderer(renderer, target, () => {
      renderer.setRenderObjectFunction((object, scene, eye, geometry, material, ...rest) => {
        if (meshes.has(object as THREE.Mesh) && isSolid(material))
          renderer.renderObject(object, scene, eye, geometry, this.materialFor(material), ...rest);
      });
      renderer.render(this.stage, camera);
    });
    return gpuTextureOf(renderer, target.texture);
  }

  dispose(): void {
    for (const material of this.materials.values()) material.dispose();
  }

  private materialFor(source: THREE.Material): THREE.NodeMaterial {
    const own = source as THREE.MeshStandardNodeMaterial;
    const shapes =
      own.alphaTest > 0 || own.alphaTestNode || own.maskNode || own.positionNode || own.displacementMap;
    const key = shapes ? source : source.side;
    const known = this.materials.get(key);
    if (known) return known;
    const { vec4, positionView } = THREE.TSL;
    const material = Object.assign(
      new THREE.MeshBasicNodeMaterial({ side: source.side, fog: false, blending: THREE.NoBlending }),
      {
        lights: false,
        outputNode: vec4(positionView.z.add(MAP_HEIGHT), 0, 0, 1),
        ...(shapes &&
          Object.fromEntries(
            SHAPING.filter((name) => own[name] !== undefined).map((name) => [name, own[name]]),
          )),
      },
    );
    this.materials.set(key, material);
    return material;
  }
}
