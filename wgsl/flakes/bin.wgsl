// Culls a flake, then adds it straight to the pixels it covers or, if it is large, lists it for the rasteriser.
import package::flakes::bins::{INDICES_PER_QUAD, NearDraw, NearFlake, packNear, SPLAT_UNIT, splatIndex};
import package::flakes::light::visibleAt;
import package::flakes::scenic::SCENIC;
import package::flakes::sighting::{
  blurAt, coverage, Disc, discOf, insideGlass, layerOf, lightOf, NEAREST_DEPTH, reachOf, SHUTTER, Sighting,
};
import package::lib::view::{depthOf, pixelOf, view};

var<storage, read_write> splats: array<atomic<u32>>;
/// One equal part for each layer.
var<storage, read_write> nearFlakes: array<NearFlake>;
var<storage, read_write> nearDraws: array<NearDraw>;

/// Radii in pixels: below the first a flake is one atomic add, and above the second a billboard.
const SPECK_RADIUS = 0.4;
const HAND_OVER_RADIUS = 1.5;

/// Optical depths add where coverages would overshoot. `rounding`, from 0 to 1, keeps the faintest from vanishing.
fn addCoverage(pixel: vec2i, layer: u32, covered: f32, rounding: f32) {
  let opticalDepth = -log(1.0 - min(covered, 0.996));
  atomicAdd(&splats[splatIndex(pixel, layer)], u32(i32(opticalDepth * SPLAT_UNIT + rounding)));
}

fn splatDisc(center: vec2f, disc: Disc, layer: u32) {
  let first = vec2i(max(ceil(center - 0.5 - reachOf(disc)), vec2f()));
  let last = vec2i(min(floor(center - 0.5 + reachOf(disc)), view.size - 1.0));
  for (var y = first.y; y <= last.y; y++) {
    for (var x = first.x; x <= last.x; x++) {
      let covered = coverage(disc, distance(vec2f(vec2i(x, y)) + 0.5, center));
      if covered > 0.0 {
        addCoverage(vec2i(x, y), layer, covered, 0.5);
      }
    }
  }
}

/// False if the list is full.
fn listNear(flake: Sighting, layer: u32) -> bool {
  let capacity = arrayLength(&nearFlakes) / arrayLength(&nearDraws);
  let slot = atomicAdd(&nearDraws[layer].indexCount, INDICES_PER_QUAD) / INDICES_PER_QUAD;
  if slot >= capacity {
    atomicSub(&nearDraws[layer].indexCount, INDICES_PER_QUAD);
    return false;
  }
  nearFlakes[layer * capacity + slot] = packNear(flake);
  return true;
}

fn bin(flake: Sighting) {
  let depth = depthOf(flake.position);
  let inverseDepth = 1.0 / max(depth, NEAREST_DEPTH);
  let center = pixelOf(flake.position, inverseDepth);
  let pixelsPerMetre = view.focalLength * inverseDepth;
  let radius = flake.radius * pixelsPerMetre;
  let streak = select(0.0, 0.5 * SHUTTER * length(flake.velocity) * pixelsPerMetre, SCENIC);
  let reach = radius + blurAt(inverseDepth) + streak;
  let outside = abs(center - 0.5 * view.size) - 0.5 * view.size;
  let margin = select(reach + 1.0, 0.0, reach < SPECK_RADIUS);
  if depth < NEAREST_DEPTH || max(outside.x, outside.y) >= margin || flake.opacity == 0.0 || insideGlass(flake.position) {
    return;
  }

  let layer = layerOf(flake.position);
  if reach > HAND_OVER_RADIUS && listNear(flake, layer) {
    return;
  }
  let opacity = flake.opacity * visibleAt(center, depth);
  if reach < SPECK_RADIUS {
    addCoverage(vec2i(center), layer, lightOf(radius, opacity), f32(i32(flake.bits >> 24u)) * (1.0 / 256.0));
  } else {
    // A flake that found the list full is still drawn, only smaller and sharper.
    splatDisc(center, discOf(min(radius, 2.0 * HAND_OVER_RADIUS), 0.0, opacity), layer);
  }
}
