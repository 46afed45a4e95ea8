// The boughs of near firs: cards of needles, and paws of snow. A paw's vertex has its height for `gloss`, and in `uv`
// the place of the card under it, with v counted down from −1.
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
/// The brightness of a needle over the texture's, and how much its own moves the edge of the snow on it.
const NEEDLE_GAIN = 1.7;
const NEEDLE_FRAY = 0.7;
/// A paw's grain is this many times finer than the noise that frays it, and this strong.
const GRAIN = vec2f(3.5, 0.5);
/// The share of a paw's load where it is seen edge-on, so that its outline crumbles, and face-on.
const OUTLINE = vec2f(0.55, 1.0);
/// At its rim a paw reaches so much farther over twigs than over the gaps between them.
const TWIG_HOLD = 0.55;

fn frondCorner(instanceIndex: u32, vertexIndex: u32) -> PlantPoint {
  var corner = vertices[vertexIndex];
  let instance = instances[instanceIndex];
  if corner.uv.y < 0.0 {
    let ray = normalize(instance.position + instance.worldFromMesh * corner.position);
    corner.position.y -= corner.gloss * (1.0 - snowMaterial.laden);
    corner.snow *= mix(OUTLINE.x, OUTLINE.y, abs(dot(ray, normalize(instance.worldFromMesh * corner.normal))));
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
  let grain = frayNoiseAt(point.frayAndUv.xy * GRAIN.x);
  let onNeedles = frayNoiseAt(point.frayAndUv.xy) + NEEDLE_FRAY * (0.55 - brightness);
  let snow = snowLying(point.snowAndLoad.w, select(onNeedles, grain + TWIG_HOLD * (spray.r - 0.5), isPaw));
  let bare = point.bareAndDepth.rgb * NEEDLE_GAIN * brightness * select(UNDERSIDE, 1.0, front);
  let white = point.snowAndLoad.rgb * (1.0 + GRAIN.y * grain) * select(UNDERSIDE, 1.0, front);
  let color = mix(bare, white, select(snow * f32(front), 1.0, isPaw));
  let cover = select(saturate(FULLNESS * spray.r) * f32(isWithinSpray(uv)), snow, isPaw);
  return FrondPixel(opaque(max(color + point.haze, vec3f()), point.bareAndDepth.w), cover);
}
