// Gradient noise (Perlin 2002). src/core/noise.ts has the same `perlin` for the CPU.
import package::lib::hash::hashCell;
import package::lib::math::bilinear;

/// Offsets each octave, so that their lattice points, where the noise is zero, do not line up.
const LATTICE_SHIFT = vec2f(0.371, 0.613);

fn gradientAt(cell: vec2u, offset: vec2f, salt: u32) -> f32 {
  let bits = hashCell(cell, salt);
  let gradient = vec2f(vec2i(vec2u(bits & 0xffffu, bits >> 16u))) / 32768.0 - 1.0;
  return dot(gradient, offset);
}

/// Noise within ±1 at a point inside a cell. The lattice repeats every `period` cells, a power of two.
fn perlin(cell: vec2u, within: vec2f, period: vec2u, salt: u32) -> f32 {
  let low = cell & (period - 1u);
  let high = (cell + 1u) & (period - 1u);
  let corners = vec4f(
    gradientAt(low, within, salt),
    gradientAt(vec2u(high.x, low.y), within - vec2f(1.0, 0.0), salt),
    gradientAt(vec2u(low.x, high.y), within - vec2f(0.0, 1.0), salt),
    gradientAt(high, within - 1.0, salt),
  );
  return bilinear(corners, within * within * within * (within * (within * 6.0 - 15.0) + 10.0));
}

/// Perlin noise at integer coordinates, with cells 2^bits units across.
fn latticeNoise(at: vec2u, bits: u32, salt: u32) -> f32 {
  let within = vec2f(vec2i(at & vec2u((1u << bits) - 1u))) / f32(1u << bits);
  return perlin(at >> vec2u(bits), within, vec2u(1u << (32u - bits)), salt);
}

/// Octaves of noise that tile the unit square, the first with `cells` cells and each next `gain` times as strong.
fn tilingNoise(uv: vec2f, cells: vec2u, octaves: u32, gain: f32, salt: u32) -> f32 {
  var sum = 0.0;
  var amplitude = 1.0;
  for (var octave = 0u; octave < octaves; octave++) {
    let period = cells << vec2u(octave);
    let at = fract(uv + LATTICE_SHIFT * f32(octave)) * vec2f(period);
    sum += amplitude * perlin(vec2u(at), fract(at), period, salt + octave);
    amplitude *= gain;
  }
  return sum;
}
