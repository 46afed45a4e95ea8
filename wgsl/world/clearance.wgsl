// How far a point is above the topmost surfaces, for what must stop exactly on them.
import package::lib::math::bilinear;
import package::world::depth_maps::moverMaps;
import package::world::host::hostTopAt;
import package::world::overhead::overheadMaps;
import package::world::world::{HAS_HOST, HAS_MESHES, HAS_MOVERS, HAS_SCENERY, world};

/// The clearance, in metres, where there is nothing below.
const ALL_CLEAR = 1e4;
/// A step of more than this many metres between two texels is an edge, and is not interpolated as a slope.
const EDGE_STEP = 0.8;

/// In vertical metres, although the depth map is drawn along the direction in which the snow falls.
fn clearanceInMap(maps: texture_depth_2d_array, layer: i32, mapFromWorld: mat3x4f, position: vec3f) -> f32 {
  let at = vec4f(position, 1.0) * mapFromWorld;
  let texels = at.xy * vec2f(textureDimensions(maps)) - 0.5;
  if any(texels < vec2f()) || any(texels >= vec2f(textureDimensions(maps) - 1u)) {
    return ALL_CLEAR;
  }
  var depths: vec4f;
  for (var i = 0; i < 4; i++) {
    depths[i] = textureLoad(maps, vec2i(texels) + vec2i(i & 1, i >> 1u), layer, 0);
  }
  let perMetre = dot(mapFromWorld[2].xyz, mapFromWorld[2].xyz) / (abs(mapFromWorld[2].y) + 1e-12);
  let top = min(min(depths.x, depths.y), min(depths.z, depths.w));
  let level = select(depths, vec4f(top), depths > vec4f(top + EDGE_STEP * perMetre));
  return select((bilinear(level, fract(texels)) - at.z) / perMetre, ALL_CLEAR, top >= 1.0);
}

/// x: the clearance over the fixed meshes, or over a host's surfaces under `lying` metres of snow. y: over the scenery.
/// z: over the meshes that move.
fn clearancesAt(position: vec3f, lying: f32) -> vec3f {
  var clearances = vec3f(ALL_CLEAR);
  if HAS_HOST {
    clearances.x = min(position.y - hostTopAt(position) - lying, ALL_CLEAR);
  }
  if HAS_MESHES {
    clearances.x = clearanceInMap(overheadMaps, 0, world.nearOverhead, position);
  }
  if HAS_SCENERY {
    clearances.y = clearanceInMap(overheadMaps, 1, world.sceneryOverhead, position);
  }
  if HAS_MOVERS {
    clearances.z = clearanceInMap(moverMaps, 1, world.moverOverhead, position);
  }
  return clearances;
}
