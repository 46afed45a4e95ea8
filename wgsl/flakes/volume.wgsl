// The box that flakes fill. It wraps on all sides, so the air stays evenly full wherever it is moved.
// A volume that follows the camera is three nested shells, so that flakes are densest where they look largest.
import package::lib::view::ANY_CAMERA;

/// False for a fixed box.
override FOLLOWS: bool = false;

struct Volume {
  /// Of the outermost shell, in metres.
  size: vec3f,
  inverseSize: vec3f,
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
  inverseSize: vec3f,
  /// Scales the drawn size, so that all shells seem one snowfall.
  boldness: f32,
  /// Far flakes are faint, which gives the snowfall depth and keeps it from reading as stars.
  opacity: f32,
  innermost: bool,
}

var<uniform> volume: Volume;

/// What sets one shell apart from the others. Its scale is its size over the outermost's.
struct ShellKind {
  scale: f32,
  inverseScale: f32,
  boldness: f32,
  opacity: f32,
}

const OUTER = ShellKind(1.0, 1.0, 1.15, 0.45);
const MIDDLE = ShellKind(1.0 / 3.0, 3.0, 0.85, 0.6);
const INNER = ShellKind(1.0 / 9.0, 9.0, 0.6, 0.6);
/// Every other flake of the inner shell stands out.
const BOLD = ShellKind(INNER.scale, INNER.inverseScale, 1.55, 1.0);
/// The outer part of a shell, as a share of its half size, over which flakes fade out.
const FADING_RIM = 0.3;

fn pickKind(usual: ShellKind, other: ShellKind, takesOther: bool) -> ShellKind {
  return ShellKind(
    select(usual.scale, other.scale, takesOther),
    select(usual.inverseScale, other.inverseScale, takesOther),
    select(usual.boldness, other.boldness, takesOther),
    select(usual.opacity, other.opacity, takesOther),
  );
}

/// Of every eight runs of 64 flakes, one goes to the inner shell, three to the middle and four to the outer.
fn shellOf(volume: Volume, index: u32) -> Shell {
  if !FOLLOWS {
    return Shell(vec3f(), volume.size, volume.inverseSize, 1.0, 1.0, false);
  }
  let run = (index >> 6u) & 7u;
  var kind = pickKind(pickKind(OUTER, MIDDLE, run < 4u), pickKind(INNER, BOLD, (index & 1u) == 0u), run == 1u);
  if ANY_CAMERA {
    kind = pickKind(kind, ShellKind(1.0, 1.0, volume.evenBoldness, MIDDLE.opacity), volume.evenBoldness > 0.0);
  }
  let size = volume.size * kind.scale;
  let inverseSize = volume.inverseSize * kind.inverseScale;
  return Shell(volume.lead * kind.scale, size, inverseSize, kind.boldness, kind.opacity, kind.scale == INNER.scale);
}

/// From 0 to 1: what hides the edges of a following volume.
fn withinRim(position: vec3f, shell: Shell) -> f32 {
  if !FOLLOWS {
    return 1.0;
  }
  let reach = abs(position - shell.center) * shell.inverseSize;
  return saturate((1.0 - 2.0 * max(reach.x, max(reach.y, reach.z))) * (1.0 / FADING_RIM));
}

/// A flake's opacity.
fn presence(position: vec3f, shell: Shell) -> f32 {
  return shell.opacity * withinRim(position, shell);
}
