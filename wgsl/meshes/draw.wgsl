// Draws meshes outdoors: surfaces that may be painted, polished or glowing, with snow on whatever faces up.
import package::ground::shadow::{heightAboveTerrain, sunPastTerrain};
import package::ground::snow::{daylightOn, snowMaterial, Surface};
import package::lib::math::ramp;
import package::lib::opaque::{Opaque, opaque, PLAIN};
import package::lib::tiling::tiling;
import package::lib::view::{depthOf, view};
import package::lying::exposure::openAtPoint;
import package::meshes::mesh::{instances, vertices};
import package::meshes::outdoors::{frayNoiseAt, frayOf, MOTTLING, normalMap, SNOW_EDGE, snowThinningOut};
import package::meshes::texture::{textureColor, TEXTURED};
import package::sky::dome::skyColor;
import package::world::daylight::{airColor, daylight, hazed};
import package::world::lights::lightsOn;
import package::world::shadow::{SOFT, sunPastMeshes};

struct Paint {
  color: vec3f,
  shininess: f32,
  specular: vec3f,
  /// From 0 to 1.
  lampsLit: f32,
  /// Toward where the faces look that the wind has plastered with snow. Its length, up to 1, is how thickly.
  plaster: vec3f,
}

struct MeshPoint {
  @builtin(position) pixel: vec4f,
  @location(0) positionAndSun: vec4f,
  @location(1) normalAndOpenness: vec4f,
  @location(2) colorAndGloss: vec4f,
  /// Where to read the noise that frays the snow's edge; then the snow and the glow.
  @location(3) details: vec4f,
  /// Where to read a model's texture, and its metres above the ground's snow.
  @location(4) uvAndHeight: vec3f,
  /// Where to read the noise of plastered snow.
  @location(5) onWall: vec2f,
}

/// It stands still, and has a map of exposure.
override IS_SCENERY: bool = false;

var<uniform> paint: Paint;

const SPREAD = select(SOFT, 0.0, PLAIN);
/// The upward parts of a model's normals between which it starts to hold snow. A vertex's `snow` is 1 on foliage, where
/// one card stands for many leaves, and its normal counts as this much higher.
const LEDGES = vec2f(0.35, 0.75);
const FOLIAGE_LIFT = 0.6;
/// The most `snow` on foliage, which leaves some leaves bare.
const ON_LEAVES = 0.56;
/// A coat is whole where one over this share of the snowfall gets to it.
const COAT_GAIN = 3.0;
/// Tiles of noise in a metre of plastered wall; the weight of each of its two octaves, and the second's frequency.
const PLASTER_TILES = 0.11;
const PLASTER_OCTAVE = 0.6;
const PLASTER_DETAIL = 5.3;
/// How far through that noise a full plaster gets, and its soft edge.
const PLASTER_REACH = 0.57;
const PLASTER_EDGE = vec2f(-0.13, 0.13);
/// In metres.
const WALL_CLEARANCE = 0.4;
/// Scenery sees this share of the sky where it meets the ground, and all of it from so many metres up.
const SKY_AT_FOOT = 0.55;
const FOOT_HEIGHT = 0.9;
/// On a polished surface snow thins out over this much, as a dusting.
const DUSTED_EDGE = 0.2;
const PAINT_REFLECTANCE = 0.045;
/// How light the half-shaded snow is that it mirrors, and the upward parts of rays between which that turns to sky.
const MIRRORED_SNOW = 0.5;
const MIRRORED_HORIZON = vec2f(-0.05, 0.0);
/// The mean height of the mirrored land, as the upward part of a ray; how it varies; and its edge.
const SKYLINE = vec3f(0.09, 0.3, 0.05);
const SKYLINE_DARKNESS = 0.75;
/// It mirrors lamplight from so many metres off, at this share.
const MIRRORED_LAMPS = vec2f(7.0, 0.16);
const HIGHLIGHT = 0.008;

fn heightAboveSnow(position: vec3f) -> f32 {
  if !IS_SCENERY {
    return FOOT_HEIGHT;
  }
  return heightAboveTerrain(position);
}

@vertex
fn vertex(@builtin(instance_index) instanceIndex: u32, @builtin(vertex_index) vertexIndex: u32) -> MeshPoint {
  let instance = instances[instanceIndex];
  let corner = vertices[vertexIndex];
  let position = instance.position + instance.worldFromMesh * corner.position;
  return MeshPoint(
    view.clipFromWorld * vec4f(position, 1.0),
    vec4f(position, sunPastTerrain(position)),
    vec4f(instance.worldFromMesh * corner.normal, corner.openness),
    vec4f(mix(corner.color, paint.color, corner.painted), corner.gloss),
    vec4f(frayOf(instance, corner), corner.snow, corner.glow * paint.lampsLit),
    vec3f(corner.uv, heightAboveSnow(position)),
    vec2f(dot(corner.position.xz, vec2f(1.0, 0.8)), corner.position.y) * PLASTER_TILES,
  );
}

