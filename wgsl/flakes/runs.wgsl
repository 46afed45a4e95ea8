// How the kernels that touch every flake share them out.

const WORKGROUP_SIZE = 64u;

/// The first slot of an invocation, and the slot to stop before. Each workgroup takes one unbroken run of flakes,
/// and its invocations step through it side by side.
fn slotsOf(count: u32, workgroup: u32, workgroups: u32, invocation: u32) -> vec2u {
  let run = ((max(count, 1u) - 1u) / (workgroups * WORKGROUP_SIZE) + 1u) * WORKGROUP_SIZE;
  return vec2u(workgroup * run + invocation, min((workgroup + 1u) * run, count));
}
