// Keeps flakes in their shell and above the ground.
import package::flakes::scenic::SCENIC;
import package::flakes::state::Traits;
import package::flakes::volume::Shell;
import package::ground::floor::{floorAt, FloorWindow};
import package::lib::hash::unitsFrom;

/// A respawned flake moves sideways by up to this share of its shell, which parts it from its neighbours.
const SCATTER = 0.2;

fn wrappedSideways(position: vec3f, shell: Shell) -> vec3f {
  let laps = round((position.xz - shell.center.xz) / shell.size.xz);
  return position - vec3f(laps.x, 0.0, laps.y) * shell.size;
}

/// The bottom and the height of the air over a place. A following shell rests on the ground instead of
/// being cut by it: columns are then all as tall, and the density stays even on any slope.
fn columnAt(window: FloorWindow, place: vec2f, shell: Shell) -> vec2f {
  let bottom = shell.center.y - 0.5 * shell.size.y;
  if !SCENIC {
    return vec2f(bottom, shell.size.y);
  }
  let ground = max(bottom, floorAt(window, place));
  let cut = select(ground - bottom, 0.0, shell.follows);
  return vec2f(ground, max(shell.size.y - cut, 0.01 * shell.size.y));
}

/// A flake that leaves by one side comes in by the other; one that lands starts again at the top.
fn respawned(window: FloorWindow, position: vec3f, shell: Shell, traits: Traits) -> vec3f {
  var inside = wrappedSideways(position, shell);
  var column = columnAt(window, inside.xz, shell);
  let share = (inside.y - column.x) / column.y;
  if share < 0.0 || share > 1.0 {
    let scatter = (unitsFrom(traits.bits).xz - 0.5) * SCATTER * floor(share);
    inside = wrappedSideways(inside + vec3f(scatter.x, 0.0, scatter.y) * shell.size, shell);
    column = columnAt(window, inside.xz, shell);
    inside.y = column.x + fract(share) * column.y;
  }
  return inside;
}
