// Keeps flakes in their shell and above the ground.
import package::flakes::volume::{FOLLOWS, Shell, volume};
import package::lib::hash::{hash, unitsFrom};
import package::world::bodies::{heatAt, MELTING_HEAT};
import package::world::floor::{floorAt, FloorWindow};
import package::world::surface_wind::logProfile;
import package::world::world::HAS_TERRAIN;

struct Respawn {
  position: vec3f,
  /// True if it came down on the snow, and not out of the bottom of a shell in mid-air.
  landed: bool,
  /// How much more of the mean wind blows at its new height than at its old.
  windGain: f32,
}

/// Shares of a column's height: the least that the ground leaves of it, and a hair below its top.
const THINNEST_COLUMN = 0.01;
const JUST_UNDER = 0.999;

/// The bottom and the height of a shell's air over some ground. A following shell rests on the ground instead
/// of being cut by it: columns are then all as tall, and the density stays even on any slope.
fn columnOver(ground: f32, shell: Shell) -> vec2f {
  let bottom = shell.center.y - 0.5 * shell.size.y;
  if !HAS_TERRAIN {
    return vec2f(bottom, shell.size.y);
  }
  let cut = select(max(ground - bottom, 0.0), 0.0, FOLLOWS);
  return vec2f(max(bottom, ground), max(shell.size.y - cut, THINNEST_COLUMN * shell.size.y));
}

/// A flake that melts starts again anywhere at the top: straight above, they would pour back into the plume.
fn afterMelting(position: vec3f, shell: Shell) -> vec2f {
  return position.xz + unitsFrom(hash(bitcast<u32>(position.x))).xy * shell.size.xz;
}

/// A flake that leaves by one side comes in by the other, and one that lands starts again at the top. It starts
/// straight above, where the repeating wind lets in just what it let out: anywhere else, flakes would clump.
fn respawned(window: FloorWindow, position: vec3f, shell: Shell) -> Respawn {
  let melted = heatAt(position + volume.originFromEye) > MELTING_HEAT;
  let point = select(position.xz, afterMelting(position, shell), melted);
  let place = point - floor((point - shell.center.xz) / shell.size.xz + 0.5) * shell.size.xz;
  var ground = 0.0;
  if HAS_TERRAIN {
    ground = floorAt(window, place);
  }
  let column = columnOver(ground, shell);
  let laps = floor((position.y - column.x) / column.y);
  let height = select(position.y - laps * column.y, column.x + JUST_UNDER * column.y, melted);
  let windGain = logProfile(height - ground) - logProfile(position.y - ground);
  return Respawn(vec3f(place.x, height, place.y), laps < 0.0 && column.x == ground, windGain);
}
