// The one kernel that touches every flake each frame: move it, respawn it, and send it toward the screen.
import package::flakes::bin::bin;
import package::flakes::fall::{fall, fallen};
import package::flakes::respawn::respawned;
import package::flakes::sighting::sightingOf;
import package::flakes::state::{chunk, Flake, Motion, packFlake, traitsOf, unpackFlake};
import package::flakes::volume::{shellOf, volume};

/// False to simulate without drawing.
override BINS: bool = true;

var<storage, read_write> flakes: array<Flake>;

@compute @workgroup_size(128)
fn advance(@builtin(global_invocation_id) id: vec3u) {
  if id.x >= arrayLength(&flakes) {
    return;
  }
  let traits = traitsOf(chunk.firstIndex + id.x);
  let shell = shellOf(chunk.firstIndex + id.x);
  var motion = unpackFlake(flakes[id.x]);
  motion.position -= volume.shift;
  if fall.dt > 0.0 {
    motion = fallen(motion, traits);
  }
  motion.position = respawned(motion.position, shell, traits);
  flakes[id.x] = packFlake(motion.position, motion.velocity);
  if BINS {
    bin(sightingOf(motion, traits, shell));
  }
}
