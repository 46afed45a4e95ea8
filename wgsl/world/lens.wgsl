// The lens: a refracting sphere, held in a vec4f as its centre from the eye (xyz) and its radius (w). What lies beyond
// it is drawn first, so that it can be refracted. It also focuses sunlight.
import package::lib::math::square;
import package::world::world::{HAS_LENS, world};

/// In radii of the lens: the half width of its shadow's penumbra, and what that gains for each radius behind it.
const LENS_PENUMBRA = 0.04;
const LENS_PENUMBRA_GROWTH = 0.02;
/// In radii: farther than this from the shadow's axis, the lens has no effect.
const SHADOW_REACH = 1.5;
/// The width of the focused beam at its narrowest, in radii.
const WAIST = 0.2;
/// Scales the brightness of that beam.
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

/// Whether a position is farther from the eye than the lens's silhouette.
fn beyondLens(lens: vec4f, position: vec3f) -> bool {
  if !HAS_LENS {
    return false;
  }
  return lens.w > 0.0 && dot(position, position) > dot(lens.xyz, lens.xyz) - square(lens.w);
}

/// Whether the lens lies between the eye and a position.
fn hiddenByLens(lens: vec4f, position: vec3f) -> bool {
  if !HAS_LENS {
    return false;
  }
  return insideLens(lens, position * saturate(dot(lens.xyz, position) / dot(position, position)));
}

/// The sunlight at a point, relative to that in the open: the lens's shadow, with the caustic inside it. `index` is the
/// refractive index.
fn sunThroughLens(lens: vec4f, index: f32, position: vec3f, toSun: vec3f) -> f32 {
  let toCenter = (lens.xyz - position) / max(lens.w, 1e-6);
  let behind = dot(toCenter, toSun);
  let offAxis = length(toCenter - behind * toSun);
  if behind <= 0.0 || offAxis > SHADOW_REACH {
    return 1.0;
  }
  let penumbra = LENS_PENUMBRA + LENS_PENUMBRA_GROWTH * behind;
  let open = smoothstep(1.0 - penumbra, 1.0 + penumbra, offAxis);
  // The focal length of a sphere, in radii. The beam narrows up to it and then widens; aberration keeps it from a
  // point.
  let focus = index / (2.0 * (index - 1.0));
  let beam = WAIST * (1.0 + abs(behind - focus) / focus);
  return open + (1.0 - open) * GATHERED / square(beam) * exp(-square(offAxis / beam) * 2.0);
}
