// How an emitter's particles look over their lives.
import package::emitters::emitter::Fate;

/// True if any emitter has a curve, a loaded sprite or a stretch.
override ANIMATED: bool = false;

struct Appearance {
  palette: array<vec4f, 8>,
  /// How many entries of the palette are in use.
  colors: u32,
  /// A cell of the built-in atlas, or `LOADED` for the user's sprite.
  sprite: u32,
  opacity: f32,
  /// 1 for alpha blending, 0 for additive.
  covers: f32,
  /// The shares of the lifetime over which it fades in and out.
  fades: vec2f,
  /// 1 if the scene's light falls on it.
  lit: f32,
  /// It is drawn longer by the distance that it travels in this many seconds.
  stretch: f32,
  /// The columns and rows of its sprite sheet.
  sheet: vec2f,
  /// How often the sheet's frames play in a life. With 0, each particle keeps one at random.
  sheetCycles: f32,
  /// The trail's width over the particle's.
  trailWidth: f32,
  /// The side of one frame, in texels.
  cellTexels: f32,
  /// The row of texels at which its sheet starts: see src/snow/emitters/sheets.ts.
  pageTop: f32,
  /// 1 if a loaded sprite keeps its colours.
  ownColors: f32,
  /// `KEYS` keyframes for each of the three curves, sorted by time: a value in xyz, and the share of the life in w.
  keys: array<vec4f, 24>,
}

var<storage> appearances: array<Appearance>;

const SIZE_CURVE = 0u;
const COLOR_CURVE = 1u;
const OPACITY_CURVE = 2u;
/// Keyframes in each curve. A curve that has fewer is padded with its last.
const KEYS = 8u;
/// A particle that has shrunk to nothing is this share as bright.
const DIMMEST = 0.3;
/// A typical value of a sprite's visible texels. It picks the colour of trails and lights, which sample no sprite.
const MEAN_VALUE = 0.6;

/// Interpolates a curve linearly. `owner` is the emitter's index, and `spent` the share of the life that has passed.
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

/// The opacity from fading in and out. A fade of no length gives 1 throughout.
fn fadeOf(spans: vec2f, spent: f32) -> f32 {
  let fades = saturate(vec2f(spent, 1.0 - spent) / (spans + 1e-9) + step(spans, vec2f()));
  return fades.x * fades.y;
}

fn opacityOf(owner: u32, spent: f32) -> f32 {
  return appearances[owner].opacity * fadeOf(appearances[owner].fades, spent) * curveAt(owner, OPACITY_CURVE, spent).x;
}

/// `at` is a fractional index into the palette.
fn paletteAt(owner: i32, at: f32) -> vec3f {
  return mix(appearances[owner].palette[i32(at)], appearances[owner].palette[i32(ceil(at))], fract(at)).rgb;
}

/// A particle's unlit colour at a texel of its sprite. As it shrinks, it dims and slides toward the palette's start.
fn colorOf(owner: u32, fate: Fate, size: f32, age: f32, value: f32) -> vec3f {
  let sizeLeft = min(size / fate.size, 1.0);
  let color = paletteAt(i32(owner), value * sizeLeft * f32(appearances[owner].colors - 1u));
  return color * mix(DIMMEST, 1.0, sizeLeft) * curveAt(owner, COLOR_CURVE, age / fate.lifetime);
}
