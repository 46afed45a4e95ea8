// Reads the maps of tracks for a pixel, as wgsl/lying/track_map.wgsl does for a vertex.
import SAME_STOREY from 'wgsl-const:lying/track_map/SAME_STOREY';
import STOREY_PERIOD from 'wgsl-const:lying/track_map/STOREY_PERIOD';
import * as THREE from 'three/webgpu';
import type { SnowInputs } from './inputs.ts';
import { type Float, ramp, type Vec2Node, type Vec3Node } from './nodes.ts';

/** The shares of the far map's reach at which tracks have faded out, and at which they start to. */
const FADING = [1, 0.8] as const;

export interface Track {
  slope: Vec2Node;
  /** In metres; negative in a cut. */
  rise: Float;
}

/** `load` is the snow's depth there, in metres. `weight`, from 0 to 1, scales the track. */
export function trackAt(inputs: SnowInputs, point: Vec3Node, load: Float, weight: Float): Track {
  const { texture, textureLoad, ivec2, int, float, mix, vec2 } = THREE.TSL;
  const { tracks } = inputs.textures;
  if (!tracks) return { slope: vec2(0), rise: float(0) };
  const [near, far] = inputs.trackWindows;
  const offset = point.xz.sub(inputs.focus.xz);
  const range = offset.x.abs().max(offset.y.abs());
  const isFar = float(range.greaterThan(near.w)).toVar();
  const window = mix(near, far, isFar);
  const uv = window.xy.add(offset.mul(window.z)).toVar();
  const texel = texture(tracks, uv).depth(int(isFar)).level(float(0)).toVar();
  const storey = textureLoad(tracks, ivec2(uv.fract().mul(tracks.width)))
    .depth(int(isFar))
    .w.toVar();
  // The point is on top of the snow, and the storey is the height of the surface under it.
  const turns = storey.sub(point.y.sub(load.mul(0.5)).div(STOREY_PERIOD));
  const gap = turns.sub(turns.round()).abs().mul(STOREY_PERIOD);
  const cutsEveryStorey = storey.lessThan(-0.5);
  const isOnStorey = cutsEveryStorey.or(gap.lessThan(load.mul(0.7).add(SAME_STOREY)));
  const shown = weight
    .mul(float(isOnStorey))
    .mul(ramp(...FADING, range.div(far.w)))
    .toVar();
  // The map holds the signed square root of the rise.
  return { slope: texel.xy.mul(shown), rise: texel.z.mul(texel.z.abs()).mul(shown) };
}