/// The sky above, the snow below, and the dark, ragged line of land between them.
fn surroundingsAlong(ray: vec3f) -> vec3f {
  let snow = MIRRORED_SNOW * (daylight.ambient + daylight.sun * daylight.toSun.y);
  let aboveLand = ramp(MIRRORED_HORIZON, ray.y);
  if PLAIN {
    return mix(snow, airColor(ray), aboveLand);
  }
  let skyline = SKYLINE.x + SKYLINE.y * (textureSampleLevel(normalMap, tiling, 0.5 * ray.xz, 0.0).b - 0.5);
  let land = SKYLINE_DARKNESS * saturate((skyline - ray.y) / SKYLINE.z);
  return mix(snow, skyColor(ray, 1.0) * (1.0 - land), aboveLand);
}

/// What a polished surface mirrors: its surroundings, what lamps light of them, and the sun (Blinn 1977).
fn mirrored(surface: Surface, position: vec3f, gloss: f32) -> vec3f {
  if gloss <= 0.0 {
    return vec3f();
  }
  let ray = reflect(-surface.toEye, surface.normal);
  let lamps = MIRRORED_LAMPS.y * lightsOn(position + MIRRORED_LAMPS.x * ray, vec3f(), 0.0);
  let fresnel = mix(PAINT_REFLECTANCE, 1.0, pow(1.001 - saturate(dot(surface.normal, surface.toEye)), 5.0));
  let lobe = pow(saturate(dot(surface.normal, normalize(daylight.toSun + surface.toEye))), paint.shininess);
  let highlight = daylight.sun * surface.sun * lobe * (paint.shininess + 8.0) * HIGHLIGHT * min(gloss, 1.0);
  return paint.specular * ((surroundingsAlong(ray) + lamps) * min(gloss * fresnel, 1.0) * surface.sky + highlight);
}

/// The share of the snowfall that gets to scenery. A wall's is read before it, clear of its own eaves.
fn exposureOf(position: vec3f, normal: vec3f) -> f32 {
  let clear = position.xz + normal.xz * (WALL_CLEARANCE * (1.0 - ramp(LEDGES, normal.y)));
  return saturate(COAT_GAIN * openAtPoint(clear, position.y + view.eyeHeight, 0.0).x);
}

/// The share of a wall that plastered snow hides. It sticks in patches, which grow together.
fn plasterOn(uv: vec2f, plastered: f32) -> f32 {
  let noise = 0.5 + PLASTER_OCTAVE * (frayNoiseAt(uv) + frayNoiseAt(uv.yx * PLASTER_DETAIL));
  return ramp(PLASTER_EDGE, PLASTER_REACH * sqrt(plastered) - noise) * saturate(20.0 * plastered);
}

/// The share of a surface that snow hides. `normal` faces the eye.
fn coverOn(point: MeshPoint, normal: vec3f, front: bool, noise: f32) -> f32 {
  let edge = mix(SNOW_EDGE, DUSTED_EDGE, saturate(point.colorAndGloss.a));
  if !TEXTURED {
    return snowThinningOut(point.details.z * f32(front), noise, edge);
  }
  let resting = ramp(LEDGES, normal.y + FOLIAGE_LIFT * point.details.z) * mix(1.0, ON_LEAVES, point.details.z);
  if !IS_SCENERY {
    return snowThinningOut(resting, noise, edge);
  }
  let exposure = exposureOf(point.positionAndSun.xyz, normal);
  let plaster = plasterOn(point.onWall, saturate(dot(normal, paint.plaster)) * exposure);
  return max(snowThinningOut(resting * exposure, noise, edge), plaster);
}

@fragment
fn fragment(point: MeshPoint, @builtin(front_facing) front: bool) -> Opaque {
  let position = point.positionAndSun.xyz;
  let range = length(position);
  let normal = normalize(point.normalAndOpenness.xyz) * select(-1.0, 1.0, front);
  // Multisampling shades at pixel centres, which may lie outside a thin triangle and overshoot its values.
  let open = saturate(vec2f(point.positionAndSun.w, point.normalAndOpenness.w));
  let sky = open.y * mix(SKY_AT_FOOT, 1.0, smoothstep(0.0, FOOT_HEIGHT, point.uvAndHeight.z));
  let surface = Surface(normal, -position / range, open.x * sunPastMeshes(position, normal, SPREAD), sky);
  var noise = 0.0;
  if !PLAIN {
    noise = frayNoiseAt(point.details.xy);
  }
  let gloss = point.colorAndGloss.a;
  let mottling = 1.0 + MOTTLING * noise * saturate(1.0 - gloss) * f32(!TEXTURED);
  let albedo = point.colorAndGloss.rgb * textureColor(point.uvAndHeight.xy) * mottling;
  let lighting = daylightOn(surface) + lightsOn(position, normal, SPREAD);
  let bare = albedo * (lighting + max(point.details.w, 0.0)) + mirrored(surface, position, gloss);
  let cover = coverOn(point, normal, front, noise);
  let color = mix(bare, snowMaterial.color * lighting, cover);
  return opaque(hazed(color, -surface.toEye, range), depthOf(view, position));
}
