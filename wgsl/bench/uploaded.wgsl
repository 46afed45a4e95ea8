// Draws flakes whose places the CPU has uploaded, as the same discs as the package's own paths.
import package::flakes::projection::{
  coverage, Disc, discOf, NEAREST_DEPTH, projected, reachOf, ViewedFlake, withinFillLimit,
};
import package::lib::screen::quadCorner;
import package::lib::view::{clipFromPixel, view};

struct Corner {
  @builtin(position) pixel: vec4f,
  /// Pixels from the centre, and the disc's radius and opacity.
  @location(0) disc: vec4f,
}

/// xyz: the position from the volume's centre. w: the diameter.
var<storage> places: array<vec4f>;
var<uniform> center: vec4f;

@vertex
fn vertex(@builtin(vertex_index) index: u32) -> Corner {
  let place = places[index >> 2u];
  let projection = projected(view, ViewedFlake(center.xyz + place.xyz, 0.5 * place.w, vec3f(), 1.0, vec3f(), 0u, 0u));
  let disc = withinFillLimit(view, discOf(projection.radius, 0.0, 1.0));
  let isVisible = projection.depth >= NEAREST_DEPTH && disc.opacity > 0.0;
  let offset = quadCorner(index) * select(0.0, reachOf(disc), isVisible);
  return Corner(clipFromPixel(projection.center + offset), vec4f(offset, disc.radius, disc.opacity));
}

@fragment
fn fragment(corner: Corner) -> @location(0) vec4f {
  return vec4f(coverage(Disc(corner.disc.z, 1.0, corner.disc.w), length(corner.disc.xy)));
}
