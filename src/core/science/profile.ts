// The wind near the ground.
import MEASURED_AT from 'wgsl-const:world/surface_wind/MEASURED_AT';
import ROUGHNESS from 'wgsl-const:world/surface_wind/ROUGHNESS';

/** The log profile's mean between the ground and a height, as a share of the measured wind. */
export const meanWindShareBelow = (height: number): number =>
  (Math.log(height / ROUGHNESS) - 1) / Math.log(MEASURED_AT / ROUGHNESS);
