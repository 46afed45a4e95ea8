import * as THREE from 'three/webgpu';
import { add, length, normalize, scale, subtract, type Vec3 } from '../core/math.ts';
import type { Light } from '../core/world.ts';
import type { HostFrame } from '../layer/snowfall.ts';
import { withCleanRenderer } from './clean-renderer.ts';
import { gpuTextureOf } from './internals.ts';

/** As in wgsl/world/world.wgsl. */
const MOST_LIGHTS = 16;
/** In metres. A flake that passes closer to a lamp gets no brighter. */
const LAMP_RADIUS = 0.3;
/** A flake is lit by the snow below as well as by the sky, so it is this many times brighter than level white. */
export const AMBIENT_GAIN = 1.5;
/** The least softness of a cone's edge, as a share of its angle. */
const LEAST_PENUMBRA = 0.05;

const positionOf = ({ matrixWorld }: THREE.Object3D): Vec3 =>
  new THREE.Vector3().setFromMatrixPosition(matrixWorld).toArray();
/** What matt white gives back when it faces a light. */
const whiteUnder = ({ color, intensity }: THREE.Light): Vec3 =>
  scale([color.r, color.g, color.b], intensity / Math.PI);
const axisOf = (light: THREE.SpotLight | THREE.DirectionalLight): Vec3 =>
  normalize(subtract(positionOf(light.target), positionOf(light)), [0, -1, 0]);

const isSun = (light: THREE.Light): light is THREE.DirectionalLight => 'isDirectionalLight' in light;
const isLamp = (light: THREE.Light): light is THREE.PointLight | THREE.SpotLight =>
  'isPointLight' in light || 'isSpotLight' in light;
const isSky = (light: THREE.Light): boolean =>
  ['isAmbientLight', 'isHemisphereLight', 'isLightProbe'].some((kind) => kind in light);

const isPlainSky = (light: THREE.Light): boolean => !('isLightProbe' in light || 'colorNode' in light);

/** All that an ambient or a hemisphere light gives. */
function numbersOf(light: THREE.Light): number[] {
  const { groundColor = light.color } = light as Partial<THREE.HemisphereLight>;
  return [light.id, light.intensity, ...light.color, ...groundColor, ...positionOf(light)];
}

function lampOf(light: THREE.PointLight | THREE.SpotLight): Light {
  const lamp = {
    position: positionOf(light),
    color: whiteUnder(light),
    radius: LAMP_RADIUS,
    fill: 0,
    decay: light.decay,
    reach: light.distance,
  };
  if (!('angle' in light)) return lamp;
  const outer = THREE.MathUtils.radToDeg(light.angle);
  return {
    ...lamp,
    cone: { axis: axisOf(light), outer, inner: outer * (1 - Math.max(light.penumbra, LEAST_PENUMBRA)) },
  };
}

const isUnlit = (scene: THREE.Scene, lights: THREE.Light[]): boolean =>
  lights.length === 0 && !scene.environment && !scene.environmentNode;

export type Measured = Pick<HostFrame, 'lights' | 'daylight' | 'fog'>;

/** A scene's lights and fog, as flakes take them. */
export class Lighting {
  /** three.js lights one pixel of a white card with all that has no place or direction, whatever kind of map that is. */
  private readonly stage = Object.assign(new THREE.Scene(), { matrixWorldAutoUpdate: false });
  private readonly card = new THREE.Mesh(
    new THREE.PlaneGeometry(9, 9).rotateX(-Math.PI / 2),
    new THREE.MeshStandardNodeMaterial({ color: new THREE.Color().setScalar(AMBIENT_GAIN), roughness: 1 }),
  );
  private readonly camera = new THREE.PerspectiveCamera().translateY(1).rotateX(-Math.PI / 2);
  private readonly pixel = new THREE.RenderTarget(1, 1, { type: THREE.FloatType, depthBuffer: false });
  /** What the pixel was last lit by, if numbers tell all of that. */
  private litBy: number[] | undefined;

  constructor(
    private readonly renderer: THREE.Renderer,
    private readonly scene: THREE.Scene,
  ) {
    this.camera.layers.enableAll();
  }

  /** One texel: what the card gives back. */
  get skyLight(): THREE.Texture {
    return this.pixel.texture;
  }

  /** Of more lamps than the list holds, it takes those that give most light near `focus`. */
  measure(all: THREE.Light[], focus: Vec3): Measured {
    const worthOf = ({ color, position }: Light): number =>
      length(color) / (25 + length(subtract(position, focus)) ** 2);
    const lights = all
      .filter(isLamp)
      .map(lampOf)
      .sort((a, b) => worthOf(b) - worthOf(a))
      .slice(0, MOST_LIGHTS);
    const { fog } = this.scene;
    return {
      lights,
      daylight: isUnlit(this.scene, all) ? undefined : this.daylightOf(all),
      fog: fog ? ('density' in fog ? [1e9, 2e9, fog.density] : [fog.near, fog.far, 0]) : undefined,
    };
  }

  dispose(): void {
    for (const part of [this.card.geometry, this.card.material, this.pixel]) part.dispose();
  }

  /** An environment may change unannounced, so under one the card is drawn in every frame. */
  private lightCard(skies: THREE.Light[]): void {
    const { renderer, stage, pixel, litBy } = this;
    const { environment, environmentNode, environmentIntensity, environmentRotation } = this.scene;
    const isSteady = !environment && !environmentNode && skies.every(isPlainSky);
    const numbers = isSteady ? skies.flatMap(numbersOf) : undefined;
    if (numbers && numbers.length === litBy?.length && numbers.every((value, at) => value === litBy[at]))
      return;
    this.litBy = numbers;
    const children = [this.card, ...skies];
    Object.assign(stage, {
      environment,
      environmentNode,
      environmentIntensity,
      environmentRotation,
      children,
    });
    withCleanRenderer(renderer, pixel, () => renderer.render(stage, this.camera));
  }

  private daylightOf(all: THREE.Light[]): HostFrame['daylight'] {
    const { renderer, pixel } = this;
    this.lightCard(all.filter(isSky));
    const suns = all.filter(isSun).sort((a, b) => b.intensity - a.intensity);
    return {
      toSun: suns[0] ? scale(axisOf(suns[0]), -1) : [0, 1, 0],
      sun: suns.map(whiteUnder).reduce(add, [0, 0, 0]),
      ambient: gpuTextureOf(renderer, pixel.texture),
    };
  }
}
