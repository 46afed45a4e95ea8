// The wind: a mean plus eight plane waves (Kraichnan 1970). Each wave moves the air only along its own
// crests, so the sum has no divergence and cannot gather flakes.
import package::lib::math::arcs;

/// True in a closed vessel, which has no wind.
override WINDLESS: bool = false;

/// A matrix holds four waves, one a row.
struct Wind {
  /// In m/s.
  mean: vec3f,
  /// In cycles per metre.
  longWavenumbers: mat3x4f,
  /// In cycles, at the flake volume's origin.
  longPhases: vec4f,
  /// In m/s, divided by `ARC_HEIGHT`, the peak of the `arcs` that they multiply.
  longAmplitudes: mat3x4f,
  shortWavenumbers: mat3x4f,
  shortPhases: vec4f,
  shortAmplitudes: mat3x4f,
  /// x and z of one thermal of the lattice, from the flake volume's origin.
  thermal: vec2f,
  /// One over the lattice's spacing.
  thermalsPerMetre: f32,
  /// At a thermal's core, in m/s.
  updraught: f32,
}

var<uniform> wind: Wind;

fn worldWind() -> Wind {
  if WINDLESS {
    return Wind();
  }
  return wind;
}

/// The long waves would fill a box unevenly if it is too small for them to repeat in. Such a box samples them at one
/// point, `longPosition`, for all its flakes. Other callers pass `position` for that too.
fn wavesAt(wind: Wind, position: vec3f, longPosition: vec3f) -> vec3f {
  let long = arcs(wind.longWavenumbers * longPosition + wind.longPhases) * wind.longAmplitudes;
  let short = arcs(wind.shortWavenumbers * position + wind.shortPhases) * wind.shortAmplitudes;
  return long + short;
}
