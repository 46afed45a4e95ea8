import type { Camera, Scene } from 'three/webgpu';
import { clamp } from '../core/math.ts';
import { LONGEST_STEP } from '../layer/frames.ts';
import type { Shot } from '../three/backend.ts';
import { type AnyRenderer, replaceMethod } from '../three/renderers.ts';
import type { Winter } from '../three/winter.ts';

/**
 * Wraps a renderer's `render`, so that every render of a scene has snow, whoever calls it: a heads-up display, an effect
 * composer or a mirror. It renders the scene itself only while nobody else does.
 */
export class RenderHook {
  /** Absent until the snow has started, and after it has failed. */
  winter: Winter | undefined;
  /** The default camera, from `beginFrame` to `endFrame`. */
  private camera: Camera | undefined;
  /** Seconds by which that camera's next render advances the snow. Absent once it has. */
  private pendingDt: number | undefined;
  /** That camera's mask of three.js layers. */
  private layerMask = ~0;
  private isDrawnByOthers = false;
  private wasDrawnByOthers = false;
  private readonly undo: () => void;

  /** `onFailure` is called if the snow cannot be drawn. The scene is then drawn without it. */
  constructor(
    private readonly renderer: AnyRenderer,
    private readonly scene: Scene,
    private readonly onFailure: (error: unknown) => void,
  ) {
    this.undo = replaceMethod(renderer, 'render', (render) => (drawn, camera) => {
      if (drawn === scene && this.wantsSnow(camera)) this.intercept(camera, () => render(drawn, camera));
      else render(drawn, camera);
    });
  }

  /** Call once the frame's objects have moved, and before anything is drawn to the screen. */
  beginFrame(camera: Camera, dt: number): void {
    if (this.winter) this.winter.camera = camera;
    this.camera = camera;
    this.layerMask = camera.layers.mask;
    this.pendingDt = clamp(dt, 0, LONGEST_STEP);
    this.wasDrawnByOthers = this.isDrawnByOthers;
    this.isDrawnByOthers = false;
  }

  /** Others may still draw later in this frame. It assumes that they will if they did in the previous one. */
  drawUnlessOthersDo(): void {
    if (!this.camera || this.isDrawnByOthers || this.wasDrawnByOthers) return;
    this.renderer.render(this.scene, this.camera);
    this.isDrawnByOthers = false;
  }

  /** Renders between frames, such as that of an environment map, do not count as drawing the frame. */
  endFrame(): void {
    this.camera = undefined;
  }

  dispose(): void {
    this.undo();
    this.dropSnow();
  }

  /** False for a mask or a depth map, which override the material, and for an overlay on its own three.js layers. */
  private wantsSnow(camera: Camera): boolean {
    return !this.scene.overrideMaterial && (camera.layers.mask & this.layerMask) !== 0;
  }

  private dropSnow(): void {
    this.winter?.destroy();
    this.winter = undefined;
  }

  private shotOf(camera: Camera): Shot {
    const dt = camera === this.camera ? this.pendingDt : undefined;
    if (dt === undefined) return { camera, dt: 0, kind: 'aside' };
    this.pendingDt = undefined;
    return { camera, dt, kind: 'leading' };
  }

  private intercept(camera: Camera, draw: () => void): void {
    this.isDrawnByOthers ||= camera === this.camera;
    const shot = this.shotOf(camera);
    let stage = 'before' as 'before' | 'drawing' | 'drawn';
    try {
      this.winter?.draw(shot, () => {
        stage = 'drawing';
        draw();
        stage = 'drawn';
      });
    } catch (error) {
      // If the scene fails without its snow too, the error is the host's, and the snow stays.
      if (stage === 'drawing') draw();
      this.dropSnow();
      this.onFailure(error);
    }
    if (stage === 'before') draw();
  }
}
