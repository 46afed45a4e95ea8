// Snow comes from a cone around its mean path, so the higher a cover is, the more widely its shelter is spread.
// Cover is sorted into three bands by its height, and each band is blurred by its own radius.

/// The blur radius of each band, in metres.
const BAND_RADII = vec3f(0.5, 1.1, 1.9);

/// How cover that is `height` metres overhead is split among the three bands. The weights sum to 1.
fn bandsOf(height: f32) -> vec3f {
  // Eddies carry snow in under even the lowest cover.
  const LEAST_RADIUS = 0.4;
  const CONE_SLOPE = 0.28;
  let radius = LEAST_RADIUS + CONE_SLOPE * height;
  let beyond = saturate((radius - BAND_RADII.xy) / (BAND_RADII.yz - BAND_RADII.xy));
  return vec3f(1.0 - beyond.x, beyond.x - beyond.y, beyond.y);
}
