// What a lit flake caches between its turns. Only specks are drawn from it: larger flakes are lit anew in every frame.
import package::flakes::light::ILLUMINATION_BITS;

struct Cached {
  /// Both lengths are in metres.
  radius: f32,
  streakLength: f32,
  /// From 0 to 1: the product of its shell's opacity and its fading by shelter, heat, showers and fog.
  visibility: f32,
  /// From `packIllumination`.
  illumination: u32,
}

/// Visibility is quantised into the bits that the illumination leaves.
const VISIBILITY_STEPS = f32((1u << (32u - ILLUMINATION_BITS)) - 1u);

/// The upper 16 bits of a float, rounded (bfloat16): within 0.4% at any magnitude.
fn upperHalfOf(value: f32) -> u32 {
  return (bitcast<u32>(value) + 0x8000u) >> 16u;
}

fn packCached(cached: Cached) -> vec2u {
  let lengths = (upperHalfOf(cached.radius) << 16u) | upperHalfOf(cached.streakLength);
  let visibility = u32(i32(saturate(cached.visibility) * VISIBILITY_STEPS + 0.5));
  return vec2u(lengths, (visibility << ILLUMINATION_BITS) | cached.illumination);
}

fn unpackCached(words: vec2u) -> Cached {
  let radius = bitcast<f32>(words.x & 0xffff0000u);
  let streakLength = bitcast<f32>(words.x << 16u);
  let visibility = f32(i32(words.y >> ILLUMINATION_BITS)) * (1.0 / VISIBILITY_STEPS);
  return Cached(radius, streakLength, visibility, words.y & ((1u << ILLUMINATION_BITS) - 1u));
}
