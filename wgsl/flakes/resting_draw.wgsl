// Draws the resting flakes as billboards, which fade into the snow. Pellets bounce first.
import package::flakes::billboard::{Billboard, billboardColor, billboardCorner};
import package::flakes::light::litAndSheltered;
import package::flakes::medium::SOFT_DEPTH;
import package::flakes::projection::ViewedFlake;
import package::flakes::resting::{landing, RESTING_RANGE, Ring};
import package::flakes::volume::volume;
import package::lib::hash::unitsFrom;
import package::lib::math::square;
import package::lib::place::metresOf;
import package::world::floor::floorWindow;
import package::world::lens::{hiddenByLens, worldLens};

var<storage> resting: Ring;

/// In seconds.
const RESTING_TIME = 1.8;
const BOUNCING_TIME = 0.55;

/// The offset of a bouncing pellet: three arcs, each lower and shorter than the last, and a skid to one side.
fn bounced(age: f32, bits: u32) -> vec3f {
  let dice = unitsFrom(bits);
  let left = sqrt(saturate(1.0 - age / BOUNCING_TIME));
  let arc = fract(3.0 * left);
  let skid = (dice.xy - 0.5) * 3.0 * (1.0 - left * left);
  return landing.bounce * vec3f(skid.x, 4.0 * arc * (1.0 - arc) * square(left) * (0.5 + dice.z), skid.y);
}

@vertex
fn vertex(@builtin(vertex_index) index: u32) -> Billboard {
  let flake = resting.flakes[index >> 2u];
  let age = f32(landing.now - flake.landedAt) / 1000.0;
  let point = metresOf(flake.place - floorWindow.corner) + floorWindow.cornerFromOrigin;
  let lying = vec3f(point.x, flake.height - floorWindow.originHeight + flake.radius, point.y);
  let position = lying + volume.originFromEye + bounced(age, flake.bits);
  let range = length(position);
  // It fades over the last half of its time, and over the last quarter of the range.
  let fading = saturate(2.0 - 2.0 * age / RESTING_TIME) * saturate(4.0 - 4.0 * range / RESTING_RANGE);
  let opacity = flake.opacity * fading * f32(!hiddenByLens(worldLens(), position));
  let viewed = litAndSheltered(ViewedFlake(position, flake.radius, vec3f(), opacity, position, flake.bits, 0u));
  var corner = billboardCorner(viewed, index, 0.0);
  // It touches the snow, so its depth is biased toward the eye, or the soft depth test would fade it out.
  corner.disc.w -= 2.0 * SOFT_DEPTH;
  return corner;
}

@fragment
fn fragment(in: Billboard) -> @location(0) vec4f {
  return billboardColor(in);
}
