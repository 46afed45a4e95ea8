// The card that flat flakes fall over. Its picture spans ±`CARD_REACH`, whatever the window's shape, so a resize
// moves no flake. A flake's z is its nearness.
import package::flakes::state::Traits;
import package::lib::hash::{hash, unitFrom};

struct Card {
  /// The wind across it: its mean and its sway, in m/s.
  wind: vec2f,
  /// The flakes that have joined the snowfall: the first so many wholly, and the rest by `arrival`, from 0 to 1.
  settled: u32,
  arrival: f32,
  /// Scales the backdrop so that it covers the window.
  backdropScale: vec2f,
  /// 1 if the user's sprite replaces the crystals.
  ownSprite: f32,
}

var<uniform> card: Card;

/// In metres.
const CARD_REACH = vec2f(8.0, 4.5);
/// The nearest flakes are closer than the farthest by this share of the way.
const DEPTH_SPAN = 0.86;

/// From 0 to 1. Few are near, as in any view.
fn nearnessOf(traits: Traits) -> f32 {
  return pow(unitFrom(hash(traits.bits)), 4.0);
}

/// How many times larger and faster than the farthest flakes one seems.
fn scaleAt(nearness: f32) -> f32 {
  return 1.0 / (1.0 - DEPTH_SPAN * nearness);
}

/// In metres on the card.
fn sizeOnCard(traits: Traits, nearness: f32) -> f32 {
  return traits.diameter * scaleAt(nearness);
}
