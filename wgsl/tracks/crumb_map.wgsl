// Paints the tiling map of churned snow: slopes in red and green, height in blue, and in alpha how much churning it
// takes to leave each piece. Its unnamed numbers only shape the pattern, and are chosen by eye.
import package::lib::hash::{hashCell, unitsFrom};
import package::lib::noise::tilingNoise;
import package::lib::screen::ScreenPoint;

/// Scatters hemispheres, one in each cell of a `cells` × `cells` grid, and finds the highest at a point.
/// x: its height there, in tiles. y: its random threshold of churning.
fn piecesAt(uv: vec2f, cells: i32) -> vec2f {
  let at = uv * f32(cells);
  var highest = vec2f(0.0, 1.0);
  for (var i = 0; i < 9; i++) {
    let cell = vec2i(floor(at)) + vec2i(i % 3, i / 3) - 1;
    let random = unitsFrom(hashCell(vec2u((cell + cells) % cells), u32(cells)));
    let radius = mix(0.22, 0.62, random.z * random.z);
    let offset = at - vec2f(cell) - random.xy;
    let height = sqrt(max(radius * radius - dot(offset, offset), 0.0)) / f32(cells);
    highest = select(highest, vec2f(height, random.w), height > highest.x);
  }
  return highest;
}

/// As `piecesAt`, for lumps and crumbs together. Crumbs fly farther, so they show at less churning.
fn rubbleAt(uv: vec2f) -> vec2f {
  let rough = vec2f(tilingNoise(uv, vec2u(16u), 3u, 0.55, 1u), tilingNoise(uv, vec2u(16u), 3u, 0.55, 5u));
  let lumps = piecesAt(uv + 0.02 * rough, 9);
  let crumbs = piecesAt(uv + 0.008 * rough, 26);
  return select(crumbs, vec2f(lumps.x + 0.3 * crumbs.x, mix(0.2, 1.0, lumps.y)), lumps.x > crumbs.x);
}

@fragment
fn fragment(point: ScreenPoint) -> @location(0) vec4f {
  let texel = dpdx(point.uv.x);
  let here = rubbleAt(point.uv);
  let beside = vec2f(rubbleAt(point.uv + vec2f(texel, 0.0)).x, rubbleAt(point.uv + vec2f(0.0, texel)).x);
  let slope = (beside - here.x) / texel;
  return vec4f(0.5 + 0.5 * slope * inverseSqrt(1.0 + dot(slope, slope)), 14.0 * here.x, here.y);
}
