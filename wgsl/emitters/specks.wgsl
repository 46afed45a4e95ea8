// Splats the particles that are too small for their sprite to show, where their order does not show either. The rest
// are listed for draw.wgsl. Each row of workgroups handles one emitter.
import package::emitters::appearance::{
  appearances, COLOR_CURVE, colorOf, curveAt, fadeOf, OPACITY_CURVE, paletteAt, SIZE_CURVE,
};
import package::emitters::atlas::{meanOfSprite, SMALLEST_RADIUS, typicalValueOfSprite};
import package::emitters::emitter::{Emitter, Fate, fateOf, sizeAt};
import package::emitters::glow::{addGlow, ADDS};
import package::emitters::moment::{LIT, moment};
import package::emitters::ordering::enterInOrder;
import package::emitters::pool::{bitsOf, emitters, Particle};
import package::emitters::showing::forTarget;
import package::flakes::bins::splatIndex;
import package::flakes::hiding::gapBehind;
import package::flakes::light::{flakeRadianceIn, illuminationAt, packIllumination};
import package::flakes::projection::NEAREST_DEPTH;
import package::flakes::runs::{slotAt, SLOTS_EACH, WORKGROUP_SIZE};
import package::flakes::splat::{splatPixel, SplatStyle};
import package::lib::hash::unitFrom;
import package::lib::lists::marks::{mark, wordsPerClass};
import package::lib::view::{depthOf, inverseDepthOf, pixelOf, View, view};
import package::world::host::clearnessAt;
import package::world::lens::{hiddenByLens, worldLens};

/// True if the listed particles are to be sorted.
override SORTS: bool = false;
/// True if a splatted particle may shrink, which changes its colour.
override SHRINKS: bool = false;

var<storage> particles: array<Particle>;

/// What all of an invocation's particles share. On a software adapter, reading it anew for each particle would cost
/// more than all the arithmetic.
struct Shared {
  view: View,
  owner: u32,
  emitter: Emitter,
  fades: vec2f,
  /// The mean opacity of its sprite, times the emitter's opacity.
  fill: f32,
  /// See `typicalValueOfSprite`.
  value: f32,
  /// The palette's colour at that value, for a particle that has not shrunk.
  color: vec3f,
  /// False if all its particles are to be listed.
  maySplat: bool,
  wordsPerClass: u32,
}

fn list(given: Shared, slot: u32, depth: f32) {
  if SORTS {
    enterInOrder(slot, depth, given.wordsPerClass);
    return;
  }
  mark(0u, slot);
}

fn splatParticle(given: Shared, particle: Particle, fate: Fate, pixel: i32, covered: f32) {
  let rounding = unitFrom(bitsOf(given.emitter, particle.key));
  if ADDS {
    var color = given.color * curveAt(given.owner, COLOR_CURVE, particle.age / fate.lifetime);
    if SHRINKS {
      color = colorOf(given.owner, fate, sizeAt(given.emitter, fate, particle.age), particle.age, given.value);
    }
    if LIT {
      color = forTarget(color * flakeRadianceIn(illuminationAt(particle.position)), 1.0);
    }
    addGlow(pixel, color * covered, rounding);
    return;
  }
  var illumination = 0u;
  if LIT {
    illumination = packIllumination(illuminationAt(particle.position));
  }
  splatPixel(pixel, covered, SplatStyle(0u, illumination, rounding));
}

fn binParticle(given: Shared, slot: u32) {
  let particle = particles[slot];
  let fate = fateOf(given.emitter, bitsOf(given.emitter, particle.key));
  let spent = particle.age / fate.lifetime;
  let depth = depthOf(given.view, particle.position);
  let inverseDepth = inverseDepthOf(given.view, depth);
  let center = pixelOf(given.view, particle.position, inverseDepth);
  let size = sizeAt(given.emitter, fate, particle.age) * curveAt(given.owner, SIZE_CURVE, spent).x;
  let width = size * given.view.focalLength * inverseDepth;
  let opacity = given.fill * fadeOf(given.fades, spent) * curveAt(given.owner, OPACITY_CURVE, spent).x;
  let coverage = width * width * opacity;
  let beyondEdges = abs(center - 0.5 * given.view.size) - 0.5 * given.view.size;
  let outside = max(beyondEdges.x, beyondEdges.y);
  // One that is never splatted may be stretched, and reach into view from anywhere.
  if particle.key != 0u && depth > NEAREST_DEPTH && (outside < width || !given.maySplat) {
    let isSpeck = given.maySplat && width < 2.0 * SMALLEST_RADIUS && coverage <= 1.0;
    if !isSpeck || hiddenByLens(worldLens(), particle.position) {
      list(given, slot, depth);
    } else if outside < 0.0 {
      let softness = saturate(gapBehind(given.view, center, depth) / (0.5 * size));
      let covered = coverage * softness * clearnessAt(particle.position);
      splatParticle(given, particle, fate, splatIndex(given.view, center), covered);
    }
  }
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn binParticles(@builtin(global_invocation_id) id: vec3u, @builtin(workgroup_id) workgroup: vec3u) {
  let owner = workgroup.y;
  let sprite = appearances[owner].sprite;
  let fill = meanOfSprite(sprite) * appearances[owner].opacity;
  let value = typicalValueOfSprite(sprite);
  let color = paletteAt(i32(owner), value * f32(appearances[owner].colors - 1u));
  let maySplat = owner >= moment.firstSplatting;
  let fades = appearances[owner].fades;
  let given = Shared(view, owner, emitters[owner], fades, fill, value, color, maySplat, wordsPerClass());
  for (var nth = 0u; nth < SLOTS_EACH && slotAt(id.x, nth) < given.emitter.capacity; nth++) {
    binParticle(given, given.emitter.first + slotAt(id.x, nth));
  }
}
