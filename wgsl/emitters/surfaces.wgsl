// What particles collide with: the snow on the ground, and the tops of meshes.
import package::emitters::moment::moment;
import package::flakes::volume::volume;
import package::ground::relief::bareHeight;
import package::lib::place::UNITS_PER_METRE;
import package::lib::view::view;
import package::world::clearance::{ALL_CLEAR, clearancesAt};
import package::world::floor::{FLOOR_SIDE, floorAt, floorWindow};
import package::world::world::{HAS_TERRAIN, world};

/// In samples a metre. The floor, the map that flakes land on, gives the ground's height only if it is finer than this.
const COARSEST_FLOOR = 0.9;
/// A particle that is deeper under a mesh's top than this many strides plus this margin did not come through the top,
/// but in under its edge.
const DEEPEST_ENTRY_STRIDES = 3.0;
const DEEPEST_ENTRY_MARGIN = 0.15;

/// The height of the snow's surface, relative to the eye.
fn groundAt(position: vec3f) -> f32 {
  if !HAS_TERRAIN {
    return -ALL_CLEAR + position.y;
  }
  let point = position.xz - volume.originFromEye.xz;
  let samples = (point - floorWindow.cornerFromOrigin) * floorWindow.samplesPerMetre;
  let mapped = all(samples >= vec2f()) && all(samples < vec2f(f32(FLOOR_SIDE - 1)));
  if mapped && floorWindow.samplesPerMetre > COARSEST_FLOOR {
    return floorAt(floorWindow, point) + volume.originFromEye.y;
  }
  return bareHeight(world.eye + vec2i(position.xz * UNITS_PER_METRE), 0.0) + moment.lying - view.eyeHeight;
}

/// Metres above each of four surfaces: the ground, the fixed meshes, the scenery and the moving meshes.
fn gapsAt(position: vec3f) -> vec4f {
  return vec4f(position.y - groundAt(position), clearancesAt(position, moment.lying));
}

/// 1 for each surface that a particle enters in a move of `stride` metres, given its gaps before and after. The ground
/// also counts if the particle was already under it and sinks further.
fn crossed(before: vec4f, after: vec4f, stride: f32) -> vec4f {
  let wasAbove = step(vec4f(), before);
  let isShallow = step(vec4f(-DEEPEST_ENTRY_STRIDES * stride - DEEPEST_ENTRY_MARGIN), after);
  let throughTop = wasAbove * isShallow;
  let entering = vec4f(f32(after.x < before.x), throughTop.yzw);
  return select(vec4f(), entering, after < vec4f());
}
