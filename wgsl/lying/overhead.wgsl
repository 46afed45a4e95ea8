// Joins the heights of what stands still and of what moves into the one map that stops a host's flakes.
import package::lying::piece::heightMaps;

/// x: the base height of `stillTops`. y: that of the first layer of `heightMaps`, which shows what moves.
/// z: 1 if that layer has been drawn, else 0.
var<uniform> overheadBases: vec4f;
var stillTops: texture_2d<f32>;
var overheadTarget: texture_storage_2d<r32float, write>;

const FAR_BELOW = -1e9;

fn worldHeightOf(mapped: f32, base: f32) -> f32 {
  return select(base + abs(mapped), FAR_BELOW, mapped == 0.0);
}

@compute @workgroup_size(64)
fn merge(@builtin(global_invocation_id) id: vec3u) {
  let still = worldHeightOf(textureLoad(stillTops, id.xy, 0).r, overheadBases.x);
  let moving = worldHeightOf(textureLoad(heightMaps, id.xy, 0, 0).r * overheadBases.z, overheadBases.y);
  textureStore(overheadTarget, id.xy, vec4f(max(still, moving)));
}
