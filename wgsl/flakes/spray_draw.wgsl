// Draws spray as billboards. A few grains are puffs of powder, which swell as they thin.
import package::flakes::billboard::{Billboard, billboardColor, billboardCorner};
import package::flakes::fall::fall;
import package::flakes::grain::{Grain, traitsOfGrain};
import package::flakes::sighting::{SHAPE_FILL, Sighting};
import package::flakes::state::unpackFlake;
import package::flakes::volume::volume;

var<storage> grains: array<Grain>;

/// In seconds, as in src/systems/flakes/spray.ts.
const LIFETIME = 1.2;
/// One grain in this many is a puff. Its radius in metres, new and old, and its opacity.
const PUFF_EVERY = 27u;
const PUFF_RADII = vec2f(0.12, 0.55);
const PUFF_OPACITY = 0.4;
/// A cloud shades itself, so it is duller than a lone flake.
const PUFF_SHADE = vec3f(0.72, 0.72, 0.8);

@vertex
fn vertex(@builtin(vertex_index) index: u32) -> Billboard {
  let slot = index >> 2u;
  let grain = grains[slot];
  let motion = unpackFlake(grain.flake);
  let traits = traitsOfGrain(slot);
  let spent = saturate(grain.age / LIFETIME);
  let puff = slot % PUFF_EVERY == 0u;
  let radius = select(0.5 * traits.diameter, mix(PUFF_RADII.x, PUFF_RADII.y, spent), puff);
  let opacity = f32(grain.alive) * (1.0 - spent) * select(SHAPE_FILL, PUFF_OPACITY * (1.0 - spent), puff);
  let flake = Sighting(motion.position + volume.originFromEye, radius, motion.velocity - volume.eyeVelocity, opacity, traits.bits);
  var corner = billboardCorner(flake, index, f32(puff), fall.clock);
  corner.color *= select(vec3f(1.0), PUFF_SHADE, puff);
  return corner;
}

@fragment
fn fragment(in: Billboard) -> @location(0) vec4f {
  return billboardColor(in);
}
