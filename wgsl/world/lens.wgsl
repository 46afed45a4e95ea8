// A sphere that refracts, as a centre and a radius. What lies beyond it is drawn first, and it gathers the sun.
import package::lib::math::square;
import package::world::world::{HAS_LENS, world};

/// In radii: the shadow's penumbra and its growth with range, and how far off its axis the lens has any effect.
const LENS_PENUMBRA = vec2f(0.04, 0.02);
const SHADOW_REACH = 1.5;
/// The width of the gathered beam at the focus, in radii, and its strength.
const WAIST = 0.2;
const GATHERED = 0.8;

fn worldLens() -> vec4f {
  if !HAS_LENS {
    return vec4f();
  }
  return world.lens;
}

fn insideLens(lens: vec4f, position: vec3f) -> bool {
  if !HAS_LENS {
    return false;
  }
  let offset = position - lens.xyz;
  return dot(offset, offset) < square(lens.w);
}

/// Whether a position is farther off than its outline.
fn beyondLens(lens: vec4f, position: vec3f) -> bool {
  if !HAS_LENS {
    return false;
  }
  return lens.w > 0.0 && dot(position, position) > dot(lens.xyz, lens.xyz) - square(lens.w);
}

/// Whether it lies between the eye and a position.
fn hiddenByLens(lens: vec4f, position: vec3f) -> bool {
  if !HAS_LENS {
    return false;
  }
  return insideLens(lens, position * saturate(dot(lens.xyz, position) / dot(position, position)));
}

/// Sunlight at a point, as a share of that in the open: its shadow, with the light that it gathers inside.
fn sunThroughLens(lens: vec4f, index: f32, position: vec3f, toSun: vec3f) -> f32 {
  let toCenter = (lens.xyz - position) / max(lens.w, 1e-6);
  let behind = dot(toCenter, toSun);
  let offAxis = length(toCenter - behind * toSun);
  if behind <= 0.0 || offAxis > SHADOW_REACH {
    return 1.0;
  }
  let penumbra = LENS_PENUMBRA.x + LENS_PENUMBRA.y * behind;
  let open = smoothstep(1.0 - penumbra, 1.0 + penumbra, offAxis);
  // The beam narrows to the focus and widens after it; aberration keeps it from a point.
  let focus = index / (2.0 * (index - 1.0));
  let beam = WAIST * (1.0 + abs(behind - focus) / focus);
  return open + (1.0 - open) * GATHERED / square(beam) * exp(-square(offAxis / beam) * 2.0);
}
