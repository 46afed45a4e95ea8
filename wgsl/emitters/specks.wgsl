// Takes the place of the sort where all particles are white. Those too small for their sprite to show are splatted with
// the flakes, and the rest are marked for drawing in any order. A row of workgroups does one emitter.
import package::emitters::appearance::{appearances, curveAt, fadeOf, OPACITY_CURVE, SIZE_CURVE};
import package::emitters::atlas::{meanOfSprite, SMALLEST_RADIUS};
import package::emitters::emitter::{fateOf, sizeAt};
import package::emitters::pool::{bitsOf, emitters, Particle};
import package::flakes::bins::splatIndex;
import package::flakes::projection::NEAREST_DEPTH;
import package::flakes::runs::{slotAt, TURNS, WORKGROUP_SIZE};
import package::flakes::splat::{splatPixel, SplatStyle};
import package::lib::hash::unitFrom;
import package::lib::lists::marks::mark;
import package::lib::view::{depthOf, pixelOf, view};

var<storage> particles: array<Particle>;

@compute @workgroup_size(WORKGROUP_SIZE)
fn specks(@builtin(global_invocation_id) id: vec3u, @builtin(workgroup_id) workgroup: vec3u) {
  let camera = view;
  let owner = workgroup.y;
  let emitter = emitters[owner];
  let fades = appearances[owner].fades;
  let fill = meanOfSprite(appearances[owner].sprite) * appearances[owner].opacity;
  for (var turn = 0u; turn < TURNS && slotAt(id.x, turn) < emitter.capacity; turn++) {
    let slot = emitter.first + slotAt(id.x, turn);
    let particle = particles[slot];
    let bits = bitsOf(emitter, particle.key);
    let fate = fateOf(emitter, bits);
    let spent = particle.age / fate.lifetime;
    let depth = depthOf(camera, particle.position);
    let center = pixelOf(camera, particle.position, 1.0 / depth);
    let size = sizeAt(emitter, fate, particle.age) * curveAt(owner, SIZE_CURVE, spent).x;
    let width = size * camera.focalLength / depth;
    let light = width * width * fill * fadeOf(fades, spent) * curveAt(owner, OPACITY_CURVE, spent).x;
    let beyondEdges = abs(center - 0.5 * camera.size) - 0.5 * camera.size;
    let outside = max(beyondEdges.x, beyondEdges.y);
    let shown = particle.key != 0u && depth > NEAREST_DEPTH && outside < width;
    if shown && (width >= 2.0 * SMALLEST_RADIUS || light > 1.0) {
      mark(0u, slot);
    } else if shown && outside < 0.0 {
      splatPixel(splatIndex(camera, center), light, SplatStyle(0u, 0u, unitFrom(bits)));
    }
  }
}
