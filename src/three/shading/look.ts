// What snow looks like at a point, before it is lit. The coat and the blanket share it, so one passes into the other.
import CRUMB_TILE from 'wgsl-const:ground/crumbs/CRUMB_TILE';
import PLASTER_DETAIL from 'wgsl-const:meshes/draw/PLASTER_DETAIL';
import PLASTER_OCTAVE from 'wgsl-const:meshes/draw/PLASTER_OCTAVE';
import PLASTER_REACH from 'wgsl-const:meshes/draw/PLASTER_REACH';
import PLASTER_TILES from 'wgsl-const:meshes/draw/PLASTER_TILES';
import * as THREE from 'three/webgpu';
import { glintAt } from './glints.ts';
import type { SnowInputs } from './inputs.ts';
import { type Float, ramp, type Vec2Node, type Vec3Node } from './nodes.ts';
import { type Track, trackAt } from './tracks.ts';

const ALBEDO = [0.88, 0.9, 0.93] as const;
/** In metres. The bottom of a track this deep is fully packed, and is tinted since it sees little of the sky. */
const PACKED_DEPTH = 0.1;
const PACKED_TINT = [0.66, 0.74, 0.87] as const;
/** This share of the snow is left, pressed flat, where a track goes all the way down. */
const PACKED_SHARE = 0.3;
/** The scales at which the bump map is sampled: its repeats per metre, and the steepest slope that it then gives. */
const RIPPLES = { tiles: 0.1, slope: 0.3 };
const GRAIN = { tiles: 0.47, slope: 0.2 };
const CRYSTALS = { tiles: 3.9, slope: 0.16 };
const FLANK_GRAIN = { tiles: 1.3, slope: 0.16 };
/** The same for drifts, which show from afar, and whose noise keeps the patches of a thaw from repeating. */
const DRIFTS = { tiles: 0.0137, slope: 0.22 };
/** In metres: the depth of snow at which ripples reach their full height. */
const RIPPLING_DEPTH = 0.1;
/** Snow breaks into patches where it is thinner than this share of its depth in the open. */
const PATCHY_SHARE = 0.3;
/** It also does where it is thinner than these metres: for fresh snow, and for melting snow. */
const LEAST_PATCHY = 0.003;
const PATCHY_IN_THAW = 0.1;
/** The shares of that patchy depth at which a dusting starts to show, and at which it covers all. */
const DUSTING = [0.02, 1] as const;
/** How strongly fine noise speckles a dusting. */
const SPECKLING = 2;
/** The range of the normal's y over which snow ends on a slope. That is a little steeper than where the blanket ends. */
const RESTING = [0.4, 0.44] as const;
/** How much noise is added to that y, to roughen the edge. */
const RAGGEDNESS = 0.04;
/** The same two for leaves, on which snow thins out instead of ending, and so lies in clumps. */
const LEAFY_RESTING = [0.42, 0.62] as const;
const LEAFY_RAGGEDNESS = 1.4;
/** The y of the snow's normal below which it is a steep flank, and above which it is level. */
const FLANK = [0.55, 0.9] as const;
/** The soft edge of plastered snow, as in wgsl/meshes/draw.wgsl. */
const PLASTER_EDGE = [-0.13, 0.13] as const;
/** In metres. A track's rim of this height is all lumps. */
const LOOSEST_RIM = 0.025;
/** In metres: the width of a pixel at which tracks have faded out, and at which they start to. */
const TRACK_PIXELS = [0.6, 0.15] as const;
/** The share of the snow's own relief that packing flattens. */
const FLATTENING = 0.6;

/** A point that may have snow, in metres with y up. */
export interface SurfacePoint {
  /** Its position when the snow fell. */
  point: Vec3Node;
  /** Its present normal. */
  normal: Vec3Node;
  /** From it to the camera. */
  eye: Vec3Node;
  /** The y of its normal when the snow fell. */
  upward: Float;
  /** The depth of snow on it, in metres. */
  load: Float;
  /** From 0 to 1: how thickly the wind has plastered it. */
  plastered?: Float;
  /** Snow lies on it in clumps. */
  isLeafy?: boolean;
  /** 1 if tracks cut it, and else 0. */
  takesTracks: Float;
}

export interface Look {
  /** The share of the surface that snow hides. */
  cover: Float;
  color: Vec3Node;
  /** On the snow's axes. */
  normal: Vec3Node;
  glint: Float;
}

/** The slopes of the snow's own relief, and two noises centred on 0: a coarse one for patches, and a fine one for edges. */
function reliefAt(
  inputs: SnowInputs,
  { point, load }: SurfacePoint,
): { slope: Vec2Node; patches: Float; edges: Float } {
  const bumpsAt = (uv: Vec2Node): Vec3Node =>
    THREE.TSL.texture(inputs.textures.bumps, uv).rgb.mul(2).sub(1).toVar();
  // Height shifts the finer maps, so that they do not streak on a slope.
  const slanted = point.zx.add(point.y.mul(0.7));
  const ripples = bumpsAt(point.xz.mul(RIPPLES.tiles));
  const grain = bumpsAt(slanted.mul(GRAIN.tiles));
  const crystals = bumpsAt(slanted.yx.mul(CRYSTALS.tiles));
  const broad = bumpsAt(point.xz.mul(DRIFTS.tiles));
  const slope = ripples.xy
    .mul(RIPPLES.slope)
    .add(broad.xy.mul(DRIFTS.slope))
    .mul(load.div(RIPPLING_DEPTH).saturate())
    .add(grain.yx.mul(GRAIN.slope))
    .add(crystals.xy.mul(CRYSTALS.slope));
  const edges = grain.z.mul(0.7).add(crystals.z.mul(0.7));
  return { slope, edges, patches: broad.z.mul(0.6).add(ripples.z.mul(0.5)).add(edges.mul(0.6)) };
}

