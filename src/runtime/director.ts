import type { Pose } from '../core/camera/view.ts';
import { SnowError } from '../core/error.ts';
import type { Files, Heightmap } from '../core/files/forms.ts';
import type { Slot } from '../core/files/hints.ts';
import { clamp, perAxis, type Vec3 } from '../core/math.ts';
import { merge } from '../core/options/resolve.ts';
import { type Options, type OptionsPatch, WORLD_REACH } from '../core/options/schema.ts';
import type { Settings } from '../core/settings.ts';
import { SCENES, withDefaults, withoutDefaults } from '../scenes/common/catalog.ts';
import type { Emitters } from '../systems/emitters/emitters.ts';
import type { Ground } from '../systems/ground/ground.ts';
import type { Pedals } from '../systems/vehicle/driving.ts';
import { Governor } from './governor.ts';
import type { Link } from './lifeline.ts';
import { checkSize, countFor, rungFor, settingsFor } from './quality.ts';
import { type Cue, Stage } from './stage.ts';
import type { Surface } from './surface.ts';

type Camera = Options['camera'];

const NEXT_MODE = { orbit: 'follow', follow: 'free', free: 'orbit' } as const;

/** Decides what is on stage: it holds the options, and brings the scene in line with them. */
export class Director {
  private governor: Governor;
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
  private files: Files = {};

  constructor(
    private link: Link,
    private readonly surface: Surface,
  ) {
    this.governor = new Governor(link.adapter.software);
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
    const leaving = patch?.scene !== undefined && patch.scene !== this.current?.name;
    const viewed = patch?.globe?.view !== undefined && (patch.scene ?? this.current?.name) === 'globe';
    const { position: _position, target: _target, ...lens } = this.chosen.camera ?? {};
    await this.choose(merge(leaving || viewed ? { ...this.chosen, camera: lens } : this.chosen, patch));
    for (const name of Object.keys(this.steered) as (keyof Camera)[]) {
      if (patch.camera?.[name] !== undefined || (viewed && name !== 'mode')) delete this.steered[name];
    }
    void this.step(0);
  }

  /** Takes a scene file's options in place of all others, but for those of the page that it does not give. */
  async replace(file: OptionsPatch): Promise<void> {
    const { autoplay, interactive, quality, size } = this.resolved;
    await this.choose(withoutDefaults(withDefaults({ autoplay, interactive, quality, size, ...file })));
    if (file.camera?.position || !this.files.heightmap) this.steered = {};
    void this.step(0);
  }

  /** Files that the scene has no use for wait for one that has. */
  async useFiles(slot: Slot, changes: Files): Promise<void> {
    const files = { ...this.files, ...changes };
    const { heightmap, brush, sprite, backdrop } = changes;
    if (SCENES[this.stage.name].slots.includes(slot)) {
      if (heightmap) this.useHeightmap(heightmap);
      else if (brush) this.ground.useBrush(brush);
      else if (!sprite && !backdrop) await this.rebuild(files);
    }
    this.files = files;
  }

  /** Carries on with a new device. */
  async move(link: Link): Promise<void> {
    if (link.adapter.software !== this.link.adapter.software)
      this.governor = new Governor(link.adapter.software);
    this.link = link;
    this.surface.use(link.device);
    if (this.ready) await this.rebuild(this.files);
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

  /** Takes in how long a frame of the loop took. True if `adapt` is due. */
  observe(intervalMs: number): boolean {
    return (
      this.resolved.quality === 'auto' && this.governor.observe(intervalMs, this.stage.timer?.latest?.gpuMs)
    );
  }

  /** Fits an `auto` count to a new rung. */
  async adapt(): Promise<void> {
    try {
      await this.apply({});
    } catch (error) {
      this.governor.retreat();
      throw error;
    }
  }

  destroy(): void {
    this.current?.destroy();
  }

  /** All that can fail comes first, so a refused choice changes nothing. */
  private async choose(chosen: OptionsPatch): Promise<void> {
    const options = withDefaults(chosen);
    checkSize(options);
    const before = this.current;
    const stage = await this.prepared(
      options,
      this.files,
      before?.name === options.scene ? before : undefined,
    );
    this.chosen = chosen;
    this.resolved = options;
    if (stage === before) this.configure();
    else {
      this.steered = this.mount(stage) ?? {};
      this.orbit = undefined;
    }
  }

  /** Builds the scene anew and carries on from where it was, unless its land has changed. */
  private async rebuild(files: Files): Promise<void> {
    const stage = await this.prepared(this.resolved, files);
    const [before, sameLand] = [this.stage, files.heightmap === this.files.heightmap];
    this.files = files;
    this.mount(stage);
    if (sameLand) stage.resume(before);
    else this.steered = {};
    void this.step(0);
  }

  private async prepared(options: Options, files: Files, existing?: Stage): Promise<Stage> {
    const stage =
      existing ?? (await Stage.build(this.link.device, options.scene, this.surface.format, files));
    try {
      await stage.scene.emitters?.prepare(options);
      const count = countFor(
        options,
        rungFor(options, this.governor.rung),
        this.adapting || options.autoplay,
      );
      await stage.scene.flakes.prepare(options, count);
      return stage;
    } catch (error) {
      if (!existing) stage.destroy();
      throw error;
    }
  }

  /** Returns a pose that shows the user's land, if the scene needs one. */
  private mount(stage: Stage): Pose | undefined {
    const { heightmap, brush } = this.files;
    this.current?.destroy();
    this.current = stage;
    this.configure();
    if (brush) stage.scene.ground?.useBrush(brush);
    return heightmap && stage.scene.useHeightmap?.(heightmap);
  }

  private configure(): void {
    this.governor.reset();
    this.stage.configure(this.settings());
  }

  private useHeightmap(map: Heightmap): void {
    const pose = this.stage.scene.useHeightmap?.(map);
    if (pose) this.steer(pose);
    this.governor.reset();
    void this.step(0);
  }

  private cue(fullSize?: boolean): Cue {
    return { settings: this.settings(fullSize), camera: this.camera, pedals: this.pedals() };
  }

  private settings(fullSize = this.resolved.quality === 'auto' && !this.adapting): Settings {
    const { resolved, link, surface, governor, files } = this;
    return settingsFor(resolved, {
      rung: rungFor(resolved, governor.rung),
      naturalSize: surface.naturalSize,
      software: link.adapter.software,
      fullSize,
      files,
    });
  }
}
