// The height of bare ground: generated, or from a heightmap. src/systems/ground/relief.ts is its twin on
// the CPU, which places the camera and the sphere without waiting for the GPU; a test holds them together.
import package::ground::place::metresOf;
import package::lib::math::square;
import package::lib::noise::perlin;

struct Relief {
  salt: u32,
  /// Heights in metres of the three scales of generated land.
  mountains: f32,
  hills: f32,
  dunes: f32,
  /// Metres across the heightmap, or 0 if there is none.
  mapSize: f32,
  /// Metres for each unit of the heightmap's values.
  mapScale: f32,
}

var<uniform> relief: Relief;
var heightmap: texture_2d<f32>;

const OCTAVES = 11;
/// A cell of the first octave is 2²² place units across: 5.2 km.
const CELL_BITS = 22u;
const FIRST_WAVELENGTH = 5242.88;
/// Each octave is the last one turned and shrunk by the complex number 2 + i, which is exact in integers.
const LACUNARITY = 2.236068;

/// Octaves too fine for samples `spacing` metres apart are left at 0.
fn octavesAt(place: vec2i, spacing: f32) -> array<f32, OCTAVES> {
  var octaves: array<f32, OCTAVES>;
  var at = bitcast<vec2u>(place);
  var wavelength = FIRST_WAVELENGTH;
  for (var octave = 0; octave < OCTAVES && wavelength > 2.0 * spacing; octave++) {
    at += vec2u(0x3c6ef372u, 0x1b873593u);
    let within = vec2f(vec2i(at & vec2u((1u << CELL_BITS) - 1u))) / f32(1u << CELL_BITS);
    octaves[octave] = perlin(at >> vec2u(CELL_BITS), within, vec2u(1u << (32u - CELL_BITS)), relief.salt + u32(octave));
    at = vec2u(2u * at.x - at.y, at.x + 2u * at.y);
    wavelength /= LACUNARITY;
  }
  return octaves;
}

/// Noise folded into a crest of height 1, rounded over `bluntness`.
fn crest(noise: f32, bluntness: f32) -> f32 {
  return square(saturate(1.0 + bluntness - length(vec2f(1.7 * noise, bluntness))));
}

/// Drifts across the prevailing wind, 10 m apart, from 0 to 1: a long slope up, and a short one down in the lee.
fn driftAt(place: vec2i, bend: f32) -> f32 {
  let phase = fract(f32((15 * place.x + 5 * place.y) & 0x1ffff) / 131072.0 + bend);
  return min(smoothstep(0.0, 0.9, phase), 1.0 - smoothstep(0.72, 1.0, phase));
}

/// From 0 on the plains between mountain ranges, which are some 20 km across, to 1 within them.
fn rangesAt(place: vec2i) -> f32 {
  let at = bitcast<vec2u>(place) + 0x00800000u;
  let within = vec2f(vec2i(at & vec2u(0xffffffu))) / 16777216.0;
  return smoothstep(-0.05, 0.3, perlin(at >> vec2u(24u), within, vec2u(256u), relief.salt + u32(OCTAVES)));
}

/// Dunes everywhere, hills from a little way out and mountains from afar, so that the origin is an open plain.
fn generatedHeight(place: vec2i, spacing: f32) -> f32 {
  let n = octavesAt(place, spacing);
  let range = length(metresOf(place));
  // A ridged multifractal (Musgrave 1994): finer ridges grow on the heights of coarser ones.
  let massif = crest(0.8 * n[0] + 0.25 * n[1], 0.03);
  let ridges = crest(n[1] + 0.15 * n[2], 0.01);
  let spurs = crest(n[2] + 0.2 * n[3], 0.01);
  let crags = 0.07 * crest(n[3], 0.01) + 0.028 * crest(n[4], 0.01) + 0.012 * n[5] + 0.005 * n[6];
  let mountains = massif * massif * (0.25 + ridges * (0.42 + 0.12 * spurs) + 0.11 * spurs + crags);
  let hills = 0.5 + 0.55 * n[3] + 0.3 * n[4] + 0.12 * n[5] + 0.04 * n[6];
  let drifts = driftAt(place, 1.6 * n[6] + 0.9 * n[7] + 0.15 * n[8]) * saturate(0.6 + 1.7 * n[7] + 0.6 * n[5]) * f32(spacing < 2.0);
  let dunes = 0.2 + 0.35 * n[6] + 0.4 * drifts * smoothstep(4.0, 18.0, range) + 0.16 * crest(n[8] + 0.3 * n[9], 0.1) + 0.035 * n[9] + 0.008 * n[10];
  let ring = smoothstep(1200.0, 8000.0, range) * max(rangesAt(place), 1.0 - smoothstep(9000.0, 16000.0, range));
  return relief.mountains * saturate(mountains) * ring
    + relief.hills * saturate(hills) * smoothstep(0.0, 500.0, range)
    + relief.dunes * saturate(dunes);
}

/// Beyond its edges the map is mirrored, so the land runs on to the horizon.
fn mapValue(pixel: vec2i) -> f32 {
  let size = vec2i(textureDimensions(heightmap));
  let within = select(pixel, -1 - pixel, pixel < vec2i()) % (2 * size);
  return textureLoad(heightmap, min(within, 2 * size - 1 - within), 0).r;
}

/// A cubic from b to c whose slopes are harmonic means (Fritsch & Butland 1984): smooth, and never beyond them.
fn monotoneCubic(a: f32, b: f32, c: f32, d: f32, t: f32) -> f32 {
  let rise = c - b;
  let beside = vec2f(b - a, d - c);
  let slopes = select(vec2f(), 2.0 * beside * rise / (beside + rise), beside * rise > vec2f());
  return b + t * (slopes.x + t * (3.0 * rise - 2.0 * slopes.x - slopes.y + t * (slopes.x + slopes.y - 2.0 * rise)));
}

fn mappedHeight(place: vec2i) -> f32 {
  let at = (metresOf(place) / relief.mapSize + 0.5) * vec2f(textureDimensions(heightmap)) - 0.5;
  var rows: vec4f;
  for (var row = 0; row < 4; row++) {
    let pixel = vec2i(floor(at)) + vec2i(0, row - 1);
    let east = vec2i(1, 0);
    rows[row] = monotoneCubic(mapValue(pixel - east), mapValue(pixel), mapValue(pixel + east), mapValue(pixel + 2 * east), fract(at.x));
  }
  return relief.mapScale * monotoneCubic(rows.x, rows.y, rows.z, rows.w, fract(at.y));
}

fn bareHeight(place: vec2i, spacing: f32) -> f32 {
  if relief.mapSize > 0.0 {
    return mappedHeight(place);
  }
  return generatedHeight(place, spacing);
}