/** The slopes of the lumps on a track's rim, and of the crumbs in it. */
function crumbsOn(inputs: SnowInputs, point: Vec3Node, { rise, slope }: Track): Vec2Node {
  const texel = THREE.TSL.texture(inputs.textures.crumbs as THREE.Texture, point.xz.div(CRUMB_TILE)).toVar();
  const strewn = rise.abs().div(LOOSEST_RIM).add(slope.length().mul(4)).saturate().mul(0.3);
  const churn = rise.div(LOOSEST_RIM).saturate().sqrt().max(strewn);
  return texel.xy.mul(2).sub(1).mul(churn.mul(1.15).sub(texel.w).mul(8).saturate());
}

/** The grain on a steep flank of snow. The bump map is projected along x or z, whichever the flank faces more. */
function flankTiltOn(inputs: SnowInputs, { point, normal }: SurfacePoint): Vec3Node {
  const { texture, vec2, vec3, mix, float } = THREE.TSL;
  const facesX = float(normal.x.abs().greaterThan(normal.z.abs()));
  const uv = vec2(mix(point.x, point.z, facesX), point.y).mul(FLANK_GRAIN.tiles);
  const slope = texture(inputs.textures.bumps, uv).xy.mul(2).sub(1).mul(FLANK_GRAIN.slope).toVar();
  return mix(vec3(slope, 0), vec3(0, slope.yx), facesX);
}

/** The share of a windward face that plastered snow hides. It sticks in patches, which grow together. */
function plasterOn(inputs: SnowInputs, { point }: SurfacePoint, plastered: Float): Float {
  const { texture, vec2, smoothstep } = THREE.TSL;
  // The horizontal coordinate across the wind, which runs along any windward wall.
  const along = point.x
    .mul(inputs.plaster.z)
    .sub(point.z.mul(inputs.plaster.x))
    .div(inputs.plaster.length().max(1e-6));
  const uv = vec2(along, point.y).mul(PLASTER_TILES).toVar();
  const octaveAt = (at: Vec2Node): Float => texture(inputs.textures.bumps, at).b.sub(0.5).mul(PLASTER_OCTAVE);
  const noise = octaveAt(uv)
    .add(octaveAt(uv.yx.mul(PLASTER_DETAIL)))
    .add(0.5);
  return smoothstep(...PLASTER_EDGE, plastered.sqrt().mul(PLASTER_REACH).sub(noise)).mul(
    plastered.mul(20).saturate(),
  );
}

/** Only the blanket has flanks, and is near enough to show crumbs. */
export function lookAt(inputs: SnowInputs, site: SurfacePoint, isBlanket: boolean): Look {
  const { vec3, mix, smoothstep, fwidth } = THREE.TSL;
  const { point, load } = site;
  const relief = reliefAt(inputs, site);
  const sharpness = ramp(...TRACK_PIXELS, fwidth(point.xz).length());
  const track = trackAt(inputs, point, load, site.takesTracks.mul(sharpness));
  const cut = track.rise.negate().clamp(0, load).toVar();
  const packing = cut.div(load.clamp(1e-3, PACKED_DEPTH)).saturate().sqrt().toVar();
  let slope = relief.slope.mul(packing.mul(-FLATTENING).add(1)).add(track.slope);
  if (isBlanket) slope = slope.add(crumbsOn(inputs, point, track));
  // Maps that are projected from above would streak down a flank.
  const level = ramp(...FLANK, site.normal.y).toVar();
  let tilt: Vec3Node = vec3(slope.x, 0, slope.y).mul(level);
  if (isBlanket) tilt = tilt.add(flankTiltOn(inputs, site).mul(level.oneMinus()));

  let depthLeft: Float = load.sub(cut.mul(1 - PACKED_SHARE));
  if (site.isLeafy) {
    const clumps = ramp(...LEAFY_RESTING, site.upward.add(relief.edges.mul(LEAFY_RAGGEDNESS)));
    depthLeft = depthLeft.mul(clumps);
  }
  const patchyDepth = inputs.depth.mul(PATCHY_SHARE).max(mix(LEAST_PATCHY, PATCHY_IN_THAW, inputs.thawing));
  const patchNoise = relief.patches.add(0.6).clamp(0.1, 1);
  const relativeDepth = depthLeft.div(patchyDepth.mul(patchNoise)).toVar();
  const speckles = relief.edges.mul(SPECKLING).add(1).max(0.6);
  // A little white looks like much on a dark ground, so squaring makes a dusting start faintly.
  let lying: Float = smoothstep(...DUSTING, relativeDepth.mul(speckles)).pow2();
  // Snow ends sharply on a slope. If it thinned out there, its speckles would stretch into teeth.
  if (!site.isLeafy) lying = lying.mul(smoothstep(...RESTING, site.upward.add(relief.edges.mul(RAGGEDNESS))));
  return {
    cover: site.plastered ? lying.max(plasterOn(inputs, site, site.plastered)) : lying,
    color: vec3(...ALBEDO).mul(mix(vec3(1), vec3(...PACKED_TINT), packing)),
    normal: site.normal.sub(tilt).normalize(),
    glint: glintAt(point.xz, site.eye).mul(packing.oneMinus()).mul(inputs.thawing.oneMinus()),
  };
}
