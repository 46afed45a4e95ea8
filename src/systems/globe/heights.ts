import type { Model } from '../../core/files/forms.ts';
import { type Geometry, trianglesIn } from '../../core/geometry.ts';
import { HeightRaster } from '../../core/height-raster.ts';
import { clamp } from '../../core/math.ts';
import { createPace, inSlices } from '../../core/pacing.ts';

/** Samples along a side, from -1 m to 1 m, as in wgsl/globe/relief.wgsl. */
const SIDE = 128;
/** Each may cover every sample. */
const TRIANGLES_AT_ONCE = 128;

/** The top of what is in the globe, and `floor` wherever that is lower or absent. */
export class Heights extends HeightRaster {
  constructor(geometry: Geometry, floor: number) {
    super([-1, -1], 2 / (SIDE - 1), [SIDE, SIDE], floor);
    this.include(trianglesIn(geometry));
  }

  async includeModel(model: Model): Promise<void> {
    const pace = createPace();
    for (const { positions, indices } of model) {
      const include = (from: number, to: number): void =>
        this.include({ positions, indices: indices.subarray(from, to) });
      await inSlices(indices.length, pace, include, 3 * TRIANGLES_AT_ONCE);
    }
  }

  at(x: number, z: number): number {
    const nearest = (metres: number): number => clamp(Math.round((metres + 1) / this.spacing), 0, SIDE - 1);
    return this.values[nearest(z) * SIDE + nearest(x)] ?? 0;
  }
}
