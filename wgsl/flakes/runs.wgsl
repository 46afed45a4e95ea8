// How the kernels that touch every flake or particle share them out.

const WORKGROUP_SIZE = 64u;

/// Slots that an invocation takes in turn: see src/core/gpu/tuning.ts.
override TURNS: u32 = 1;

/// Each workgroup takes one unbroken run of slots, and its invocations step through it side by side.
fn slotAt(invocation: u32, turn: u32) -> u32 {
  return ((invocation / WORKGROUP_SIZE) * TURNS + turn) * WORKGROUP_SIZE + invocation % WORKGROUP_SIZE;
}
