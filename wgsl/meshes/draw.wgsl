// Draws instances of meshes: firs, rocks and the car, with snow on whatever faces up.
import package::ground::clipmap::clipmap;
import package::ground::place::UNITS_PER_METRE;
import package::ground::shadow::sunPastTerrain;
import package::ground::snow::{ambientOn, finish, snowColor, sunlightOn, Surface};
import package::lamp::lamp::lampLightOn;
import package::lib::math::square;
import package::lib::view::{depthOf, view};
import package::meshes::forest::sunPastForest;
import package::meshes::mesh::{instances, vertices};
import package::meshes::texture::{textureColor, TEXTURED};
import package::post::opaque::{Opaque, opaque};
import package::sky::light::{airColor, hazed, light};

/// True for things that move under trees. A tree would find itself in its own way.
override UNDER_TREES: bool = false;

struct Paint {
  color: vec3f,
  shininess: f32,
  specular: vec3f,
  /// From 0 to 1.
  lampsLit: f32,
}

struct MeshPoint {
  @builtin(position) pixel: vec4f,
  @location(0) positionAndSun: vec4f,
  @location(1) normalAndOpenness: vec4f,
  @location(2) colorAndGloss: vec4f,
  /// Where to read the noise that frays the snow's edge, or a model's texture; then the snow and the glow.
  @location(3) details: vec4f,
}

var<uniform> paint: Paint;
var normalMap: texture_2d<f32>;
var tiling: sampler;

/// Tiles of noise a metre.
const FRAY_SCALE = 0.22;

@vertex
fn vertex(@builtin(instance_index) instanceIndex: u32, @builtin(vertex_index) vertexIndex: u32) -> MeshPoint {
  let instance = instances[instanceIndex];
  let corner = vertices[vertexIndex];
  let offset = instance.worldFromMesh * corner.position;
  let position = instance.position + offset;
  var sun = sunPastTerrain(position);
  if UNDER_TREES {
    let place = clipmap.eye + vec2i(position.xz * UNITS_PER_METRE);
    sun *= sunPastForest(place, position.y + view.eyeHeight, light.toSun, 0.3);
  }
  // Deep in a crown, only the side toward the sun is lit.
  let sunSide = saturate(0.5 + 0.9 * dot(normalize(offset.xz + 1e-4), light.toSun.xz) + light.toSun.y);
  sun *= select(sunSide * corner.openness * corner.openness, 1.0, UNDER_TREES);
  let fray = (corner.position.xz + corner.position.y * vec2f(0.53, 0.71)) * length(instance.worldFromMesh[0]) * FRAY_SCALE;
  return MeshPoint(
    view.clipFromWorld * vec4f(position, 1.0),
    vec4f(position, sun),
    vec4f(instance.worldFromMesh * corner.normal, corner.openness),
    vec4f(mix(corner.color, paint.color, corner.painted), corner.gloss),
    vec4f(select(fray, corner.uv, TEXTURED), corner.snow, corner.glow * paint.lampsLit),
  );
}

/// What a polished surface mirrors: the sky above, the snow below, and the sun.
fn mirrored(surface: Surface) -> vec3f {
  let ray = reflect(-surface.toEye, surface.normal);
  let snow = 0.8 * (light.ambient + light.sun * light.toSun.y);
  let fresnel = 0.06 + 0.94 * square(square(1.0 - saturate(dot(surface.normal, surface.toEye))));
  let highlight = pow(saturate(dot(surface.normal, normalize(light.toSun + surface.toEye))), paint.shininess);
  let surroundings = mix(snow, airColor(ray), smoothstep(-0.08, 0.04, ray.y)) * fresnel * surface.sky;
  return paint.specular * (surroundings + light.sun * surface.sun * highlight * (paint.shininess + 8.0) * 0.008);
}

@fragment
fn fragment(point: MeshPoint, @builtin(front_facing) front: bool) -> Opaque {
  let position = point.positionAndSun.xyz;
  let range = length(position);
  let normal = normalize(point.normalAndOpenness.xyz) * select(-1.0, 1.0, front);
  // Multisampling shades at pixel centres, which may lie outside a thin triangle and overshoot its values.
  let surface = Surface(normal, -position / range, saturate(point.positionAndSun.w), saturate(point.normalAndOpenness.w));
  let noise = textureSample(normalMap, tiling, point.details.xy).b - 0.5;
  let snow = smoothstep(0.44, 0.56, point.details.z + 1.1 * noise - 1.3 * (1.0 - finish.laden)) * f32(front && point.details.z > 0.0);

  let mottling = select(1.0 + 1.6 * noise * (1.0 - point.colorAndGloss.a), 1.0, TEXTURED);
  let paintwork = point.colorAndGloss.rgb * textureColor(point.details.xy) * mottling;
  let lamp = lampLightOn(position, normal);
  let diffuse = ambientOn(surface) + light.sun * sunlightOn(surface) + lamp;
  let bare = paintwork * (diffuse + max(point.details.w, 0.0)) + point.colorAndGloss.a * mirrored(surface);
  let color = mix(bare, snowColor(surface, 0.0, vec4f(1.0, 1.0, 1.0, 0.0)) + finish.color * lamp, snow);
  return opaque(hazed(color, -surface.toEye, range), depthOf(view, position));
}
