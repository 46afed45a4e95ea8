// Draws rocks, and firs as solids.
import package::lib::opaque::{Opaque, opaque, PLAIN};
import package::meshes::mesh::{instances, vertices};
import package::meshes::outdoors::{frayNoiseAt, MOTTLING, snowLying};
import package::meshes::plant::{PlantPoint, plantPoint, UNDERSIDE};

@vertex
fn vertex(@builtin(instance_index) instanceIndex: u32, @builtin(vertex_index) vertexIndex: u32) -> PlantPoint {
  return plantPoint(instances[instanceIndex], vertices[vertexIndex]);
}

@fragment
fn fragment(point: PlantPoint, @builtin(front_facing) front: bool) -> Opaque {
  var noise = 0.0;
  if !PLAIN {
    noise = frayNoiseAt(point.frayAndUv.xy);
  }
  let bare = point.bareAndDepth.rgb * (1.0 + MOTTLING * noise) * select(UNDERSIDE, 1.0, front);
  let color = mix(bare, point.snowAndLoad.rgb, snowLying(point.snowAndLoad.w, noise) * f32(front));
  // Multisampling shades at pixel centres, which may lie outside a thin triangle and overshoot its values.
  return opaque(max(color + point.haze, vec3f()), point.bareAndDepth.w);
}
