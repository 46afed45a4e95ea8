// A host's topmost surfaces, as heights above the floor of the camera that drew them. 0 is where there are none.

var tops: texture_2d<f32>;

/// Snow covers a step of this many metres.
const BURIED_STEP = 0.08;
/// Slopes from which snow starts to slide off, and from which none stays: 50° and 63°.
const SLIDING = vec2f(1.2, 2.0);

fn topAt(texel: vec2i) -> f32 {
  return textureLoad(tops, clamp(texel, vec2i(), vec2i(textureDimensions(tops)) - 1), 0).r;
}

/// Whether one sheet of snow could lie on two heights that are so many metres apart.
fn areJoined(first: f32, second: f32, metres: f32) -> bool {
  return min(first, second) > 0.0 && abs(first - second) <= BURIED_STEP + SLIDING.y * metres;
}

/// Along one axis, `step` texels of `texelMetres` either way. It takes the gentler side, so a buried step adds nothing,
/// and it leaves out a side that is beyond an edge.
fn slopeAlong(texel: vec2i, step: vec2i, texelMetres: f32) -> f32 {
  let metres = texelMetres * length(vec2f(step));
  let here = topAt(texel);
  let sides = vec2f(topAt(texel + step), topAt(texel - step));
  let joined = vec2(areJoined(here, sides.x, metres), areJoined(here, sides.y, metres));
  let slopes = select(vec2f(), (sides - here) * vec2f(1.0, -1.0) / metres, joined);
  let gentler = clamp(0.0, min(slopes.x, slopes.y), max(slopes.x, slopes.y));
  return select(slopes.x + slopes.y, gentler, all(joined));
}

/// The share of the snow that stays on a surface. One that is too steep to be joined to either side keeps none.
fn restingShareAt(texel: vec2i, slope: vec2f, texelMetres: f32) -> f32 {
  let here = topAt(texel);
  var sheer = here == 0.0;
  for (var axis = 0; axis < 2; axis++) {
    let step = vec2i(1 - axis, axis);
    if !areJoined(here, topAt(texel + step), texelMetres) && !areJoined(here, topAt(texel - step), texelMetres) {
      sheer = true;
    }
  }
  return select(1.0 - smoothstep(SLIDING.x, SLIDING.y, length(slope)), 0.0, sheer);
}
