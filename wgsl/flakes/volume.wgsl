// The box that flakes fill. It wraps on all sides, so the air stays evenly full wherever it is moved.
// A volume that follows the camera is three nested shells, so that flakes are densest where they look largest.

/// True for a volume that follows the camera; false for a fixed box.
override FOLLOWS: bool = false;

struct Volume {
  /// Of the outermost shell, in metres.
  size: vec3f,
  inverseSize: vec3f,
  /// The outermost shell's centre: ahead of the eye, where its flakes will be seen.
  lead: vec3f,
  /// A shell's centre and its lowest corner, divided by its size. They are the same for all shells.
  centerShare: vec3f,
  cornerShare: vec3f,
  /// Zero for a volume that follows the camera.
  originFromEye: vec3f,
  /// Flakes streak by their speed past the eye.
  eyeVelocity: vec3f,
  /// The rotation of a vessel that carries the flakes. Other volumes do not use it.
  worldFromVolume: mat3x3f,
}

struct Shell {
  center: vec3f,
  size: vec3f,
  inverseSize: vec3f,
  centerShare: vec3f,
  cornerShare: vec3f,
  /// Scales the drawn size, so that all shells seem one snowfall.
  sizeScale: f32,
  /// Far flakes are faint, which gives the snowfall depth and keeps it from looking like stars.
  opacity: f32,
  innermost: bool,
}

struct Shells {
  /// The `Shell` of each of the eight runs in a stripe (see slices.wgsl), packed as `shellOfRun` reads it.
  ofRuns: array<array<vec4f, 3>, 8>,
}

var<uniform> volume: Volume;
var<uniform> shells: Shells;

/// Every second flake of the inner shell stands out, with this size scale and opacity.
const STANDOUT_SIZE_SCALE = 1.55;
const STANDOUT_OPACITY = 1.0;
/// The outer part of a shell, as a share of its half size, over which flakes fade out.
const FADING_RIM = 0.3;

/// The shell that the flakes of a run are in, by the run's index within its stripe.
fn shellOfRun(volume: Volume, run: u32) -> Shell {
  if !FOLLOWS {
    return Shell(vec3f(), volume.size, volume.inverseSize, vec3f(), vec3f(-0.5), 1.0, 1.0, false);
  }
  let rows = array(shells.ofRuns[run][0], shells.ofRuns[run][1], shells.ofRuns[run][2]);
  // The rows are: centre and size scale; size and opacity; inverse size, and 1 for the innermost shell.
  return Shell(
    rows[0].xyz, rows[1].xyz, rows[2].xyz, volume.centerShare, volume.cornerShare, rows[0].w, rows[1].w,
    rows[2].w > 0.0,
  );
}

/// The run's shell, with one flake's own size scale and opacity. Only the parity of `index` matters, so a slot serves
/// as well.
fn shellForFlake(ofRun: Shell, index: u32) -> Shell {
  let standsOut = ofRun.innermost && (index & 1u) == 0u;
  var shell = ofRun;
  shell.sizeScale = select(ofRun.sizeScale, STANDOUT_SIZE_SCALE, standsOut);
  shell.opacity = select(ofRun.opacity, STANDOUT_OPACITY, standsOut);
  return shell;
}

/// A run has 2⁶ flakes, and a stripe has 8 runs.
fn shellOf(volume: Volume, index: u32) -> Shell {
  return shellForFlake(shellOfRun(volume, (index >> 6u) & 7u), index);
}

/// From 1 inside a shell to 0 at its faces, which hides the edges of a following volume.
fn rimFadeAt(position: vec3f, shell: Shell) -> f32 {
  if !FOLLOWS {
    return 1.0;
  }
  let reach = abs(position * shell.inverseSize - shell.centerShare);
  return saturate((0.5 - max(reach.x, max(reach.y, reach.z))) * (2.0 / FADING_RIM));
}

/// A flake's opacity by its shell, and by its position in that.
fn presence(position: vec3f, shell: Shell) -> f32 {
  return shell.opacity * rimFadeAt(position, shell);
}
