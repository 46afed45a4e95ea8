// What meshes keep the snow from. Their maps are drawn along the line on which it falls, so in wind a roof's dry
// patch lies downwind of it, snow blows in under an open side, and a wall stops it.
import package::lib::place::metresOf;
import package::world::depth_maps::{moverMaps, openInMap};
import package::world::host::depthUnderHost;
import package::world::lee::{HAS_LEE, leeAt};
import package::world::world::{HAS_MESHES, HAS_MOVERS, HAS_SCENERY, world};

/// A layer of the fixed meshes around the eye, and a layer of all the scenery.
var overheadMaps: texture_depth_2d_array;
/// On the ground around the scenery: the shares of the old snow, of the fresh and of the sky's light that get there.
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
  // The eddy brings flakes to where no straight line does.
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

/// The shares of the lying snow, and of the sky, that the scenery leaves to the ground at a place.
fn shelterAt(place: vec2i) -> vec2f {
  if !HAS_SCENERY {
    return vec2f(1.0);
  }
  let offset = metresOf(place - world.shelterCenter) * world.shelterScale;
  let shares = textureSampleLevel(shelterMap, shelterSampler, offset + 0.5, 0.0);
  return select(vec2f(mix(shares.r, shares.g, world.freshShare), shares.b), vec2f(1.0), any(abs(offset) > vec2f(0.5)));
}
