// What the ground does to the wind: slows it, lifts it, breaks it into wakes and warms it into thermals.
import package::lib::math::{bilinear, bilinearSlope, square};
import package::world::floor::{floorCellAt, floorCorners, FloorWindow};
import package::world::wakes::{unpackWakes, wakeSpeedOf};
import package::world::wind::Wind;

/// One word of wakes.wgsl for each sample of the floor.
var<storage> wakes: array<u32>;

/// The roughness length of snow, and the height at which wind is measured, in metres.
const ROUGHNESS = 0.002;
const MEASURED_AT = 10.0;
/// At this height in metres, the air rises a quarter as much as the ground below it does.
const HILL_REACH = 30.0;
/// In metres: where the swirl around a thermal's core is fastest. The core rises, and a wider ring sinks.
const THERMAL_RADIUS = 2.2;

/// The logarithmic wind profile: the fraction of the measured wind that blows at a height above the ground.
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
  let streams = wake[0];
  let wakeHeights = wake[1];
  // It is whole up to the wake's height, and gone at 1.5 times that.
  let inWake = saturate(3.0 - 2.0 * height / (bilinear(wakeHeights, cell.within) + 1e-3));
  let curl = bilinearSlope(streams, cell.within).yx * vec2f(1.0, -1.0) * window.samplesPerMetre;
  let horizontal = (wind.mean.xz + curl * (inWake * wakeSpeedOf(wind.mean.xz))) * logProfile(height);
  let slope = bilinearSlope(heights, cell.within) * window.samplesPerMetre;
  return vec3f(horizontal.x, dot(horizontal, slope) / square(1.0 + height * (1.0 / HILL_REACH)), horizontal.y);
}

/// A lattice of upright vortices. As much air sinks around each as rises in it.
fn thermalsAt(wind: Wind, position: vec3f) -> vec3f {
  let turns = (position.xz - wind.thermal) * wind.thermalsPerMetre;
  let offset = (turns - floor(turns + 0.5)) / (wind.thermalsPerMetre * THERMAL_RADIUS);
  let spread = 0.5 * dot(offset, offset);
  return wind.updraught * exp(-spread) * vec3f(-offset.y, 1.0 - spread, offset.x);
}
