import * as THREE from 'three/webgpu';
import { subtract, type Vec2, type Vec3 } from '../../core/math.ts';
import type { GroundReading } from '../../core/readings.ts';
import type { Area } from '../../core/window.ts';
import type { Camera } from '../../layer/camera.ts';
import { centerOf } from '../../snow/lying/box.ts';
import { type Plane, sidesOf } from '../../snow/lying/frustum.ts';
import type { Carrier, Selection, Surfaces, Viewer } from '../../snow/lying/host.ts';
import type { HostScene, LyingSnow } from '../../snow/lying/lying-snow.ts';
import type { RoofMap } from '../../snow/lying/roofs.ts';
import { LASTING_DEPTH } from '../../snow/lying/stamps.ts';
import type { Setup } from '../backend.ts';
import type { Lighting, SceneLighting } from '../lighting.ts';
import { targetSizeOf } from '../renderers.ts';
import type { Body } from '../scene/body.ts';
import type { Mover } from '../scene/mover.ts';
import { EVERYWHERE, partsWithin } from '../scene/selection.ts';
import { SceneWatch } from '../scene/watch.ts';
import { SnowInputs, type SnowTextures } from '../shading/inputs.ts';
import { NodeSwapper } from '../shading/node-swapper.ts';
import { TILING, UNFILTERED_FLOATS, wrapped } from '../shading/nodes.ts';
import { spellIn } from '../weather.ts';
import { BlanketMesh } from './blanket.ts';
import { HeightCamera } from './heights.ts';
import type { Terrain } from './terrain.ts';

const texturesOf = ({ exposure, trackMaps, textures }: LyingSnow): SnowTextures => ({
  exposure: wrapped(exposure.bindings.exposureMap, UNFILTERED_FLOATS),
  tracks: wrapped(trackMaps.bindings.trackMaps, TILING),
  bumps: wrapped(textures.bumps, { ...TILING, anisotropy: 4 }),
  crumbs: wrapped(textures.crumbs, TILING),
});

/** Gives the library's lying snow a three.js scene to lie on, and draws it there. */
export class LyingHost {
  readonly watch: SceneWatch;
  private readonly heights: HeightCamera;
  private readonly inputs: SnowInputs;
  private readonly coat: NodeSwapper;
  private readonly blanket: BlanketMesh;
  private readonly carriers = new WeakMap<Mover, Carrier>();
  /** The snow's `burial` when all resting bodies last stamped it. They stamp again once that has grown by `LASTING_DEPTH`. */
  private pressedAt = -Infinity;
  private viewer: Viewer | undefined;

  constructor(
    private readonly renderer: THREE.Renderer,
    private readonly scene: THREE.Scene,
    readonly snow: LyingSnow,
    lighting: Lighting,
    terrain: Terrain,
  ) {
    this.heights = new HeightCamera(renderer, snow.maps.texture);
    this.watch = new SceneWatch(scene, {
      spoil: (area) => {
        snow.spoil(area);
        terrain.spoil(area);
      },
      noteMover: (area) => snow.roofs.noteMover(area),
      forget: (body) => this.heights.forget(body),
    });
    this.inputs = new SnowInputs(texturesOf(snow), lighting.skyLight);
    this.coat = new NodeSwapper(renderer, this.inputs, this.watch);
    this.blanket = new BlanketMesh(renderer, snow.blanket.mesher, this.inputs);
    terrain.sources = {
      watch: this.watch,
      depth: () => snow.depth,
      read: (points) => snow.read(points, { ...this.hostScene, wearing: this.hostScene.still }),
    };
  }

  configure({ settings, space }: Setup): void {
    const { snowpack } = this.snow;
    if (settings.ground.depth !== snowpack.startDepth) {
      snowpack.reset(settings.ground.depth);
      this.pressedAt = -Infinity;
    }
    this.watch.useSpace(space);
    this.inputs.configure(settings, space);
  }

