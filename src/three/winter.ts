import type * as THREE from 'three/webgpu';
import { checkBurst, checkDt, checkEmitterName, checkPlaces, checkPress } from '../core/arguments.ts';
import { SnowError } from '../core/error.ts';
import type { Files } from '../core/files/forms.ts';
import type { Source } from '../core/files/source.ts';
import type { Vec2, Vec3 } from '../core/math.ts';
import type { Burst } from '../core/options/emitter.ts';
import { defaultsOf, mergeGroup } from '../core/options/merge.ts';
import { isPhone } from '../core/phone.ts';
import type { FlakeReading, GroundReading } from '../core/readings.ts';
import type { Press } from '../core/terrain.ts';
import { LONGEST_STEP } from '../layer/frames.ts';
import { Lifetime } from '../layer/lifetime.ts';
import type { ThreeSnow } from './api.ts';
import type { Backend, Shot, Simulation } from './backend.ts';
import { flakesOut, groundOut, schemaFor, settingsIn } from './converting.ts';
import { type ThreeSnowOptions, type ThreeSnowSettings, threeSchema } from './options.ts';
import { Pacer } from './quality.ts';
import { type AnyRenderer, isClassic, targetSizeOf } from './renderers.ts';
import { Space, upOf } from './space.ts';
import { aroundPass } from './temporal.ts';

export function checkCamera(camera: THREE.Camera): void {
  if (!camera?.isCamera) throw new SnowError('invalid-option', 'camera must be a Camera of three.js.');
}

/** False for a degenerate projection, as when a camera takes its aspect from a canvas of zero size. */
function hasView({ projectionMatrix: { elements } }: THREE.Camera): boolean {
  return elements.every(Number.isFinite) && elements[0] !== 0 && elements[5] !== 0;
}

/** Implements `ThreeSnow`: checks arguments, keeps the time, and converts positions between the host and a backend. */
export class Winter implements ThreeSnow {
  /** Set once the renderer has lost its WebGPU device. `onLoss` is then called with it. */
  loss: SnowError | undefined;
  onLoss: ((error: SnowError) => void) | undefined;
  private readonly lifetime = new Lifetime('This snow was destroyed. Call createThreeSnow for a new one.');
  private readonly pacer = new Pacer(isPhone());
  /** The passes given to `node`, each with the function that unhooks it. */
  private readonly passes = new Map<THREE.PassNode, () => void>();
  private settings = defaultsOf(threeSchema) as ThreeSnowSettings;
  private space = new Space();
  private files: Files = {};
  /** True while the scene is being drawn with its snow. */
  private isDrawing = false;
  /** When time last advanced, in seconds of `performance.now`. */
  private lastStep: number | undefined;
  /** The camera of the latest leading shot. */
  private leadingCamera: THREE.Camera | undefined;
  /** The camera of the latest call of `shotOf`, leading or not. */
  private previousCamera: THREE.Camera | undefined;

  constructor(
    private readonly renderer: AnyRenderer,
    private readonly scene: THREE.Scene,
    /** The default for `render`. */
    public camera: THREE.Camera,
    private readonly implementation: Backend,
  ) {}

  get backend(): Backend['name'] {
    return this.implementation.name;
  }

  get options(): ThreeSnowSettings {
    return structuredClone(this.settings);
  }

  /** Whether the picture changes with time, so that a host which draws on demand must keep drawing. */
  get isMoving(): boolean {
    const { weather, flakes, emitters } = this.settings;
    const isMelting = weather.temperature > 0;
    return !this.loss && ((weather.rate > 0 && flakes.count !== 0) || emitters.length > 0 || isMelting);
  }

  render(dt?: number, camera: THREE.Camera = this.camera): void {
    this.lifetime.assertAlive();
    checkCamera(camera);
    if (dt !== undefined) this.implementation.simulation?.checkStep(checkDt(dt));
    const shot = this.shotOf(camera, dt);
    const { width, height } = targetSizeOf(this.renderer);
    if (width > 0 && height > 0) this.draw(shot, () => this.renderer.render(this.scene, camera));
  }

  /** For a caller that renders the scene itself. A nested call, as from a mirror, only renders: the snow is in place. */
  draw(shot: Shot, drawScene: () => void): void {
    if (this.isDrawing) {
      drawScene();
      return;
    }
    this.isDrawing = true;
    try {
      if (this.loss || this.lifetime.isOver || !hasView(shot.camera)) drawScene();
      else this.drawWithSnow(shot, drawScene);
    } finally {
      this.isDrawing = false;
    }
  }

  node(scenePass: THREE.PassNode): THREE.TextureNode {
    this.lifetime.assertAlive();
    if (isClassic(this.renderer))
      throw new SnowError(
        'unsupported',
        'node needs a WebGPURenderer. On a WebGLRenderer, call render with your render target set.',
      );
    if (!scenePass?.isPassNode || scenePass.scene !== this.scene || !scenePass.renderTarget.depthTexture)
      throw new SnowError(
        'invalid-option',
        'node takes pass(scene, camera), of the scene that the snow was made for, with a depth buffer.',
      );
    if (!this.passes.has(scenePass)) {
      const undo = aroundPass(scenePass, (draw, temporalAa) =>
        this.draw({ ...this.shotOf(scenePass.camera, undefined), temporalAa }, draw),
      );
      this.passes.set(scenePass, undo);
    }
    return scenePass.getTextureNode();
  }

