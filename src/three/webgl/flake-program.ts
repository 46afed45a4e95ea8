// Flakes without state: where one is follows from where it started and how far the air has gone since.
import * as THREE from 'three/webgpu';
import { GRID_SIDE } from '../../snow/lying/grid.ts';
import { number, type SnowInputs, vector3, vector4 } from '../shading/inputs.ts';
import { type Float, ramp, type Vec3Node, type Vec4Node } from '../shading/nodes.ts';
import type { Program, Vertex } from './dialect.ts';

export const MOST_LAMPS = 8;
/** Each shell of a volume that follows the camera is this many times as large as the next. */
export const SHELL_RATIO = 3;
/** Flakes fall at whole steps of the usual speed, so their fall repeats after so many heights of the volume. */
export const SPEED_STEPS = 16;
/** Seconds after which their swaying repeats. */
export const SWAY_PERIOD = 64;
/** For the outermost shell and the innermost. */
const BOLDNESS = [1.15, 0.75] as const;
const OPACITY = [0.4, 0.75] as const;
/** These are explained in wgsl/flakes/volume.wgsl, projection.wgsl and light.wgsl. */
const FADING_RIM = 0.3;
const THINNEST_RADIUS = 0.9;
const SHUTTER = 0.003;
const LAMP_GAIN = 3;
const SIDE_SUN_GAIN = 0.4;
/** In metres: a flake fades out between these distances from the camera, where it would fill the picture. */
const NEAREST = [0.25, 0.7] as const;

export function createFlakeUniforms() {
  const lampOf = () => ({ placeAndReach: vector4(), colorAndDecay: vector4(), cone: vector4() });
  return {
    /** The model's origin from the snow's focus, and the outermost shell's size and its centre from that origin. */
    origin: vector3(),
    size: vector3(),
    lead: vector3(),
    /** 1 if there are nested shells, and else 0. */
    isNested: number(),
    /** In metres, wrapped: how far the wind has carried flakes past the origin, and how far a usual one has fallen. */
    travel: vector3(),
    fallen: number(),
    velocity: vector3(),
    /** In metres; and from 0 to 1 over `SWAY_PERIOD`. */
    sway: number(),
    clock: number(),
    /** The smallest radius, what an even spread adds to it, and the mean of what an exponential one adds. */
    radii: vector3(),
    tint: vector3(),
    /** See `World` in wgsl/world/world.wgsl. */
    fog: vector3(),
    lamps: Array.from({ length: MOST_LAMPS }, lampOf),
  };
}

export type FlakeUniforms = ReturnType<typeof createFlakeUniforms>;

