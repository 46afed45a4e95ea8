import * as THREE from 'three/webgpu';
import { type RenderArguments, withCleanRenderer } from '../renderers.ts';

/** Makes three.js draw a chosen list of meshes into a target, without traversing their scene. */
export class ListRenderer {
  /** When three.js comes to draw this, the wanted meshes are drawn in its place. */
  private readonly marker = Object.assign(new THREE.Mesh(), { frustumCulled: false });
  private readonly stage = new THREE.Scene().add(this.marker);

  /** Targets are cleared to `background`, or to 0. */
  constructor(
    private readonly renderer: THREE.Renderer,
    background?: THREE.Color,
  ) {
    this.marker.layers.enableAll();
    this.stage.background = background ?? null;
  }

  /** Unique to this instance, for program cache keys. */
  get id(): number {
    return this.marker.id;
  }

  /** `drawAll` calls `renderObject`, with the scene, the camera and the rest of the arguments that it is given. */
  draw(target: THREE.RenderTarget, camera: THREE.Camera, drawAll: (marker: RenderArguments) => void): void {
    const { renderer } = this;
    withCleanRenderer(renderer, target, () => {
      renderer.setRenderObjectFunction((...marker) => drawAll(marker));
      renderer.render(this.stage, camera);
    });
  }

  dispose(): void {
    this.marker.geometry.dispose();
  }
}
