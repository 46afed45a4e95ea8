// How a flake looks in the open air. A scene whose flakes are in something else links its own module in place of this.
import package::flakes::projection::{SHAPE_FILL, ViewedFlake};
import package::flakes::scenic::SCENIC;
import package::flakes::state::Motion;
import package::flakes::volume::{FOLLOWS, presence, Shell, Volume};

/// Flakes fade out over this many metres in front of a surface, instead of being cut by it (soft particles).
const SOFT_DEPTH = 0.12;
/// What that fade leaves at the surface's own depth.
const OPACITY_AT_SURFACE = 0.0;

/// The fraction of its diameter that a flake still has. In the open air it is always whole.
fn sizeLeft(motion: Motion) -> f32 {
  return 1.0;
}

/// Converts a position from the volume's origin to a position from the eye.
fn siteOf(volume: Volume, position: vec3f) -> vec3f {
  return select(position + volume.originFromEye, position, FOLLOWS);
}

/// `radius` is the drawn radius in metres, not the true one.
fn viewedFlake(volume: Volume, motion: Motion, shell: Shell, radius: f32, bits: u32) -> ViewedFlake {
  let position = siteOf(volume, motion.position);
  let opacity = presence(motion.position, shell) * select(1.0, SHAPE_FILL, SCENIC);
  return ViewedFlake(position, radius, motion.velocity - volume.eyeVelocity, opacity, position, bits, 0u);
}
