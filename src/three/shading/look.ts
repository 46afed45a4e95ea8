// What snow looks like at a point, before it is lit. The coat and the blanket share it, so one passes into the other.
import * as THREE from 'three/webgpu';
import { glintAt } from './glints.ts';
import type { SnowInputs } from './inputs.ts';
import { type Float, ramp, type Vec2Node, type Vec3Node } from './nodes.ts';
import { type Track, trackAt } from './tracks.ts';

const ALBEDO = [0.88, 0.9, 0.93] as const;
/** The floor of a track that is so many metres deep is packed, and sees little of the sky. */
const PACKED_DEPTH = 0.1;
const PACKED_TINT = [0.66, 0.74, 0.87] as const;
/** This share of the snow is left, pressed flat, where a track goes all the way down. */
const PACKED_SHARE = 0.3;
/** The tiles of the map of bumps in a metre, and the steepest slopes that they give. */
const RIPPLES = { tiles: 0.1, slope: 0.3 };
const GRAIN = { tiles: 0.47, slope: 0.2 };
const CRYSTALS = { tiles: 3.9, slope: 0.16 };
const FLANK_GRAIN = { tiles: 1.3, slope: 0.16 };
/** The same for drifts, which show from afar, and whose noise keeps the patches of a thaw from repeating. */
const DRIFTS = { tiles: 0.0137, slope: 0.22 };
/** Ripples have their full height in so many metres of snow. */
const RIPPLING_DEPTH = 0.1;
/** Fresh snow breaks into patches under this share of its depth in the open, and under these metres in any case. */
const PATCHY_SHARE = 0.3;
const LEAST_PATCHY = 0.003;
const PATCHY_IN_THAW = 0.1;
/** The shares of that depth between which a dusting starts and is whole, and how much it is speckled. */
const DUSTING = [0.02, 1] as const;
const SPECKLING = 2;
/** Snow ends between these upward parts of a normal, a little past the blanket; and that line is so ragged. */
const RESTING = [0.4, 0.44] as const;
const RAGGEDNESS = 0.04;
/** On leaves it thins out instead, and so lies in clumps. */
const LEAFY_RESTING = [0.42, 0.62] as const;
const LEAFY_RAGGEDNESS = 1.4;
/** The upward parts of the snow's normal up to which it is a flank, and from which it is level. */
const FLANK = [0.55, 0.9] as const;
/** These are explained in wgsl/meshes/draw.wgsl. */
const PLASTER_TILES = 0.11;
const PLASTER_OCTAVE = 0.6;
const PLASTER_DETAIL = 5.3;
const PLASTER_REACH = 0.57;
const PLASTER_EDGE = [-0.13, 0.13] as const;
/** In metres: the side of a tile of crumbs, and the rim that is all lumps. */
const CRUMB_TILE = 1.28;
const LOOSEST_RIM = 0.025;
/** The metres in a pixel from which tracks no longer show, and up to which they wholly do. */
const TRACK_PIXELS = [0.6, 0.15] as const;

/** A point that may have snow, in metres with y up. */
export interface Site {
  /** Where the snow fell on it. */
  point: Vec3Node;
  /** As it is turned now. */
  normal: Vec3Node;
  /** The way from it to the camera. */
  eye: Vec3Node;
  /** The upward part of its normal when the snow fell. */
  upward: Float;
  /** The metres of snow that got there. */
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

/** The slopes of the snow's own relief, and two kinds of noise about 0: of patches, and of edges. */
function reliefAt(
  inputs: SnowInputs,
  { point, load }: Site,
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

/** The grain on a steep flank of snow, laid from the side. */
function flankTiltOn(inputs: SnowInputs, { point, normal }: Site): Vec3Node {
  const { texture, vec2, vec3, mix, float } = THREE.TSL;
  const facesX = float(normal.x.abs().greaterThan(normal.z.abs()));
  const uv = vec2(mix(point.x, point.z, facesX), point.y).mul(FLANK_GRAIN.tiles);
  const slope = texture(inputs.textures.bumps, uv).xy.mul(2).sub(1).mul(FLANK_GRAIN.slope).toVar();
  return mix(vec3(slope, 0), vec3(0, slope.yx), facesX);
}

/** The share of a windward face that plastered snow hides. It sticks in patches, which grow together. */
function plasterOn(inputs: SnowInputs, { point }: Site, plastered: Float): Float {
  const { texture, vec2, smoothstep } = THREE.TSL;
  // Along the wall, whichever way that runs across the wind.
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
export function lookAt(inputs: SnowInputs, site: Site, isBlanket: boolean): Look {
  const { vec3, mix, smoothstep, fwidth } = THREE.TSL;
  const { point, load } = site;
  const relief = reliefAt(inputs, site);
  const sharpness = ramp(...TRACK_PIXELS, fwidth(point.xz).length());
  const track = trackAt(inputs, point, load, site.takesTracks.mul(sharpness));
  const cut = track.rise.negate().clamp(0, load).toVar();
  const packing = cut.div(load.clamp(1e-3, PACKED_DEPTH)).saturate().sqrt().toVar();
  let slope = relief.slope.mul(packing.mul(-0.6).add(1)).add(track.slope);
  if (isBlanket) slope = slope.add(crumbsOn(inputs, point, track));
  // Maps that are laid from above would streak down a flank.
  const level = ramp(...FLANK, site.normal.y).toVar();
  let tilt: Vec3Node = vec3(slope.x, 0, slope.y).mul(level);
  if (isBlanket) tilt = tilt.add(flankTiltOn(inputs, site).mul(level.oneMinus()));

  let left: Float = load.sub(cut.mul(1 - PACKED_SHARE));
  if (site.isLeafy)
    left = left.mul(ramp(...LEAFY_RESTING, site.upward.add(relief.edges.mul(LEAFY_RAGGEDNESS))));
  const patchy = inputs.depth.mul(PATCHY_SHARE).max(mix(LEAST_PATCHY, PATCHY_IN_THAW, inputs.thawing));
  const plenty = left.div(patchy.mul(relief.patches.add(0.6).clamp(0.1, 1))).toVar();
  // A little white looks like much on a dark ground, so a dusting starts faintly.
  let lying: Float = smoothstep(...DUSTING, plenty.mul(relief.edges.mul(SPECKLING).add(1).max(0.6))).pow2();
  // Were it to thin out down a slope, its speckles would stretch into teeth.
  if (!site.isLeafy) lying = lying.mul(smoothstep(...RESTING, site.upward.add(relief.edges.mul(RAGGEDNESS))));
  return {
    cover: site.plastered ? lying.max(plasterOn(inputs, site, site.plastered)) : lying,
    color: vec3(...ALBEDO).mul(mix(vec3(1), vec3(...PACKED_TINT), packing)),
    normal: site.normal.sub(tilt).normalize(),
    glint: glintAt(point.xz, site.eye).mul(packing.oneMinus()).mul(inputs.thawing.oneMinus()),
  };
}
