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
  /// The change in the fraction of the mean wind that blows at its height, from before the respawn to after.
  windGain: f32,
}

/// The air of a shell above one point of the ground, in metres.
struct AirColumn {
  bottom: f32,
  height: f32,
}

/// The least fraction of a shell's height that the ground leaves to a column.
const THINNEST_COLUMN = 0.01;
/// The fraction of a column's height at which a melted flake restarts: just under the top, so that it does not wrap.
const JUST_UNDER = 0.999;

/// A following shell rests on the ground instead of being cut by it. All columns are then equally tall, and the density
/// stays even on any slope.
fn columnOver(ground: f32, shell: Shell) -> AirColumn {
  let bottom = shell.center.y - 0.5 * shell.size.y;
  if !HAS_TERRAIN {
    return AirColumn(bottom, shell.size.y);
  }
  let cut = select(max(ground - bottom, 0.0), 0.0, FOLLOWS);
  return AirColumn(max(bottom, ground), max(shell.size.y - cut, THINNEST_COLUMN * shell.size.y));
}

/// The x and z at which a melted flake restarts. They are random: from straight above, flakes would pour back into the
/// plume.
fn afterMelting(position: vec3f, shell: Shell) -> vec2f {
  return position.xz + unitsFrom(hash(bitcast<u32>(position.x))).xy * shell.size.xz;
}

/// A flake that leaves by one side enters by the opposite one, and one that lands restarts at the top. It restarts
/// straight above, where the periodic wind brings in as many flakes as it took out. Anywhere else, flakes would clump.
fn respawned(window: FloorWindow, position: vec3f, shell: Shell) -> Respawn {
  let melted = heatAt(position + volume.originFromEye) > MELTING_HEAT;
  let point = select(position.xz, afterMelting(position, shell), melted);
  let place = point - floor((point - shell.center.xz) / shell.size.xz + 0.5) * shell.size.xz;
  var ground = 0.0;
  if HAS_TERRAIN {
    ground = floorAt(window, place);
  }
  let column = columnOver(ground, shell);
  let laps = floor((position.y - column.bottom) / column.height);
  let height = select(position.y - laps * column.height, column.bottom + JUST_UNDER * column.height, melted);
  let windGain = logProfile(height - ground) - logProfile(position.y - ground);
  let landed = laps < 0.0 && column.bottom == ground;
  return Respawn(vec3f(place.x, height, place.y), landed, windGain);
}
