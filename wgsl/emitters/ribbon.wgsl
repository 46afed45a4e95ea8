// Draws a trail as a strip that faces the camera, and narrows and fades toward its end. Each slot is one instance.
import package::emitters::appearance::{appearances, colorOf, curveAt, MEAN_VALUE, opacityOf, SIZE_CURVE};
import package::emitters::emitter::{Emitter, fateOf, sizeAt};
import package::emitters::pool::{bitsOf, emitterIndexOf, emitters, Particle};
import package::emitters::showing::{belongsInTarget, forBlending, forTarget};
import package::emitters::trail::{latestPoint, pointIndex, TRAIL_POINTS};
import package::flakes::hiding::gapBehind;
import package::flakes::light::{flakeRadianceIn, illuminationAt};
import package::flakes::projection::NEAREST_DEPTH;
import package::lib::view::{clipFromPixel, depthOf, inverseDepthOf, pixelOf, view};
import package::world::host::clearnessAt;

struct RibbonPoint {
  @builtin(position) pixel: vec4f,
  /// Premultiplied.
  @location(0) color: vec4f,
  /// x: from −1 to 1 across the ribbon. y: its depth.
  @location(1) acrossAndDepth: vec2f,
}

var<storage> particles: array<Particle>;
var<storage> trails: array<vec4f>;

/// In pixels: a narrower ribbon is drawn this wide, and fainter.
const NARROWEST_RIBBON = 2.0;
/// At its end it has this share of its width.
const TAPER = 0.35;

/// A joint of the ribbon, and in w the particle's age there. The first is the particle itself.
fn jointOf(emitter: Emitter, slot: u32, particle: Particle, joint: i32) -> vec4f {
  let number = max(latestPoint(emitter, particle.age) + 1 - clamp(joint, 1, TRAIL_POINTS), 0);
  let stored = trails[pointIndex(emitter, slot - emitter.first, number)].xyz;
  return select(vec4f(stored, f32(number) * emitter.trailInterval), vec4f(particle.position, particle.age), joint <= 0);
}

fn onScreen(position: vec3f) -> vec2f {
  return pixelOf(view, position, inverseDepthOf(view, max(depthOf(view, position), NEAREST_DEPTH)));
}

fn ribbonPoint(slot: u32, particle: Particle, joint: i32, side: f32) -> RibbonPoint {
  let owner = emitterIndexOf(particle);
  let emitter = emitters[owner];
  let fate = fateOf(emitter, bitsOf(emitter, particle.key));
  let here = jointOf(emitter, slot, particle, joint);
  let ahead = jointOf(emitter, slot, particle, joint - 1).xyz + 1e-3 * particle.velocity;
  let along = normalize(onScreen(ahead) - onScreen(jointOf(emitter, slot, particle, joint + 1).xyz) + 1e-6);
  let depth = depthOf(view, here.xyz);
  let trailLeft = saturate(1.0 - (particle.age - here.w) / (emitter.trailInterval * f32(TRAIL_POINTS - 1)));
  let spent = particle.age / fate.lifetime;
  let size = sizeAt(emitter, fate, particle.age);
  let taper = mix(TAPER, 1.0, trailLeft);
  let metres = size * curveAt(owner, SIZE_CURVE, spent).x * appearances[owner].trailWidth * taper;
  let width = min(metres * view.focalLength * inverseDepthOf(view, max(depth, NEAREST_DEPTH)), view.size.y);
  let seen = f32(belongsInTarget(here.xyz)) * saturate(depth - NEAREST_DEPTH) * clearnessAt(here.xyz);
  let opacity = opacityOf(owner, spent) * trailLeft * min(width / NARROWEST_RIBBON, 1.0) * seen;
  let light = mix(vec3f(1.0), flakeRadianceIn(illuminationAt(here.xyz)), appearances[owner].lit);
  let color = forTarget(colorOf(owner, fate, size, particle.age, MEAN_VALUE) * light, appearances[owner].lit);
  let pixel = onScreen(here.xyz) + vec2f(-along.y, along.x) * (0.5 * side * max(width, NARROWEST_RIBBON));
  return RibbonPoint(clipFromPixel(pixel), vec4f(color, appearances[owner].covers) * opacity, vec2f(side, depth));
}

@vertex
fn vertex(@builtin(instance_index) slot: u32, @builtin(vertex_index) index: u32) -> RibbonPoint {
  let particle = particles[slot];
  if particle.key == 0u || depthOf(view, particle.position) < NEAREST_DEPTH {
    return RibbonPoint();
  }
  return ribbonPoint(slot, particle, i32(index >> 1u), f32(index & 1u) * 2.0 - 1.0);
}

@fragment
fn fragment(in: RibbonPoint) -> @location(0) vec4f {
  let profile = saturate(1.0 - in.acrossAndDepth.x * in.acrossAndDepth.x);
  return forBlending(in.color * (profile * f32(gapBehind(view, in.pixel.xy, in.acrossAndDepth.y) > 0.0)));
}
