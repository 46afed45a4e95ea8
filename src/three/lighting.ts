import MOST_LIGHTS from 'wgsl-const:world/world/MOST_LIGHTS';
import * as THREE from 'three/webgpu';
import { add, length, normalize, scale, subtract, type Vec3 } from '../core/math.ts';
import type { Light } from '../core/world.ts';
import { type Daylight, type Fog, fogOf } from '../layer/frames.ts';
import { type AnyRenderer, isClassic, withCleanRenderer } from './renderers.ts';
import type { Space } from './space.ts';

/** In metres. A flake that passes closer to a lamp gets no brighter. */
const LAMP_RADIUS = 0.3;
/** A flake is lit by the snow below as well as by the sky, so it is this many times brighter than level white. */
export const AMBIENT_GAIN = 1.5;
/** The least softness of a cone's edge, as a share of its angle. */
const LEAST_PENUMBRA = 0.05;
/** In metres. When lamps are ranked, all that are well within this of the focus count as about equally near. */
const RANKING_RADIUS = 5;

/** The radiance of a white Lambertian surface that faces a light. */
const whiteUnder = ({ color, intensity }: THREE.Light): Vec3 =>
  scale([color.r, color.g, color.b], intensity / Math.PI);
const axisOf = (light: THREE.SpotLight | THREE.DirectionalLight, space: Space): Vec3 =>
  normalize(subtract(space.positionOf(light.target), space.positionOf(light)), [0, -1, 0]);

const isSun = (light: THREE.Light): light is THREE.DirectionalLight => 'isDirectionalLight' in light;
const isLamp = (light: THREE.Light): light is THREE.PointLight | THREE.SpotLight =>
  'isPointLight' in light || 'isSpotLight' in light;
const isSky = (light: THREE.Light): boolean =>
  ['isAmbientLight', 'isHemisphereLight', 'isLightProbe'].some((kind) => kind in light);

const isUniformSky = (light: THREE.Light): boolean => !('isLightProbe' in light || 'colorNode' in light);

/** Every number that an ambient or a hemisphere light's effect depends on. */
function skyParametersOf(light: THREE.Light, space: Space): number[] {
  const { groundColor = light.color } = light as Partial<THREE.HemisphereLight>;
  return [light.id, light.intensity, ...light.color, ...groundColor, ...space.positionOf(light)];
}

function lampOf(light: THREE.PointLight | THREE.SpotLight, space: Space): Light {
  const lamp = {
    position: space.positionOf(light),
    // three.js lets a lamp fall off with the distance in the scene's own units.
    color: scale(whiteUnder(light), space.unit ** light.decay),
    radius: LAMP_RADIUS,
    fill: 0,
    decay: light.decay,
    reach: light.distance * space.unit,
  };
  if (!('angle' in light)) return lamp;
  const outer = THREE.MathUtils.radToDeg(light.angle);
  return {
    ...lamp,
    cone: {
      axis: axisOf(light, space),
      outer,
      inner: outer * (1 - Math.max(light.penumbra, LEAST_PENUMBRA)),
    },
  };
}

const isUnlit = (scene: THREE.Scene, lights: THREE.Light[]): boolean =>
  lights.length === 0 && !scene.environment && !scene.environmentNode;

export interface SceneLighting {
  /** The brightest near the focus come first. */
  lights: Light[];
  /** Absent in a scene that has no light at all. Its ambient part is on the GPU, in `Lighting.skyLight`. */
  daylight: Omit<Daylight, 'ambient'> | undefined;
  fog: Fog;
}

/**
 * Converts a scene's lights and fog for the flakes. To measure the ambient light, three.js renders one pixel of a white
 * card under the scene's ambient lights, hemisphere lights, probes and environment map, whatever kind of map that is.
 */
