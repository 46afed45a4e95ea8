// The wind: a mean plus eight plane waves (Kraichnan 1970). Each wave moves the air only along its own
// crests, so the sum has no divergence and cannot gather flakes.
import package::lib::math::arcs;

/// True in a closed vessel, which has no wind.
override WINDLESS: bool = false;

/// A matrix holds four waves, one a row.
struct Wind {
  /// In m/s.
  mean: vec3f,
  /// Turns a metre.
  longWavenumbers: mat3x4f,
  /// Turns at the flake volume's origin.
  longPhases: vec4f,
  /// In m/s, over the height of an arc.
  longAmplitudes: mat3x4f,
  shortWavenumbers: mat3x4f,
  shortPhases: vec4f,
  shortAmplitudes: mat3x4f,
  /// Where one thermal stands, from the flake volume's origin; one over their spacing; and the updraught in m/s.
  thermal: vec2f,
  thermalsPerMetre: f32,
  updraught: f32,
}

var<uniform> wind: Wind;

fn worldWind() -> Wind {
  if WINDLESS {
    return Wind();
  }
  return wind;
}

/// A box too small for the long waves to repeat in would be filled unevenly by them, so it takes them
/// at one point, `longPosition`, for all of itself. Elsewhere that is the same as `position`.
fn wavesAt(wind: Wind, position: vec3f, longPosition: vec3f) -> vec3f {
  let long = arcs(wind.longWavenumbers * longPosition + wind.longPhases) * wind.longAmplitudes;
  let short = arcs(wind.shortWavenumbers * position + wind.shortPhases) * wind.shortAmplitudes;
  return long + short;
}
