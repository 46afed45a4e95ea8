import type { Pose } from '../core/camera/view.ts';
import { SnowError } from '../core/error.ts';
import type { Start } from '../core/files/document.ts';
import { changesBetween, type Files, type Heightmap } from '../core/files/forms.ts';
import type { Slot } from '../core/files/hints.ts';
import { clamp, perAxis, roundedTo, type Vec2, type Vec3 } from '../core/math.ts';
import { merge } from '../core/options/resolve.ts';
import { type Options, type OptionsPatch, WORLD_REACH } from '../core/options/schema.ts';
import { checkPixels } from '../core/settings.ts';
import { SCENES, withDefaults, withoutDefaults } from '../scenes/common/catalog.ts';
import type { Emitters } from '../snow/emitters/emitters.ts';
import type { Ground } from '../systems/ground/ground.ts';
import type { Pedals } from '../systems/vehicle/driving.ts';
import type { DeviceLink } from './device-keeper.ts';
import { machineOf } from './display.ts';
import { Fitter } from './fitter.ts';
import { Precompiler } from './precompiler.ts';
import { type FrameInput, Stage } from './stage.ts';
import type { Surface } from './surface.ts';

type Camera = Options['camera'];

const NEXT_MODE = { orbit: 'follow', follow: 'free', free: 'orbit' } as const;

/** The files that a scene takes without being built again. */
const TAKEN_LIVE: (keyof Files)[] = ['heightmap', 'brush', 'sprite', 'backdrop'];

interface Replacement {
  files: Files;
  start: Start | undefined;
  /** True to begin afresh, with untouched snow, even if the scene is the same. */
  restart: boolean;
}

/** Rounds to the millimetre, so that a short link can give the very same picture. */
function rounded({ position, target }: Pose): Pose {
  const inWorld = (point: Vec3): Vec3 =>
    perAxis((axis) => roundedTo(clamp(point[axis], -WORLD_REACH, WORLD_REACH), 3));
  return { position: inWorld(position), target: inWorld(target) };
}

const poseIn = ({ position, target }: Partial<Camera>): Partial<Pose> =>
  position && target ? { position, target } : {};

function withoutPose(options: OptionsPatch): OptionsPatch {
  const { position: _position, target: _target, ...camera } = options.camera ?? {};
  return { ...options, camera };
}

function hasSameGround(a: Options, b: Options): boolean {
  return a.scene === b.scene && a.seed === b.seed && JSON.stringify(a.ground) === JSON.stringify(b.ground);
}

/** Decides what is on stage: it holds the options, and brings the scene in line with them. */
export class Director {
  readonly fitter: Fitter;
  /** What the user is doing with the driving controls, if anything. */
  pedals: () => Pedals | undefined = () => undefined;
  private readonly precompiler = new Precompiler();
  private current: Stage | undefined;
  /** What the user has set, which outlives a change of scene. */
  private chosen: OptionsPatch = {};
  private resolved: Options = withDefaults({});
  /** Where input or a heightmap has put the camera in this scene. */
  private steered: Partial<Camera> = {};
  /** Where it orbited before it was set free. */
  private orbit: Pose | undefined;
  private files: Files = {};

