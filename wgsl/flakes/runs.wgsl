// How the kernels that run over every flake or particle divide the slots among their invocations.

const WORKGROUP_SIZE = 64u;

/// The number of slots that one invocation processes, one after another: see src/core/gpu/tuning.ts.
override SLOTS_EACH: u32 = 1;

/// An invocation's `nth` slot. A workgroup covers one contiguous range, and in each iteration its
/// invocations take adjacent slots.
fn slotAt(invocation: u32, nth: u32) -> u32 {
  let local = invocation & (WORKGROUP_SIZE - 1u);
  return (invocation - local) * SLOTS_EACH + local + nth * WORKGROUP_SIZE;
}
