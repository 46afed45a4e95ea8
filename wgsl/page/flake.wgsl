// A flake over a page: what is stored, and what is derived from its index.
import package::lib::hash::{hash, unitFrom, unitsFrom};
import package::page::air::air;

struct PageFlake {
  position: vec2f,
  velocity: vec2f,
  /// 1 in the air. It runs down to 0 as a landed flake fades out, and from 2 to 1 as it fades in again.
  /// While the snow is ending, one that has left stays below 0.
  life: f32,
  /// Random bits, drawn again each time that it comes in.
  luck: u32,
}

struct PageTraits {
  /// From 0 to 1. Few are near, as in any view.
  nearness: f32,
  diameter: f32,
  /// Four random numbers from 0 to 1.
  dice: vec4f,
}

fn pageTraitsOf(index: u32) -> PageTraits {
  let bits = hash(index + air.salt);
  let nearness = pow(unitFrom(bits) + 1e-6, 4.0);
  return PageTraits(nearness, air.size.x * pow(air.size.y / air.size.x, nearness), unitsFrom(hash(bits)));
}
