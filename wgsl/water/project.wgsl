// Subtracts the pressure's gradient from the velocity, which leaves it without divergence. It also writes the velocity
// at each cell's centre to the texture that current.wgsl samples.
import package::water::grid::{cellAtIndex, STRIDES, wetCellAt};
import package::water::pressure::{pressures, pressuresBeside};

var<storage> stirred: array<vec4f>;
var<storage, read_write> faces: array<vec4f>;
var published: texture_storage_3d<rgba16float, write>;

@compute @workgroup_size(64)
fn project(@builtin(global_invocation_id) id: vec3u) {
  let wet = wetCellAt(id.x);
  let index = wet.index;
  let here = pressures[index].pressure;
  let lower = (stirred[index].xyz - here + pressuresBeside(index, -1)) * wet.lowerFaces;
  let beyond = vec3f(stirred[index + STRIDES.x].x, stirred[index + STRIDES.y].y, stirred[index + STRIDES.z].z);
  let upper = (beyond - pressuresBeside(index, 1) + here) * wet.upperFaces;
  faces[index] = vec4f(lower, 0.0);
  textureStore(published, cellAtIndex(index), vec4f(0.5 * (lower + upper), 0.0));
}
