import { aboveSnow } from '../core/camera/rig.ts';
import { type Pose, View } from '../core/camera/view.ts';
import { OutOfMemory } from '../core/error.ts';
import type { Files } from '../core/files/forms.ts';
import { type Backlog, backlogOf } from '../core/gpu/deferred.ts';
import { refusalOf, watchErrors } from '../core/gpu/device.ts';
import { Frame, withoutSrgb } from '../core/gpu/frame.ts';
import { type Blame, Gpu } from '../core/gpu/gpu.ts';
import { reserve } from '../core/gpu/holdings.ts';
import { readImage } from '../core/gpu/readback.ts';
import { PassTimer } from '../core/gpu/timer.ts';
import { radians, type Vec2 } from '../core/math.ts';
import type { Options } from '../core/options/schema.ts';
import { type Settings, sameSettings } from '../core/settings.ts';
import { SCENES } from '../scenes/common/catalog.ts';
import type { Scene, SceneFile } from '../scenes/common/scene.ts';
import type { Pedals } from '../systems/vehicle/driving.ts';

/** All that a frame is told from outside. */
export interface FrameInput {
  camera: Options['camera'];
  pedals: Pedals | undefined;
}

/** Unlike `Promise.all`, it leaves no work under way that could allocate after the stage has been given up. */
async function allSettledOrThrow(tasks: (Promise<void> | undefined)[]): Promise<void> {
  await Promise.allSettled(tasks);
  await Promise.all(tasks);
}

/** One scene with its memory, its view and its clock. It turns a step into a submitted command buffer. */
export class Stage {
  time = 0;
  readonly timer: PassTimer | undefined;
  readonly backlog: Backlog;
  hasDrawn = false;
  /** True once it is destroyed, or its device is lost. */
  isOver = false;
  private fitted: Settings | undefined;

  private constructor(
    readonly name: Options['scene'],
    readonly gpu: Gpu,
    readonly view: View,
    readonly scene: Scene,
    private readonly format: GPUTextureFormat,
  ) {
    this.timer = PassTimer.on(gpu.device);
    this.backlog = backlogOf(gpu);
  }

  static async build(
    device: GPUDevice,
    name: Options['scene'],
    format: GPUTextureFormat,
    files: Files,
  ): Promise<Stage> {
    const { createScene, featuresOf }: SceneFile = await import(`../scenes/${name}.ts`);
    const gpu = new Gpu(device, { ...featuresOf?.(files), HAS_PANORAMA: files.sky !== undefined });
    try {
      const refusal = watchErrors(device);
      const build = async (view: View): Promise<Stage> =>
        new Stage(name, gpu, view, await createScene({ gpu, view, format, files }), format);
      const building = build(new View(gpu));
      await building.catch(() => {});
      const error = await refusal();
      if (error instanceof GPUOutOfMemoryError)
        throw new OutOfMemory(`The scene "${name}", with its files,`, 'Nothing was changed.', error);
      const stage = await building;
      if (error) throw refusalOf(error);
      return stage;
    } catch (error) {
      gpu.releaseAll();
      throw error;
    }
  }

  get isFitted(): boolean {
    return this.fitted !== undefined;
  }

  /** The settings of the latest `fit`. */
  get settings(): Settings {
    if (!this.fitted) throw new Error('A stage has no settings before its first fit.');
    return this.fitted;
  }

  /** Takes on new settings. All that can fail comes first, so a refusal changes nothing. */
  async fit(settings: Settings): Promise<void> {
    if (sameSettings(settings, this.fitted)) return;
    const { emitters, flakes } = this.scene;
    await allSettledOrThrow([
      this.backlog.compileFor(settings),
      emitters?.prepare(settings),
      flakes.prepare(settings),
    ]);
    const change = reserve(this.gpu, settings);
    await change.granted;
    change.make();
    this.fitted = settings;
    this.scene.configure(settings);
  }

  /** Carries on from an earlier build of the same scene, whose device may be gone. */
  resume({ scene, time }: Stage): void {
    this.time = time;
    if (scene.ground) this.scene.ground?.resume(scene.ground);
    if (scene.traveller) this.scene.traveller?.resume(scene.traveller);
  }

  aboveSnow(pose: Pose): Pose {
    return aboveSnow(pose, this.scene.ground?.terrain);
  }

  /** Advances by `dt`, and draws if given a picture of the settings' size. Settles when the pass times are in. */
  async run({ camera, pedals }: FrameInput, dt: number, picture?: GPUTexture): Promise<void> {
    const { settings } = this;
    this.time += dt;
    if (picture) this.hasDrawn = true;
    this.scene.move?.(dt, pedals);
    this.view.update(
      this.aboveSnow(this.scene.aim?.(camera) ?? camera),
      this.verticalFov(camera.fov, settings.size),
      settings.size,
      camera.exposure,
    );
    const linear = picture?.createView({ format: this.format });
    this.gpu.submit((encoder) => {
      this.scene.encode(new Frame(encoder, dt, this.time, linear, this.timer, picture?.createView()));
      this.timer?.resolve(encoder);
    });
    await this.timer?.collect();
  }

  /** Advances by `dt`, draws, hands the texture to `show`, and reads it back. The stage keeps the input's settings. */
  async capture(
    input: FrameInput & { settings: Settings },
    dt = 0,
    show?: (picture: GPUTexture) => void,
  ): Promise<ImageData> {
    const { gpu, format } = this;
    const { size } = input.settings;
    const usage = GPUTextureUsage.RENDER_ATTACHMENT | GPUTextureUsage.COPY_SRC;
    const blame: Blame = [`A capture of ${size.join(' × ')}`, 'Ask for a smaller size.'];
    await this.fit(input.settings);
    const texture = await gpu.checked(
      () =>
        gpu.texture('Stage.capture', {
          size: [...size],
          format: withoutSrgb(format),
          viewFormats: [format],
          usage,
        }),
      blame,
    );
    const drawn = this.run(input, dt, texture);
    show?.(texture);
    const image = gpu.checked(() => readImage(gpu, texture), blame);
    gpu.release(texture);
    await Promise.all([image, drawn]);
    return image;
  }

  destroy(): void {
    this.isOver = true;
    this.timer?.destroy();
    this.gpu.releaseAll();
  }

  /** In an upright picture, a scene that must fit the width takes `fov` as the horizontal angle. */
  private verticalFov(fov: number, [width, height]: Vec2): number {
    if (!SCENES[this.name].fitsWidth || width >= height) return fov;
    return (2 * Math.atan((Math.tan(radians(fov) / 2) * height) / width)) / radians(1);
  }
}
