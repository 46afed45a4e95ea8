// Deposits the mass of each flake that touched down, and marks those that are to lie on the snow near the eye.
import package::drifts::tally::deposit;
import package::flakes::landed::{inThisChunk, Touchdown, touchdownOf, touchdowns, WORKGROUP_SIZE};
import package::flakes::resting::{landing, RESTING_RANGE, Ring};
import package::flakes::state::{chunk, traitsOf};
import package::flakes::volume::{presence, shellOf, volume};
import package::ground::canopy::opennessAt;
import package::lib::hash::{hash, unitFrom};
import package::lib::lists::marks::mark;
import package::lib::place::UNITS_PER_METRE;
import package::lib::view::{depthOf, pixelOf, view};
import package::world::floor::{floorAt, floorWindow};
import package::world::showers::shareAt;
import package::world::surface_wind::logProfile;
import package::world::wind::wind;

var<storage, read_write> resting: Ring;

/// In metres: the height at which a flake meets the lowest boughs.
const BOUGH_HEIGHT = 0.7;
/// In metres: the farthest that the wind carries it between there and the ground.
const FARTHEST_SLANT = 0.6;
/// In m/s.
const SLOWEST_FALL = 0.1;
/// Flakes rest within this share of the picture's size from its middle. It is over 0.5 because the view may turn.
const RESTING_VIEW = 0.6;

fn wouldBeSeen(touchdown: Touchdown) -> bool {
  let position = vec3f(touchdown.point.x, floorAt(floorWindow, touchdown.point), touchdown.point.y);
  let range = depthOf(view, position + volume.originFromEye);
  let pixel = pixelOf(view, position + volume.originFromEye, 1.0 / range);
  let inView = all(abs(pixel / view.size - 0.5) < vec2f(RESTING_VIEW));
  let opacity = presence(position, shellOf(volume, touchdown.index));
  return range > 0.0 && range < RESTING_RANGE && inView && opacity > 0.0;
}

/// Deposits a flake's mass. Returns true if the flake is also to be drawn resting on the snow.
fn lands(touchdown: Touchdown) -> bool {
  let traits = traitsOf(chunk, touchdown.index);
  let carried = wind.mean.xz * logProfile(BOUGH_HEIGHT) * BOUGH_HEIGHT / max(touchdown.fallSpeed, SLOWEST_FALL);
  let slant = carried * min(1.0, FARTHEST_SLANT / (length(carried) + 1e-6));
  let share = shareAt(touchdown.place) * opennessAt(touchdown.place - vec2i(slant * UNITS_PER_METRE));
  deposit(touchdown.place, pow(traits.diameter / landing.typicalDiameter, landing.massExponent), share);
  return wouldBeSeen(touchdown) && unitFrom(hash(traits.bits + landing.now)) < landing.shown * share;
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn land(@builtin(global_invocation_id) id: vec3u, @builtin(num_workgroups) workgroups: vec3u) {
  if id.x == 0u {
    resting.start = resting.end;
  }
  for (var place = id.x; place < touchdowns.length; place += workgroups.x * WORKGROUP_SIZE) {
    let index = touchdowns.items[place];
    if inThisChunk(index) && lands(touchdownOf(index)) {
      mark(0u, place);
    }
  }
}
