// The boughs of near firs: cards of needles, and a paw on each, which is the clump of snow that drapes it.
// A paw's vertex reuses two fields. `gloss` is its height above the card. `uv` is that of the card under it, with v
// stored as −1 − v, so a negative v marks a paw.
import package::ground::snow::snowMaterial;
import package::lib::opaque::{opaque, Opaque};
import package::lib::tiling::tiling;
import package::meshes::mesh::{instances, vertices};
import package::meshes::outdoors::{frayNoiseAt, snowLying};
import package::meshes::plant::{PlantPoint, plantPoint, UNDERSIDE};

struct FrondPixel {
  surface: Opaque,
  /// The share of the pixel that the frond covers.
  cover: f32,
}

var needles: texture_2d<f32>;

/// Makes up for the gaps that filtering spreads into the needles.
const FULLNESS = 1.2;
/// Multiplies the brightness in the texture of needles.
const NEEDLE_GAIN = 1.7;
/// Weight of a needle's brightness in the noise that frays the snow on it: dark needles hold more.
const NEEDLE_FRAY = 0.7;
/// Frequency of a paw's grain, relative to the noise that frays snow.
const PAW_GRAIN_FREQUENCY = 3.5;
/// How far that grain changes the snow's brightness.
const PAW_GRAIN_CONTRAST = 0.5;
/// The share of its `snow` that a paw keeps where it is seen edge-on, so that its outline crumbles.
const PAW_EDGE_ON = 0.55;
/// Weight of the needles' cover in the noise at a paw's rim, which so reaches farther over twigs than over gaps.
const TWIG_HOLD = 0.55;

fn frondCorner(instanceIndex: u32, vertexIndex: u32) -> PlantPoint {
  var corner = vertices[vertexIndex];
  let instance = instances[instanceIndex];
  let isPaw = corner.uv.y < 0.0;
  if isPaw {
    let ray = normalize(instance.position + instance.worldFromMesh * corner.position);
    corner.position.y -= corner.gloss * (1.0 - snowMaterial.laden);
    corner.snow *= mix(PAW_EDGE_ON, 1.0, abs(dot(ray, normalize(instance.worldFromMesh * corner.normal))));
  }
  return plantPoint(instance, corner);
}

/// The spray narrows to its tip. Seen edge-on, filtering would fill a card's far corners, and draw them as whiskers.
fn isWithinSpray(uv: vec2f) -> bool {
  return uv.y + 0.7 * abs(uv.x - 0.5) < 1.02;
}

/// `blur` is in mip levels.
fn frondPixel(point: PlantPoint, front: bool, blur: f32) -> FrondPixel {
  let isPaw = point.frayAndUv.w < -0.5;
  let uv = select(point.frayAndUv.zw, vec2f(point.frayAndUv.z, -1.0 - point.frayAndUv.w), isPaw);
  let spray = textureSampleBias(needles, tiling, uv, blur).rg;
  let brightness = spray.g / max(spray.r, 0.01);
  let grain = frayNoiseAt(point.frayAndUv.xy * PAW_GRAIN_FREQUENCY);
  let needleNoise = frayNoiseAt(point.frayAndUv.xy) + NEEDLE_FRAY * (0.55 - brightness);
  let pawNoise = grain + TWIG_HOLD * (spray.r - 0.5);
  let snow = snowLying(point.snowAndLoad.w, select(needleNoise, pawNoise, isPaw));
  let sideShade = select(UNDERSIDE, 1.0, front);
  let bare = point.bareAndDepth.rgb * NEEDLE_GAIN * brightness * sideShade;
  let white = point.snowAndLoad.rgb * (1.0 + PAW_GRAIN_CONTRAST * grain) * sideShade;
  // A card is white where snow lies on its upper side. A paw is all white, and ends where the snow does.
  let color = mix(bare, white, select(snow * f32(front), 1.0, isPaw));
  let cardCover = saturate(FULLNESS * spray.r) * f32(isWithinSpray(uv));
  let cover = select(cardCover, snow, isPaw);
  return FrondPixel(opaque(max(color + point.haze, vec3f()), point.bareAndDepth.w), cover);
}
