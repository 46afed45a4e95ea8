import CASCADE_RATIO from 'wgsl-const:world/shadow/CASCADE_RATIO';
import CASCADES from 'wgsl-const:world/shadow/CASCADES';
import FIRST_REACH from 'wgsl-const:world/shadow/FIRST_REACH';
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
  type DepthMap,
  type DepthMapArray,
  DepthRenderer,
  radiusOf,
  sphereAround,
} from './depth-maps.ts';
import { cubeFaces, mapFromWorld, orthographic, type Projection, type Sphere } from './projection.ts';

/** A map around the eye is this many times wider than it must be, so that it need not be drawn again for every move. */
const SLACK = 1.25;
/** Its centre snaps to a grid of this share of its reach. Half a cell's diagonal then just uses up the slack. */
const STEP = (2 * (SLACK - 1)) / Math.sqrt(3);
/** Metres that such a map reaches along its direction, each way. */
const DEPTH_REACH = 450;
/** Metres from the eye within which flakes are seen. */
const FLAKES_REACH = 50;
/** Metres from a light within which meshes cast its shadows. */
const LIGHT_REACH = 40;
/** Metres across a texel of a light's map, where its shadows matter most. */
const LIGHT_TEXEL = 0.06;
/** Texels along a shadow map, by the texels along the clipmap, which stand for the quality. */
const SHADOW_SIDES = { 128: 512, 256: 1024, 512: 1024 };
/** Texels along an overhead map. It is the same at any quality, since it shows in what `readFlakes` returns. */
const OVERHEAD_SIDE = 1024;
/** Texels along the maps of the meshes that move. */
const MOVER_SIDE = 256;

/** What a map is for, which is also the label of its render pass. */
type Purpose = 'shadows' | 'overhead';

/** The layers of the overhead maps' texture. */
const OVERHEAD_LAYERS = { nearEye: 0, scenery: 1 };
/** The layers of the movers' texture. */
const MOVER_LAYERS: Record<Purpose, number> = { shadows: 0, overhead: 1 };

/** Depth maps of the world's meshes: from the sun, from lights, and along the snow's fall. */
export class Occluders {
  private readonly shadows: Holding<DepthMapArray>;
  private readonly overheads: DepthMapArray;
  private readonly movers: DepthMapArray;
  /** A comparison sampler, which passes where a point is no deeper than the map. */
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
    const { maps, texture } = this.shadows.parts;
    const fixed = this.fixedMeshes();
    const cascades = maps
      .slice(0, CASCADES)
      .flatMap((map, index) =>
        this.drawAroundEye(frame, 'shadows', map, toSun, FIRST_REACH * CASCADE_RATIO ** index, fixed),
      );
    this.world.uniforms.write({
      cascades,
      shadowTexel: (2 * SLACK * FIRST_REACH) / texture.width,
      moverShadow: this.drawMovers(frame, 'shadows', toSun, this.coarse),
    });
    const layerOfLight = new Map<Light, number>();
    for (const [index, light] of this.world.lights.filter(({ castsShadows }) => castsShadows).entries()) {
      const map = maps[CASCADES + index] as DepthMap;
      const casts = (): Cast[] =>
        fixed.flatMap((meshes) => meshes.casts(LIGHT_TEXEL)).map((cast) => withinReachOf(light, cast));
      this.drawIfStale(frame, 'shadows', map, cubeFaces(light.position), fixed, casts);
      if (!map.empty) layerOfLight.set(light, CASCADES + index);
    }
    this.world.useShadowLayers(layerOfLight);
  }

  /**
   * Draws what stops flakes, but for the scenery, which has a map of its own. `upwind` is the way that they
   * come from.
   */
  mapOverhead(frame: Frame, upwind: Vec3, scenery: FixedMeshes | undefined): void {
    const others = this.fixedMeshes().filter((meshes) => meshes !== scenery);
    const map = this.overheads.maps[OVERHEAD_LAYERS.nearEye] as DepthMap;
    this.world.uniforms.write({
      nearOverhead: this.drawAroundEye(frame, 'overhead', map, upwind, FLAKES_REACH, others),
      moverOverhead: this.drawMovers(frame, 'overhead', upwind, true),
    });
  }

  /** Draws the scenery's overhead map at once, outside any frame. */
  mapScenery(upwind: Vec3, scenery: FixedMeshes, sphere: Sphere): void {
    const view = orthographic(upwind, sphere, OVERHEAD_SIDE, 1.1 * sphere.radius);
    const map = this.overheads.maps[OVERHEAD_LAYERS.scenery] as DepthMap;
    this.gpu.submit((encoder) =>
      this.renderer.draw(new Frame(encoder, 0, 0), 'overhead', map, [view], scenery.casts(0)),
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

  /** `casts` is called only if the views, the meshes or their level of detail have changed. */
  private drawIfStale(
    frame: Frame,
    purpose: Purpose,
    map: DepthMap,
    views: Projection[],
    fixed: FixedMeshes[],
    casts: () => Cast[],
  ): void {
    const coarse = purpose === 'shadows' && this.coarse;
    const versions = fixed.map(({ version }) => version);
    const inputs = JSON.stringify({ views, versions, coarse });
    if (inputs !== map.drawnFrom) this.renderer.draw(frame, purpose, map, views, casts(), coarse);
    map.drawnFrom = inputs;
  }

  /** Keeps a map of the fixed meshes within `reach` metres of the eye up to date, and returns its `mapFromWorld`. */
  private drawAroundEye(
    frame: Frame,
    purpose: Purpose,
    map: DepthMap,
    toward: Vec3,
    reach: number,
    fixed: FixedMeshes[],
  ): number[] {
    const { eye } = this.world.view;
    const center = perAxis((axis) => Math.round(eye[axis] / (STEP * reach)) * STEP * reach);
    const view = orthographic(toward, { center, radius: SLACK * reach }, map.side, DEPTH_REACH);
    const texel = (2 * SLACK * reach) / map.side;
    const casts = (): Cast[] => fixed.flatMap((meshes) => meshes.casts(texel));
    this.drawIfStale(frame, purpose, map, [view], fixed, casts);
    return mapFromWorld(view, eye, map.empty);
  }

  private get moving(): Cast[] {
    return this.world.props.flatMap(({ moving = [] }) => moving);
  }

  /** Draws a map of the meshes that move, and returns its `mapFromWorld`. */
  private drawMovers(frame: Frame, purpose: Purpose, toward: Vec3, coarse: boolean): number[] {
    const map = this.movers.maps[MOVER_LAYERS[purpose]] as DepthMap;
    const view = orthographic(toward, this.moversSphere, MOVER_SIDE);
    this.renderer.draw(frame, purpose, map, [view], this.moving, coarse);
    return mapFromWorld(view, this.world.view.eye, map.empty);
  }
}

/** A cast with only the copies that come within a light's reach. */
function withinReachOf(light: Light, cast: Cast): Cast {
  const placements = cast.placements.filter((placement) => {
    const distance = length(subtract(placement.position, light.position));
    return distance < LIGHT_REACH + radiusOf(cast.shape, placement);
  });
  return { ...cast, placements };
}
