// Sums the light of additive specks, in two words for each pixel. One is the pixel's own brightness; the others of two
// neighbours hold the red and the blue of both, so they share a hue.

/// True if splatted particles add their light, and false if they cover what is behind them with one colour.
override ADDS: bool = false;

/// The sums are in fixed point. A particle adds no more than this to each colour, so a thousand cannot wrap them.
const GLOW_UNIT = 16384.0;
const BRIGHTEST_GLOW = 32.0;

var<storage, read_write> glows: array<atomic<u32>>;

/// `rounding`, from 0 to 1, keeps the faintest from vanishing.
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
