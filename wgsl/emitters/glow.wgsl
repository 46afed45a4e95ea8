// Sums the light of additive specks, in four words for each pair of neighbouring pixels:
//   0: the first pixel's r + g + b    1: the red of both
//   2: the second pixel's r + g + b   3: the blue of both
// So each pixel has its own brightness, and the two share a hue.

/// True if splatted particles add their light, and false if they cover what is behind them with one colour.
override ADDS: bool = false;

/// The sums are in fixed point, and this stands for 1.
const GLOW_UNIT = 16384.0;
/// The most that one particle adds to a channel, so that a thousand of them cannot overflow a sum.
const BRIGHTEST_GLOW = 32.0;

var<storage, read_write> glows: array<atomic<u32>>;

/// `rounding` is a random number from 0 to 1. This stochastic rounding keeps the faintest particles from vanishing.
fn addGlow(pixel: i32, light: vec3f, rounding: f32) {
  let parts = vec3u(vec3i(min(light, vec3f(BRIGHTEST_GLOW)) * GLOW_UNIT + rounding));
  let pair = 4 * (pixel >> 1u);
  atomicAdd(&glows[2 * pixel], parts.r + parts.g + parts.b);
  atomicAdd(&glows[pair + 1], parts.r);
  atomicAdd(&glows[pair + 3], parts.b);
}

/// `pair` is the four words of a pixel and its neighbour.
fn glowOf(pixel: i32, pair: vec4u) -> vec3f {
  let sums = vec4f(vec4i(pair));
  let both = sums.x + sums.z;
  let own = select(sums.x, sums.z, (pixel & 1) == 1);
  return vec3f(sums.y, both - sums.y - sums.w, sums.w) * (own / (GLOW_UNIT * max(both, 1.0)));
}
