import * as THREE from 'three/webgpu';
import type { HostPicture } from '../../layer/frames.ts';
import { gpuTextureOf } from '../internals.ts';
import type { RenderArguments } from '../renderers.ts';
import { measuringOverrides } from '../shading/measuring.ts';
import { TwinMaker, Twins } from '../shading/twins.ts';
import { ListRenderer } from './list-renderer.ts';

/** In metres: about the most that a half float holds. */
const NO_GLASS = 60_000;

/** A draw that was held back, with the `side` that its material had then: three.js flips that between two passes. */
export interface HeldDraw {
  draw: RenderArguments;
  side: THREE.Side;
}

/** Draws a map of the distance to the nearest transparent surface, in metres. */
export class GlassMap {
  private readonly target = new THREE.RenderTarget(1, 1, {
    type: THREE.HalfFloatType,
    format: THREE.RedFormat,
    depthBuffer: false,
  });
  /** The distance from the snow's eye in metres is the view-space depth times `unit`, minus `ahead`. */
  private readonly unit = THREE.TSL.uniform(1);
  private readonly ahead = THREE.TSL.uniform(0);
  private readonly listRenderer: ListRenderer;
  private readonly twins: Twins;
  /** How many maps it has drawn. */
  version = 0;

  constructor(private readonly renderer: THREE.Renderer) {
    const { positionView, vec4 } = THREE.TSL;
    const distance = () => vec4(positionView.z.negate().mul(this.unit).sub(this.ahead).min(NO_GLASS));
    this.listRenderer = new ListRenderer(renderer, new THREE.Color().setScalar(NO_GLASS));
    const maker = new TwinMaker(`snow glass ${this.listRenderer.id}`, {
      ...measuringOverrides(distance, false),
      blending: THREE.CustomBlending,
      blendEquation: THREE.MinEquation,
      blendSrc: THREE.OneFactor,
      blendDst: THREE.OneFactor,
      blendEquationAlpha: null,
      blendSrcAlpha: null,
      blendDstAlpha: null,
    });
    this.twins = new Twins((source) => maker.copying(source));
  }

  /** `unit` is the metres in a unit of the world. */
  draw(glass: HeldDraw[], camera: THREE.Camera, picture: HostPicture, unit: number): GPUTexture {
    const { renderer, target } = this;
    const { depth, viewport = { x: 0, y: 0, width: depth.width, height: depth.height } } = picture;
    this.version++;
    this.unit.value = unit / camera.matrixWorldInverse.getMaxScaleOnAxis();
    this.ahead.value = picture.camera.ahead;
    // It only grows, so that pictures of several sizes can share it without reallocating.
    target.setSize(Math.max(target.width, depth.width), Math.max(target.height, depth.height));
    target.viewport.set(viewport.x, viewport.y, viewport.width, viewport.height);
    this.listRenderer.draw(target, camera, (marker) => {
      const [_marker, stage, _camera, _geometry, _material, _group, lights, clipping] = marker;
      for (const { draw, side } of glass) {
        const [object, _scene, _drawCamera, geometry, material, group, _lights, _clipping, pass] = draw;
        const twin = Object.assign(this.twins.for(material, this.version), { side });
        renderer.renderObject(object, stage, camera, geometry, twin, group, lights, clipping, pass);
      }
    });
    return gpuTextureOf(renderer, target.texture);
  }

  dispose(): void {
    for (const part of [this.target, this.listRenderer, this.twins]) part.dispose();
  }
}
