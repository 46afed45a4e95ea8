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
  /// From 0 to 1: scales each vertex's `glow`.
  lampsLit: f32,
  /// The normal of the walls that the wind has plastered most with snow. Its length, up to 1, is how thickly.
  plaster: vec3f,
}

struct MeshPoint {
  @builtin(position) pixel: vec4f,
  @location(0) positionAndSun: vec4f,
  @location(1) normalAndOpenness: vec4f,
  @location(2) colorAndGloss: vec4f,
  /// xy is where to read the noise that frays the snow's edge; z is the vertex's `snow`; w is its glow.
  @location(3) fraySnowAndGlow: vec4f,
  /// Where to read a model's texture, and its metres above the ground's snow.
  @location(4) uvAndHeight: vec3f,
  /// Where to read the noise of plastered snow.
  @location(5) onWall: vec2f,
}

/// True for the user's scenery, which stands still and has a map of exposure.
override IS_SCENERY: bool = false;

var<uniform> paint: Paint;

/// Radius of the shadow maps' filter, in texels.
const SHADOW_SPREAD = select(SOFT, 0.0, PLAIN);
/// The range of normal.y over which a model's surface goes from holding no snow to holding all.
const HOLDING_NORMALS = vec2f(0.35, 0.75);
/// Added to normal.y on foliage, where one card stands for many leaves that face every way.
const FOLIAGE_LIFT = 0.6;
/// The most `snow` on foliage, so that some leaves stay bare.
const ON_LEAVES = 0.56;
/// Multiplies the exposure, so that the coat is whole where only a part of the snowfall arrives.
const COAT_GAIN = 3.0;
/// Tiles of noise in a metre of wall, for the patches of snow that the wind plasters on it.
const PLASTER_TILES = 0.11;
/// Weight of each of that noise's two octaves.
const PLASTER_OCTAVE = 0.6;
/// Frequency of the second octave, relative to the first.
const PLASTER_DETAIL = 5.3;
/// A fully plastered wall is white where the noise is below this.
const PLASTER_REACH = 0.57;
/// The range of noise around that threshold over which a patch fades in.
const PLASTER_EDGE = vec2f(-0.13, 0.13);
/// A wall's exposure is read this many metres in front of it, clear of its own eaves.
const WALL_CLEARANCE = 0.4;
/// Share of the sky that scenery sees where it meets the ground.
const SKY_AT_FOOT = 0.55;
/// Metres above the ground from which it sees all of the sky.
const FOOT_HEIGHT = 0.9;
/// Replaces `SNOW_EDGE` on a polished surface, where snow thins out to a dusting.
const DUSTED_EDGE = 0.2;
/// Fresnel reflectance of paint and glass, head-on.
const PAINT_REFLECTANCE = 0.045;
/// Brightness of the snow reflected in paint and glass, relative to fully lit level snow.
const REFLECTED_SNOW = 0.5;
/// The range of a reflected ray's y over which that snow gives way to land and sky.
const REFLECTED_HORIZON = vec2f(-0.05, 0.0);
/// Mean height of the dark band of land in reflections, as a ray's y.
const SKYLINE_HEIGHT = 0.09;
/// Weight of the noise in that height.
const SKYLINE_RAGGEDNESS = 0.3;
/// The span of a ray's y over which the land fades into the sky.
const SKYLINE_EDGE = 0.05;
/// Share of the sky's brightness that the land takes away.
const SKYLINE_DARKNESS = 0.75;
/// Reflections show the lamplight that falls this many metres along the reflected ray.
const REFLECTED_LAMP_DISTANCE = 7.0;
/// Share of that lamplight that they show.
const REFLECTED_LAMP_SHARE = 0.16;
/// Strength of the sun's highlight. It is multiplied by shininess + 8, which keeps a Blinn lobe's energy constant.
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
  let snow = REFLECTED_SNOW * (daylight.ambient + daylight.sun * daylight.toSun.y);
  let aboveLand = ramp(REFLECTED_HORIZON, ray.y);
  if PLAIN {
    return mix(snow, airColor(ray), aboveLand);
  }
  let noise = textureSampleLevel(normalMap, tiling, 0.5 * ray.xz, 0.0).b - 0.5;
  let skyline = SKYLINE_HEIGHT + SKYLINE_RAGGEDNESS * noise;
  let land = SKYLINE_DARKNESS * saturate((skyline - ray.y) / SKYLINE_EDGE);
  return mix(snow, skyColor(ray, 1.0) * (1.0 - land), aboveLand);
}

/// Specular reflection on a polished surface: its surroundings, the lamplight on them, and the sun (Blinn 1977).
fn reflectionOn(surface: Surface, position: vec3f, gloss: f32) -> vec3f {
  if gloss <= 0.0 {
    return vec3f();
  }
  let ray = reflect(-surface.toEye, surface.normal);
  let lamps = REFLECTED_LAMP_SHARE * lightsOn(position + REFLECTED_LAMP_DISTANCE * ray, vec3f(), 0.0);
  let fresnel = mix(PAINT_REFLECTANCE, 1.0, pow(1.001 - saturate(dot(surface.normal, surface.toEye)), 5.0));
  let lobe = pow(saturate(dot(surface.normal, normalize(daylight.toSun + surface.toEye))), paint.shininess);
  let highlight = daylight.sun * surface.sun * lobe * (paint.shininess + 8.0) * HIGHLIGHT * min(gloss, 1.0);
  return paint.specular * ((surroundingsAlong(ray) + lamps) * min(gloss * fresnel, 1.0) * surface.sky + highlight);
}

/// The share of the snowfall that gets to scenery.
fn exposureOf(position: vec3f, normal: vec3f) -> f32 {
  let clear = position.xz + normal.xz * (WALL_CLEARANCE * (1.0 - ramp(HOLDING_NORMALS, normal.y)));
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
  let snow = point.fraySnowAndGlow.z;
  if !TEXTURED {
    return snowThinningOut(snow * f32(front), noise, edge);
  }
  // On a user's model, `snow` is 1 on foliage and 0 elsewhere.
  let resting = ramp(HOLDING_NORMALS, normal.y + FOLIAGE_LIFT * snow) * mix(1.0, ON_LEAVES, snow);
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
  let surface = Surface(normal, -position / range, open.x * sunPastMeshes(position, normal, SHADOW_SPREAD), sky);
  var noise = 0.0;
  if !PLAIN {
    noise = frayNoiseAt(point.fraySnowAndGlow.xy);
  }
  let gloss = point.colorAndGloss.a;
  let mottling = 1.0 + MOTTLING * noise * saturate(1.0 - gloss) * f32(!TEXTURED);
  let albedo = point.colorAndGloss.rgb * textureColor(point.uvAndHeight.xy) * mottling;
  let lighting = daylightOn(surface) + lightsOn(position, normal, SHADOW_SPREAD);
  let glow = max(point.fraySnowAndGlow.w, 0.0);
  let bare = albedo * (lighting + glow) + reflectionOn(surface, position, gloss);
  let cover = coverOn(point, normal, front, noise);
  let color = mix(bare, snowMaterial.color * lighting, cover);
  return opaque(hazed(color, -surface.toEye, range), depthOf(view, position));
}