export class Lighting {
  private readonly stage = Object.assign(new THREE.Scene(), { matrixWorldAutoUpdate: false });
  private readonly card = new THREE.Mesh(
    new THREE.PlaneGeometry(9, 9).rotateX(-Math.PI / 2),
    new THREE.MeshStandardMaterial({ color: new THREE.Color().setScalar(AMBIENT_GAIN), roughness: 1 }),
  );
  private readonly camera = new THREE.PerspectiveCamera().translateY(1).rotateX(-Math.PI / 2);
  /** Turns the card to face upward. */
  private readonly rig = new THREE.Group().add(this.card, this.camera);
  private readonly pixel = new THREE.RenderTarget(1, 1, { type: THREE.FloatType, depthBuffer: false });
  /** The parameters of the lights that the pixel was last drawn under. Absent if they do not determine it. */
  private litBy: number[] | undefined;
  /** The frame in which they changed. three.js reads a light only once a frame, so the card is drawn again in a later one. */
  private changedInFrame: number | undefined;

  constructor(
    private readonly renderer: AnyRenderer,
    private readonly scene: THREE.Scene,
  ) {
    this.camera.layers.enableAll();
  }

  /** One texel: the card's radiance. */
  get skyLight(): THREE.Texture {
    return this.pixel.texture;
  }

  /** If there are more than `MOST_LIGHTS` lamps, it keeps those that give most light near `focus`. */
  measure(all: THREE.Light[], focus: Vec3, space: Space): SceneLighting {
    const importanceOf = ({ color, position }: Light): number =>
      length(color) / (RANKING_RADIUS ** 2 + length(subtract(position, focus)) ** 2);
    const lights = all
      .filter(isLamp)
      .map((light) => lampOf(light, space))
      .sort((a, b) => importanceOf(b) - importanceOf(a))
      .slice(0, MOST_LIGHTS);
    return {
      lights,
      daylight: isUnlit(this.scene, all) ? undefined : this.daylightOf(all, space),
      fog: fogOf(this.scene.fog, space.unit),
    };
  }

  /** Call when the renderer has lost the contents of its render targets. */
  forget(): void {
    this.litBy = undefined;
  }

  dispose(): void {
    for (const part of [this.card.geometry, this.card.material, this.pixel]) part.dispose();
  }

  /** An environment may change unannounced, so under one the card is drawn in every frame. */
  private lightCard(skies: THREE.Light[], space: Space): void {
    const { renderer, stage, pixel, litBy } = this;
    const { environment, environmentNode, environmentIntensity, environmentRotation } = this.scene;
    const isSteady = !environment && !environmentNode && skies.every(isUniformSky);
    const parameters = isSteady ? skies.flatMap((light) => skyParametersOf(light, space)) : undefined;
    const isSame =
      parameters !== undefined &&
      parameters.length === litBy?.length &&
      parameters.every((value, at) => value === litBy[at]);
    const frame = isClassic(renderer) ? 0 : renderer.info.frame;
    const needsSecondDraw = this.changedInFrame !== undefined && this.changedInFrame !== frame;
    if (isSame && !needsSecondDraw) return;
    this.litBy = parameters;
    this.changedInFrame = isSame ? undefined : frame;
    this.rig.rotation.x = space.up === 'z' ? Math.PI / 2 : 0;
    this.rig.updateMatrixWorld();
    const children = [this.rig, ...skies];
    Object.assign(stage, {
      environment,
      environmentNode,
      environmentIntensity,
      environmentRotation,
      children,
    });
    withCleanRenderer(renderer, pixel, () => renderer.render(stage, this.camera));
  }

  private daylightOf(all: THREE.Light[], space: Space): SceneLighting['daylight'] {
    this.lightCard(all.filter(isSky), space);
    const suns = all.filter(isSun).sort((a, b) => b.intensity - a.intensity);
    return {
      toSun: suns[0] ? scale(axisOf(suns[0], space), -1) : [0, 1, 0],
      sun: suns.map(whiteUnder).reduce(add, [0, 0, 0]),
    };
  }
}