  set(patch: ThreeSnowOptions): Promise<void> {
    return this.inTurn(async () => {
      // An emitter's defaults depend on the up axis, so a first merge finds that and a second one uses it.
      const { unit, up } = mergeGroup(threeSchema, this.settings, patch, '') as ThreeSnowSettings;
      const space = new Space(unit, up === 'auto' ? (upOf(this.camera) ?? this.space.up) : up);
      const settings = mergeGroup(schemaFor(space), this.settings, patch, '') as ThreeSnowSettings;
      await this.apply(settings, space, this.files);
    });
  }

  load(slot: 'sprite', source: Source | null): Promise<void> {
    return this.inTurn(async () => {
      if (slot !== 'sprite')
        throw new SnowError('invalid-option', 'slot must be "sprite". Load all else into your own scene.');
      this.simulationFor('load');
      const sprite = source === null ? undefined : await (await import('./sprite.ts')).loadSprite(source);
      await this.apply(this.settings, this.space, { sprite });
    });
  }

  press(press: Press): void {
    const simulation = this.simulationFor('press');
    const { from, to, ...size } = checkPress(press);
    simulation.press({ ...size, from: this.space.levelPlaceIn(from), to: this.space.levelPlaceIn(to) });
  }

  emit(index: number | string, burst: Burst = {}): void {
    const simulation = this.simulationFor('emit');
    const { count, position } = checkBurst(burst);
    simulation.emit(checkEmitterName(index), { count, position: position && this.space.placeIn(position) });
  }

  readFlakes(): Promise<FlakeReading> {
    return this.inTurn(async () => {
      const simulation = this.simulationFor('readFlakes');
      if (!this.leadingCamera)
        throw new SnowError(
          'invalid-option',
          'There are no flakes before the first frame. Call render first.',
        );
      return flakesOut(await simulation.readFlakes(), this.space);
    });
  }

  readGround(points: readonly (Vec2 | Vec3)[]): Promise<GroundReading> {
    return this.inTurn(async () => {
      const { space } = this;
      const simulation = this.simulationFor('readGround');
      const places = checkPlaces(points).map((point) =>
        point.length === 3 ? space.placeIn(point) : space.levelPlaceIn(point),
      );
      return groundOut(await simulation.readGround(places, this.leadingCamera ?? this.camera), space);
    });
  }

  destroy(): void {
    if (this.lifetime.isOver) return;
    for (const undo of this.passes.values()) undo();
    this.implementation.dispose();
    this.lifetime.end(() => this.implementation.release?.());
  }

  /** From now on the scene is drawn bare, and calls that wait for the device are refused with this error. */
  lose(error: SnowError): void {
    this.loss = error;
    if (!this.lifetime.isOver) this.onLoss?.(error);
  }

  /**
   * A `dt` of 0 with another camera than the leading one is a second view. But a camera that is drawn twice in a row is
   * the only one in use, and so takes the lead.
   */
  private shotOf(camera: THREE.Camera, dt: number | undefined): Shot {
    const isLeadingCamera = !this.leadingCamera || camera === this.leadingCamera;
    const leads = dt !== 0 || isLeadingCamera || camera === this.previousCamera;
    const now = performance.now() / 1000;
    const step = dt ?? Math.min(now - (this.lastStep ?? now), LONGEST_STEP);
    if (dt !== 0) this.lastStep = now;
    this.previousCamera = camera;
    return { camera, dt: step, kind: leads ? 'leading' : 'second' };
  }

  private drawWithSnow(given: Shot, drawScene: () => void): void {
    const shot: Shot = this.leadingCamera ? given : { ...given, kind: 'leading' };
    const { camera } = shot;
    if (camera.matrixWorldAutoUpdate) camera.updateWorldMatrix(true, false);
    if (shot.kind === 'leading') this.leadingCamera = camera;
    this.implementation.draw(shot, drawScene);
    const isPaced = shot.dt > 0 && this.settings.quality === 'auto';
    if (isPaced && this.pacer.noteFrame(performance.now())) this.followPacer();
  }

  /** If the new level does not fit in memory, the old one stays. */
  private followPacer(): void {
    this.inTurn(() => this.apply(this.settings, this.space, this.files)).catch(() => {});
  }

  private async apply(settings: ThreeSnowSettings, space: Space, files: Files): Promise<void> {
    const level = this.pacer.levelFor(settings.quality);
    await this.implementation.apply({ settings: settingsIn(settings, space), space, level, files });
    this.lifetime.assertAlive();
    Object.assign(this, { settings, space, files });
  }

  /** Runs a task after all earlier ones. Once the device is lost, that is the error that it rejects with. */
  private inTurn<T>(task: () => Promise<T>): Promise<T> {
    return this.lifetime.inTurn(async () => {
      if (this.loss) throw this.loss;
      return task().catch((error) => Promise.reject(this.loss ?? error));
    });
  }

  private simulationFor(member: string): Simulation {
    this.lifetime.assertAlive();
    if (this.implementation.simulation) return this.implementation.simulation;
    throw new SnowError(
      'unsupported',
      `${member} needs WebGPU, and this renderer draws with WebGL. Call it only if backend is "webgpu".`,
    );
  }
}
