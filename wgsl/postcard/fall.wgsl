// How a flake moves over the card: as in air, scaled by its nearness.
import package::flakes::fall::{dragOf, fall, flutterOf};
import package::flakes::state::Traits;
import package::lib::math::heading;
import package::postcard::card::{card, scaleAt};

/// Flakes are drawn about this many times their true size, and the farthest at this share of their true speed.
const ENLARGEMENT = 20.0;
const FAR_PACE = 0.55;
/// Speed grows as this power of the size: near flakes at their true pace would be a blur.
const PACE_GROWTH = 0.8;
/// The wind sways as a travelling sine wave: its cycles per metre across and up, and per turn of `fall.clock`.
const SWAY_TURNS = vec3f(1.0 / 8.0, 1.0 / 7.0, 9.0);

fn dragOnCard(traits: Traits) -> f32 {
  return dragOf(fall, traits.diameter / ENLARGEMENT);
}

fn steadyOnCard(position: vec3f, traits: Traits) -> vec3f {
  let drag = dragOnCard(traits);
  let wave = heading(dot(SWAY_TURNS, vec3f(position.xy, -fall.clock)) + position.z).y;
  let wind = card.wind + card.sway * wave + 0.5 * flutterOf(fall, traits).x;
  let pace = FAR_PACE * pow(scaleAt(position.z), PACE_GROWTH);
  return vec3f(wind * drag, -fall.gravity, 0.0) / (drag + fall.damping) * pace;
}
