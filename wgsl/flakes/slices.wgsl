// Wind, shelter and lamps change little in a tenth of a second. So flakes are dealt into slices, which take turns at
// being advanced and lit, and between its turns a flake coasts in a straight line. See src/snow/flakes/schedule.ts.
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

fn sliceAt(index: u32) -> Slice {
  let words = slices.all[index];
  return Slice(words.xyz, words.w);
}

fn sliceOf(slot: u32) -> Slice {
  return sliceAt((slot / HAND_SIZE) & (SLICE_COUNT - 1u));
}

/// An invocation takes `TURNS` slots in a row. That number divides a run, so they all share a slice and a shell.
struct Task {
  first: u32,
  /// Their run's place in its hand.
  run: u32,
  slice: Slice,
}

/// Each column of workgroups does one slice, counted from `firstSlice`. On a GPU, a workgroup does one run: what is
/// found from the workgroup alone is then worked out and loaded once for all its lanes.
fn taskOf(workgroup: vec3u, lane: u32, firstSlice: u32) -> Task {
  let slice = (firstSlice + workgroup.x) & (SLICE_COUNT - 1u);
  var run = workgroup.y;
  var placeInRun = lane;
  if TURNS > 1u {
    run = run * TURNS + (lane * TURNS) / WORKGROUP_SIZE;
    placeInRun = (lane * TURNS) & (WORKGROUP_SIZE - 1u);
  }
  let hand = (run / RUNS_PER_HAND) * SLICE_COUNT + slice;
  let runInHand = run & (RUNS_PER_HAND - 1u);
  return Task(hand * HAND_SIZE + runInHand * WORKGROUP_SIZE + placeInRun, runInHand, sliceAt(slice));
}

fn firstSlotOf(workgroup: vec3u, lane: u32, firstSlice: u32) -> u32 {
  return taskOf(workgroup, lane, firstSlice).first;
}

fn slotAfter(slot: u32) -> u32 {
  return slot + 1u;
}

/// Where an invocation stops.
fn endOfSlots(first: u32, count: u32) -> u32 {
  return min(first + TURNS, count);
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
  var laps = floor(position * shell.inverseSize - shell.cornerShare);
  if FOLLOWS && HAS_TERRAIN {
    laps.y = 0.0;
  }
  return Motion(position - laps * shell.size, stored.velocity);
}
