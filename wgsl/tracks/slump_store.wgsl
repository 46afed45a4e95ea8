// Puts the texels that slump.wgsl worked out back in their tiles.
import package::tracks::loose::{LooseTile, slumped};
import package::tracks::tiles::{texelIndex, texelInRow};

var<storage> looseTiles: array<LooseTile>;
var<storage, read_write> traceTexels: array<u32>;

@compute @workgroup_size(64)
fn store(@builtin(global_invocation_id) id: vec3u) {
  let within = texelInRow(id.x);
  traceTexels[texelIndex(looseTiles[id.y].slot, within)] = slumped[texelIndex(id.y, within)];
}
