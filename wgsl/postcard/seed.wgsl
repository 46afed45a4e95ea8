// Scatters new flakes over the card.
import package::flakes::state::{chunk, Flake, packFlake, traitsOf};
import package::lib::hash::unitsAfter;
import package::postcard::card::{CARD_REACH, nearnessOf};
import package::postcard::fall::steadyOnCard;

var<storage, read_write> flakes: array<Flake>;

@compute @workgroup_size(128)
fn seed(@builtin(global_invocation_id) id: vec3u) {
  if id.x < chunk.firstNew || id.x >= arrayLength(&flakes) {
    return;
  }
  let traits = traitsOf(chunk, chunk.firstIndex + id.x);
  let position = vec3f((2.0 * unitsAfter(traits.bits).yz - 1.0) * CARD_REACH, nearnessOf(traits));
  flakes[id.x] = packFlake(position, steadyOnCard(position, traits));
}
