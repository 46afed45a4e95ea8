// Copies blocks of the tracks into the wrapping maps that the blanket is cut and shaded by.
import package::lib::place::TEXEL_METRES;
import package::lying::storeys::{patchIndex, pressedStoreys};
import package::lying::track_map::FAR_LEVEL;
import package::tracks::tiles::{texelInRow, TILE_SIDE};
import package::tracks::traces::{filteredRise, tileOf};

struct MapBlock {
  /// The block's first texel: counted from the world's origin, and its place in the wrapping map.
  firstTexel: vec2i,
  inMap: vec2i,
  /// 0 for the near map, 1 for the far one.
  map: i32,
}

var<storage> mapBlocks: array<MapBlock>;
var trackTarget: texture_storage_2d_array<rgba8snorm, write>;

@compute @workgroup_size(64)
fn bake(@builtin(global_invocation_id) id: vec3u) {
  let block = mapBlocks[id.y];
  let level = block.map * FAR_LEVEL;
  let texel = block.firstTexel + texelInRow(id.x);
  let alongX = filteredRise(texel + vec2i(1, 0), level) - filteredRise(texel - vec2i(1, 0), level);
  let alongZ = filteredRise(texel + vec2i(0, 1), level) - filteredRise(texel - vec2i(0, 1), level);
  let slope = vec2f(alongX, alongZ) / (2.0 * TEXEL_METRES * f32(1 << u32(level)));
  let rise = filteredRise(texel, level);
  let finest = texel << vec2u(u32(level));
  let storey = pressedStoreys[patchIndex(tileOf(finest).slot, finest & vec2i(TILE_SIDE - 1))];
  // Both encodings fit a signed byte, and the root gives shallow tracks the most precision.
  let packedSlope = slope * inverseSqrt(1.0 + dot(slope, slope));
  let packed = vec4f(packedSlope, sign(rise) * sqrt(abs(rise)), storey);
  textureStore(trackTarget, block.inMap + texelInRow(id.x), block.map, packed);
}
