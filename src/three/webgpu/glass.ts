import * as THREE from 'three/webgpu';
import type { HostPicture } from '../../layer/frames.ts';
import { gpuTextureOf } from '../internals.ts';
import type { RenderArguments } from '../renderers.ts';
import { measuringOverrides } from '../shading/measuring.ts';
import { TwinMaker, Twins } from '../shading/twins.ts';
import { Picker } from './picker.ts';

/** In metres: about the most that a half float holds. */
const NO_GLASS = 60_000;

/** A draw that was held back. three.js turns a material's `side` over between its two passes. */
export interface HeldDraw {
  draw: RenderArguments;
  side: THREE.Side;
}

/** Maps how far off the nearest thing is that can be seen through. */
export class GlassMap {
  private readonly target = new THREE.RenderTarget(1, 1, {
    type: THREE.HalfFloatType,
    format: THREE.RedFormat,
    depthBuffer: false,
  });
  /** From a depth in the view to metres from the snow's eye: a factor, and what is then taken off. */
  private readonly unit = THREE.TSL.uniform(1);
  private readonly ahead = THREE.TSL.uniform(0);
  private readonly picker: Picker;
  private readonly twins: Twins;
  /** How many maps it has drawn. */
  version = 0;

  constructor(private readonly renderer: THREE.Renderer) {
    const { positionView, vec4 } = THREE.TSL;
    const distance = () => vec4(positionView.z.negate().mul(this.unit).sub(this.ahead).min(NO_GLASS));
    this.picker = new Picker(renderer, new THREE.Color().setScalar(NO_GLASS));
    const maker = new TwinMaker(`snow glass ${this.picker.id}`, {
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
    // It only grows, so that pictures of several sizes can take turns with it.
    target.setSize(Math.max(target.width, depth.width), Math.max(target.height, depth.height));
    target.viewport.set(viewport.x, viewport.y, viewport.width, viewport.height);
    this.picker.draw(target, camera, ([, stage, , , , , lights, clipping]) => {
      for (const { draw, side } of glass) {
        const [object, , , geometry, material, group, , , pass] = draw;
        const twin = Object.assign(this.twins.for(material, this.version), { side });
        renderer.renderObject(object, stage, camera, geometry, twin, group, lights, clipping, pass);
      }
    });
    return gpuTextureOf(renderer, target.texture);
  }

  dispose(): void {
    for (const part of [this.target, this.picker, this.twins]) part.dispose();
  }
}
