// The card that flat flakes fall over. Its picture spans ±`CARD_REACH`, whatever the window's shape, so a resize
// moves no flake. A flake's z is its nearness.
import package::flakes::state::Traits;
import package::lib::hash::{hash, unitFrom};

struct Card {
  /// The mean wind across it, and the amplitude of the sine wave on that, in m/s.
  wind: f32,
  sway: f32,
  /// How many flakes have wholly faded in, while the snowfall builds up.
  fadedIn: u32,
  /// The opacity of the rest, from 0 to 1.
  arrival: f32,
  /// Scales the backdrop so that it covers the window.
  backdropScale: vec2f,
  /// 1 if the user's sprite replaces the crystals.
  ownSprite: f32,
}

var<uniform> card: Card;

/// Half the card's width and height, in metres.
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
