import * as THREE from 'three/webgpu';
import { checkBurst, checkDt, checkIndex, checkPlaces, checkPress } from '../core/arguments.ts';
import { asSnowError, SnowError } from '../core/error.ts';
import type { Vec2, Vec3 } from '../core/math.ts';
import type { Burst } from '../core/options/emitter.ts';
import type { FlakeReading, GroundReading } from '../core/readings.ts';
import type { Press } from '../core/terrain.ts';
import { type Camera, cameraOf, type Matrices } from '../layer/camera.ts';
import { checkDevice } from '../layer/checks.ts';
import { HostedSnowfall, LONGEST_STEP } from '../layer/snowfall.ts';
import { Emitters } from '../snow/emitters/emitters.ts';
import { followingReachOf } from '../snow/flakes/volume.ts';
import { blowsSnow } from '../snow/lying/drifts.ts';
import { LyingSnow } from '../snow/lying/lying-snow.ts';
import type { RoofMap } from '../snow/lying/roofs.ts';
import type { ThreeSnow } from './api.ts';
import { aroundPass, deviceOf, gpuTextureOf } from './internals.ts';
import { Lighting } from './lighting.ts';
import { LyingHost } from './lying.ts';
import { type ThreeSnowOptions, type ThreeSnowSettings, threeSchema } from './options.ts';
import { Output } from './output.ts';
import { Terrain } from './terrain.ts';

const FORMAT = 'rgba16float';
/** What the emitters' drawing binds. */
const VERTEX_STORAGE = { maxStorageBuffersInVertexStage: 5 };

class Winter implements ThreeSnow {
  private readonly lighting: Lighting;
  private readonly lying: LyingHost;
  private readonly passes = new Map<THREE.PassNode, () => void>();
  private output: Output | undefined;
  private lastFrame: number | undefined;

  constructor(
    private readonly renderer: THREE.Renderer,
    private readonly scene: THREE.Scene,
    private readonly camera: THREE.Camera,
    private readonly falling: HostedSnowfall<ThreeSnowSettings>,
    lying: LyingSnow,
    private readonly terrain: Terrain,
  ) {
    this.lighting = new Lighting(renderer, scene);
    this.lying = new LyingHost(renderer, scene, lying, this.lighting, terrain);
  }

  get options(): ThreeSnowSettings {
    return structuredClone(this.falling.chosen);
  }

  render(dt?: number): void {
    this.falling.assertAlive();
    this.output ??= new Output(this.renderer);
    const { output, camera } = this;
    this.frame(dt === undefined ? undefined : checkDt(dt), camera, output.target, () =>
      output.drawScene(this.scene, camera),
    );
    output.show();
  }

  node(scenePass: THREE.PassNode): THREE.TextureNode {
    this.falling.assertAlive();
    if (!scenePass?.isPassNode || scenePass.scene !== this.scene || !scenePass.renderTarget.depthTexture)
      throw new SnowError(
        'invalid-option',
        'node takes pass(scene, camera), of the scene that the snow was made for, with a depth buffer.',
      );
    if (!this.passes.has(scenePass))
      this.passes.set(
        scenePass,
        aroundPass(scenePass, (draw) =>
          this.frame(undefined, scenePass.camera, scenePass.renderTarget, draw),
        ),
      );
    return scenePass.getTextureNode();
  }

  async set(patch: ThreeSnowOptions): Promise<void> {
    await this.falling.set(patch, async (chosen) => {
      if (blowsSnow(chosen)) await this.lying.snow.expectDrifts();
    });
    this.lying.configure(this.falling.chosen);
  }

  press(press: Press): void {
    this.falling.assertAlive();
    this.lying.snow.press(checkPress(press));
  }

  emit(index: number, burst: Burst = {}): void {
    this.falling.assertAlive();
    this.falling.emitters?.emit(checkIndex(index), checkBurst(burst));
  }

  readFlakes(): Promise<FlakeReading> {
    return this.enqueue(() => {
      if (this.lastFrame === undefined)
        throw new SnowError(
          'invalid-option',
          'There are no flakes before the first frame. Call render first.',
        );
      return this.falling.flakes.read();
    });
  }

  readGround(points: readonly (Vec2 | Vec3)[]): Promise<GroundReading> {
    return this.enqueue(() => {
      const places = checkPlaces(points);
      this.lying.watch.update(this.camera);
      return this.lying.read(places);
    });
  }

