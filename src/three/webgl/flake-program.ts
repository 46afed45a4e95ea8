// Flakes without state: a flake's position is a formula of its start and of how far the wind has blown since.
import LAMP_GAIN from 'wgsl-const:flakes/light/LAMP_GAIN';
import SIDE_SUN_GAIN from 'wgsl-const:flakes/light/SIDE_SUN_GAIN';
import FADING_RIM from 'wgsl-const:flakes/volume/FADING_RIM';
import * as THREE from 'three/webgpu';
import { GRID_SIDE } from '../../snow/lying/grid.ts';
import { number, type SnowInputs, vector2, vector3, vector4 } from '../shading/inputs.ts';
import { type Float, ramp, type Vec3Node, type Vec4Node } from '../shading/nodes.ts';
import type { Program, Vertex } from './dialect.ts';

export const MOST_LAMPS = 8;
/** Each shell of a volume that follows the camera is this many times as large as the next. */
export const SHELL_RATIO = 3;
/** Fall speeds are whole multiples of the typical speed over this, so the fall repeats after this many heights of the volume. */
export const SPEED_STEPS = 16;
/** Seconds after which their swaying repeats. */
export const SWAY_PERIOD = 64;
/** A flake's scale and its opacity, in the outermost shell and in the innermost. */
const BOLDNESS = [1.15, 0.75] as const;
const OPACITY = [0.4, 0.75] as const;
/** In pixels. A thinner flake would twinkle, so it is drawn fainter instead. */
const THINNEST_RADIUS = 0.9;
/** In seconds: the time over which a flake is streaked. */
const SHUTTER = 0.003;
/** In metres: a flake fades out between these distances from the camera, where it would fill the picture. */
const NEAREST = [0.25, 0.7] as const;

export function createFlakeUniforms() {
  /** The w of each is 1 / reach², half the decay exponent, and the `coneOffset` of `coneOf`. */
  const lampOf = () => ({ placeAndReach: vector4(), colorAndDecay: vector4(), cone: vector4() });
  return {
    /** The mesh's origin, relative to the snow's focus. */
    origin: vector3(),
    /** The outermost shell's size, and its centre relative to that origin. */
    size: vector3(),
    lead: vector3(),
    /** 1 if there are nested shells, and else 0. */
    isNested: number(),
    /** In metres, wrapped: how far the wind has carried flakes past the origin, and how far a usual one has fallen. */
    travel: vector3(),
    fallen: number(),
    velocity: vector3(),
    /** The amplitude of swaying, in metres. */
    sway: number(),
    /** Runs from 0 to 1 over `SWAY_PERIOD`. */
    clock: number(),
    /** The smallest radius, what an even spread adds to it, and the mean of what an exponential one adds. */
    radii: vector3(),
    tint: vector3(),
    /** See `Fog` in layer/frames.ts. */
    fogRange: vector2(),
    fogDensity: number(),
    lamps: Array.from({ length: MOST_LAMPS }, lampOf),
  };
}

export type FlakeUniforms = ReturnType<typeof createFlakeUniforms>;

function lampLightAt({ lamps }: FlakeUniforms, point: Vec3Node): Vec3Node {
  // In m²: a bulb of radius 0.3 m, within which a flake gets no brighter.
  const BULB_SQUARED = 0.09;
  const lights = lamps.map(({ placeAndReach, colorAndDecay, cone }) => {
    const offset = point.sub(placeAndReach.xyz).toVar();
    const squared = offset.dot(offset).toVar();
    const inReach = squared.mul(placeAndReach.w).pow2().oneMinus().saturate().pow2();
    const inCone = cone.xyz.dot(offset.normalize()).add(cone.w).saturate().pow2();
    return colorAndDecay.xyz.mul(inReach.mul(inCone).div(squared.add(BULB_SQUARED).pow(colorAndDecay.w)));
  });
  return lights.reduce((sum, light) => sum.add(light)).mul(LAMP_GAIN);
}

/** 1 where a point, given from the focus, is above all that stands still, and else 0. */
function isInTheOpen({ cascades, textures, focus }: SnowInputs, point: Vec3Node): Float {
  const { textureLoad, ivec2, vec2, float } = THREE.TSL;
  const [near, middle, far] = cascades;
  const range = point.x.abs().max(point.z.abs()).toVar();
  const cascade = float(range.greaterThan(near.w))
    .add(float(range.greaterThan(middle.w)))
    .toVar();
  const window = cascade.equal(0).select(near, cascade.equal(1).select(middle, far)).toVar();
  const cell = window.xy
    .add(point.xz.mul(window.z))
    .clamp(0, GRID_SIDE - 1)
    .add(vec2(0, cascade.mul(GRID_SIDE)));
  const top = textureLoad(textures.exposure, ivec2(cell)).x;
  return float(point.y.add(focus.y).greaterThan(top).or(range.greaterThan(far.w)));
}

