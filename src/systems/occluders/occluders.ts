import { Frame } from '../../core/gpu/frame.ts';
import type { Gpu } from '../../core/gpu/gpu.ts';
import { blamePicture, type Holding, hold } from '../../core/gpu/holdings.ts';
import type { Bindings } from '../../core/gpu/pipeline.ts';
import { length, perAxis, subtract, type Vec3 } from '../../core/math.ts';
import type { Settings } from '../../core/settings.ts';
import type { Cast, FixedMeshes, Light } from '../../core/world.ts';
import type { World } from '../../snow/world.ts';
import {
  allocateDepthMaps,
  type DepthLayer,
  type DepthMaps,
  DepthRenderer,
  sphereAround,
} from './depth-maps.ts';
import { cubeFaces, mapFromWorld, orthographic, type Projection, type Sphere } from './projection.ts';

/** As in wgsl/world/shadow.wgsl: metres that the first cascade reaches, and the ratio to the next. */
const FIRST_REACH = 9;
const CASCADE_RATIO = 3.2;
const CASCADES = 4;
/** A map around the eye is this many times wider than it must be, and moves in steps that use up the rest. */
const SLACK = 1.25;
const STEP = (2 * (SLACK - 1)) / Math.sqrt(3);
/** In metres: how far along their direction those maps reach, how far flakes are seen, and how far a light's shadows fall. */
const DEPTH_REACH = 450;
const FLAKES_REACH = 50;
const LIGHT_REACH = 40;
/** Metres across a texel of a light's map, where its shadows matter most. */
const LIGHT_TEXEL = 0.06;
/** Texels along the maps. What is overhead has the same at any quality, since `readFlakes` tells of it. */
const SHADOW_SIDES = { 128: 512, 256: 1024, 512: 1024 };
const OVERHEAD_SIDE = 1024;
const MOVER_SIDE = 256;

/** The meshes of the world, as maps of their depth: from the sun, from lights, and along the snow's fall. */
export class Occluders {
  private readonly shadows: Holding<DepthMaps>;
  private readonly overheads: DepthMaps;
  private readonly movers: DepthMaps;
  private readonly nearer: GPUSampler;
  private sceneryView: Projection | undefined;
  private coarse = false;

  private constructor(
    private readonly gpu: Gpu,
    private readonly world: World,
    private readonly renderer: DepthRenderer,
    ownLights: number,
  ) {
    this.shadows = hold(gpu, {
      shape: ({ detail, options }) => [
        SHADOW_SIDES[detail.clipmapSide],
        CASCADES + ownLights + options.lights.length,
      ],
      allocate: (shape) => allocateDepthMaps(gpu, 'Occluders.shadows', ...shape),
      blame: blamePicture,
    });
    this.overheads = allocateDepthMaps(
      gpu,
      'Occluders.overheads',
      gpu.switches.HAS_SCENERY ? OVERHEAD_SIDE : OVERHEAD_SIDE / 2,
      2,
    );
    this.movers = allocateDepthMaps(gpu, 'Occluders.movers', MOVER_SIDE, 2);
    this.nearer = gpu.device.createSampler({
      compare: 'less-equal',
      magFilter: 'linear',
      minFilter: 'linear',
    });
  }

  /** `ownLights` is how many of the props' lights cast shadows. */
  static async create(gpu: Gpu, world: World, ownLights: number): Promise<Occluders> {
    return new Occluders(gpu, world, await DepthRenderer.create(gpu), ownLights);
  }

  get moversSphere(): Sphere {
    return sphereAround(this.moving);
  }

  get bindings(): Bindings {
    const { shadows, overheads, movers, nearer } = this;
    return {
      shadowMaps: shadows.parts.texture,
      overheadMaps: overheads.texture,
      moverMaps: movers.texture,
      nearer,
    };
  }

  configure({ detail }: Settings): void {
    this.coarse = detail.shading === 'plain';
  }