  constructor(
    private link: DeviceLink,
    private readonly surface: Surface,
    /** Hears of a shader that the GPU has refused, and that the picture goes on without. */
    private readonly onRefusal: (error: unknown) => void,
  ) {
    this.fitter = new Fitter(machineOf(link.adapter), surface);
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

  async apply(patch: OptionsPatch): Promise<void> {
    // A pose belongs to its scene: in another it would look at nothing.
    const changesScene = patch?.scene !== undefined && patch.scene !== this.current?.name;
    const picksGlobeView =
      patch?.globe?.view !== undefined && (patch.scene ?? this.current?.name) === 'globe';
    const base = changesScene || picksGlobeView ? withoutPose(this.chosen) : this.chosen;
    await this.choose(merge(base, patch));
    // What the patch says of the camera wins over where input has put it.
    for (const name of Object.keys(this.steered) as (keyof Camera)[]) {
      const isGiven = patch.camera?.[name] !== undefined;
      const isResetByView = picksGlobeView && name !== 'mode';
      if (isGiven || isResetByView) delete this.steered[name];
    }
    void this.step(0);
  }

  /** Replaces all options by a scene file's. Those that belong to the page, such as `size`, stay unless the file gives them. */
  async replace(given: OptionsPatch, { files, start, restart }: Replacement): Promise<void> {
    const { autoplay, interactive, quality, size } = this.resolved;
    const chosen = withoutDefaults(withDefaults({ autoplay, interactive, quality, size, ...given }));
    if (restart || changesBetween(this.files, files).length > 0)
      await this.chooseAnew(chosen, files, restart);
    else await this.choose(chosen);
    if (given.camera?.position || !this.files.heightmap) this.steered = {};
    else this.steered = poseIn(this.steered);
    if (start) this.stage.scene.startAt?.(start);
    void this.step(0);
  }

  /** `files` differ from those before in one slot. Files that the scene has no use for wait for one that has. */
  async useFiles(slot: Slot, files: Files): Promise<void> {
    const changed = changesBetween(this.files, files);
    const used = SCENES[this.stage.name].slots.includes(slot);
    const takenLive = changed.every((name) => TAKEN_LIVE.includes(name) && files[name]);
    if (used && !takenLive) return this.rebuild(files);
    await this.fitter.fit(this.stage, this.resolved, files);
    if (used && slot === 'heightmap' && files.heightmap) this.useHeightmap(files.heightmap);
    if (used && slot === 'brush' && files.brush) this.ground.useBrush(files.brush);
    this.files = files;
  }

  /** Carries on with a new device. */
  async move(link: DeviceLink): Promise<void> {
    this.fitter.use(machineOf(link.adapter));
    this.link = link;
    this.surface.use(link.device);
    if (this.ready) await this.rebuild(this.files);
  }

  get ground(): Ground {
    const { scene, name } = this.stage;
    if (scene.ground) return scene.ground;
    throw new SnowError(
      'invalid-option',
      `The scene "${name}" has no ground. Set scene to "snowfall", "field" or "campfire" first.`,
    );
  }

  get emitters(): Emitters {
    const { scene, name } = this.stage;
    if (scene.emitters) return scene.emitters;
    throw new SnowError('invalid-option', `The scene "${name}" has no emitters.`);
  }

  steer(pose: Pose): void {
    this.steered = { ...this.steered, ...rounded(pose) };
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
    return this.stage.run(this.input(), dt);
  }

  /** Call when a picture has been shown. */
  compileAhead(): void {
    this.precompiler.follow(this.stage);
  }

  get stale(): boolean {
    return this.fitter.isStale(this.stage);
  }

  refit(): Promise<void> {
    return this.fitter.refit(this.stage);
  }

  draw(dt: number): Promise<void> {
    const { size, options } = this.stage.settings;
    const shownAs = options.size === 'auto' ? undefined : options.size;
    return this.stage.run(this.input(), dt, this.surface.picture(size, shownAs));
  }

  /** Draws the first picture now, if the caller is about to wait for deferred pipelines that it does not need. */
  async showFirstPicture(): Promise<void> {
    const { hasDrawn, backlog } = this.stage;
    if (!hasDrawn && backlog.hasExtrasLeft) await this.draw(0);
  }

  capture(fullSize = true): Promise<ImageData> {
    const settings = this.fitter.settingsFor(this.resolved, this.files, fullSize);
    return this.stage.capture({ ...this.input(), settings });
  }

  /** One frame of a video, which the canvas shows too. Automatic quality has no frame rate to keep up, and is taken for `high`. */
  film(size: Vec2, dt: number): Promise<ImageData> {
    const options = this.resolved;
    const quality = options.quality === 'auto' ? 'high' : options.quality;
    const settings = this.fitter.settingsFor({ ...options, quality, size }, this.files, true);
    const shownAs = options.size === 'auto' ? undefined : options.size;
    const show = (frame: GPUTexture): void => this.surface.showCopyOf(frame, shownAs);
    return this.stage.capture({ ...this.input(), settings: { ...settings, options } }, dt, show);
  }

  destroy(): void {
    this.precompiler.cancel();
    this.current?.destroy();
  }

  /** Takes on new options. All that can fail comes first, so a refused choice changes nothing. */
  private async choose(chosen: OptionsPatch): Promise<void> {
    const options = withDefaults(chosen);
    if (options.size !== 'auto') checkPixels('size', options.size);
    const kept = this.current?.name === options.scene ? this.current : undefined;
    if (kept) await this.fitter.fit(kept, options, this.files);
    else {
      this.steered = this.mount(await this.buildStage(options, this.files)) ?? {};
      this.orbit = undefined;
    }
    this.chosen = chosen;
    this.resolved = options;
  }

  /** Takes on new options and files, in one build. The snow carries on, unless what it lies on or started from has changed. */
  private async chooseAnew(chosen: OptionsPatch, files: Files, restart: boolean): Promise<void> {
    const options = withDefaults(chosen);
    if (options.size !== 'auto') checkPixels('size', options.size);
    const stage = await this.buildStage(options, files);
    const before = this.stage;
    const sameGround = files.heightmap === this.files.heightmap && hasSameGround(options, this.resolved);
    this.files = files;
    const pose = this.mount(stage);
    if (sameGround && !restart) stage.resume(before);
    else {
      this.steered = pose ?? {};
      this.orbit = undefined;
    }
    this.chosen = chosen;
    this.resolved = options;
  }

  /** Builds the scene anew and carries on from where it was, unless its land has changed. */
  private async rebuild(files: Files): Promise<void> {
    const stage = await this.buildStage(this.resolved, files);
    const before = this.stage;
    const sameLand = files.heightmap === this.files.heightmap;
    this.files = files;
    this.mount(stage);
    if (sameLand) stage.resume(before);
    else this.steered = {};
    void this.step(0);
  }

  private async buildStage(options: Options, files: Files): Promise<Stage> {
    const stage = await Stage.build(this.link.device, options.scene, this.surface.format, files);
    try {
      await this.fitter.fit(stage, options, files);
      const { current } = this;
      const isOnSameLand = current?.name === stage.name && !files.heightmap && !this.files.heightmap;
      if (isOnSameLand) await stage.scene.prepareAround?.(current.view.eye);
      return stage;
    } catch (error) {
      stage.destroy();
      throw error;
    }
  }

  /** Makes a stage the current one. If there is a heightmap, it returns a pose that shows it. */
  private mount(stage: Stage): Pose | undefined {
    const { heightmap, brush } = this.files;
    this.precompiler.cancel();
    this.current?.destroy();
    this.current = stage;
    stage.backlog.onFailure = this.onRefusal;
    if (brush) stage.scene.ground?.useBrush(brush);
    const pose = heightmap && stage.scene.useHeightmap?.(heightmap);
    return pose && rounded(pose);
  }

  private useHeightmap(map: Heightmap): void {
    const pose = this.stage.scene.useHeightmap?.(map);
    if (pose) this.steer(pose);
    void this.step(0);
  }

  private input(): FrameInput {
    return { camera: this.camera, pedals: this.pedals() };
  }
}
