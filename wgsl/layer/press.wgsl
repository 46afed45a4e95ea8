// Presses one tile of the prints: by a stroke, or by the undersides of objects.
import package::layer::prints::PRINT_TEXEL;
import package::layer::tops::topAt;
import package::lib::math::distanceToSegment;

/// False for a stroke.
override BY_OBJECTS: bool = false;

struct Pressing {
  /// The first texel of its slot.
  slot: vec2i,
  /// 0 if the slot held another tile, and else 1.
  kept: f32,
  refilled: f32,
  /// Of the snow, or of a stroke, in metres.
  depth: f32,
  /// The top of the objects, as a height in `tops`; and the height there of a texel of 0 in `undersides`.
  highest: f32,
  ceiling: f32,
  /// In metres, from the tile's corner.
  radius: f32,
  start: vec2f,
  end: vec2f,
}

var<uniform> pressing: Pressing;
/// Seen from below, so its rows run the other way.
var undersides: texture_2d<f32>;
var printTarget: texture_storage_2d<r32float, read_write>;

/// An object that reaches more metres than this below a surface is under it, not sunk into it.
const DEEPEST_SINKING = 1.5;
/// The share of a stroke's width that is level.
const FLAT_BOTTOM = 0.62;

fn cutUnderObjects(texel: vec2i) -> f32 {
  let last = vec2i(textureDimensions(undersides)) - 1;
  let seen = textureLoad(undersides, clamp(vec2i(texel.x, last.y - texel.y), vec2i(), last), 0).r;
  let top = topAt(texel);
  let clearance = pressing.ceiling - seen - top;
  let touches = seen > 0.0 && clearance > -DEEPEST_SINKING && pressing.highest > top;
  return select(0.0, clamp(pressing.depth - clearance, 0.0, pressing.depth), touches);
}

fn cutOf(texel: vec2i) -> f32 {
  if !BY_OBJECTS {
    let fromLine = distanceToSegment((vec2f(texel) + 0.5) * PRINT_TEXEL, pressing.start, pressing.end);
    return pressing.depth * (1.0 - smoothstep(FLAT_BOTTOM, 1.0, fromLine / pressing.radius));
  }
  // Its walls crumble a little, by a binomial blur.
  var sum = 0.0;
  for (var tap = 0; tap < 9; tap++) {
    let offset = vec2i(tap % 3, tap / 3) - 1;
    sum += cutUnderObjects(texel + offset) * f32((2 - abs(offset.x)) * (2 - abs(offset.y)));
  }
  return sum / 16.0;
}

@compute @workgroup_size(64)
fn press(@builtin(global_invocation_id) id: vec3u) {
  let at = pressing.slot + vec2i(id.xy);
  let cut = cutOf(vec2i(id.xy));
  let before = textureLoad(printTarget, at).r * pressing.kept;
  textureStore(printTarget, at, vec4f(max(before, select(0.0, cut + pressing.refilled, cut > 0.0))));
}
