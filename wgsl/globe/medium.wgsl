// How a flake looks in the globe's water. It is linked in place of flakes/medium.wgsl.
import package::flakes::projection::{SHAPE_FILL, ViewedFlake};
import package::flakes::state::{Motion, NATURAL};
import package::flakes::volume::{Shell, Volume};
import package::glass::optics::ball;
import package::globe::refraction::refractedImageOf;
import package::globe::rest::meltedShare;

/// Flakes lie on things, so they fade over this many metres behind a surface.
const SOFT_DEPTH = 0.015;
const OPACITY_AT_SURFACE = 1.0;
/// The share of its velocity that streaks a flake. The globe depicts a much smaller one, whose flakes are slower.
const STREAK_SHARE = 0.1;
/// Opacity rises from that of the finest dust to 1 at `SOLID_RADIUS`, in metres. So many opaque specks would look
/// like noise.
const DUST_OPACITY = 0.2;
const SOLID_RADIUS = 0.0065;

fn sizeLeft(motion: Motion) -> f32 {
  return 1.0 - meltedShare(motion);
}

fn siteOf(volume: Volume, position: vec3f) -> vec3f {
  return volume.worldFromVolume * position + volume.originFromEye;
}

fn viewedFlake(volume: Volume, motion: Motion, shell: Shell, radius: f32, bits: u32) -> ViewedFlake {
  let left = sizeLeft(motion);
  let site = siteOf(volume, motion.position);
  let seen = refractedImageOf(ball, site);
  let velocity = volume.worldFromVolume * motion.velocity * STREAK_SHARE;
  let solidity = select(1.0, mix(DUST_OPACITY, 1.0, saturate(radius / SOLID_RADIUS)), NATURAL);
  let opacity = SHAPE_FILL * solidity * seen.visibility * f32(left > 0.0);
  return ViewedFlake(seen.position, radius * left * seen.magnification, velocity, opacity, site, bits, 0u);
}
