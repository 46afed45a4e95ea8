import type { Pose } from '../core/camera/view.ts';
import { SnowError } from '../core/error.ts';
import type { Heightmap } from '../core/files/heightmap.ts';
import { clamp, perAxis, type Vec3 } from '../core/math.ts';
import { merge } from '../core/options/resolve.ts';
import { type Options, type OptionsPatch, WORLD_REACH } from '../core/options/schema.ts';
import type { Settings } from '../core/settings.ts';
import { withDefaults } from '../scenes/catalog.ts';
import { Governor } from './governor.ts';
import { checkSize, countFor, rungFor, settingsFor } from './quality.ts';
import { Stage } from './stage.ts';
import type { Surface } from './surface.ts';

/** Decides what is on stage: it holds the options, and brings the scene in line with them. */
export class Director {
  private readonly governor: Governor;
  /** False until the loop first runs: before then `auto` has no frame rate to trade resolution for. */
  adapting = false;
  private current: Stage | undefined;
  /** What the user has set, which outlives a change of scene. */
  private chosen: OptionsPatch = {};
  private resolved: Options = withDefaults({});
  /** Where input or a heightmap has put the camera in this scene. */
  private steered: Partial<Pose> = {};
  private heightmap: Heightmap | undefined;

  constructor(
    private readonly device: GPUDevice,
    private readonly surface: Surface,
    private readonly software: boolean,
  ) {
    this.governor = new Governor(software);
  }

  get ready(): boolean {
    return this.current !== undefined;
  }

  get stage(): Stage {
    if (!this.current) throw new Error('There is no stage before the first apply.');
    return this.current;
  }

  get camera(): Options['camera'] {
    return { ...this.resolved.camera, ...this.steered };
  }

  get options(): Options {
    return { ...this.resolved, camera: this.camera };
  }

  /** All that can fail comes first, so a refused patch changes nothing. */
  async apply(patch: OptionsPatch): Promise<void> {
    const chosen = merge(this.chosen, patch);
    const options = withDefaults(chosen);
    checkSize(options);
    const before = this.current;
    const stage =
      before?.name === options.scene
        ? before
        : await Stage.build(this.device, options.scene, this.surface.format);
    try {
      await stage.scene.flakes.prepare(
        options.flakes,
        countFor(options, rungFor(options, this.governor.rung)),
      );
    } catch (error) {
      if (stage !== before) stage.destroy();
      throw error;
    }

    this.chosen = chosen;
    this.resolved = options;
    this.current = stage;
    this.governor.reset();
    stage.configure(this.settings());
    if (stage !== before) {
      before?.destroy();
      this.steered = (this.heightmap && stage.scene.useHeightmap?.(this.heightmap)) ?? {};
    }
    if (patch.camera?.position) delete this.steered.position;
    if (patch.camera?.target) delete this.steered.target;
    void this.step(0);
  }

  useHeightmap(map: Heightmap): void {
    const { scene, name } = this.stage;
    if (!scene.useHeightmap) throw noGround(name);
    this.steer(scene.useHeightmap(map));
    this.heightmap = map;
    this.governor.reset();
    void this.step(0);
  }

  steer({ position, target }: Pose): void {
    const inWorld = (point: Vec3): Vec3 => perAxis((axis) => clamp(point[axis], -WORLD_REACH, WORLD_REACH));
    this.steered = { position: inWorld(position), target: inWorld(target) };
  }

  step(dt: number): Promise<void> {
    return this.stage.run(this.settings(), this.camera, dt);
  }

  draw(dt: number): Promise<void> {
    const settings = this.settings();
    const { size } = this.resolved;
    const picture = this.surface.picture(settings.size, size === 'auto' ? undefined : size);
    return this.stage.run(settings, this.camera, dt, picture);
  }

  capture(): Promise<ImageData> {
    return this.stage.capture(this.settings(true), this.camera);
  }

  /** Takes in how long a frame of the loop took. True if `apply` is due, to fit the count to a new rung. */
  observe(intervalMs: number): boolean {
    return (
      this.resolved.quality === 'auto' && this.governor.observe(intervalMs, this.stage.timer?.latest?.gpuMs)
    );
  }

  destroy(): void {
    this.current?.destroy();
  }

  private settings(fullSize = this.resolved.quality === 'auto' && !this.adapting): Settings {
    const { resolved, software, surface, governor } = this;
    return settingsFor(resolved, {
      rung: rungFor(resolved, governor.rung),
      naturalSize: surface.naturalSize,
      software,
      fullSize,
    });
  }
}

export function noGround(scene: string): SnowError {
  return new SnowError(
    'invalid-option',
    `The scene "${scene}" has no ground. Set scene to "snowfall" first.`,
  );
}
