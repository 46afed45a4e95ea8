// Copies the exposure of the ground around the scenery into the map of shelter. Blending picks the channels.
import package::ground::relief::bareHeight;
import package::lib::place::{metresOf, UNITS_PER_METRE};
import package::lib::screen::ScreenPoint;
import package::lying::exposure::openAtPoint;
import package::world::world::world;

/// The surveyed area's least x and z, then its greatest, in metres from the map's middle (the exposure's focus).
var<uniform> surveyed: vec4f;

/// Share of the skylight that is left under a roof, bounced in by the snow around.
const BOUNCED_IN = 0.25;

@fragment
fn fragment(point: ScreenPoint) -> @location(0) vec4f {
  let fromMiddle = vec2i((point.uv - 0.5) * (UNITS_PER_METRE / world.shelterScale));
  let offset = metresOf(fromMiddle);
  if any(offset < surveyed.xy) || any(offset > surveyed.zw) {
    return vec4f(1.0);
  }
  let open = openAtPoint(offset, bareHeight(world.shelterCenter + fromMiddle, 0.0), 0.0);
  return vec4f(open.xx, mix(BOUNCED_IN, 1.0, open.y * open.y), 1.0);
}
