// The box that flakes fill. It wraps on all sides, so the air stays evenly full wherever it is moved.
// A volume that follows the camera is three nested shells, so that flakes are densest where they look largest.

/// False for a fixed box.
override FOLLOWS: bool = false;

struct Volume {
  /// Of the outermost shell, in metres.
  size: vec3f,
  inverseSize: vec3f,
  /// The outermost shell's centre: ahead of the eye, where its flakes will be seen.
  lead: vec3f,
  /// A shell's centre and its lowest corner, in its own sizes. They are the same for all shells.
  centerShare: vec3f,
  cornerShare: vec3f,
  /// Zero for a volume that follows the camera.
  originFromEye: vec3f,
  /// Flakes streak by their speed past the eye.
  eyeVelocity: vec3f,
  /// Only a vessel turns its flakes.
  worldFromVolume: mat3x3f,
}

struct Shell {
  center: vec3f,
  size: vec3f,
  inverseSize: vec3f,
  centerShare: vec3f,
  cornerShare: vec3f,
  /// Scales the drawn size, so that all shells seem one snowfall.
  boldness: f32,
  /// Far flakes are faint, which gives the snowfall depth and keeps it from reading as stars.
  opacity: f32,
  innermost: bool,
}

struct Shells {
  /// Runs of 64 flakes are dealt to the shells eight at a time. Each is a `Shell`: see `shellOfRun`.
  ofRuns: array<array<vec4f, 3>, 8>,
}

var<uniform> volume: Volume;
var<uniform> shells: Shells;

/// Every other flake of the inner shell stands out, with this boldness and opacity.
const STANDOUT_BOLDNESS = 1.55;
const STANDOUT_OPACITY = 1.0;
/// The outer part of a shell, as a share of its half size, over which flakes fade out.
const FADING_RIM = 0.3;

/// What the flakes of a run share, by its place among the eight.
fn shellOfRun(volume: Volume, run: u32) -> Shell {
  if !FOLLOWS {
    return Shell(vec3f(), volume.size, volume.inverseSize, vec3f(), vec3f(-0.5), 1.0, 1.0, false);
  }
  let rows = array(shells.ofRuns[run][0], shells.ofRuns[run][1], shells.ofRuns[run][2]);
  return Shell(
    rows[0].xyz, rows[1].xyz, rows[2].xyz, volume.centerShare, volume.cornerShare, rows[0].w, rows[1].w,
    rows[2].w > 0.0,
  );
}

/// Its run's shell as one flake has it. A slot serves as well as an index.
fn shellForFlake(ofRun: Shell, index: u32) -> Shell {
  let standsOut = ofRun.innermost && (index & 1u) == 0u;
  var shell = ofRun;
  shell.boldness = select(ofRun.boldness, STANDOUT_BOLDNESS, standsOut);
  shell.opacity = select(ofRun.opacity, STANDOUT_OPACITY, standsOut);
  return shell;
}

fn shellOf(volume: Volume, index: u32) -> Shell {
  return shellForFlake(shellOfRun(volume, (index >> 6u) & 7u), index);
}

/// From 0 to 1: what hides the edges of a following volume.
fn withinRim(position: vec3f, shell: Shell) -> f32 {
  if !FOLLOWS {
    return 1.0;
  }
  let reach = abs(position * shell.inverseSize - shell.centerShare);
  return saturate((0.5 - max(reach.x, max(reach.y, reach.z))) * (2.0 / FADING_RIM));
}

/// A flake's opacity.
fn presence(position: vec3f, shell: Shell) -> f32 {
  return shell.opacity * withinRim(position, shell);
}
