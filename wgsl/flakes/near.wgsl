// Draws the list of near flakes as billboards.
import package::flakes::billboard::{Billboard, billboardColor, billboardCorner};
import package::flakes::fall::fall;
import package::flakes::bins::{NearFlake, unpackNear};

var<storage> nearFlakes: array<NearFlake>;

@vertex
fn vertex(@builtin(vertex_index) index: u32) -> Billboard {
  return billboardCorner(unpackNear(nearFlakes[index >> 2u]), index, fall.clock);
}

@fragment
fn fragment(in: Billboard) -> @location(0) vec4f {
  return billboardColor(in);
}
