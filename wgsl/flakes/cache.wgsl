// What a lit flake keeps between its turns. Only a speck is drawn by it: a larger flake is lit anew in every frame.
import package::flakes::light::ILLUMINATION_BITS;

struct Cached {
  /// In metres.
  radius: f32,
  streakLength: f32,
  /// The share of it that its shell, shelter, heat, showers and fog leave to be seen.
  seen: f32,
  illumination: u32,
}

const MOST_SEEN = f32((1u << (32u - ILLUMINATION_BITS)) - 1u);

/// The upper half of a float, rounded: within 0.4%, at any size.
fn upperHalfOf(value: f32) -> u32 {
  return (bitcast<u32>(value) + 0x8000u) >> 16u;
}

fn packCached(cached: Cached) -> vec2u {
  let lengths = (upperHalfOf(cached.radius) << 16u) | upperHalfOf(cached.streakLength);
  let seen = u32(i32(saturate(cached.seen) * MOST_SEEN + 0.5));
  return vec2u(lengths, (seen << ILLUMINATION_BITS) | cached.illumination);
}

fn unpackCached(words: vec2u) -> Cached {
  let radius = bitcast<f32>(words.x & 0xffff0000u);
  let streakLength = bitcast<f32>(words.x << 16u);
  let seen = f32(i32(words.y >> ILLUMINATION_BITS)) * (1.0 / MOST_SEEN);
  return Cached(radius, streakLength, seen, words.y & ((1u << ILLUMINATION_BITS) - 1u));
}
