// Draws the list of near flakes as billboards.
import package::flakes::billboard::{Billboard, billboardColor, billboardCorner};
import package::flakes::bins::{Near, unpackNear};
import package::flakes::fall::fall;
import package::flakes::light::DRAWN_SIDE;

var<storage> near: Near;

@vertex
fn vertex(@builtin(instance_index) batch: u32, @builtin(vertex_index) index: u32) -> Billboard {
  let rank = batch * near.draws[DRAWN_SIDE].perBatch + (index >> 2u);
  var flake = unpackNear(near.flakes[DRAWN_SIDE * arrayLength(&near.flakes) / 2u + rank]);
  flake.opacity *= f32(rank < near.draws[DRAWN_SIDE].quads);
  return billboardCorner(flake, index, fall.clock);
}

@fragment
fn fragment(in: Billboard) -> @location(0) vec4f {
  return billboardColor(in);
}
