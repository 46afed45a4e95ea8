// The wind near the ground.

/** The roughness length of snow, and the height at which wind is measured, in metres. As in wgsl/world/surface_wind.wgsl. */
const ROUGHNESS = 0.002;
const MEASURED_AT = 10;

/** The log profile's mean between the ground and a height, as a share of the measured wind. */
export const meanWindShareBelow = (height: number): number =>
  (Math.log(height / ROUGHNESS) - 1) / Math.log(MEASURED_AT / ROUGHNESS);
