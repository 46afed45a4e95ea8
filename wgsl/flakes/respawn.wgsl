// Keeps flakes in their shell and above the ground.
import package::flakes::scenic::SCENIC;
import package::flakes::volume::{FOLLOWS, Shell};
import package::ground::floor::{floorAt, FloorWindow};

struct Respawn {
  position: vec3f,
  /// True if it came down on the snow, and not out of the bottom of a shell in mid-air.
  landed: bool,
}

fn bottomOf(shell: Shell) -> f32 {
  return shell.center.y - 0.5 * shell.size.y;
}

/// The bottom and the height of the air over a place. A following shell rests on the ground instead of
/// being cut by it: columns are then all as tall, and the density stays even on any slope.
fn columnAt(window: FloorWindow, place: vec2f, shell: Shell) -> vec2f {
  let bottom = bottomOf(shell);
  if !SCENIC {
    return vec2f(bottom, shell.size.y);
  }
  let ground = max(bottom, floorAt(window, place));
  let cut = select(ground - bottom, 0.0, FOLLOWS);
  return vec2f(ground, max(shell.size.y - cut, 0.01 * shell.size.y));
}

/// A flake that leaves by one side comes in by the other; one that lands starts again at the top. It starts
/// straight above, where the repeating wind lets in just what it let out: anywhere else, flakes would clump.
fn respawned(window: FloorWindow, position: vec3f, shell: Shell) -> Respawn {
  let place = position.xz - floor((position.xz - shell.center.xz) / shell.size.xz + 0.5) * shell.size.xz;
  let column = columnAt(window, place, shell);
  let laps = floor((position.y - column.x) / column.y);
  let landed = (laps < 0.0) & (column.x > bottomOf(shell));
  return Respawn(vec3f(place.x, position.y - laps * column.y, place.y), landed);
}
