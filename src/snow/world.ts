import MOST_LIGHTS from 'wgsl-const:world/world/MOST_LIGHTS';
import bodyLayout from 'wgsl-struct:world/world/Body';
import lightLayout from 'wgsl-struct:world/world/Light';
import worldLayout from 'wgsl-struct:world/world/World';
import type { View } from '../core/camera/view.ts';
import type { Gpu } from '../core/gpu/gpu.ts';
import type { Bindings } from '../core/gpu/pipeline.ts';
import { packed, type StructBuffer, uniforms } from '../core/gpu/structs.ts';
import { length, linearColor, normalize, scale, smoothstep, subtract, type Vec3 } from '../core/math.ts';
import type { Options } from '../core/options/schema.ts';
import { placeOf } from '../core/place.ts';
import type { Settings } from '../core/settings.ts';
import { coneOf, type Light, NOON, type Prop } from '../core/world.ts';

/** Metres that a plume leans for each metre up, per m/s of wind. */
const PLUME_LEAN = 0.2;
/** The radius of a light from the options, in metres. */
const BULB_RADIUS = 0.05;
/** The share of such a light's cone angle within which it is at full strength. */
const CONE_CORE = 0.6;
/** The share of its light that has no direction and no shadow. */
const FILL = 0.04;

export function lightOf({ position, color, intensity, direction, angle }: Options['lights'][number]): Light {
  const cone =
    length(direction) > 0 ? { axis: direction, inner: CONE_CORE * angle, outer: angle } : undefined;
  return {
    position,
    color: scale(linearColor(color), intensity),
    radius: BULB_RADIUS,
    cone,
    fill: FILL,
    castsShadows: true,
  };
}

/** A bulb shines every way, falls off as the inverse square and casts no shadow, so shaders treat it more cheaply. */
const isBulb = ({ cone, castsShadows, decay = 2 }: Light): boolean => !cone && !castsShadows && decay === 2;

/** The range of wind speeds, in m/s, over which the eddies behind buildings grow to full strength. */
export const LEE_WINDS = [3, 6] as const;

/** Downwind, as [x, z]. Its length is the strength of those eddies. */
function leewardOf(wind: Vec3): number[] {
  const [x, , z] = scale(normalize(wind), smoothstep(...LEE_WINDS, length(wind)));
  return [x, z];
}

/** The lists of lights and bodies, in the uniform that all parts of the world share. */
export class World {
  readonly bindings: Bindings;
  readonly uniforms: StructBuffer;
  /** Those of the latest frame. */
  props: Prop[] = [];
  lights: Light[] = [];
  private lightsFromOptions: Light[] = [];

  constructor(
    gpu: Gpu,
    readonly view: View,
  ) {
    this.uniforms = uniforms(gpu, worldLayout);
    this.bindings = { world: this.uniforms.buffer };
  }

  configure({ options }: Settings): void {
    this.lightsFromOptions = options.lights
      .filter(({ intensity }) => intensity > 0)
      .map((light) => lightOf({ ...light, intensity: NOON * light.intensity }));
  }

  /** Call once the view is placed, and before any other part of the frame. */
  place(props: Prop[], wind: Vec3 = [0, 0, 0]): void {
    const { eye } = this.view;
    this.props = props;
    const lightsFromProps = props.flatMap(({ lights = [] }) => lights);
    const all = [...lightsFromProps, ...this.lightsFromOptions].slice(0, MOST_LIGHTS);
    // Shaders expect bulbs first among the lights, and hot bodies first among the bodies.
    this.lights = [...all.filter(isBulb), ...all.filter((light) => !isBulb(light))];
    const bodies = props
      .flatMap((prop) => prop.bodies ?? [])
      .map(({ start, end = start, heat = 0, ...rest }) => ({
        ...rest,
        heat,
        start: subtract(start, eye),
        end: subtract(end, eye),
      }))
      .sort((a, b) => b.heat - a.heat);
    const { center = eye, radius = 0, index = 1.5 } = props.find((prop) => prop.lens)?.lens ?? {};
    this.uniforms.write({
      eye: [placeOf(eye[0]), placeOf(eye[2])],
      bodyCount: bodies.length,
      hotBodyCount: bodies.filter(({ heat }) => heat > 0).length,
      bodies: packed(bodyLayout, bodies),
      plumeLean: [PLUME_LEAN * wind[0], PLUME_LEAN * wind[2]],
      leeward: leewardOf(wind),
      lens: [...subtract(center, eye), radius],
      lensIndex: index,
    });
    this.useShadowLayers(new Map());
  }

  /** Uploads the lights. `layers` gives each one that casts shadows its array layer in the shadow maps. */
  useShadowLayers(layers: Map<Light, number>): void {
    const lights = this.lights.map((light) => ({
      ...coneOf(light.cone),
      position: subtract(light.position, this.view.eye),
      radiusSquared: light.radius ** 2,
      color: light.color,
      fill: light.fill,
      // Shaders raise the squared range to this power.
      decay: (light.decay ?? 2) / 2,
      inverseReach: light.reach ? light.reach ** -2 : 0,
      shadowLayer: layers.get(light) ?? 0,
    }));
    this.uniforms.write({
      lightCount: lights.length,
      bulbCount: this.lights.filter(isBulb).length,
      lights: packed(lightLayout, lights),
    });
  }
}
