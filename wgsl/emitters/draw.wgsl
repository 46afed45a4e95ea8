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
  /// rgb: the light on it, times its colour curve. a: its opacity.
  @location(1) @interpolate(flat, either) tint: vec4f,
  /// x: its depth. y: its size in metres. z: the share of its first size that is left. w: the mip level.
  @location(2) @interpolate(flat, either) shape: vec4f,
  /// x: its emitter's index. y: its sprite plus its frame. z: the last index of its palette. w: `Appearance.covers`.
  @location(3) @interpolate(flat, either) kind: vec4f,
}

var<storage> particles: array<Particle>;
var<storage> ordered: List;
var<storage> batchDraw: BatchDraw;
var loadedSprite: texture_2d<f32>;
var linear: sampler;

/// The `Appearance.sprite` of the user's own sprite. It follows the four built-in ones.
const LOADED = 4;
/// Coarser levels than this would mix the built-in sprites.
const COARSEST_LEVEL = 6.0;
/// A particle fades out as its radius nears the picture's height, over this share of that height. This bounds overdraw.
const FILLING_FADE = 1.0 / 3.0;

fn kindOf(owner: u32, frame: u32) -> vec4f {
  let indices = vec3u(owner, appearances[owner].sprite + frame, appearances[owner].colors - 1u);
  return vec4f(vec3f(vec3i(indices)), appearances[owner].covers);
}

/// The frame of its sheet that a particle shows. A built-in sprite has only one.
fn frameOf(owner: u32, bits: u32, spent: f32) -> u32 {
  if !ANIMATED {
    return 0u;
  }
  let sheet = appearances[owner].sheet;
  let frames = sheet.x * sheet.y;
  let cycles = appearances[owner].sheetCycles;
  let played = select(fract(spent * cycles), unitFrom(bits), cycles == 0.0);
  return u32(min(played * frames, frames - 1.0));
}

/// Pixels from a particle's middle to a corner. A stretched one has its top toward where it is going.
fn offsetOf(particle: Particle, fate: Fate, center: vec2f, radius: f32, corner: vec2f) -> vec2f {
  if ANIMATED {
    let stretch = appearances[emitterIndexOf(particle)].stretch;
    let ahead = particle.position + particle.velocity * (0.5 * stretch);
    let travel = pixelOf(view, ahead, inverseDepthOf(view, max(depthOf(view, ahead), NEAREST_DEPTH))) - center;
    if stretch > 0.0 {
      let halfLength = radius + min(length(travel), view.size.y);
      return rotate(vec2f(-corner.y * halfLength, corner.x * radius), normalize(travel + vec2f(0.0, -1e-4)));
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
  let drawnRadius = max(radius, SMALLEST_RADIUS);
  let thinning = square(radius / drawnRadius) * saturate((1.0 - radius / view.size.y) / FILLING_FADE);
  let opacity = opacityOf(owner, spent) * thinning * clearnessAt(particle.position);
  let light = mix(vec3f(1.0), flakeRadianceIn(illuminationAt(particle.position)), appearances[owner].lit);
  let mip = log2(0.5 * appearances[owner].cellTexels / drawnRadius);
  let clip = clipFromPixel(center + offsetOf(particle, fate, center, drawnRadius, corner));
  return Sprite(
    select(clip, vec4f(), opacity <= 0.0),
    0.5 + 0.5 * corner,
    vec4f(light * curveAt(owner, COLOR_CURVE, spent), opacity),
    vec4f(depth, size, min(shrunk / fate.size, 1.0), min(mip, COARSEST_LEVEL)),
    kindOf(owner, frameOf(owner, bits, spent)),
  );
}

@vertex
fn vertex(@builtin(instance_index) batch: u32, @builtin(vertex_index) index: u32) -> Sprite {
  let place = batch * batchDraw.perBatch + (index >> 2u);
  let particle = particles[slotOfEntry(ordered.items[place])];
  var sprite = cornerOf(particle, quadCorner(index));
  // A quad that is not to be drawn collapses to a point.
  sprite.pixel *= f32(place < batchDraw.quads && belongsInTarget(particle.position));
  return sprite;
}

/// It keeps half a texel inside the frame, so that the filter takes nothing from the next.
fn loadedSpriteAt(owner: i32, frame: i32, uv: vec2f, mip: f32) -> vec4f {
  let cell = appearances[owner].cellTexels;
  let columns = i32(appearances[owner].sheet.x);
  let corner = vec2f(vec2i(frame % columns, frame / columns)) * cell + vec2f(0.0, appearances[owner].pageTop);
  let margin = 0.5 * exp2(ceil(max(mip, 0.0)));
  let texel = corner + clamp(uv * cell, vec2f(margin), vec2f(cell - margin));
  return textureSampleLevel(loadedSprite, linear, texel / vec2f(textureDimensions(loadedSprite)), mip);
}

/// rgb: the sprite's own colour, or white. a: its value, which is both its opacity and its place in the palette.
fn spriteAt(owner: i32, sprite: i32, uv: vec2f, mip: f32) -> vec4f {
  if ANIMATED {
    if sprite >= LOADED {
      let texel = loadedSpriteAt(owner, sprite - LOADED, uv, mip);
      let color = saturate(texel.rgb / max(texel.a, 1e-4));
      return vec4f(mix(vec3f(1.0), color, appearances[owner].ownColors), texel.a);
    }
  }
  let inAtlas = 0.5 * (vec2f(vec2i(sprite & 1, sprite >> 1u)) + uv);
  return vec4f(1.0, 1.0, 1.0, textureSampleLevel(sprites, linear, inAtlas, mip).r);
}

@fragment
fn fragment(in: Sprite) -> @location(0) vec4f {
  let owner = i32(in.kind.x);
  let sprite = i32(in.kind.y);
  let lastColor = in.kind.z;
  let covers = in.kind.w;
  let depth = in.shape.x;
  let size = in.shape.y;
  let sizeLeft = in.shape.z;
  let mip = in.shape.w;

  let texel = spriteAt(owner, sprite, in.uv, mip);
  let value = texel.a;
  let color = paletteAt(owner, saturate(value * sizeLeft) * lastColor) * mix(DIMMEST, 1.0, sizeLeft) * in.tint.rgb;
  // Soft particles: it fades out within one radius of the surface behind it.
  let softness = saturate(gapBehind(view, in.pixel.xy, depth) / (0.5 * size));
  let shown = forTarget(color * texel.rgb, appearances[owner].lit);
  return forBlending(vec4f(shown, covers) * (value * in.tint.a * softness));
}