  /** `seen` is the same camera in metres. */
  advance(dt: number, { settings, level }: Setup, camera: THREE.Camera, { focus, span }: Camera): void {
    const { snow, inputs } = this;
    snow.pass(spellIn(settings, dt), settings.ground.refill * dt);
    const isBuried = snow.burial - this.pressedAt > LASTING_DEPTH;
    if (isBuried) this.pressedAt = snow.deepest > 0 ? snow.burial : -Infinity;
    const focalPixels =
      (Math.abs(camera.projectionMatrix.elements[5]) * targetSizeOf(this.renderer).height) / 2;
    this.viewer = { focus, span, focalPixels, sides: this.sidesOf(camera), isCoarse: level.isCoarse };
    snow.advance(dt, this.hostScene, this.watch.takeStamps(isBuried), this.viewer);
    inputs.follow(focus, snow.snowpack, snow.exposure.cascades);
    for (const [index, { value }] of inputs.trackWindows.entries())
      value.fromArray(snow.trackMaps.windows, 4 * index);
  }

  /** Meshes the blanket for another view's frustum. The focus stays, since moving it would mean surveying everything again. */
  showTo(camera: THREE.Camera): void {
    if (this.viewer)
      this.snow.advance(0, this.hostScene, [], { ...this.viewer, sides: this.sidesOf(camera) });
  }

  /** The scene has its snow only while `draw` runs. */
  drawWith(lighting: SceneLighting, draw: () => void): void {
    const { inputs, scene, watch } = this;
    inputs.light(lighting);
    if (this.snow.deepest === 0) draw();
    else this.blanket.during(scene, inputs.focus.value.toArray(), watch.space, () => this.coat.during(draw));
  }

  /** The map that stops flakes within `reach` metres of a place. */
  roofsAround(center: Vec3, reach: number): RoofMap {
    const moving = this.surfacesOf((body) => !body.standsStill && body.wearsSnow && body.role !== 'coat');
    return this.snow.roofs.follow(this.hostScene.still, moving, center, reach);
  }

  read(points: (Vec2 | Vec3)[]): Promise<GroundReading> {
    return this.snow.read(points, this.hostScene);
  }

  dispose(): void {
    for (const part of [this.heights, this.inputs, this.coat, this.blanket]) part.dispose();
  }

  private get hostScene(): HostScene {
    return {
      still: this.surfacesOf((body) => body.standsStill),
      wearing: this.surfacesOf(({ role }) => role !== 'press' && role !== 'coat'),
      pressers: this.surfacesOf((body) => body.leavesPrints),
      bounds: this.watch.bounds,
      carriers: Array.from(this.watch.movers, (mover) => this.carrierOf(mover)),
    };
  }

  private surfacesOf(isWanted: (body: Body) => boolean): Surfaces {
    return {
      within: (area, narrowest) => this.select(this.watch.bodies.values(), isWanted, area, narrowest),
    };
  }

  private select(
    bodies: Iterable<Body>,
    isWanted: (body: Body) => boolean,
    area: Area,
    narrowest: number,
  ): Selection | undefined {
    const { parts, bounds } = partsWithin(bodies, isWanted, area, narrowest);
    return parts.length > 0
      ? { bounds, draw: (view) => this.heights.draw(parts, view, this.watch.space) }
      : undefined;
  }

  private sidesOf({ projectionMatrix, matrixWorldInverse }: THREE.Camera): Plane[] {
    const clipFromWorld = new THREE.Matrix4().multiplyMatrices(projectionMatrix, matrixWorldInverse);
    return sidesOf(clipFromWorld.multiply(this.watch.space.worldFromMetres).elements);
  }

  private carrierOf(mover: Mover): Carrier {
    const { watch } = this;
    const carrier = this.carriers.get(mover) ?? {
      select: () => this.select(mover.bodies, () => true, EVERYWHERE, 0),
      get version() {
        return mover.version;
      },
      get bounds() {
        return mover.bounds;
      },
      get worldFromOwn() {
        return new THREE.Matrix4().multiplyMatrices(watch.space.metresFromWorld, mover.worldFromOwn).elements;
      },
      get toHome() {
        const center = centerOf(mover.bounds);
        const home = new THREE.Vector3(...watch.space.placeOut(center)).applyMatrix4(mover.homeFromWorld);
        return subtract(watch.space.placeIn(home.toArray()), center);
      },
    };
    this.carriers.set(mover, carrier);
    return carrier;
  }
}
