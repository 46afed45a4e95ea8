// A sample of the map of wakes, in one word: every flake reads four of them.

/// The largest stream function over `wakeSpeedOf`, and the greatest height, in metres.
const WAKE_LIMITS = vec2f(16.0, 32.0);
/// In m/s: a body that moves has a wake in calm air too.
const LEAST_WAKE_SPEED = 4.0;

fn wakeSpeedOf(wind: vec2f) -> f32 {
  return max(length(wind), LEAST_WAKE_SPEED);
}

fn packWake(streamAndHeight: vec2f) -> u32 {
  return pack2x16snorm(streamAndHeight / WAKE_LIMITS);
}

/// The streams of four samples, and their heights.
fn unpackWakes(words: vec4u) -> mat2x4f {
  const STEPS = WAKE_LIMITS / 32767.0;
  let streams = bitcast<vec4i>(words << vec4u(16u)) >> vec4u(16u);
  return mat2x4f(vec4f(streams) * STEPS.x, vec4f(bitcast<vec4i>(words) >> vec4u(16u)) * STEPS.y);
}
