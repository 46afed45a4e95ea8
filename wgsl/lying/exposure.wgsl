// Reads the share of the snowfall that reaches a point. src/three/shading/exposure.ts does the same for three.js.
import package::lib::math::ramp;
import package::lying::column::unpackColumn;

const MOST_CASCADES = 3;
const CASCADE_SIDE = 256;

struct Cascades {
  /// For each cascade, from the finest. xy: the focus in its cells, wrapped. z: cells per metre. w: reach in metres.
  windows: array<vec4f, MOST_CASCADES>,
  focusHeight: f32,
  /// 1 if height above or below the focus counts as distance from it, and 0 in an orthographic view.
  fadesWithHeight: f32,
}

var<uniform> cascades: Cascades;
/// One square for each cascade, one below the other.
var exposureMap: texture_2d<f32>;

/// The range of shares of its reach over which a cascade fades into the next. Ranges are (none, all) for `ramp`.
const HANDOVER = vec2f(1.0, 0.75);
/// The range of heights from a surface, in cells, over which a point goes from being beneath it to being on it.
const ON_SURFACE = vec2f(-1.95, -1.4);
/// The range of metres above the topmost surface over which a point comes to be in the open.
const IN_THE_OPEN = vec2f(0.25, 0.6);

/// The share of the snowfall (x) and of the sky (y) at a height in one cell.
fn openInCell(texel: vec2i, height: f32, cellsPerMetre: f32) -> vec2f {
  let column = unpackColumn(textureLoad(exposureMap, texel, 0));
  let onMiddle = ramp(ON_SURFACE, (height - column.middle) * cellsPerMetre);
  let onTop = ramp(ON_SURFACE, (height - column.top) * cellsPerMetre);
  let exposure = mix(mix(column.exposures.z, column.exposures.y, onMiddle), column.exposures.x, onTop);
  let isRaised = onTop * f32(column.top > column.middle);
  return mix(vec2f(exposure, mix(column.sky, 1.0, isRaised)), vec2f(1.0), ramp(IN_THE_OPEN, height - column.top));
}

/// Filters four cells bilinearly. A cell inside a wall would thin the snow outside it, so `openBias`, from 0 to 1,
/// weights each cell by its own exposure too.
fn exposureInCascade(cascade: i32, offset: vec2f, height: f32, openBias: f32) -> vec2f {
  let window = cascades.windows[cascade];
  let at = window.xy + offset * window.z - 0.5;
  var sums = vec3f();
  for (var corner = 0; corner < 4; corner++) {
    let step = vec2i(corner & 1, corner >> 1u);
    let texel = ((vec2i(floor(at)) + step) & vec2i(CASCADE_SIDE - 1)) + vec2i(0, cascade * CASCADE_SIDE);
    let open = openInCell(texel, height, window.z);
    let near = 1.0 - abs(vec2f(step) - fract(at));
    sums += vec3f(open, 1.0) * (near.x * near.y * mix(1.0, open.x, openBias));
  }
  return sums.xy / sums.z;
}

/// The finest cascade that reaches `range` metres from the focus; `MOST_CASCADES` if none does.
fn finestExposureCascade(range: f32) -> i32 {
  var finest = select(MOST_CASCADES, 2, range < cascades.windows[2].w);
  finest = select(finest, 1, range < cascades.windows[1].w);
  return select(finest, 0, range < cascades.windows[0].w);
}

/// The share of the snowfall (x) and of the sky (y) at a point. `offset` is from the focus, in x and z.
fn openAtPoint(offset: vec2f, height: f32, openBias: f32) -> vec2f {
  let range = max(max(abs(offset.x), abs(offset.y)), abs(height - cascades.focusHeight) * cascades.fadesWithHeight);
  var open = vec2f();
  var remaining = 1.0;
  for (var cascade = finestExposureCascade(range); cascade < MOST_CASCADES && remaining > 0.0; cascade++) {
    let share = remaining * ramp(HANDOVER, (range + 1e-6) / max(cascades.windows[cascade].w, 1e-9));
    open += share * exposureInCascade(cascade, offset, height, openBias);
    remaining -= share;
  }
  // Beyond the last cascade, everything counts as open.
  return open + remaining;
}
