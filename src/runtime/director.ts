import type { Pose } from '../core/camera/view.ts';
import { SnowError } from '../core/error.ts';
import type { Heightmap } from '../core/files/heightmap.ts';
import type { GreyImage } from '../core/files/image.ts';
import { clamp, perAxis, type Vec3 } from '../core/math.ts';
import { merge } from '../core/options/resolve.ts';
import { type Options, type OptionsPatch, WORLD_REACH } from '../core/options/schema.ts';
import type { Pictures, Settings } from '../core/settings.ts';
import { withDefaults } from '../scenes/catalog.ts';
import type { Emitters } from '../systems/emitters/emitters.ts';
import type { Ground } from '../systems/ground/ground.ts';
import type { Pedals } from '../systems/vehicle/driving.ts';
import { Governor } from './governor.ts';
import { checkSize, countFor, rungFor, settingsFor } from './quality.ts';
import { type Cue, Stage } from './stage.ts';
import type { Surface } from './surface.ts';

type Camera = Options['camera'];

const NEXT_MODE = { orbit: 'follow', follow: 'free', free: 'orbit' } as const;

/** Decides what is on stage: it holds the options, and brings the scene in line with them. */
export class Director {
  private readonly governor: Governor;
  /** False until the loop first runs: before then `auto` has no frame rate to trade resolution for. */
  adapting = false;
  /** What the user is doing with the driving controls, if anything. */
  pedals: () => Pedals | undefined = () => undefined;
  private current: Stage | undefined;
  /** What the user has set, which outlives a change of scene. */
  private chosen: OptionsPatch = {};
  private resolved: Options = withDefaults({});
  /** Where input or a heightmap has put the camera in this scene. */
  private steered: Partial<Camera> = {};
  /** Where it orbited before it was set free. */
  private orbit: Pose | undefined;
  private brush: GreyImage | undefined;
  private pictures: Pictures = {};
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

  get camera(): Camera {
    return { ...this.resolved.camera, ...this.steered };
  }

  get options(): Options {
    return { ...this.resolved, camera: this.camera };
  }

  /** All that can fail comes first, so a refused patch changes nothing. */
  async apply(patch: OptionsPatch): Promise<void> {
    // A pose belongs to its scene: in another it would look at nothing.
    const leaving = patch?.scene !== undefined && patch.scene !== this.current?.name;
    const viewed = patch?.globe?.view !== undefined && (patch.scene ?? this.current?.name) === 'globe';
    const { position: _position, target: _target, ...lens } = this.chosen.camera ?? {};
    const chosen = merge(leaving || viewed ? { ...this.chosen, camera: lens } : this.chosen, patch);
    const options = withDefaults(chosen);
    checkSize(options);
    const before = this.current;
    const stage =
      before?.name === options.scene
        ? before
        : await Stage.build(this.device, options.scene, this.surface.format);
    try {
      await stage.scene.emitters?.prepare(options);
      await stage.scene.flakes.prepare(options, countFor(options, rungFor(options, this.governor.rung)));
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
      this.orbit = undefined;
      if (this.brush) stage.scene.ground?.useBrush(this.brush);
    }
    for (const name of Object.keys(this.steered) as (keyof Camera)[]) {
      if (patch.camera?.[name] !== undefined || (viewed && name !== 'mode')) delete this.steered[name];
    }
    void this.step(0);
  }

  get ground(): Ground {
    const { scene, name } = this.stage;
    if (scene.ground) return scene.ground;
    throw new SnowError(
      'invalid-option',
      `The scene "${name}" has no ground. Set scene to "snowfall" or "field" first.`,
    );
  }

  get emitters(): Emitters {
    const { scene, name } = this.stage;
    if (scene.emitters) return scene.emitters;
    throw new SnowError('invalid-option', `The scene "${name}" has no emitters.`);
  }

  usePictures(pictures: Pictures): void {
    this.pictures = { ...this.pictures, ...pictures };
  }

  useHeightmap(map: Heightmap): void {
    const { scene, name } = this.stage;
    if (this.ground && !scene.useHeightmap) {
      throw new SnowError(
        'invalid-option',
        `The scene "${name}" keeps its own land. Set scene to "snowfall" or "field" first.`,
      );
    }
    const pose = scene.useHeightmap?.(map);
    if (pose) this.steer(pose);
    this.heightmap = map;
    this.governor.reset();
    void this.step(0);
  }

  useBrush(image: GreyImage): void {
    this.ground.useBrush(image);
    this.brush = image;
  }

  steer({ position, target }: Pose): void {
    const inWorld = (point: Vec3): Vec3 => perAxis((axis) => clamp(point[axis], -WORLD_REACH, WORLD_REACH));
    this.steered = { ...this.steered, position: inWorld(position), target: inWorld(target) };
  }

  setFov(fov: number): void {
    this.steered = { ...this.steered, fov };
  }

  /** A camera set free starts from where it orbited, and one that orbits again goes back there. */
  cycleCamera(): void {
    const { camera, stage } = this;
    const mode = NEXT_MODE[camera.mode];
    if (mode === 'free') {
      this.orbit = camera;
      this.steer(stage.aboveSnow(stage.scene.aim?.({ ...camera, mode: 'orbit' }) ?? camera));
    }
    if (mode === 'orbit')
      this.steer(this.orbit ?? withDefaults({ scene: stage.name, globe: this.resolved.globe }).camera);
    this.steered = { ...this.steered, mode };
  }

  step(dt: number): Promise<void> {
    return this.stage.run(this.cue(), dt);
  }

  draw(dt: number): Promise<void> {
    const cue = this.cue();
    const { size } = this.resolved;
    return this.stage.run(
      cue,
      dt,
      this.surface.picture(cue.settings.size, size === 'auto' ? undefined : size),
    );
  }

  capture(): Promise<ImageData> {
    return this.stage.capture(this.cue(true));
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

  private cue(fullSize?: boolean): Cue {
    return { settings: this.settings(fullSize), camera: this.camera, pedals: this.pedals() };
  }

  private settings(fullSize = this.resolved.quality === 'auto' && !this.adapting): Settings {
    const { resolved, software, surface, governor } = this;
    return settingsFor(resolved, {
      rung: rungFor(resolved, governor.rung),
      naturalSize: surface.naturalSize,
      software,
      fullSize,
      pictures: this.pictures,
    });
  }
}
