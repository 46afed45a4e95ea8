// Shelter: where meshes keep the snow off. Their depth maps are drawn along the direction in which it falls. So in wind
// a roof's dry patch lies downwind of it, snow blows in under an open side, and a wall stops it.
import package::lib::place::metresOf;
import package::world::depth_maps::{moverMaps, openInMap};
import package::world::host::depthUnderHost;
import package::world::lee::{HAS_LEE, leeAt};
import package::world::world::{HAS_MESHES, HAS_MOVERS, HAS_SCENERY, world};

/// Array layer 0 is the depth map of the fixed meshes around the eye, and 1 that of all the scenery.
var overheadMaps: texture_depth_2d_array;
/// For the ground around the scenery, the fractions that reach it: of old snow (r), fresh snow (g) and skylight (b).
var shelterMap: texture_2d<f32>;
var shelterSampler: sampler;

fn snowfallPastScenery(position: vec3f) -> f32 {
  if !HAS_SCENERY {
    return 1.0;
  }
  let open = openInMap(overheadMaps, 1, world.sceneryOverhead, position, 0.0);
  if !HAS_LEE {
    return open;
  }
  // The eddy in a building's lee carries flakes to places that no straight line reaches.
  return max(open, saturate(4.0 * leeAt(position).slowing));
}

/// The share of the snowfall that gets to a point.
fn snowfallAt(position: vec3f) -> f32 {
  if !HAS_MESHES {
    return f32(depthUnderHost(position) == 0.0);
  }
  var open = openInMap(overheadMaps, 0, world.nearOverhead, position, 0.0) * snowfallPastScenery(position);
  if HAS_MOVERS {
    open *= openInMap(moverMaps, 1, world.moverOverhead, position, 0.0);
  }
  return open;
}

/// The fractions of the lying snow (x) and of the skylight (y) that reach the ground at a place, past the scenery.
fn shelterAt(place: vec2i) -> vec2f {
  if !HAS_SCENERY {
    return vec2f(1.0);
  }
  let offset = metresOf(place - world.shelterCenter) * world.shelterScale;
  let shares = textureSampleLevel(shelterMap, shelterSampler, offset + 0.5, 0.0);
  let snowShare = mix(shares.r, shares.g, world.freshShare);
  let isOutsideMap = any(abs(offset) > vec2f(0.5));
  return select(vec2f(snowShare, shares.b), vec2f(1.0), isOutsideMap);
}