  destroy(): void {
    if (this.falling.destroyed) return;
    for (const undo of this.passes.values()) undo();
    for (const part of [this.output, this.lighting, this.lying]) part?.dispose();
    this.falling.destroy();
  }

  private enqueue<T>(read: () => Promise<T>): Promise<T> {
    return this.falling.turns.take(() => {
      this.falling.assertAlive();
      return read();
    });
  }

  /** `drawScene` fills `target`. The lying snow is in the scene only while it does. */
  private frame(
    given: number | undefined,
    camera: THREE.Camera,
    target: THREE.RenderTarget,
    drawScene: () => void,
  ): void {
    const { renderer, falling, lying, terrain } = this;
    const now = performance.now() / 1000;
    const dt = given ?? Math.min(now - (this.lastFrame ?? now), LONGEST_STEP);
    this.lastFrame = now;
    const { watch } = lying;
    if (camera.matrixWorldAutoUpdate) camera.updateWorldMatrix(true, false);
    watch.update(camera, dt);
    const seen = cameraOf(this.matricesOf(camera), watch.groundLevel);
    lying.advance(dt, falling.chosen, camera, seen, this.heightOfPicture);
    terrain.advance();
    const lighting = this.lighting.measure(watch.lights, seen.focus);
    lying.drawWith(lighting, drawScene);

    const color = gpuTextureOf(renderer, target.texture);
    // A renderer that has lost its device draws nothing.
    if (!color) return;
    if (color.format !== FORMAT)
      throw new SnowError(
        'unsupported',
        `The pass is ${color.format}, and the snow needs ${FORMAT}. Leave the renderer's outputBufferType at HalfFloatType.`,
      );
    const overhead = this.roofsFor(seen);
    falling.gpu.submit((encoder) =>
      falling.record(encoder, {
        ...this.matricesOf(camera),
        ...lighting,
        color,
        depth: gpuTextureOf(renderer, target.depthTexture as THREE.DepthTexture),
        overhead,
        groundLevel: watch.groundLevel,
        dt,
      }),
    );
  }

  /** A pass's own target has its size only once it has been drawn. */
  private get heightOfPicture(): number {
    const { renderer } = this;
    return (renderer.getRenderTarget() ?? renderer.getDrawingBufferSize(new THREE.Vector2())).height;
  }

  /** The map is the same for any way that the camera turns. */
  private roofsFor({ focus, span }: Camera): RoofMap {
    const { volume } = this.falling.chosen.flakes;
    if (volume !== 'auto')
      return this.lying.roofsAround(volume.center, Math.max(volume.size[0], volume.size[2]) / 2);
    return this.lying.roofsAround(focus, followingReachOf(span));
  }

  private matricesOf(camera: THREE.Camera): Matrices {
    return {
      viewMatrix: camera.matrixWorldInverse.elements,
      projectionMatrix: camera.projectionMatrix.elements,
      logarithmicDepth: this.renderer.logarithmicDepthBuffer,
    };
  }
}

/** Makes it winter in a three.js scene. Call its `render` in place of the renderer's. */
export async function createThreeSnow(
  renderer: THREE.Renderer,
  scene: THREE.Scene,
  camera: THREE.Camera,
  options: ThreeSnowOptions = {},
): Promise<ThreeSnow> {
  const device = await deviceOf(renderer).catch((error) => Promise.reject(asSnowError(error)));
  if (!scene?.isScene) throw new SnowError('invalid-option', 'scene must be a Scene of three.js.');
  if (!camera?.isCamera) throw new SnowError('invalid-option', 'camera must be a Camera of three.js.');
  checkDevice(device, VERTEX_STORAGE);
  const terrain = new Terrain();
  const falling = await HostedSnowfall.create<ThreeSnowSettings>({
    host: { device, colorFormat: FORMAT },
    schema: threeSchema,
    destroyed: 'This snow was destroyed. Call createThreeSnow for a new one.',
    createEmitters: (gpu, view, { switches }) =>
      new Emitters(gpu, { view, format: FORMAT, switches, terrain }),
  });
  let winter: Winter | undefined;
  try {
    winter = new Winter(renderer, scene, camera, falling, await LyingSnow.create(falling.gpu), terrain);
    await winter.set(options);
    return winter;
  } catch (error) {
    (winter ?? falling).destroy();
    throw asSnowError(error);
  }
}
