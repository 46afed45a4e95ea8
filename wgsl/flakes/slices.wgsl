// Wind, shelter and lamps change little in a tenth of a second. So flakes are divided into slices, which take turns at
// being advanced and lit. Between its turns a flake coasts in a straight line. See src/snow/flakes/schedule.ts.
// Slices are interleaved in memory. A run is 64 consecutive flakes, one for each invocation of a workgroup. A stripe is
// 8 consecutive runs, and stripe n belongs to slice n % SLICE_COUNT.
import package::flakes::runs::{SLOTS_EACH, WORKGROUP_SIZE};
import package::flakes::state::Motion;
import package::flakes::volume::{FOLLOWS, Shell};
import package::world::world::HAS_TERRAIN;

/// False in a medium whose flakes are all advanced in every step.
override COASTS: bool = true;

const SLICE_COUNT = 32u;
const RUNS_PER_STRIPE = 8u;
const STRIPE_SIZE = RUNS_PER_STRIPE * WORKGROUP_SIZE;

struct Slices {
  /// The first slice that a kernel is to work on.
  first: u32,
  /// In seconds: the longest that a flake coasts.
  period: f32,
  /// Each is a `Slice`, which Chromium loads more quickly as a vec4f.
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
  return sliceAt((slot / STRIPE_SIZE) & (SLICE_COUNT - 1u));
}

/// One invocation's work: `SLOTS_EACH` consecutive slots from `first`. That number divides a run's length, so they all
/// share a slice and a shell.
struct Task {
  first: u32,
  /// The index of their run within its stripe.
  run: u32,
  slice: Slice,
}

/// `workgroup.x` selects the slice, counted from `firstSlice`. On a GPU a workgroup does one run, so whatever depends
/// only on the workgroup is computed and loaded once for all its lanes.
fn taskOf(workgroup: vec3u, lane: u32, firstSlice: u32) -> Task {
  let slice = (firstSlice + workgroup.x) & (SLICE_COUNT - 1u);
  var run = workgroup.y;
  var placeInRun = lane;
  if SLOTS_EACH > 1u {
    run = run * SLOTS_EACH + (lane * SLOTS_EACH) / WORKGROUP_SIZE;
    placeInRun = (lane * SLOTS_EACH) & (WORKGROUP_SIZE - 1u);
  }
  let stripe = (run / RUNS_PER_STRIPE) * SLICE_COUNT + slice;
  let runInStripe = run & (RUNS_PER_STRIPE - 1u);
  return Task(stripe * STRIPE_SIZE + runInStripe * WORKGROUP_SIZE + placeInRun, runInStripe, sliceAt(slice));
}

fn firstSlotOf(workgroup: vec3u, lane: u32, firstSlice: u32) -> u32 {
  return taskOf(workgroup, lane, firstSlice).first;
}

fn slotAfter(slot: u32) -> u32 {
  return slot + 1u;
}

/// The slot after an invocation's last.
fn endOfSlots(first: u32, count: u32) -> u32 {
  return min(first + SLOTS_EACH, count);
}

/// Extrapolates a stored flake in a straight line, and makes it relative to the volume's present origin.
fn coasted(motion: Motion, slice: Slice) -> Motion {
  return Motion(motion.position + (motion.velocity * slice.seconds - slice.shift), motion.velocity);
}

/// Where a stored flake is to be drawn: extrapolated, and wrapped into its shell. A following shell rests on the
/// ground, whose height is not looked up here. So a flake that has landed sinks out of sight, and respawns at its next
/// turn.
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
