// A texel of the exposure map: the heights of a cell's two upper storeys, and the snowfall that reaches all three.

struct Column {
  /// In metres. A missing surface has the values of the one below it.
  top: f32,
  middle: f32,
  /// The shares of the snowfall that reach the top, the middle and the lowest surface.
  exposures: vec3f,
  /// The share of the sky that the lowest sees.
  sky: f32,
}

/// Two shares are packed into one float as 12-bit integers, which its 24 bits of precision hold exactly.
const SHARE_STEPS = 4096.0;

fn packColumn(column: Column) -> vec4f {
  let steps = round(vec4f(column.exposures, column.sky) * (SHARE_STEPS - 1.0));
  return vec4f(column.top, column.middle, steps.xz + SHARE_STEPS * steps.yw);
}

fn unpackColumn(texel: vec4f) -> Column {
  let high = floor(texel.zw / SHARE_STEPS);
  let low = texel.zw - SHARE_STEPS * high;
  let shares = vec4f(low.x, high.x, low.y, high.y) / (SHARE_STEPS - 1.0);
  return Column(texel.x, texel.y, shares.xyz, shares.w);
}
