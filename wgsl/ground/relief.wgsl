// The height of bare ground: generated, or from a heightmap. src/systems/ground/generated.ts is its twin on
// the CPU, which places things on it without waiting for the GPU; a test checks that they agree.
// The weights of the octaves are chosen by eye.
import package::ground::heightmap::heightmapAt;
import package::lib::math::{ramp, square};
import package::lib::noise::latticeNoise;
import package::lib::place::metresOf;

struct Relief {
  salt: u32,
  /// Heights in metres of the three scales of generated land.
  mountains: f32,
  hills: f32,
  dunes: f32,
  /// Metres across the heightmap along x and z, or 0 if there is none.
  mapSize: vec2f,
  /// Metres for each unit of the heightmap's values.
  mapScale: f32,
}

var<uniform> relief: Relief;

const OCTAVES = 11;
/// A cell of the first octave is 2²² place units across: 5.2 km.
const CELL_BITS = 22u;
const FIRST_WAVELENGTH = 5242.88;
/// Each octave is the last one turned and shrunk by the complex number 2 + i, which is exact in integers.
const LACUNARITY = 2.236068;
/// Shifts each octave's lattice off the last one's.
const OCTAVE_SHIFT = vec2u(0x3c6ef372u, 0x1b873593u);
/// A cell of the noise that places mountain ranges is 2²⁴ place units across: 21 km.
const RANGE_BITS = 24u;
/// The values of that noise over which a range rises.
const FOOTHILLS = vec2f(-0.05, 0.3);
/// A crest stands where the noise is 0, and has fallen away where the noise is this far from 0.
const CREST_WIDTH = 1.0 / 1.7;
/// Drifts repeat where the place's dot product with this direction has grown by 2¹⁷: every 10 m.
const DRIFTS_DOWNWIND = vec2i(15, 5);
const DRIFT_PERIOD = 0x20000;
/// The part of that period over which a drift's windward side rises, from its foot to its top.
const WINDWARD = vec2f(0.0, 0.9);
/// The same for its lee side, whose foot is at the period's end.
const LEE = vec2f(1.0, 0.72);
/// In metres: samples farther apart than this miss the drifts.
const COARSEST_DRIFTED = 2.0;
/// Distances from the origin, in metres, over which drifts, hills and mountains rise to their full height.
const DRIFTS_RISE = vec2f(4.0, 18.0);
const HILLS_RISE = vec2f(0.0, 500.0);
const MOUNTAINS_RISE = vec2f(1200.0, 8000.0);
/// Distances over which the ring of mountains around the origin breaks up into separate ranges.
const RING_ENDS = vec2f(9000.0, 16000.0);

alias Octaves = array<f32, OCTAVES>;

/// Octaves too fine for samples `spacing` metres apart are left at 0.
fn octavesAt(place: vec2i, spacing: f32) -> Octaves {
  var octaves: Octaves;
  var at = bitcast<vec2u>(place);
  var wavelength = FIRST_WAVELENGTH;
  for (var octave = 0; octave < OCTAVES && wavelength > 2.0 * spacing; octave++) {
    at += OCTAVE_SHIFT;
    octaves[octave] = latticeNoise(at, CELL_BITS, relief.salt + u32(octave));
    at = vec2u(2u * at.x - at.y, at.x + 2u * at.y);
    wavelength /= LACUNARITY;
  }
  return octaves;
}

/// Noise folded into a crest of height 1, rounded over `bluntness`.
fn crest(noise: f32, bluntness: f32) -> f32 {
  return square(saturate(1.0 + bluntness - length(vec2f(noise / CREST_WIDTH, bluntness))));
}

/// From 0 to 1: a long slope up, and a short one down in the lee.
fn driftAt(place: vec2i, bend: f32) -> f32 {
  let phase = fract(f32(dot(DRIFTS_DOWNWIND, place) & (DRIFT_PERIOD - 1)) / f32(DRIFT_PERIOD) + bend);
  return min(ramp(WINDWARD, phase), ramp(LEE, phase));
}

/// From 0 on the lowland between mountain ranges to 1 within them. A ring of them stands around the origin.
fn rangesAt(place: vec2i, range: f32) -> f32 {
  let at = bitcast<vec2u>(place) + (1u << (RANGE_BITS - 1u));
  let noise = latticeNoise(at, RANGE_BITS, relief.salt + u32(OCTAVES));
  return ramp(MOUNTAINS_RISE, range) * max(ramp(FOOTHILLS, noise), 1.0 - ramp(RING_ENDS, range));
}

/// A ridged multifractal (Musgrave 1994): finer ridges grow on the heights of coarser ones.
fn mountainsOf(n: Octaves) -> f32 {
  let massif = crest(0.8 * n[0] + 0.25 * n[1], 0.03);
  let ridges = crest(n[1] + 0.15 * n[2], 0.01);
  let spurs = crest(n[2] + 0.2 * n[3], 0.01);
  let crags = 0.07 * crest(n[3], 0.01) + 0.028 * crest(n[4], 0.01) + 0.012 * n[5] + 0.005 * n[6];
  return saturate(massif * massif * (0.25 + ridges * (0.42 + 0.12 * spurs) + 0.11 * spurs + crags));
}

fn hillsOf(n: Octaves) -> f32 {
  return saturate(0.5 + 0.55 * n[3] + 0.3 * n[4] + 0.12 * n[5] + 0.04 * n[6]);
}

/// `drifted` is how much of the drifts shows.
fn dunesOf(n: Octaves, place: vec2i, drifted: f32) -> f32 {
  let drifts = driftAt(place, 1.6 * n[6] + 0.9 * n[7] + 0.15 * n[8]) * saturate(0.6 + 1.7 * n[7] + 0.6 * n[5]);
  let ripples = 0.16 * crest(n[8] + 0.3 * n[9], 0.1) + 0.035 * n[9] + 0.008 * n[10];
  return saturate(0.2 + 0.35 * n[6] + 0.4 * drifts * drifted + ripples);
}

/// Dunes everywhere, hills from a little way out and mountains from afar, so that the origin is open and level.
fn generatedHeight(place: vec2i, spacing: f32) -> f32 {
  let octaves = octavesAt(place, spacing);
  let range = length(metresOf(place));
  return relief.mountains * mountainsOf(octaves) * rangesAt(place, range)
    + relief.hills * hillsOf(octaves) * ramp(HILLS_RISE, range)
    + relief.dunes * dunesOf(octaves, place, ramp(DRIFTS_RISE, range) * f32(spacing < COARSEST_DRIFTED));
}

fn bareHeight(place: vec2i, spacing: f32) -> f32 {
  if relief.mapSize.x > 0.0 {
    return relief.mapScale * heightmapAt(metresOf(place) / relief.mapSize + 0.5);
  }
  return generatedHeight(place, spacing);
}
