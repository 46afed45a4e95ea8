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

var<uniform> lamps: array<Lamp, LAMPS>;

fn lamplightOn(point: vec3f, normal: vec3f) -> vec3f {
  var sum = 0.0;
  for (var i = 0; i < LAMPS; i++) {
    let toLamp = lamps[i].position - point;
    let direction = normalize(toLamp + 1e-6);
    let beam = saturate(1.0 - dot(lamps[i].facing, lamps[i].facing + 1.5 * direction));
    sum += lamps[i].strength * beam * saturate(0.8 * dot(normal, direction) + 0.2) / (dot(toLamp, toLamp) + 0.006);
  }
  return LAMP_COLOR * sum;
}