function lampLightAt({ lamps }: FlakeUniforms, point: Vec3Node): Vec3Node {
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

/** Where a flake is from the model's origin, and in w what hides the rim of its shell. `shell` counts from the outermost. */
function placeOf(uniforms: FlakeUniforms, start: Vec3Node, dice: Float, shell: Float): Vec4Node {
  const { vec3, vec4, float } = THREE.TSL;
  const { clock, sway } = uniforms;
  const share = float(SHELL_RATIO).pow(shell.negate()).toVar();
  const [size, lead] = [uniforms.size.mul(share).toVar(), uniforms.lead.mul(share).toVar()];
  const speed = dice
    .mul(SPEED_STEPS / 2)
    .floor()
    .div(SPEED_STEPS)
    .add(0.75);
  const turns = start.zxy.mul(977).fract().toVar();
  const swing = clock
    .mul(turns.mul(14).add(5).floor())
    .add(turns.yzx)
    .fract()
    .mul(2 * Math.PI)
    .sin();
  const moved = uniforms.travel
    .sub(vec3(0, uniforms.fallen.mul(speed), 0))
    .add(swing.mul(vec3(sway, sway.mul(0.3), sway)));
  const inShell = start.add(moved.sub(lead).div(size)).fract().sub(0.5).toVar();
  const reach = inShell.abs();
  const withinRim = reach.x
    .max(reach.y)
    .max(reach.z)
    .negate()
    .add(0.5)
    .mul(2 / FADING_RIM)
    .saturate();
  return vec4(inShell.mul(size).add(lead), withinRim.max(uniforms.isNested.oneMinus()));
}

function radianceAt(inputs: SnowInputs, uniforms: FlakeUniforms, point: Vec3Node): Vec3Node {
  const { textureLoad, ivec2, mix, vec3 } = THREE.TSL;
  const daylight = textureLoad(inputs.skyLight, ivec2(0)).rgb.add(inputs.sun.mul(SIDE_SUN_GAIN));
  return mix(daylight.add(lampLightAt(uniforms, point)), vec3(1), inputs.isUnlit).mul(uniforms.tint);
}

/** `traits` are a corner of its triangle, a random share, and its shell. The model is in metres. */
function cornerOf(
  inputs: SnowInputs,
  uniforms: FlakeUniforms,
  vertex: Vertex,
): [Vec3Node, Vec4Node, Vec4Node] {
  const { vec2, vec3, vec4, mix, smoothstep } = THREE.TSL;
  const { position, traits, viewFromModel, projection } = vertex;
  const { radii, fog, isNested } = uniforms;
  const [corner, dice, shell] = [traits.xy, traits.z, traits.w.mul(isNested).toVar()];
  const place = placeOf(uniforms, position, dice, shell).toVar();
  const center = viewFromModel.mul(vec4(place.xyz, 1)).toVar();
  const unitsPerMetre = viewFromModel
    .mul(vec4(1, 0, 0, 0))
    .length()
    .toVar();
  const unitsPerPixel = projection
    .mul(center)
    .w.mul(2)
    .div(
      projection
        .mul(vec4(0, 1, 0, 0))
        .y.abs()
        .mul(vertex.pixelsHigh),
    );

  const boldness = mix(1, mix(...BOLDNESS, shell.div(2)), isNested);
  const radius = radii
    .dot(vec3(1, dice, dice.mul(0.98).oneMinus().log().negate()))
    .mul(boldness)
    .mul(unitsPerMetre)
    .toVar();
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
  const clearness = smoothstep(fog.x, fog.y, depth).oneMinus().mul(depth.mul(fog.z).pow2().negate().exp());
  const seen = place.w
    .mul(clearness)
    .mul(ramp(...NEAREST, depth))
    .mul(isInTheOpen(inputs, place.xyz.add(uniforms.origin)));
  const opacity = mix(...OPACITY, mix(1, shell.div(2), isNested))
    .mul(seen)
    .mul(radius.div(drawn).pow2())
    .div(stretch)
    .toVar();
  const lobes = position.xy.mul(1013).fract().sub(0.5);
  // One that is not seen has no area, and so costs no pixel.
  const inView = center.xyz.add(vec3(offset.mul(opacity.sign()), 0));
  return [inView, vec4(radianceAt(inputs, uniforms, place.xyz), opacity), vec4(corner, lobes)];
}

/** A soft clump, which swells and dents twice and three times around. */
function colorOf(light: Vec4Node, shape: Vec4Node): Vec4Node {
  const { vec4 } = THREE.TSL;
  const RAGGEDNESS = 0.3;
  const EDGE = [1.25, 0.65] as const;
  const way = shape.xy.add(1e-6).normalize().toVar();
  const dent = way.x.mul(way.y).mul(shape.z).mul(4).add(way.x.pow2().mul(4).sub(3).mul(way.x).mul(shape.w));
  return vec4(light.rgb, light.a.mul(ramp(...EDGE, shape.xy.length().mul(dent.mul(RAGGEDNESS).add(1)))));
}

export const flakeProgram = (inputs: SnowInputs, uniforms: FlakeUniforms): Program => ({
  isShown: true,
  vertex: (vertex) => cornerOf(inputs, uniforms, vertex),
  fragment: colorOf,
});
