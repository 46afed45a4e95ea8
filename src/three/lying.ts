import * as THREE from 'three/webgpu';
import { direction, radians, scale, smoothstep, type Vec2, type Vec3 } from '../core/math.ts';
import type { GroundReading } from '../core/readings.ts';
import { spellOf } from '../core/spell.ts';
import type { Area } from '../core/window.ts';
import type { Camera } from '../layer/camera.ts';
import { sidesOf } from '../snow/lying/frustum.ts';
import type { Carrier, Selection, Surfaces } from '../snow/lying/host.ts';
import type { HostScene, LyingSnow } from '../snow/lying/lying-snow.ts';
import type { RoofMap } from '../snow/lying/roofs.ts';
import { LASTING_DEPTH } from '../snow/lying/stamps.ts';
import { HeightCamera } from './heights.ts';
import type { Lighting, Measured } from './lighting.ts';
import type { ThreeSnowSettings } from './options.ts';
import type { Body } from './scene/body.ts';
import type { Mover } from './scene/mover.ts';
import { EVERYWHERE, partsWithin } from './scene/selection.ts';
import { SceneWatch } from './scene/watch.ts';
import { BlanketMesh } from './shading/blanket.ts';
import { Coat } from './shading/coat.ts';
import { SnowInputs } from './shading/inputs.ts';
import type { Terrain } from './terrain.ts';

/** Gives the library's lying snow a three.js scene to lie on, and draws it there. */
export class LyingHost {
  readonly watch: SceneWatch;
  private readonly heights: HeightCamera;
  private readonly inputs: SnowInputs;
  private readonly coat: Coat;
  private readonly blanket: BlanketMesh;
  private readonly carriers = new WeakMap<Mover, Carrier>();
  /** The snow's `burial` when all that rests on it last pressed it. */
  private pressedAt = -Infinity;

  constructor(
    renderer: THREE.Renderer,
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
    this.inputs = new SnowInputs(snow, lighting.skyLight);
    this.coat = new Coat(renderer, this.inputs, this.watch.bodies);
    this.blanket = new BlanketMesh(renderer, snow.blanket.mesher, this.inputs);
    terrain.sources = {
      watch: this.watch,
      depth: () => snow.depth,
      read: (points) => snow.read(points, { ...this.hostScene, wearing: this.hostScene.still }),
    };
  }

  configure({ ground, weather }: ThreeSnowSettings): void {
    const { snowpack } = this.snow;
    if (ground.depth !== snowpack.startDepth) {
      snowpack.reset(ground.depth);
      this.pressedAt = -Infinity;
    }
    this.inputs.thawing.value = smoothstep(0, 2, weather.temperature);
  }

  advance(
    dt: number,
    { weather, ground, wind }: ThreeSnowSettings,
    camera: THREE.Camera,
    { focus, span }: Camera,
    height: number,
  ): void {
    const { snow } = this;
    const velocity = scale(direction(radians(wind.direction)), wind.speed);
    snow.pass(spellOf(weather, dt * ground.timeLapse, velocity), ground.refill * dt);
    const isBuried = snow.burial - this.pressedAt > LASTING_DEPTH;
    if (isBuried) this.pressedAt = snow.deepest > 0 ? snow.burial : -Infinity;
    const clipFromWorld = new THREE.Matrix4().multiplyMatrices(
      camera.projectionMatrix,
      camera.matrixWorldInverse,
    );
    const focalPixels = (Math.abs(camera.projectionMatrix.elements[5]) * height) / 2;
    const viewer = { focus, span, focalPixels, sides: sidesOf(clipFromWorld.elements) };
    snow.advance(dt, this.hostScene, this.watch.takeStamps(isBuried), viewer);
    this.inputs.follow(focus);
  }

  /** The scene has its snow only while `draw` runs. */
  drawWith({ daylight }: Measured, draw: () => void): void {
    const { inputs, scene } = this;
    const { matrixWorldAutoUpdate } = scene;
    inputs.isUnlit.value = Number(!daylight);
    inputs.toSun.value.set(...(daylight?.toSun ?? [0, 1, 0]));
    inputs.sun.value.set(...(daylight?.sun ?? [0, 0, 0]));
    // The watch has just updated its matrices.
    scene.matrixWorldAutoUpdate = false;
    try {
      if (this.snow.deepest === 0) draw();
      else this.blanket.during(scene, inputs.focus.value.toArray(), () => this.coat.during(draw));
    } finally {
      scene.matrixWorldAutoUpdate = matrixWorldAutoUpdate;
    }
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
    return parts.length > 0 ? { bounds, draw: (view) => this.heights.draw(parts, view) } : undefined;
  }

  private carrierOf(mover: Mover): Carrier {
    const select = (): Selection | undefined => this.select(mover.bodies, () => true, EVERYWHERE, 0);
    const carrier = this.carriers.get(mover) ?? Object.assign(mover, { select });
    this.carriers.set(mover, carrier);
    return carrier;
  }
}