  /** Draws the maps of the sun and of the lights that have gone stale. */
  castShadows(frame: Frame, toSun: Vec3): void {
    const { layers } = this.shadows.parts;
    const fixed = this.fixedMeshes();
    const cascades = layers
      .slice(0, CASCADES)
      .flatMap((layer, index) =>
        this.aroundEye(frame, 'shadows', layer, toSun, FIRST_REACH * CASCADE_RATIO ** index, fixed),
      );
    this.world.uniforms.write({
      cascades,
      shadowTexel: (2 * SLACK * FIRST_REACH) / this.shadows.parts.texture.width,
      moverShadow: this.ofMovers(frame, 'shadows', 0, toSun, this.coarse),
    });
    const mapped = new Map<Light, number>();
    for (const [index, light] of this.world.lights.filter(({ castsShadows }) => castsShadows).entries()) {
      const layer = layers[CASCADES + index] as DepthLayer;
      const casts = (): Cast[] =>
        within(
          light.position,
          fixed.flatMap((meshes) => meshes.casts(LIGHT_TEXEL)),
        );
      this.keep(frame, 'shadows', layer, cubeFaces(light.position), fixed, casts);
      if (!layer.empty) mapped.set(light, CASCADES + index);
    }
    this.world.useShadowLayers(mapped);
  }

  /** Draws what stops flakes, but for the scenery, which has a map of its own. `upwind` is the way that they come from. */
  mapOverhead(frame: Frame, upwind: Vec3, scenery: FixedMeshes | undefined): void {
    const others = this.fixedMeshes().filter((meshes) => meshes !== scenery);
    this.world.uniforms.write({
      nearOverhead: this.aroundEye(
        frame,
        'overhead',
        this.overheads.layers[0] as DepthLayer,
        upwind,
        FLAKES_REACH,
        others,
      ),
      moverOverhead: this.ofMovers(frame, 'overhead', 1, upwind, true),
    });
  }

  /** Draws that map at once, outside any frame. */
  mapScenery(upwind: Vec3, scenery: FixedMeshes, sphere: Sphere): void {
    const view = orthographic(upwind, sphere, OVERHEAD_SIDE, 1.1 * sphere.radius);
    const layer = this.overheads.layers[1] as DepthLayer;
    this.gpu.submit((encoder) =>
      this.renderer.draw(new Frame(encoder, 0, 0), 'overhead', layer, [view], scenery.casts(0)),
    );
    this.sceneryView = view;
    this.followEye();
  }

  /** Call in every frame, once the world is placed. */
  followEye(): void {
    const { sceneryView, world } = this;
    if (sceneryView)
      world.uniforms.write({ sceneryOverhead: mapFromWorld(sceneryView, world.view.eye, false) });
  }

  private fixedMeshes(): FixedMeshes[] {
    return this.world.props.flatMap(({ fixed }) => fixed ?? []);
  }

  private keep(
    frame: Frame,
    label: string,
    layer: DepthLayer,
    views: Projection[],
    fixed: FixedMeshes[],
    casts: () => Cast[],
  ): void {
    const key = JSON.stringify([
      views,
      fixed.map(({ version }) => version),
      label === 'shadows' && this.coarse,
    ]);
    if (key !== layer.key)
      this.renderer.draw(frame, label, layer, views, casts(), label === 'shadows' && this.coarse);
    layer.key = key;
  }

  private aroundEye(
    frame: Frame,
    label: string,
    layer: DepthLayer,
    toward: Vec3,
    reach: number,
    fixed: FixedMeshes[],
  ): number[] {
    const { eye } = this.world.view;
    const center = perAxis((axis) => Math.round(eye[axis] / (STEP * reach)) * STEP * reach);
    const view = orthographic(toward, { center, radius: SLACK * reach }, layer.side, DEPTH_REACH);
    const texel = (2 * SLACK * reach) / layer.side;
    this.keep(frame, label, layer, [view], fixed, () => fixed.flatMap((meshes) => meshes.casts(texel)));
    return mapFromWorld(view, eye, layer.empty);
  }

  private get moving(): Cast[] {
    return this.world.props.flatMap(({ moving = [] }) => moving);
  }

  private ofMovers(frame: Frame, label: string, index: number, toward: Vec3, coarse: boolean): number[] {
    const layer = this.movers.layers[index] as DepthLayer;
    const view = orthographic(toward, this.moversSphere, MOVER_SIDE);
    this.renderer.draw(frame, label, layer, [view], this.moving, coarse);
    return mapFromWorld(view, this.world.view.eye, layer.empty);
  }
}

/** The copies that come within a light's reach. */
function within(position: Vec3, casts: Cast[]): Cast[] {
  return casts.map((cast) => ({
    ...cast,
    placements: cast.placements.filter(
      (one) =>
        length(subtract(one.position, position)) < LIGHT_REACH + cast.shape.radius * length(one.axes[1]),
    ),
  }));
}
