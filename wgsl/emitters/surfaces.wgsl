// What particles collide with: the snow on the ground, and the tops of meshes.
import package::emitters::moment::moment;
import package::flakes::volume::volume;
import package::ground::relief::bareHeight;
import package::lib::place::UNITS_PER_METRE;
import package::lib::view::view;
import package::world::clearance::{ALL_CLEAR, clearancesAt};
import package::world::floor::{FLOOR_SIDE, floorAt, floorWindow};
import package::world::world::{HAS_TERRAIN, world};

/// The map that flakes land on serves wherever it has at least so many samples a metre.
const COARSEST_FLOOR = 0.9;
/// A particle that has gone more than this many times its stride under a mesh's top, and so many metres more, came in
/// under its edge.
const DEEPEST_ENTRY = vec2f(3.0, 0.15);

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

/// Metres above the ground, and above the meshes of each map.
fn gapsAt(position: vec3f) -> vec4f {
  return vec4f(position.y - groundAt(position), clearancesAt(position, moment.lying));
}

/// 1 for each surface that a stride of some metres goes into. The ground also takes what sinks when already under it.
fn crossed(before: vec4f, after: vec4f, stride: f32) -> vec4f {
  let wasAbove = step(vec4f(), before);
  let isShallow = step(vec4f(-DEEPEST_ENTRY.x * stride - DEEPEST_ENTRY.y), after);
  let throughTop = wasAbove * isShallow;
  let entering = vec4f(f32(after.x < before.x), throughTop.yzw);
  return select(vec4f(), entering, after < vec4f());
}
