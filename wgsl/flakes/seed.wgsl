// Scatters new flakes evenly through the air, already at their steady velocity.
import package::flakes::fall::{dragOf, fall, speedLimitScale, steadyVelocity, WindField};
import package::flakes::respawn::respawned;
import package::flakes::state::{chunk, Flake, packFlake, traitsOf};
import package::flakes::volume::{shellOf, volume};
import package::lib::hash::unitsAfter;
import package::world::floor::worldFloor;
import package::world::wind::wind;

var<storage, read_write> flakes: array<Flake>;

@compute @workgroup_size(128)
fn seed(@builtin(global_invocation_id) id: vec3u) {
  if id.x < chunk.firstNew || id.x >= arrayLength(&flakes) {
    return;
  }
  let traits = traitsOf(chunk, chunk.firstIndex + id.x);
  let shell = shellOf(volume, chunk.firstIndex + id.x);
  let within = unitsAfter(traits.bits) - 0.5;
  let position = respawned(worldFloor(), shell.center + within * shell.size, shell).position;
  let drag = dragOf(fall, traits.diameter);
  let lag = 1.0 / (drag + fall.damping);
  let velocity = steadyVelocity(fall, WindField(wind, worldFloor(), shell), position, traits, drag, lag);
  flakes[id.x] = packFlake(position, velocity * min(speedLimitScale(fall, velocity), 1.0));
}
