import type * as THREE from 'three/webgpu';
import type { Vec2, Vec3 } from '../../core/math.ts';
import type { Burst } from '../../core/options/emitter.ts';
import type { FlakeReading, GroundReading } from '../../core/readings.ts';
import type { Press } from '../../core/terrain.ts';
import type { Camera } from '../../layer/camera.ts';
import { checkDevice } from '../../layer/checks.ts';
import { HostedSnowfall } from '../../layer/snowfall.ts';
import { Emitters } from '../../snow/emitters/emitters.ts';
import { followingReachOf } from '../../snow/flakes/volume.ts';
import { blowsSnow } from '../../snow/lying/drifts.ts';
import { LyingSnow } from '../../snow/lying/lying-snow.ts';
import type { RoofMap } from '../../snow/lying/roofs.ts';
import type { Backend, Setup, Shot, Simulation } from '../backend.ts';
import { cameraInMetres } from '../cameras.ts';
import { gpuTextureOf } from '../internals.ts';
import { Lighting, type SceneLighting } from '../lighting.ts';
import { FlakePasses } from './flake-passes.ts';
import { LyingHost } from './lying.ts';
import { Terrain } from './terrain.ts';

/** The format of the target that the renderer draws a scene into by default. */
const USUAL_FORMAT = 'rgba16float';
/** The limit that the emitters' vertex stage needs. */
const VERTEX_STORAGE = { maxStorageBuffersInVertexStage: 5 };

class WebGpuSnow implements Backend, Simulation {
  readonly name = 'webgpu';
  readonly simulation = this;
  private readonly lighting: Lighting;
  private readonly lying: LyingHost;
  private readonly passes: FlakePasses;
  /** `apply` sets it before any other method is called. */
  private setup!: Setup;
  private measured!: SceneLighting;

  constructor(
    private readonly renderer: THREE.Renderer,
    scene: THREE.Scene,
    private readonly falling: HostedSnowfall,
    lying: LyingSnow,
    private readonly terrain: Terrain,
  ) {
    this.lighting = new Lighting(renderer, scene);
    this.lying = new LyingHost(renderer, scene, lying, this.lighting, terrain);
    this.passes = new FlakePasses(renderer, scene, falling, this.lying.watch);
  }

  async apply(setup: Setup): Promise<void> {
    const { settings, level, files } = setup;
    if (blowsSnow(settings)) await this.lying.snow.expectDrifts();
    await this.falling.apply(settings, { usualCount: level.flakes, files });
    this.lying.configure(setup);
    this.setup = setup;
  }

  draw(shot: Shot, drawScene: () => void): void {
    const { falling, lying } = this;
    if (shot.kind === 'leading') this.advance(shot);
    else this.addView(shot);
    const hasFlakes = falling.flakes.count > 0 || (falling.emitters?.capacity ?? 0) > 0;
    const drawWithFlakes = hasFlakes ? () => this.passes.during(shot, drawScene) : drawScene;
    const draw = (): void => lying.drawWith(this.measured, drawWithFlakes);
    if (shot.kind === 'leading') lying.watch.withMatricesAsTheyAre(draw);
    else draw();
  }

  press(press: Press): void {
    this.lying.snow.press(press);
  }

  emit(index: number | string, burst: Burst): void {
    this.falling.emitters?.emit(index, burst);
  }

  checkStep(dt: number): void {
    this.falling.emitters?.checkStep(dt);
  }

  readFlakes(): Promise<FlakeReading> {
    return this.falling.flakes.read();
  }

  readGround(points: (Vec2 | Vec3)[], camera: THREE.Camera): Promise<GroundReading> {
    this.lying.watch.update(camera);
    return this.lying.read(points);
  }

  dispose(): void {
    for (const part of [this.passes, this.lighting, this.lying]) part.dispose();
  }

  release(): void {
    this.falling.gpu.releaseAll();
  }

  private advance({ camera, dt }: Shot): void {
    const { lying } = this;
    lying.watch.update(camera, dt);
    const seen = cameraInMetres(this.renderer, camera, lying.watch);
    lying.advance(dt, this.setup, camera, seen);
    this.terrain.advance();
    this.stepFlakes(dt, seen);
  }

  /** The flakes follow a second camera only if its volume has the same shape, since a change of shape would scatter them again. */
  private addView({ camera, kind }: Shot): void {
    const seen = cameraInMetres(this.renderer, camera, this.lying.watch);
    this.lying.showTo(camera);
    const keepsShape = seen.span === this.falling.flakes.volume.evenSpan;
    if (kind === 'second' && keepsShape) this.stepFlakes(0, seen);
  }

  private stepFlakes(dt: number, camera: Camera): void {
    const { renderer, falling, lighting } = this;
    const { lights: all, space } = this.lying.watch;
    this.measured = lighting.measure(all, camera.focus, space);
    const { lights, daylight, fog } = this.measured;
    const ambient = daylight && gpuTextureOf(renderer, lighting.skyLight);
    const overhead = this.roofsFor(camera);
    const step = {
      dt,
      camera,
      lights,
      fog,
      overhead,
      daylight: daylight && ambient && { ...daylight, ambient },
    };
    falling.gpu.submit((encoder) => falling.step(encoder, step));
  }

  /** The map of heights that stops flakes. It covers the volume whichever way the camera turns. */
  private roofsFor({ focus, span }: Camera): RoofMap {
    const { volume } = this.setup.settings.flakes;
    if (volume !== 'auto')
      return this.lying.roofsAround(volume.center, Math.max(volume.size[0], volume.size[2]) / 2);
    return this.lying.roofsAround(focus, followingReachOf(span));
  }
}

export async function startOnWebGpu(
  renderer: THREE.Renderer,
  scene: THREE.Scene,
  device: GPUDevice,
): Promise<Backend> {
  checkDevice(device, VERTEX_STORAGE);
  const terrain = new Terrain();
  const falling = await HostedSnowfall.create({
    host: { device, colorFormat: USUAL_FORMAT, sampleCount: renderer.samples > 1 ? 4 : 1 },
    createEmitters: (gpu, view, { switches }) =>
      new Emitters(gpu, { view, format: USUAL_FORMAT, switches, terrain }),
  });
  try {
    return new WebGpuSnow(renderer, scene, falling, await LyingSnow.create(falling.gpu), terrain);
  } catch (error) {
    falling.gpu.releaseAll();
    throw error;
  }
}
