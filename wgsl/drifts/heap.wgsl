// Adds the particles that have become snow to the tallies. A row of workgroups does one emitter.
import package::drifts::tally::heapOn;
import package::emitters::moment::moment;
import package::emitters::notices::{eventAt, placesOf};
import package::emitters::pool::{AT_REST, emitters};
import package::flakes::runs::{slotAt, SLOTS_EACH, WORKGROUP_SIZE};
import package::lib::hash::{hash, unitFrom};
import package::lib::place::UNITS_PER_METRE;
import package::world::world::world;

@compute @workgroup_size(WORKGROUP_SIZE)
fn heap(@builtin(global_invocation_id) id: vec3u, @builtin(workgroup_id) workgroup: vec3u) {
  let emitter = emitters[workgroup.y];
  let places = placesOf(moment.slots + emitter.firstHit, select(0u, emitter.capacity, emitter.deposit > 0.0));
  for (var nth = 0u; nth < SLOTS_EACH && slotAt(id.x, nth) < places.y; nth++) {
    let event = eventAt(places.x + slotAt(id.x, nth));
    if (event.key & AT_REST) != 0u {
      heapOn(world.eye + vec2i(event.position.xz * UNITS_PER_METRE), emitter.deposit, unitFrom(hash(event.key)));
    }
  }
}
