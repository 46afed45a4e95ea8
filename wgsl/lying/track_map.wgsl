// Reads the tracks around the focus, as bake_tracks.wgsl maps them. src/three/shading/tracks.ts does so for pixels.
import package::lib::place::TEXEL_METRES;
import package::lib::tiling::tiling;

struct TrackWindows {
  /// For the near map and the far one. xy: the focus as a uv. z: one over its width. w: its reach in metres.
  windows: array<vec4f, 2>,
  focusHeight: f32,
}

var<uniform> trackWindows: TrackWindows;
/// xy: the slopes in x and z. z: the signed square root of the rise in metres. w: the storey that was pressed.
var trackMaps: texture_2d_array<f32>;

/// A texel of the far map is 2 to this power times as wide as one of the near map.
const FAR_LEVEL = 2;
/// In metres: a pressed storey is stored as its height modulo this, so that it fits a byte.
const STOREY_PERIOD = 16.0;
/// In metres: a track cuts the surfaces that are within this of that height.
const SAME_STOREY = 0.3;
/// Stored in place of a height where all storeys were pressed.
const EVERY_STOREY = -1.0;

fn isOnStorey(storey: f32, height: f32, tolerance: f32) -> bool {
  let turns = storey - height / STOREY_PERIOD;
  return storey < 0.5 * EVERY_STOREY || abs(turns - round(turns)) * STOREY_PERIOD < SAME_STOREY + tolerance;
}

/// Metres by which tracks raise the snow at a point of a surface. It is 0 if cells of `cellSize` are too coarse.
fn riseAt(fromFocus: vec3f, cellSize: f32) -> f32 {
  let range = max(abs(fromFocus.x), abs(fromFocus.z));
  let isFar = range > trackWindows.windows[0].w || cellSize > 3.0 * TEXEL_METRES * f32(FAR_LEVEL);
  let window = trackWindows.windows[i32(isFar)];
  let uv = window.xy + fromFocus.xz * window.z;
  let root = textureSampleLevel(trackMaps, tiling, uv, i32(isFar), 0.0).z;
  let storey = textureLoad(trackMaps, vec2i(fract(uv) * vec2f(textureDimensions(trackMaps))), i32(isFar), 0).w;
  let isShown = range < window.w && cellSize < 2.0 * TEXEL_METRES * f32(1 << u32(FAR_LEVEL));
  return select(0.0, root * abs(root), isShown && isOnStorey(storey, fromFocus.y + trackWindows.focusHeight, cellSize));
}
