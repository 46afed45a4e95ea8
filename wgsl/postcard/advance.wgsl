// The postcard's counterpart of flakes/advance.wgsl. A flake that has wholly left the card returns at the other side.
import package::flakes::fall::fall;
import package::flakes::runs::WORKGROUP_SIZE;
import package::flakes::slices::{endOfSlots, firstSlotOf, slotAfter};
import package::flakes::state::{chunk, Flake, packFlake, traitsOf, unpackFlake};
import package::lib::hash::{hash, unitFrom};
import package::postcard::card::{CARD_REACH, sizeOnCard};
import package::postcard::fall::{dragOnCard, steadyOnCard};

var<storage, read_write> flakes: array<Flake>;

/// How far past the card's side and top a flake goes before it wraps, in its own sizes. The side's is larger, since
/// in a portrait window a flake spans more of the card's width.
const MARGIN = vec2f(2.5, 0.75);

@compute @workgroup_size(WORKGROUP_SIZE)
fn advance(@builtin(workgroup_id) workgroup: vec3u, @builtin(local_invocation_index) lane: u32) {
  let first = firstSlotOf(workgroup, lane, 0u);
  let end = endOfSlots(first, arrayLength(&flakes));
  for (var slot = first; slot < end; slot = slotAfter(slot)) {
    let traits = traitsOf(chunk, chunk.firstIndex + slot);
    let motion = unpackFlake(flakes[slot]);
    let rate = dragOnCard(traits) + fall.damping;
    let steady = steadyOnCard(motion.position + motion.velocity * (0.5 * fall.dt), traits);
    // The velocity relaxes exponentially to the steady one, which is integrated exactly.
    let lost = (motion.velocity - steady) * (1.0 - exp(-rate * fall.dt));
    var point = (motion.position + steady * fall.dt + lost / rate).xy;

    let span = 2.0 * (CARD_REACH + MARGIN * sizeOnCard(traits, motion.position.z));
    // One that wraps vertically returns at a random x, so that the pattern does not repeat.
    point.x += select(0.0, span.x * unitFrom(hash(bitcast<u32>(point.x))), abs(point.y) > 0.5 * span.y);
    point -= floor(point / span + 0.5) * span;
    flakes[slot] = packFlake(vec3f(point, motion.position.z), motion.velocity - lost);
  }
}
