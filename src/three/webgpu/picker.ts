import * as THREE from 'three/webgpu';
import { type RenderArguments, withCleanRenderer } from '../renderers.ts';

/** Has three.js draw some meshes of a scene into a target, without walking that scene. */
export class Picker {
  /** When three.js comes to draw this, the wanted meshes are drawn in its place. */
  private readonly cue = Object.assign(new THREE.Mesh(), { frustumCulled: false });
  private readonly stage = new THREE.Scene().add(this.cue);

  /** Targets are cleared to `background`, or to 0. */
  constructor(
    private readonly renderer: THREE.Renderer,
    background?: THREE.Color,
  ) {
    this.cue.layers.enableAll();
    this.stage.background = background ?? null;
  }

  /** Tells it from any other. */
  get id(): number {
    return this.cue.id;
  }

  /** `drawAll` calls `renderObject`, with the scene, the camera and the rest of the arguments that it is given. */
  draw(target: THREE.RenderTarget, camera: THREE.Camera, drawAll: (cue: RenderArguments) => void): void {
    const { renderer } = this;
    withCleanRenderer(renderer, target, () => {
      renderer.setRenderObjectFunction((...cue) => drawAll(cue));
      renderer.render(this.stage, camera);
    });
  }

  dispose(): void {
    this.cue.geometry.dispose();
  }
}
