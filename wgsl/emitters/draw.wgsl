// Draws the ordered particles as billboards. Colours are premultiplied, so additive ones are those with no alpha.
import package::emitters::emitter::{fateOf, sizeAt};
import package::emitters::entry::slotOfEntry;
import package::emitters::pool::{bitsOf, emitterIndexOf, emitters, Particle};
import package::flakes::light::{flakeRadianceAt, gapBehind, illuminationAt, shown};
import package::flakes::projection::THINNEST_RADIUS;
import package::lib::batches::BatchDraw;
import package::lib::lists::list::List;
import package::lib::math::{heading, rotate, square};
import package::lib::screen::quadCorner;
import package::lib::view::{clipFromPixel, depthOf, inverseDepthOf, pixelOf, view};
import package::world::host::clearnessAt;
import package::world::lens::{hiddenByLens, worldLens};

/// How an emitter's particles are drawn.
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
}

struct Sprite {
  @builtin(position) pixel: vec4f,
  @location(0) uv: vec2f,
  /// Its light, and its opacity.
  @location(1) @interpolate(flat, either) tint: vec4f,
  /// Its depth, its size, the share of its first size that is left, and the mip level.
  @location(2) @interpolate(flat, either) shape: vec4f,
  /// Its emitter, its sprite, the last colour of its palette, and whether it covers.
  @location(3) @interpolate(flat, either) kind: vec4f,
}

var<storage> particles: array<Particle>;
var<storage> ordered: List;
var<storage> batchDraw: BatchDraw;
var<storage> appearances: array<Appearance>;
var sprites: texture_2d<f32>;
var loadedSprite: texture_2d<f32>;
var linear: sampler;

const LOADED = 4;
const SMALLEST_RADIUS = 1.5 * THINNEST_RADIUS;
/// Texels across a sprite. Coarser levels than this would mix the atlas's cells.
const SPRITE_SIDE = 256.0;
const COARSEST_LEVEL = 6.0;
/// A particle that has shrunk to nothing is this share as bright.
const DIMMEST = 0.3;
/// One that would fill the picture fades over this share of its height instead, which bounds the fill.
const FILLING_FADE = 1.0 / 3.0;

/// `spent` is the share of its life that has passed.
fn opacityOf(owner: u32, spent: f32) -> f32 {
  let spans = appearances[owner].fades;
  let fades = saturate(vec2f(spent, 1.0 - spent) / (spans + 1e-9) + step(spans, vec2f()));
  return appearances[owner].opacity * fades.x * fades.y;
}

fn kindOf(owner: u32) -> vec4f {
  let indices = vec3u(owner, appearances[owner].sprite, appearances[owner].colors - 1u);
  return vec4f(vec3f(vec3i(indices)), appearances[owner].covers);
}

@vertex
fn vertex(@builtin(instance_index) batch: u32, @builtin(vertex_index) index: u32) -> Sprite {
  let place = batch * batchDraw.perBatch + (index >> 2u);
  let particle = particles[slotOfEntry(ordered.items[place])];
  let owner = emitterIndexOf(particle);
  let emitter = emitters[owner];
  let fate = fateOf(emitter, bitsOf(emitter, particle.key));
  let size = sizeAt(emitter, fate, particle.age);
  let depth = depthOf(view, particle.position);
  let center = pixelOf(view, particle.position, inverseDepthOf(view, depth));
  let radius = 0.5 * size * view.focalLength * inverseDepthOf(view, depth);
  let drawn = max(radius, SMALLEST_RADIUS);
  let thinning = square(radius / drawn) * saturate((1.0 - radius / view.size.y) / FILLING_FADE);
  let opacity = opacityOf(owner, particle.age / fate.lifetime) * thinning * clearnessAt(particle.position);
  let hidden = (place >= batchDraw.quads) | (opacity <= 0.0) | hiddenByLens(worldLens(), particle.position);

  let corner = quadCorner(index);
  let turned = rotate(corner, heading(-fate.angle - fate.spin * particle.age));
  let light = mix(vec3f(1.0), flakeRadianceAt(center, illuminationAt(particle.position)), appearances[owner].lit);
  return Sprite(
    select(clipFromPixel(center + turned * drawn), vec4f(), hidden),
    0.5 + 0.5 * corner,
    vec4f(light, opacity),
    vec4f(depth, size, min(size / fate.size, 1.0), min(log2(0.5 * SPRITE_SIDE / drawn), COARSEST_LEVEL)),
    kindOf(owner),
  );
}

fn spriteAt(sprite: i32, uv: vec2f, mip: f32) -> f32 {
  var value: f32;
  if sprite == LOADED {
    value = textureSampleLevel(loadedSprite, linear, uv, mip).a;
  } else {
    value = textureSampleLevel(sprites, linear, 0.5 * (vec2f(vec2i(sprite & 1, sprite >> 1u)) + uv), mip).r;
  }
  return value;
}

/// `at` counts colours.
fn paletteAt(owner: i32, at: f32) -> vec3f {
  return mix(appearances[owner].palette[i32(at)], appearances[owner].palette[i32(ceil(at))], fract(at)).rgb;
}

@fragment
fn fragment(in: Sprite) -> @location(0) vec4f {
  let value = spriteAt(i32(in.kind.y), in.uv, in.shape.w);
  let left = in.shape.z;
  let color = paletteAt(i32(in.kind.x), saturate(value * left) * in.kind.z) * mix(DIMMEST, 1.0, left) * in.tint.rgb;
  let softness = saturate(gapBehind(view, in.pixel.xy, in.shape.x) / (0.5 * in.shape.y));
  return vec4f(mix(color, shown(color), appearances[i32(in.kind.x)].lit), in.kind.w) * (value * in.tint.a * softness);
}
