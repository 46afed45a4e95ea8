// Keeps flakes in their shell and above the ground.
import package::fire::fire::{heatAt, MELTING_HEAT};
import package::flakes::scenic::GROUNDED;
import package::flakes::volume::{FOLLOWS, Shell, volume};
import package::ground::floor::{floorAt, FloorWindow};
import package::wind::surface::logProfile;

struct Respawn {
  position: vec3f,
  /// True if it came down on the snow, and not out of the bottom of a shell in mid-air.
  landed: bool,
  /// How much more of the mean wind blows at its new height than at its old.
  windGain: f32,
}

/// The bottom and the height of a shell's air over some ground. A following shell rests on the ground instead
/// of being cut by it: columns are then all as tall, and the density stays even on any slope.
fn columnOver(ground: f32, shell: Shell) -> vec2f {
  let bottom = shell.center.y - 0.5 * shell.size.y;
  if !GROUNDED {
    return vec2f(bottom, shell.size.y);
  }
  let cut = select(max(ground - bottom, 0.0), 0.0, FOLLOWS);
  return vec2f(max(bottom, ground), max(shell.size.y - cut, 0.01 * shell.size.y));
}

/// A flake that leaves by one side comes in by the other; one that lands or melts starts again at the top. It starts
/// straight above, where the repeating wind lets in just what it let out: anywhere else, flakes would clump.
fn respawned(window: FloorWindow, position: vec3f, shell: Shell) -> Respawn {
  let place = position.xz - floor((position.xz - shell.center.xz) / shell.size.xz + 0.5) * shell.size.xz;
  var ground = 0.0;
  if GROUNDED {
    ground = floorAt(window, place);
  }
  let column = columnOver(ground, shell);
  let laps = floor((position.y - column.x) / column.y);
  let melted = heatAt(position + volume.originFromEye) > MELTING_HEAT;
  let height = select(position.y - laps * column.y, column.x + 0.999 * column.y, melted);
  let windGain = logProfile(height - ground) - logProfile(position.y - ground);
  return Respawn(vec3f(place.x, height, place.y), (laps < 0.0) & (column.x == ground), windGain);
}
