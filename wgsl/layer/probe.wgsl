// Measures a host's snow at some points of one tile, for `readGround`.
import package::layer::prints::{cutAt, PRINT_TEXEL};
import package::layer::tops::{restingShareAt, slopeAlong, topAt};

struct Probing {
  corner: vec2f,
  depth: f32,
  refilled: f32,
}

var<uniform> probing: Probing;
/// Each is given x and z from the tile's corner, and gets the height in `tops` and the snow's depth.
var<storage, read_write> probes: array<vec2f>;

@compute @workgroup_size(64)
fn probe(@builtin(global_invocation_id) id: vec3u) {
  if id.x >= arrayLength(&probes) {
    return;
  }
  let point = probes[id.x];
  let texel = vec2i(point / PRINT_TEXEL);
  let slope = vec2f(slopeAlong(texel, vec2i(1, 0), PRINT_TEXEL), slopeAlong(texel, vec2i(0, 1), PRINT_TEXEL));
  let laid = probing.depth * restingShareAt(texel, slope, PRINT_TEXEL);
  let height = topAt(texel) + dot(slope, point - (vec2f(texel) + 0.5) * PRINT_TEXEL);
  probes[id.x] = vec2f(height, max(laid - cutAt(probing.corner + point, probing.refilled), 0.0));
}
