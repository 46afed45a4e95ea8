// The box that flakes fill. It wraps on all sides, so the air stays evenly full wherever it is moved.
// A volume that follows the camera is three nested shells, so that flakes are densest where they look largest.
import package::lib::view::ANY_CAMERA;

/// False for a fixed box.
override FOLLOWS: bool = false;

struct Volume {
  /// Of the outermost shell, in metres.
  size: vec3f,
  /// The outermost shell's centre: ahead of the eye, where its flakes will be seen.
  lead: vec3f,
  originFromEye: vec3f,
  /// Flakes streak by their speed past the eye.
  eyeVelocity: vec3f,
  /// Above 0 if it is one even shell, for an orthographic camera: its boldness.
  evenBoldness: f32,
  /// Only a vessel turns its flakes.
  worldFromVolume: mat3x3f,
}

struct Shell {
  center: vec3f,
  size: vec3f,
  /// Scales the drawn size, so that all shells seem one snowfall.
  boldness: f32,
  /// Far flakes are faint, which gives the snowfall depth and keeps it from reading as stars.
  opacity: f32,
  innermost: bool,
}

var<uniform> volume: Volume;

/// Each shell's scale, boldness and opacity.
const OUTER = vec3f(1.0, 1.15, 0.45);
const MIDDLE = vec3f(1.0 / 3.0, 0.85, 0.6);
const INNER = vec3f(1.0 / 9.0, 0.6, 0.6);
/// Every other flake of the inner shell stands out.
const BOLD = vec3f(INNER.x, 1.55, 1.0);
/// The outer part of a shell, as a share of its half size, over which flakes fade out.
const FADING_RIM = 0.3;

/// Of every eight runs of 64 flakes, one goes to the inner shell, three to the middle and four to the outer.
fn shellOf(volume: Volume, index: u32) -> Shell {
  if !FOLLOWS {
    return Shell(vec3f(), volume.size, 1.0, 1.0, false);
  }
  if ANY_CAMERA {
    if volume.evenBoldness > 0.0 {
      return Shell(volume.lead, volume.size, volume.evenBoldness, MIDDLE.z, false);
    }
  }
  let run = (index >> 6u) & 7u;
  let innermost = run == 1u;
  let kind = select(select(OUTER, MIDDLE, run < 4u), select(INNER, BOLD, (index & 1u) == 0u), innermost);
  return Shell(volume.lead * kind.x, volume.size * kind.x, kind.y, kind.z, innermost);
}

/// A flake's opacity, which also hides the edges of a following volume.
fn presence(position: vec3f, shell: Shell) -> f32 {
  if !FOLLOWS {
    return 1.0;
  }
  let reach = abs(position - shell.center) * 2.0 / shell.size;
  return shell.opacity * saturate((1.0 - max(reach.x, max(reach.y, reach.z))) / FADING_RIM);
}
