import type { Camera, Scene } from 'three/webgpu';
import { clamp } from '../core/math.ts';
import { LONGEST_STEP } from '../layer/frames.ts';
import type { Shot } from '../three/backend.ts';
import { type AnyRenderer, replaceMethod } from '../three/renderers.ts';
import type { Winter } from '../three/winter.ts';

/**
 * Puts the snow into every drawing of a scene, whoever makes it: a heads-up display, an effect composer, a mirror.
 * It draws the scene itself only while nobody else does.
 */
export class Guest {
  /** Absent until the snow has started, and after it has failed. */
  winter: Winter | undefined;
  /** The default camera, from `beginFrame` to `endFrame`. */
  private camera: Camera | undefined;
  /** Seconds that the next drawing by that camera is to advance by; absent once that is done. */
  private owed: number | undefined;
  /** The layers that it sees. */
  private layers = ~0;
  private isDrawnByOthers = false;
  private wasDrawnByOthers = false;
  private readonly undo: () => void;

  /** `onFailure` hears if the snow cannot be drawn. The scene is then drawn without it. */
  constructor(
    private readonly renderer: AnyRenderer,
    private readonly scene: Scene,
    private readonly onFailure: (error: unknown) => void,
  ) {
    this.undo = replaceMethod(renderer, 'render', (render) => (drawn, camera) => {
      if (drawn === scene && this.isOfTheWorld(camera)) this.intercept(camera, () => render(drawn, camera));
      else render(drawn, camera);
    });
  }

  /** Call once the frame's objects have moved, and before anything is drawn to the screen. */
  beginFrame(camera: Camera, dt: number): void {
    if (this.winter) this.winter.camera = camera;
    this.camera = camera;
    this.layers = camera.layers.mask;
    this.owed = clamp(dt, 0, LONGEST_STEP);
    this.wasDrawnByOthers = this.isDrawnByOthers;
    this.isDrawnByOthers = false;
  }

  /** Others may draw later in the frame, which only the frame before can tell. */
  drawUnlessOthersDo(): void {
    if (!this.camera || this.isDrawnByOthers || this.wasDrawnByOthers) return;
    this.renderer.render(this.scene, this.camera);
    this.isDrawnByOthers = false;
  }

  /** What is drawn from now until the next frame, such as a map of the surroundings, is no picture of the frame. */
  endFrame(): void {
    this.camera = undefined;
  }

  leave(): void {
    this.undo();
    this.dropSnow();
  }

  /** A mask or a map of depths has no use for snow, nor has an overlay on layers of its own. */
  private isOfTheWorld(camera: Camera): boolean {
    return !this.scene.overrideMaterial && (camera.layers.mask & this.layers) !== 0;
  }

  private dropSnow(): void {
    this.winter?.destroy();
    this.winter = undefined;
  }

  private shotOf(camera: Camera): Shot {
    const dt = camera === this.camera ? this.owed : undefined;
    if (dt === undefined) return { camera, dt: 0, kind: 'aside' };
    this.owed = undefined;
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
