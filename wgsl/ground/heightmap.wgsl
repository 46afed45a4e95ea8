// Reads the user's heightmap. Beyond its edges it is mirrored, so the land runs on to the horizon.
// src/systems/ground/mapped.ts is its twin on the CPU.

var heightmap: texture_2d<f32>;

/// Indices of the four pixels around a coordinate, along an axis of `side` pixels, mirrored at its ends.
fn mirroredPixels(at: f32, side: f32) -> vec4i {
  let centers = floor(at) + vec4f(-0.5, 0.5, 1.5, 2.5);
  let within = centers - 2.0 * side * floor(centers / (2.0 * side));
  return vec4i(clamp(side - abs(within - side), vec4f(), vec4f(side - 1.0)));
}

/// A cubic between the middle two values, whose slopes are harmonic means (Fritsch & Butland 1984): smooth, and
/// never beyond them.
fn monotoneCubic(values: vec4f, t: f32) -> f32 {
  let rise = values.z - values.y;
  let beside = values.yw - values.xz;
  let slopes = select(vec2f(), 2.0 * beside * rise / (beside + rise), beside * rise > vec2f());
  let cubic = slopes.x + slopes.y - 2.0 * rise;
  return values.y + t * (slopes.x + t * (3.0 * rise - 2.0 * slopes.x - slopes.y + t * cubic));
}

fn alongRow(columns: vec4i, row: i32, t: f32) -> f32 {
  let values = vec4f(
    textureLoad(heightmap, vec2i(columns.x, row), 0).r,
    textureLoad(heightmap, vec2i(columns.y, row), 0).r,
    textureLoad(heightmap, vec2i(columns.z, row), 0).r,
    textureLoad(heightmap, vec2i(columns.w, row), 0).r,
  );
  return monotoneCubic(values, t);
}

/// `uv` runs from 0 to 1 across the map.
fn heightmapAt(uv: vec2f) -> f32 {
  let size = vec2f(textureDimensions(heightmap));
  let at = uv * size - 0.5;
  let columns = mirroredPixels(at.x, size.x);
  let rows = mirroredPixels(at.y, size.y);
  let values = vec4f(
    alongRow(columns, rows.x, fract(at.x)),
    alongRow(columns, rows.y, fract(at.x)),
    alongRow(columns, rows.z, fract(at.x)),
    alongRow(columns, rows.w, fract(at.x)),
  );
  return monotoneCubic(values, fract(at.y));
}
