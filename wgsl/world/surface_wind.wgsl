// What the ground does to the wind: slows it, lifts it, breaks it into wakes and warms it into thermals.
import package::lib::math::{bilinear, bilinearSlope, square};
import package::world::floor::{floorCellAt, floorCorners, FloorWindow};
import package::world::wakes::{unpackWakes, wakeSpeedOf};
import package::world::wind::Wind;

/// One for each sample of the floor.
var<storage> wakes: array<u32>;

/// The roughness length of snow, and the height at which wind is measured, in metres.
const ROUGHNESS = 0.002;
const MEASURED_AT = 10.0;
/// At this height in metres, the air rises a quarter as much as the ground below it does.
const HILL_REACH = 30.0;
/// In metres: where the swirl around a thermal's core is fastest. The core rises, and a wider ring sinks.
const THERMAL_RADIUS = 2.2;

/// The share of the measured wind that blows at a height.
fn logProfile(height: f32) -> f32 {
  return log2(max(height * (1.0 / ROUGHNESS), 1.0)) * (1.0 / log2(MEASURED_AT / ROUGHNESS));
}

/// Wakes are the curl of a stream function, so they turn the air without gathering it (Bridson 2007).
fn windOverGround(wind: Wind, window: FloorWindow, position: vec3f) -> vec3f {
  let cell = floorCellAt(window, position.xz);
  let heights = floorCorners(window, cell);
  let height = max(position.y - bilinear(heights, cell.within), 0.0);
  let at = cell.indices;
  let wake = unpackWakes(vec4u(wakes[at.x], wakes[at.y], wakes[at.z], wakes[at.w]));
  let inWake = saturate(3.0 - 2.0 * height / (bilinear(wake[1], cell.within) + 1e-3));
  let curl = bilinearSlope(wake[0], cell.within).yx * vec2f(1.0, -1.0) * window.samplesPerMetre;
  let level = (wind.mean.xz + curl * (inWake * wakeSpeedOf(wind.mean.xz))) * logProfile(height);
  let slope = bilinearSlope(heights, cell.within) * window.samplesPerMetre;
  return vec3f(level.x, dot(level, slope) / square(1.0 + height * (1.0 / HILL_REACH)), level.y);
}

/// A lattice of upright vortices. As much air sinks around each as rises in it.
fn thermalsAt(wind: Wind, position: vec3f) -> vec3f {
  let turns = (position.xz - wind.thermal) * wind.thermalsPerMetre;
  let offset = (turns - floor(turns + 0.5)) / (wind.thermalsPerMetre * THERMAL_RADIUS);
  let spread = 0.5 * dot(offset, offset);
  return wind.updraught * exp(-spread) * vec3f(-offset.y, 1.0 - spread, offset.x);
}
