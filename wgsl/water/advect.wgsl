// Advects the water's velocity by the semi-Lagrangian method (Stam 1999), damps it, and adds the stirring.
import package::lib::math::{heading, LAST_CELL, square};
import package::water::current::currentAt;
import package::water::grid::{cellAtIndex, indexOfCell, STRIDES, WATER_CELL, WATER_REACH, WATER_SIDE, wetCellAt};

/// What a step does to the water. Its speeds, in m/s, are added to the water's.
struct Push {
  /// A rotation about the centre: its axis, scaled by the speed at a metre from that axis.
  spin: vec3f,
  /// In seconds.
  dt: f32,
  /// The velocity of a column of water through `jetCenter`.
  jet: vec3f,
  /// The share of its speed that viscosity leaves it.
  kept: f32,
  jetCenter: vec3f,
  /// The amplitude of the eddies.
  eddies: f32,
  /// In turns.
  eddyPhases: vec3f,
}

var<uniform> push: Push;
var<storage> faces: array<vec4f>;
var<storage, read_write> stirred: array<vec4f>;

/// In m/s, along each axis.
const FASTEST = 2.5;
const JET_RADIUS = 0.38;
const EDDIES_PER_METRE = 0.95;

/// One component of the velocity, in a square of four cells in the xy plane.
fn faceSquare(index: i32, axis: i32) -> vec4f {
  let at = index + vec4i(0, 1, STRIDES.y, STRIDES.y + 1);
  return vec4f(faces[at.x][axis], faces[at.y][axis], faces[at.z][axis], faces[at.w][axis]);
}

/// One component of the velocity, interpolated trilinearly. `point` is in cells, on the lattice of that axis's faces.
fn faceVelocity(point: vec3f, axis: i32) -> f32 {
  let at = clamp(point, vec3f(), vec3f(f32(WATER_SIDE) - LAST_CELL));
  let index = indexOfCell(vec3i(at));
  let within = fract(at);
  let plane = mix(faceSquare(index, axis), faceSquare(index + STRIDES.z, axis), within.z);
  let row = mix(plane.xy, plane.zw, within.y);
  return mix(row.x, row.y, within.x);
}

/// The eddies are an Arnold–Beltrami–Childress flow.
fn pushAt(position: vec3f) -> vec3f {
  let offAxis = cross(position - push.jetCenter, push.jet) / (length(push.jet) + 1e-9);
  let turns = position * EDDIES_PER_METRE + push.eddyPhases;
  let waves = transpose(mat3x2f(heading(turns.x), heading(turns.y), heading(turns.z)));
  let jet = push.jet * exp(-dot(offAxis, offAxis) / square(JET_RADIUS));
  return cross(push.spin, position) + jet + push.eddies * (waves[1].zxy + waves[0].yzx);
}

@compute @workgroup_size(64)
fn advect(@builtin(global_invocation_id) id: vec3u) {
  let wet = wetCellAt(id.x);
  let index = wet.index;
  let cell = vec3f(cellAtIndex(index));
  let center = (cell + 0.5) * WATER_CELL - WATER_REACH;
  let origin = cell - currentAt(center) * (push.dt / WATER_CELL);
  let carried = vec3f(faceVelocity(origin, 0), faceVelocity(origin, 1), faceVelocity(origin, 2));
  let velocity = clamp(carried * push.kept + pushAt(center), vec3f(-FASTEST), vec3f(FASTEST));
  stirred[index] = vec4f(velocity * wet.lowerFaces, 0.0);
}
