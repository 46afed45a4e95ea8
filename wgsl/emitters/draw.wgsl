// Draws the ordered particles as billboards. Colours are premultiplied, so additive ones are those with no alpha.
import package::emitters::buckets::{BATCH, BatchDraw};
import package::emitters::emitter::{fateOf, sizeAt};
import package::emitters::pool::{bitsOf, emitterIndexOf, emitters, Particle};
import package::flakes::light::{flakeColorAt, gapBehind};
import package::flakes::sighting::THINNEST_RADIUS;
import package::glass::optics::{ball, hiddenByBall};
import package::lamp::lamp::lampOn;
import package::lib::math::{heading, rotate, square};
import package::lib::screen::quadCorner;
import package::lib::view::{clipFromPixel, depthOf, pixelOf, view};
import package::vehicle::car::car;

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
  @location(3) @interpolate(flat, either) emitter: u32,
}

var<storage> particles: array<Particle>;
var<storage> ordered: array<u32>;
var<storage> batchDraw: BatchDraw;
var<storage> appearances: array<Appearance>;
var sprites: texture_2d<f32>;
var loadedSprite: texture_2d<f32>;
var linear: sampler;

const LOADED = 4u;
/// Texels across a sprite. Coarser levels than this would mix the atlas's cells.
const SPRITE_SIDE = 256.0;
const COARSEST_LEVEL = 6.0;
/// A particle that has shrunk to nothing is this share as bright.
const DIMMEST = 0.3;

@vertex
fn vertex(@builtin(instance_index) batch: u32, @builtin(vertex_index) index: u32) -> Sprite {
  let place = batch * BATCH + (index >> 2u);
  let particle = particles[ordered[place]];
  let owner = emitterIndexOf(particle);
  let emitter = emitters[owner];
  let fate = fateOf(emitter, bitsOf(emitter, particle.key));
  let size = sizeAt(emitter, fate, particle.age);
  let depth = depthOf(view, particle.position);
  let center = pixelOf(view, particle.position, 1.0 / depth);
  let radius = 0.5 * size * view.focalLength / depth;
  let drawn = max(radius, 1.5 * THINNEST_RADIUS);

  let spent = particle.age / fate.lifetime;
  let fades = saturate(vec2f(spent, 1.0 - spent) / (appearances[owner].fades + 1e-9) + step(appearances[owner].fades, vec2f()));
  // One that would fill the picture fades instead, which bounds the fill.
  let opacity = appearances[owner].opacity * fades.x * fades.y * square(radius / drawn) * saturate(3.0 - 3.0 * radius / view.size.y);
  if place >= batchDraw.quads || opacity <= 0.0 || hiddenByBall(ball, particle.position) {
    return Sprite();
  }
  let corner = quadCorner(index);
  let turned = rotate(corner, heading(-fate.angle - fate.spin * particle.age));
  let light = mix(vec3f(1.0), flakeColorAt(center, lampOn(car, particle.position)), appearances[owner].lit);
  let shape = vec4f(depth, size, min(size / fate.size, 1.0), min(log2(0.5 * SPRITE_SIDE / drawn), COARSEST_LEVEL));
  return Sprite(clipFromPixel(center + turned * drawn), 0.5 + 0.5 * corner, vec4f(light, opacity), shape, owner);
}

fn paletteAt(emitter: u32, value: f32) -> vec3f {
  let at = value * f32(appearances[emitter].colors - 1u);
  return mix(appearances[emitter].palette[u32(at)], appearances[emitter].palette[u32(ceil(at))], fract(at)).rgb;
}

@fragment
fn fragment(in: Sprite) -> @location(0) vec4f {
  let sprite = appearances[in.emitter].sprite;
  let cell = vec2f(vec2u(sprite & 1u, sprite >> 1u));
  let generated = textureSampleLevel(sprites, linear, 0.5 * (cell + in.uv), in.shape.w).r;
  let value = select(generated, textureSampleLevel(loadedSprite, linear, in.uv, in.shape.w).a, sprite == LOADED);
  let left = in.shape.z;
  let color = paletteAt(in.emitter, saturate(value * left)) * mix(DIMMEST, 1.0, left) * in.tint.rgb;
  let softness = saturate(gapBehind(view, in.pixel.xy, in.shape.x) / (0.5 * in.shape.y));
  return vec4f(color, appearances[in.emitter].covers) * (value * in.tint.a * softness);
}
