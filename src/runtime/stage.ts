import { aboveSnow } from '../core/camera/rig.ts';
import { type Pose, View } from '../core/camera/view.ts';
import { SnowError } from '../core/error.ts';
import type { Files } from '../core/files/forms.ts';
import { Frame, withoutSrgb } from '../core/gpu/frame.ts';
import { Gpu } from '../core/gpu/gpu.ts';
import { readImage } from '../core/gpu/readback.ts';
import { PassTimer } from '../core/gpu/timer.ts';
import { radians, type Vec2 } from '../core/math.ts';
import type { Options } from '../core/options/schema.ts';
import type { Settings } from '../core/settings.ts';
import { SCENES } from '../scenes/common/catalog.ts';
import type { Scene, SceneFile } from '../scenes/common/scene.ts';
import type { Pedals } from '../systems/vehicle/driving.ts';

/** All that a frame is told from outside. */
export interface Cue {
  settings: Settings;
  camera: Options['camera'];
  pedals: Pedals | undefined;
}

/** One scene with its memory, its view and its clock. It turns a step into a submitted command buffer. */
export class Stage {
  time = 0;
  readonly timer: PassTimer | undefined;
  private configured: Settings | undefined;

  private constructor(
    readonly name: Options['scene'],
    readonly gpu: Gpu,
    readonly view: View,
    readonly scene: Scene,
    private readonly format: GPUTextureFormat,
  ) {
    this.timer = PassTimer.on(gpu.device);
  }

  static async build(
    device: GPUDevice,
    name: Options['scene'],
    format: GPUTextureFormat,
    files: Files,
  ): Promise<Stage> {
    const gpu = new Gpu(device, { HAS_PANORAMA: files.sky !== undefined });
    try {
      const view = new View(gpu);
      const { createScene }: SceneFile = await import(`../scenes/${name}.ts`);
      let scene: Scene | undefined;
      const fits = await gpu.fits(async () => {
        scene = await createScene({ gpu, view, format, files });
      });
      if (fits && scene) return new Stage(name, gpu, view, scene, format);
      throw new SnowError(
        'limit',
        `The scene "${name}" and its files do not fit in this GPU's memory. Nothing was changed.`,
      );
    } catch (error) {
      gpu.releaseAll();
      throw error;
    }
  }

  /** Carries on from an earlier build of the same scene, whose device may be gone. */
  resume({ scene, time }: Stage): void {
    this.time = time;
    if (scene.ground) this.scene.ground?.resume(scene.ground);
    if (scene.traveller) this.scene.traveller?.resume(scene.traveller);
  }

  configure(settings: Settings): void {
    this.configured = settings;
    this.scene.configure(settings);
  }

  aboveSnow(pose: Pose): Pose {
    return aboveSnow(pose, this.scene.ground?.terrain);
  }

  /** Advances by `dt`, and draws if given a picture of the settings' size. Settles when the pass times are in. */
  async run({ settings, camera, pedals }: Cue, dt: number, picture?: GPUTexture): Promise<void> {
    if (!sameSettings(settings, this.configured)) this.configure(settings);
    this.time += dt;
    this.scene.move?.(dt, pedals);
    this.view.update(
      this.aboveSnow(this.scene.aim?.(camera) ?? camera),
      this.verticalFov(camera.fov, settings.size),
      settings.size,
    );
    const linear = picture?.createView({ format: this.format });
    this.gpu.submit((encoder) => {
      this.scene.encode(new Frame(encoder, dt, this.time, linear, this.timer, picture?.createView()));
      this.timer?.resolve(encoder);
    });
    await this.timer?.collect();
  }

  async capture(cue: Cue): Promise<ImageData> {
    const usage = GPUTextureUsage.RENDER_ATTACHMENT | GPUTextureUsage.COPY_SRC;
    const texture = this.gpu.texture('Stage.capture', {
      size: [...cue.settings.size],
      format: withoutSrgb(this.format),
      viewFormats: [this.format],
      usage,
    });
    const drawn = this.run(cue, 0, texture);
    const image = readImage(this.gpu, texture);
    this.gpu.release(texture);
    return (await Promise.all([image, drawn]))[0];
  }

  destroy(): void {
    this.timer?.destroy();
    this.gpu.releaseAll();
  }

  private verticalFov(fov: number, [width, height]: Vec2): number {
    if (!SCENES[this.name].fitsWidth || width >= height) return fov;
    return (2 * Math.atan((Math.tan(radians(fov) / 2) * height) / width)) / radians(1);
  }
}

function sameSettings(a: Settings, b: Settings | undefined): boolean {
  const summary = ({ size, detail }: Settings): string => String([...size, ...Object.values(detail)]);
  return a.options === b?.options && a.files === b.files && summary(a) === summary(b);
}
