// Deposits the mass of each flake that touched down, and leaves those near the eye lying on the snow.
import package::drifts::tally::deposit;
import package::flakes::resting::{landing, RESTING_CAPACITY, RESTING_RANGE, RestingFlake};
import package::flakes::sighting::{drawnRadius, look, SHAPE_FILL};
import package::flakes::state::{population, traitsOf};
import package::flakes::touchdown::{Touchdown, touchdowns};
import package::flakes::volume::{presence, shellOf, volume};
import package::ground::depth::snowDepthAt;
import package::ground::floor::floorWindow;
import package::ground::place::{TEXEL_BITS, UNITS_PER_METRE};
import package::ground::relief::bareHeight;
import package::ground::traces::traceOffset;
import package::lib::hash::{hash, unitFrom};
import package::lib::view::{depthOf, pixelOf, view};
import package::meshes::canopy::opennessAt;
import package::weather::showers::shareAt;
import package::wind::field::wind;
import package::wind::surface::logProfile;

struct Ring {
  count: atomic<u32>,
  flakes: array<RestingFlake, RESTING_CAPACITY>,
}

var<storage, read_write> resting: Ring;

const WORKGROUP_SIZE = 64u;
/// A flake meets the lowest boughs this many metres up, and at most this far to one side of where it lands.
const BOUGH_HEIGHT = 0.7;
const FARTHEST_SLANT = 0.6;
/// In m/s.
const SLOWEST_FALL = 0.1;
/// Flakes rest this far from the picture's middle, in its own widths: the view may turn toward them.
const RESTING_VIEW = 0.6;

fn rest(touchdown: Touchdown, place: vec2i, share: f32) {
  let traits = traitsOf(population, touchdown.index);
  let depth = snowDepthAt(place);
  let height = bareHeight(place, 0.0) + depth + traceOffset(place >> vec2u(TEXEL_BITS), depth);
  let position = vec3f(touchdown.point.x, height - floorWindow.originHeight, touchdown.point.y);
  let shell = shellOf(volume, touchdown.index);
  let opacity = SHAPE_FILL * presence(position, shell);
  let range = depthOf(view, position + volume.originFromEye);
  let pixel = pixelOf(view, position + volume.originFromEye, 1.0 / range);
  let inView = all(abs(pixel / view.size - 0.5) < vec2f(RESTING_VIEW));
  let picked = unitFrom(hash(traits.bits + landing.now)) < landing.shown * share;
  if (range > 0.0) & (range < RESTING_RANGE) & inView & picked & (opacity > 0.0) {
    let radius = drawnRadius(look, traits.diameter) * shell.boldness;
    let slot = atomicAdd(&resting.count, 1u) % landing.slots;
    resting.flakes[slot] = RestingFlake(place, height, radius, opacity, traits.bits, landing.now);
  }
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn land(@builtin(global_invocation_id) id: vec3u, @builtin(num_workgroups) workgroups: vec3u) {
  let count = min(atomicLoad(&touchdowns.count), arrayLength(&touchdowns.list));
  for (var i = id.x; i < count; i += workgroups.x * WORKGROUP_SIZE) {
    let touchdown = touchdowns.list[i];
    let place = floorWindow.corner + vec2i((touchdown.point - floorWindow.cornerFromOrigin) * UNITS_PER_METRE);
    let carried = wind.mean.xz * logProfile(BOUGH_HEIGHT) * BOUGH_HEIGHT / max(touchdown.fallSpeed, SLOWEST_FALL);
    let slant = carried * min(1.0, FARTHEST_SLANT / (length(carried) + 1e-6));
    let share = shareAt(place) * opennessAt(place - vec2i(slant * UNITS_PER_METRE));
    let mass = pow(traitsOf(population, touchdown.index).diameter / landing.typicalDiameter, landing.massExponent);
    deposit(place, mass, share);
    rest(touchdown, place, share);
  }
}
