// Packs a sample of the map of wakes into one word, since every flake reads four of them.

/// The full scale of the two packed values, both in metres: the stream function divided by `wakeSpeedOf`, and the
/// wake's height.
const WAKE_LIMITS = vec2f(16.0, 32.0);
/// In m/s. It is above 0 because a moving body has a wake in calm air too.
const LEAST_WAKE_SPEED = 4.0;

fn wakeSpeedOf(wind: vec2f) -> f32 {
  return max(length(wind), LEAST_WAKE_SPEED);
}

fn packWake(streamAndHeight: vec2f) -> u32 {
  return pack2x16snorm(streamAndHeight / WAKE_LIMITS);
}

/// Column 0 holds the stream functions of four samples, and column 1 their heights.
fn unpackWakes(words: vec4u) -> mat2x4f {
  const STEPS = WAKE_LIMITS / 32767.0;
  let streams = bitcast<vec4i>(words << vec4u(16u)) >> vec4u(16u);
  return mat2x4f(vec4f(streams) * STEPS.x, vec4f(bitcast<vec4i>(words) >> vec4u(16u)) * STEPS.y);
}
