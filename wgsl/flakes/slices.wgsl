// Wind, shelter and lamps change little in a tenth of a second. So flakes are dealt into slices, which take turns at
// being advanced and lit, and between its turns a flake coasts in a straight line. See src/systems/flakes/schedule.ts.
import package::flakes::runs::{TURNS, WORKGROUP_SIZE};
import package::flakes::state::Motion;
import package::flakes::volume::{FOLLOWS, Shell};
import package::world::world::HAS_TERRAIN;

/// False in a medium whose flakes are all advanced in every step.
override COASTS: bool = true;

const SLICE_COUNT = 32u;
/// Flakes are dealt to the slices in hands of eight runs. A run has a flake for each invocation of a workgroup.
const RUNS_PER_HAND = 8u;
const HAND_SIZE = RUNS_PER_HAND * WORKGROUP_SIZE;

struct Slices {
  /// The first that a kernel is to work on.
  first: u32,
  /// In seconds: the longest that a flake coasts.
  period: f32,
  /// Each is a `Slice`, which Chromium loads more quickly in this form.
  all: array<vec4f, SLICE_COUNT>,
}

/// What has happened since a slice was last advanced.
struct Slice {
  /// How far the volume's origin has moved.
  shift: vec3f,
  seconds: f32,
}

var<uniform> slices: Slices;

fn sliceOf(slot: u32) -> Slice {
  let words = slices.all[(slot / HAND_SIZE) & (SLICE_COUNT - 1u)];
  return Slice(words.xyz, words.w);
}

/// Each column of workgroups does one slice, counted from `firstSlice`. This is an invocation's first slot in it.
fn firstSlotOf(workgroup: vec3u, lane: u32, firstSlice: u32) -> u32 {
  let slice = (firstSlice + workgroup.x) & (SLICE_COUNT - 1u);
  let run = workgroup.y * TURNS;
  let hand = (run / RUNS_PER_HAND) * SLICE_COUNT + slice;
  return hand * HAND_SIZE + (run & (RUNS_PER_HAND - 1u)) * WORKGROUP_SIZE + lane;
}

/// The invocation's slot in the next run of the same slice.
fn slotAfter(slot: u32) -> u32 {
  let next = slot + WORKGROUP_SIZE;
  let startsHand = (next & (HAND_SIZE - 1u)) < WORKGROUP_SIZE;
  return next + select(0u, (SLICE_COUNT - 1u) * HAND_SIZE, startsHand);
}

/// Where an invocation stops. `TURNS` is 1, or a whole number of hands.
fn endOfSlots(first: u32, count: u32) -> u32 {
  return min(first + max((TURNS / RUNS_PER_HAND) * SLICE_COUNT * HAND_SIZE, 1u), count);
}

fn coasted(motion: Motion, slice: Slice) -> Motion {
  return Motion(motion.position + (motion.velocity * slice.seconds - slice.shift), motion.velocity);
}

/// Where a stored flake is to be drawn. A following shell rests on the ground, whose height is not looked up here.
/// So a flake that has landed sinks out of sight, and starts again at its next turn.
fn carriedForward(stored: Motion, slice: Slice, shell: Shell) -> Motion {
  if !COASTS {
    return stored;
  }
  let position = coasted(stored, slice).position;
  var laps = round((position - shell.center) * shell.inverseSize);
  if FOLLOWS && HAS_TERRAIN {
    laps.y = 0.0;
  }
  return Motion(position - laps * shell.size, stored.velocity);
}
