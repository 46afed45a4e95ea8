// Shared by the slumping of traces (slump.wgsl) and of drifts (drifts/loosen.wgsl).

/// The angle of repose of loose snow, as a slope: tan 50°. `REPOSE` in src/core/science/snowpack.ts is the same.
const REPOSE = 1.1917536;
