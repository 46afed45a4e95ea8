// Reads the share of the snowfall that reaches a point. src/three/shading/exposure.ts does the same for three.js.
import package::lib::math::ramp;
import package::lying::column::unpackColumn;

const MOST_CASCADES = 3;
const CASCADE_SIDE = 256;

struct Cascades {
  /// From the finest: the focus's x and z in its cells, wrapped; its cells in a metre; and its reach in metres.
  windows: array<vec4f, MOST_CASCADES>,
  /// The height of the focus, and 1 if distance from that height counts too.
  focusHeight: f32,
  fadesWithHeight: f32,
}

var<uniform> cascades: Cascades;
/// One square for each cascade, one below the other.
var exposureMap: texture_2d<f32>;

/// The shares of its reach at which a cascade has wholly given way to the next, and starts to.
const HANDOVER = vec2f(1.0, 0.75);
/// In cells under a surface: where a point is wholly beneath it, and where it counts as on it.
const ON_SURFACE = vec2f(-1.95, -1.4);
/// In metres over the topmost surface: where a point starts to be in the open, and wholly is.
const IN_THE_OPEN = vec2f(0.25, 0.6);

/// The shares of the snowfall and of the sky, at a height in one cell.
fn openInCell(texel: vec2i, height: f32, cellsPerMetre: f32) -> vec2f {
  let column = unpackColumn(textureLoad(exposureMap, texel, 0));
  let onMiddle = ramp(ON_SURFACE, (height - column.middle) * cellsPerMetre);
  let onTop = ramp(ON_SURFACE, (height - column.top) * cellsPerMetre);
  let exposure = mix(mix(column.exposures.z, column.exposures.y, onMiddle), column.exposures.x, onTop);
  let isRaised = onTop * f32(column.top > column.middle);
  return mix(vec2f(exposure, mix(column.sky, 1.0, isRaised)), vec2f(1.0), ramp(IN_THE_OPEN, height - column.top));
}

/// A cell inside a wall would thin the snow outside it, so `boldness`, from 0 to 1, favours the more exposed cells.
fn exposureInCascade(cascade: i32, offset: vec2f, height: f32, boldness: f32) -> vec2f {
  let window = cascades.windows[cascade];
  let at = window.xy + offset * window.z - 0.5;
  var sums = vec3f();
  for (var corner = 0; corner < 4; corner++) {
    let step = vec2i(corner & 1, corner >> 1u);
    let texel = ((vec2i(floor(at)) + step) & vec2i(CASCADE_SIDE - 1)) + vec2i(0, cascade * CASCADE_SIDE);
    let open = openInCell(texel, height, window.z);
    let near = 1.0 - abs(vec2f(step) - fract(at));
    sums += vec3f(open, 1.0) * (near.x * near.y * mix(1.0, open.x, boldness));
  }
  return sums.xy / sums.z;
}

/// The shares of the snowfall and of the sky. `offset` is from the focus, in x and z.
fn openAtPoint(offset: vec2f, height: f32, boldness: f32) -> vec2f {
  let range = max(max(abs(offset.x), abs(offset.y)), abs(height - cascades.focusHeight) * cascades.fadesWithHeight);
  var open = vec2f();
  var left = 1.0;
  let reaches = vec3f(cascades.windows[0].w, cascades.windows[1].w, cascades.windows[2].w);
  let finest = select(select(select(3, 2, range < reaches.z), 1, range < reaches.y), 0, range < reaches.x);
  for (var cascade = finest; cascade < MOST_CASCADES && left > 0.0; cascade++) {
    let share = left * ramp(HANDOVER, (range + 1e-6) / max(cascades.windows[cascade].w, 1e-9));
    open += share * exposureInCascade(cascade, offset, height, boldness);
    left -= share;
  }
  return open + left;
}
