// How the kernels that touch every flake or particle share them out.

const WORKGROUP_SIZE = 64u;

/// Slots that an invocation takes in turn: see src/core/gpu/tuning.ts.
override TURNS: u32 = 1;

/// Each workgroup takes one unbroken run of slots, and its invocations step through it side by side.
fn slotAt(invocation: u32, turn: u32) -> u32 {
  let local = invocation & (WORKGROUP_SIZE - 1u);
  return (invocation - local) * TURNS + local + turn * WORKGROUP_SIZE;
}
