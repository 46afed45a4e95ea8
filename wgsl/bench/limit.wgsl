// Reads and writes every flake, and does almost nothing else: a lower bound on the time of any simulation step.
import package::flakes::state::{Flake, packFlake, unpackFlake};

var<storage, read_write> flakes: array<Flake>;

@compute @workgroup_size(256)
fn limit(@builtin(global_invocation_id) id: vec3u) {
  if id.x < arrayLength(&flakes) {
    let motion = unpackFlake(flakes[id.x]);
    flakes[id.x] = packFlake(motion.position + 1.0, motion.velocity + 1.0);
  }
}
