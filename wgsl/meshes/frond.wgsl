// The boughs of near firs: cards of needles, and pillows of snow. A pillow's `uv` is its height and −1.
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
/// A pillow's grain is this many times finer than the noise that frays it, and this strong.
const GRAIN = vec2f(3.5, 0.5);
/// A pillow's load where it is seen edge-on, so that its outline crumbles, and face-on.
const OUTLINE = vec2f(0.27, 1.0);

fn frondCorner(instanceIndex: u32, vertexIndex: u32) -> PlantPoint {
  var corner = vertices[vertexIndex];
  let instance = instances[instanceIndex];
  if corner.uv.y < 0.0 {
    let ray = normalize(instance.position + instance.worldFromMesh * corner.position);
    corner.position.y -= corner.uv.x * (1.0 - snowMaterial.laden);
    corner.snow *= mix(OUTLINE.x, OUTLINE.y, -dot(ray, normalize(instance.worldFromMesh * corner.normal)));
  }
  return plantPoint(instance, corner);
}

fn frondPixel(point: PlantPoint, front: bool) -> FrondPixel {
  let spray = textureSample(needles, tiling, point.frayAndUv.zw).rg;
  let brightness = spray.g / max(spray.r, 0.01);
  let grain = frayNoiseAt(point.frayAndUv.xy * GRAIN.x);
  let isPillow = point.frayAndUv.w < -0.5;
  let fray = select(frayNoiseAt(point.frayAndUv.xy) + NEEDLE_FRAY * (0.55 - brightness), grain, isPillow);
  let snow = snowLying(point.snowAndLoad.w, fray);
  let bare = point.bareAndDepth.rgb * NEEDLE_GAIN * brightness * select(UNDERSIDE, 1.0, front);
  let color = mix(bare, point.snowAndLoad.rgb * (1.0 + GRAIN.y * grain), select(snow * f32(front), 1.0, isPillow));
  let cover = select(saturate(FULLNESS * spray.r), snow, isPillow);
  return FrondPixel(opaque(max(color + point.haze, vec3f()), point.bareAndDepth.w), cover);
}
