// Bakes the top of the terrain's shadow around the eye into a small map, which shades flakes and particles.
import package::ground::shadow::terrainShadowOver;
import package::lib::math::LARGEST_HALF;
import package::world::world::world;

var shadeTarget: texture_storage_2d<rgba16float, write>;

@compute @workgroup_size(64)
fn bakeShade(@builtin(global_invocation_id) id: vec3u) {
  let uv = (vec2f(id.xy) + 0.5) / vec2f(textureDimensions(shadeTarget));
  let point = world.shadeWindow.xy + uv / world.shadeWindow.z;
  let shadow = terrainShadowOver(vec3f(point.x, LARGEST_HALF, point.y));
  textureStore(shadeTarget, id.xy, clamp(shadow, vec2f(-LARGEST_HALF), vec2f(LARGEST_HALF)).xyxy);
}
