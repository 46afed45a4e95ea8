// Writes out the flakes' diameters, which are not stored, for `readFlakes`.
import package::flakes::rest::meltedShare;
import package::flakes::state::{chunk, Flake, population, traitsOf, unpackFlake};

var<storage> flakes: array<Flake>;
var<storage, read_write> diameters: array<f32>;

@compute @workgroup_size(128)
fn read(@builtin(global_invocation_id) id: vec3u) {
  if id.x < arrayLength(&diameters) {
    let left = 1.0 - meltedShare(unpackFlake(flakes[id.x]));
    diameters[id.x] = left * traitsOf(population, chunk.firstIndex + id.x).diameter;
  }
}