/** A flake's position relative to the mesh, and in w its fade toward the rim of its shell. Shell 0 is the outermost. */
function placeOf(uniforms: FlakeUniforms, start: Vec3Node, random: Float, shell: Float): Vec4Node {
  const { vec3, vec4, float } = THREE.TSL;
  const { clock, sway } = uniforms;
  const shellScale = float(SHELL_RATIO).pow(shell.negate()).toVar();
  const size = uniforms.size.mul(shellScale).toVar();
  const lead = uniforms.lead.mul(shellScale).toVar();
  // From 0.75 to 1.25 times the typical speed.
  const speedStep = random.mul(SPEED_STEPS / 2).floor();
  const speed = speedStep.div(SPEED_STEPS).add(0.75);
  // The start's low digits serve as random numbers. Along each axis it sways 5 to 18 whole times in a period.
  const phases = start.zxy.mul(977).fract().toVar();
  const cycles = phases.mul(14).add(5).floor();
  const turn = clock.mul(cycles).add(phases.yzx).fract();
  const swing = turn.mul(2 * Math.PI).sin();
  const moved = uniforms.travel
    .sub(vec3(0, uniforms.fallen.mul(speed), 0))
    .add(swing.mul(vec3(sway, sway.mul(0.3), sway)));
  const inShell = start.add(moved.sub(lead).div(size)).fract().sub(0.5).toVar();
  const reach = inShell.abs();
  const toRim = reach.x.max(reach.y).max(reach.z).negate().add(0.5);
  const withinRim = toRim.mul(2 / FADING_RIM).saturate();
  return vec4(inShell.mul(size).add(lead), withinRim.max(uniforms.isNested.oneMinus()));
}

function radianceAt(inputs: SnowInputs, uniforms: FlakeUniforms, point: Vec3Node): Vec3Node {
  const { textureLoad, ivec2, mix, vec3 } = THREE.TSL;
  const daylight = textureLoad(inputs.skyLight, ivec2(0)).rgb.add(inputs.sun.mul(SIDE_SUN_GAIN));
  return mix(daylight.add(lampLightAt(uniforms, point)), vec3(1), inputs.isUnlit).mul(uniforms.tint);
}

/** The vertex stage. `traits` holds the triangle's corner in xy, a random number in z and the shell in w. The mesh is in metres. */
function cornerOf(
  inputs: SnowInputs,
  uniforms: FlakeUniforms,
  vertex: Vertex,
): [Vec3Node, Vec4Node, Vec4Node] {
  const { vec2, vec3, vec4, mix, smoothstep } = THREE.TSL;
  const { position, traits, viewFromModel, projection } = vertex;
  const { radii, fogRange, fogDensity, isNested } = uniforms;
  const corner = traits.xy;
  const random = traits.z;
  const shell = traits.w.mul(isNested).toVar();
  const place = placeOf(uniforms, position, random, shell).toVar();
  const center = viewFromModel.mul(vec4(place.xyz, 1)).toVar();
  const metreInView = viewFromModel.mul(vec4(1, 0, 0, 0));
  const unitsPerMetre = metreInView.length().toVar();
  const projectionScale = projection.mul(vec4(0, 1, 0, 0)).y.abs();
  const unitsPerPixel = projection.mul(center).w.mul(2).div(projectionScale.mul(vertex.pixelsHigh));

  const boldness = mix(1, mix(...BOLDNESS, shell.div(2)), isNested);
  // An exponential distribution with a mean of 1, without its top 2%.
  const exponential = random.mul(0.98).oneMinus().log().negate();
  const radiusInMetres = radii.dot(vec3(1, random, exponential)).mul(boldness);
  const radius = radiusInMetres.mul(unitsPerMetre).toVar();
  const drawn = radius.max(unitsPerPixel.mul(THINNEST_RADIUS)).toVar();
  const streak = viewFromModel
    .mul(vec4(uniforms.velocity.mul(SHUTTER), 0))
    .xy.add(1e-9)
    .toVar();
  const stretch = vec2(1, streak.length().div(drawn)).length().toVar();
  const along = streak.normalize().toVar();
  const offset = along
    .mul(corner.x.mul(stretch))
    .add(vec2(along.y.negate(), along.x).mul(corner.y))
    .mul(drawn);

  const depth = center.z.negate().div(unitsPerMetre).toVar();
  const transmittance = smoothstep(fogRange.x, fogRange.y, depth)
    .oneMinus()
    .mul(depth.mul(fogDensity).pow2().negate().exp());
  const visibility = place.w
    .mul(transmittance)
    .mul(ramp(...NEAREST, depth))
    .mul(isInTheOpen(inputs, place.xyz.add(uniforms.origin)));
  // A flake that is drawn wider or longer than it is gets fainter, and so gives the same light.
  const opacity = mix(...OPACITY, mix(1, shell.div(2), isNested))
    .mul(visibility)
    .mul(radius.div(drawn).pow2())
    .div(stretch)
    .toVar();
  const lobes = position.xy.mul(1013).fract().sub(0.5);
  // An invisible flake collapses to a point, and so costs no fragments.
  const inView = center.xyz.add(vec3(offset.mul(opacity.sign()), 0));
  return [inView, vec4(radianceAt(inputs, uniforms, place.xyz), opacity), vec4(corner, lobes)];
}

/** The fragment stage: a soft, ragged disc. `shape` holds the position in it, and the weights of two harmonics of its outline. */
function colorOf(light: Vec4Node, shape: Vec4Node): Vec4Node {
  const { vec4 } = THREE.TSL;
  const RAGGEDNESS = 0.3;
  const EDGE = [1.25, 0.65] as const;
  const { x: cos, y: sin } = shape.xy.add(1e-6).normalize().toVar();
  // 2 sin 2θ and cos 3θ, each with its weight.
  const twoLobes = cos.mul(sin).mul(shape.z).mul(4);
  const threeLobes = cos.pow2().mul(4).sub(3).mul(cos).mul(shape.w);
  const distance = shape.xy.length().mul(twoLobes.add(threeLobes).mul(RAGGEDNESS).add(1));
  return vec4(light.rgb, light.a.mul(ramp(...EDGE, distance)));
}

export const flakeProgram = (inputs: SnowInputs, uniforms: FlakeUniforms): Program => ({
  writesColor: true,
  vertex: (vertex) => cornerOf(inputs, uniforms, vertex),
  fragment: colorOf,
});
