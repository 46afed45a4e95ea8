// Draws the ordered particles as billboards. Colours are premultiplied, so additive ones are those with no alpha.
import package::emitters::appearance::{
  ANIMATED, appearances, COLOR_CURVE, curveAt, DIMMEST, opacityOf, paletteAt, SIZE_CURVE,
};
import package::emitters::atlas::{SMALLEST_RADIUS, sprites};
import package::emitters::emitter::{Fate, fateOf, sizeAt};
import package::emitters::entry::slotOfEntry;
import package::emitters::pool::{bitsOf, emitterIndexOf, emitters, Particle};
import package::emitters::showing::{belongsInTarget, forBlending, forTarget};
import package::flakes::hiding::gapBehind;
import package::flakes::light::{flakeRadianceIn, illuminationAt};
import package::flakes::projection::NEAREST_DEPTH;
import package::lib::batches::BatchDraw;
import package::lib::hash::unitFrom;
import package::lib::lists::list::List;
import package::lib::math::{heading, rotate, square};
import package::lib::screen::quadCorner;
import package::lib::view::{clipFromPixel, depthOf, inverseDepthOf, pixelOf, view};
import package::world::host::clearnessAt;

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
var loadedSprite: texture_2d<f32>;
var linear: sampler;

const LOADED = 4;
/// Texels across a sprite. Coarser levels than this would mix the atlas's cells.
const SPRITE_SIDE = 256.0;
const COARSEST_LEVEL = 6.0;
/// One that would fill the picture fades over this share of its height instead, which bounds the fill.
const FILLING_FADE = 1.0 / 3.0;

fn kindOf(owner: u32) -> vec4f {
  let indices = vec3u(owner, appearances[owner].sprite, appearances[owner].colors - 1u);
  return vec4f(vec3f(vec3i(indices)), appearances[owner].covers);
}

/// The frame of its sheet that a particle shows, as a corner and a size.
fn frameOf(owner: u32, bits: u32, spent: f32) -> vec4f {
  if !ANIMATED {
    return vec4f(0.0, 0.0, 1.0, 1.0);
  }
  let sheet = appearances[owner].sheet;
  let index = u32(select(fract(spent * sheet.z), unitFrom(bits), sheet.z == 0.0) * sheet.x * sheet.y);
  let size = appearances[owner].sheetSize / sheet.xy;
  return vec4f(0.5 + (vec2f(vec2u(index % u32(sheet.x), index / u32(sheet.x))) - 0.5 * sheet.xy) * size, size);
}

/// Pixels from a particle's middle to a corner. A stretched one has its top toward where it is going.
fn offsetOf(particle: Particle, fate: Fate, center: vec2f, radius: f32, corner: vec2f) -> vec2f {
  if ANIMATED {
    let stretch = appearances[emitterIndexOf(particle)].stretch;
    let ahead = particle.position + particle.velocity * (0.5 * stretch);
    let travel = pixelOf(view, ahead, inverseDepthOf(view, max(depthOf(view, ahead), NEAREST_DEPTH))) - center;
    if stretch > 0.0 {
      let long = radius + min(length(travel), view.size.y);
      return rotate(vec2f(-corner.y * long, corner.x * radius), normalize(travel + vec2f(0.0, -1e-4)));
    }
  }
  return rotate(corner, heading(-fate.angle - fate.spin * particle.age)) * radius;
}

fn cornerOf(particle: Particle, corner: vec2f) -> Sprite {
  let owner = emitterIndexOf(particle);
  let emitter = emitters[owner];
  let bits = bitsOf(emitter, particle.key);
  let fate = fateOf(emitter, bits);
  let spent = particle.age / fate.lifetime;
  let shrunk = sizeAt(emitter, fate, particle.age);
  let size = shrunk * curveAt(owner, SIZE_CURVE, spent).x;
  let depth = depthOf(view, particle.position);
  let center = pixelOf(view, particle.position, inverseDepthOf(view, depth));
  let radius = 0.5 * size * view.focalLength * inverseDepthOf(view, depth);
  let drawn = max(radius, SMALLEST_RADIUS);
  let thinning = square(radius / drawn) * saturate((1.0 - radius / view.size.y) / FILLING_FADE);
  let opacity = opacityOf(owner, spent) * thinning * clearnessAt(particle.position);
  let light = mix(vec3f(1.0), flakeRadianceIn(illuminationAt(particle.position)), appearances[owner].lit);
  let frame = frameOf(owner, bits, spent);
  let mip = log2(0.5 * SPRITE_SIDE * max(frame.z, frame.w) / drawn);
  return Sprite(
    select(clipFromPixel(center + offsetOf(particle, fate, center, drawn, corner)), vec4f(), opacity <= 0.0),
    frame.xy + frame.zw * (0.5 + 0.5 * corner),
    vec4f(light * curveAt(owner, COLOR_CURVE, spent), opacity),
    vec4f(depth, size, min(shrunk / fate.size, 1.0), min(mip, COARSEST_LEVEL)),
    kindOf(owner),
  );
}

@vertex
fn vertex(@builtin(instance_index) batch: u32, @builtin(vertex_index) index: u32) -> Sprite {
  let place = batch * batchDraw.perBatch + (index >> 2u);
  let particle = particles[slotOfEntry(ordered.items[place])];
  var sprite = cornerOf(particle, quadCorner(index));
  sprite.pixel *= f32(place < batchDraw.quads && belongsInTarget(particle.position));
  return sprite;
}

fn spriteAt(sprite: i32, uv: vec2f, mip: f32) -> f32 {
  if ANIMATED {
    if sprite == LOADED {
      return textureSampleLevel(loadedSprite, linear, uv, mip).a;
    }
  }
  return textureSampleLevel(sprites, linear, 0.5 * (vec2f(vec2i(sprite & 1, sprite >> 1u)) + uv), mip).r;
}

@fragment
fn fragment(in: Sprite) -> @location(0) vec4f {
  let value = spriteAt(i32(in.kind.y), in.uv, in.shape.w);
  let left = in.shape.z;
  let color = paletteAt(i32(in.kind.x), saturate(value * left) * in.kind.z) * mix(DIMMEST, 1.0, left) * in.tint.rgb;
  let softness = saturate(gapBehind(view, in.pixel.xy, in.shape.x) / (0.5 * in.shape.y));
  let shown = forTarget(color, appearances[i32(in.kind.x)].lit);
  return forBlending(vec4f(shown, in.kind.w) * (value * in.tint.a * softness));
}
