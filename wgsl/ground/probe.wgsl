// Measures the ground at a list of places, for `readGround`.
import package::ground::depth::snowDepthAt;
import package::ground::relief::bareHeight;
import package::tracks::traces::traceOffset;
import package::lib::math::bilinear;
import package::lib::place::TEXEL_BITS;

struct Probe {
  place: vec2i,
  terrain: f32,
  snow: f32,
}

var<storage, read_write> probes: array<Probe>;

@compute @workgroup_size(64)
fn probe(@builtin(global_invocation_id) id: vec3u) {
  if id.x >= arrayLength(&probes) {
    return;
  }
  let place = probes[id.x].place;
  let texel = place >> vec2u(TEXEL_BITS);
  let depth = snowDepthAt(place);
  var offsets: vec4f;
  for (var corner = 0; corner < 4; corner++) {
    offsets[corner] = traceOffset(texel + vec2i(corner & 1, corner >> 1u), depth);
  }
  let within = vec2f(place - (texel << vec2u(TEXEL_BITS))) / f32(1u << TEXEL_BITS);
  probes[id.x] = Probe(place, bareHeight(place, 0.0), max(depth + bilinear(offsets, within), 0.0));
}
