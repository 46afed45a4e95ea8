// The light that the cottage's windows and the lantern throw.

struct Lamp {
  /// In the globe's own axes.
  position: vec3f,
  strength: f32,
  /// The way that a window faces; nothing for a lamp that shines all round.
  facing: vec3f,
}

const LAMPS = 6;
const LAMP_COLOR = vec3f(1.0, 0.5, 0.15);
/// How narrowly a window throws its light, how far that wraps round things, and a lamp's own size in m².
const BEAMING = 1.5;
const LAMP_WRAP = 0.2;
const LAMP_AREA = 0.006;

var<uniform> lamps: array<Lamp, LAMPS>;

fn lamplightOn(point: vec3f, normal: vec3f) -> vec3f {
  var sum = 0.0;
  for (var i = 0; i < LAMPS; i++) {
    let toLamp = lamps[i].position - point;
    let direction = normalize(toLamp + 1e-6);
    let beam = saturate(1.0 - dot(lamps[i].facing, lamps[i].facing + BEAMING * direction));
    let facing = saturate(mix(dot(normal, direction), 1.0, LAMP_WRAP));
    sum += lamps[i].strength * beam * facing / (dot(toLamp, toLamp) + LAMP_AREA);
  }
  return LAMP_COLOR * sum;
}
