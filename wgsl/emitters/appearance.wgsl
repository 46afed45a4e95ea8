// How an emitter's particles look over their lives.
import package::emitters::emitter::Fate;

/// True if any emitter has a curve, a loaded sprite or a stretch.
override ANIMATED: bool = false;

struct Appearance {
  palette: array<vec4f, 8>,
  colors: u32,
  /// A cell of the atlas, or `LOADED`.
  sprite: u32,
  opacity: f32,
  /// 1 to cover what is behind, 0 to add to it.
  covers: f32,
  /// Shares of the lifetime.
  fades: vec2f,
  lit: f32,
  stretch: f32,
  /// Columns, rows and cycles.
  sheet: vec3f,
  trailWidth: f32,
  /// In texels: the side of a frame, and the row at which the first starts.
  cellTexels: f32,
  pageTop: f32,
  /// 1 if a loaded sprite keeps its colours.
  ownColors: f32,
  /// The keys of each curve in turn, in order: a value, and in w the share of the life.
  keys: array<vec4f, 24>,
}

var<storage> appearances: array<Appearance>;

const SIZE_CURVE = 0u;
const COLOR_CURVE = 1u;
const OPACITY_CURVE = 2u;
/// A curve of fewer repeats its last.
const KEYS = 8u;
/// A particle that has shrunk to nothing is this share as bright.
const DIMMEST = 0.3;
/// Of a sprite, where its light is.
const MEAN_VALUE = 0.6;

/// `spent` is the share of the life that has passed.
fn curveAt(owner: u32, curve: u32, spent: f32) -> vec3f {
  if !ANIMATED {
    return vec3f(1.0);
  }
  var before = appearances[owner].keys[curve * KEYS];
  var value = before.xyz;
  for (var i = 1u; i < KEYS && spent > before.w; i++) {
    let key = appearances[owner].keys[curve * KEYS + i];
    value = mix(before.xyz, key.xyz, saturate((spent - before.w) / max(key.w - before.w, 1e-6)));
    before = key;
  }
  return value;
}

fn fadeOf(spans: vec2f, spent: f32) -> f32 {
  let fades = saturate(vec2f(spent, 1.0 - spent) / (spans + 1e-9) + step(spans, vec2f()));
  return fades.x * fades.y;
}

fn opacityOf(owner: u32, spent: f32) -> f32 {
  return appearances[owner].opacity * fadeOf(appearances[owner].fades, spent) * curveAt(owner, OPACITY_CURVE, spent).x;
}

/// `at` counts colours.
fn paletteAt(owner: i32, at: f32) -> vec3f {
  return mix(appearances[owner].palette[i32(at)], appearances[owner].palette[i32(ceil(at))], fract(at)).rgb;
}

/// Of a particle of some size and age, where its sprite has some value, before any light falls on it.
fn colorOf(owner: u32, fate: Fate, size: f32, age: f32, value: f32) -> vec3f {
  let left = min(size / fate.size, 1.0);
  let color = paletteAt(i32(owner), value * left * f32(appearances[owner].colors - 1u));
  return color * mix(DIMMEST, 1.0, left) * curveAt(owner, COLOR_CURVE, age / fate.lifetime);
}
