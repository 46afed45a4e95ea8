// The terrain's shadow, for things that stand above it.
import package::ground::clipmap::{clipmap, clipmapIndex, detailRange, levelAt, placeBits, spacingOf};
import package::ground::heights::{heightInLevel, heights};
import package::lib::place::UNITS_PER_METRE;
import package::lib::view::view;

/// As wgsl/ground/bake_light.wgsl writes them.
var<storage> shadows: array<u32>;

/// Height of the penumbra for each metre to the caster: wider than the sun's own, as under thin cloud.
const PENUMBRA = 0.035;
/// Further height of the penumbra for each metre between texels, which hides their steps.
const TEXEL_BLUR = 0.35;
/// Finer levels hold the shadows of traces, which would flicker over whatever passes.
const FINEST_LEVEL = 3;

/// For a shadow that is cast from `range` metres.
fn penumbraOf(range: f32, spacing: f32) -> f32 {
  return PENUMBRA * range + TEXEL_BLUR * spacing;
}

fn heightAboveTerrain(position: vec3f) -> f32 {
  let level = max(i32(ceil(levelAt(detailRange(position.xz), clipmap.reach))), FINEST_LEVEL - 1);
  let place = clipmap.eye + vec2i(position.xz * UNITS_PER_METRE);
  return position.y + view.eyeHeight - clipmap.lift - heightInLevel(place, level);
}

/// In metres: the top of the terrain's shadow over a position, relative to the eye, and the height of its penumbra.
fn terrainShadowOver(position: vec3f) -> vec2f {
  let level = max(i32(ceil(levelAt(detailRange(position.xz), clipmap.reach))), FINEST_LEVEL);
  let index = clipmapIndex((clipmap.eye + vec2i(position.xz * UNITS_PER_METRE)) >> placeBits(level), level);
  let shadow = unpack2x16float(shadows[index]);
  let surface = heights[index] + clipmap.lift - view.eyeHeight;
  return vec2f(min(surface, position.y) + shadow.x, penumbraOf(shadow.y, spacingOf(level)));
}

fn sunPastTerrain(position: vec3f) -> f32 {
  let shadow = terrainShadowOver(position);
  return 1.0 - smoothstep(0.0, shadow.y, shadow.x - position.y);
}
