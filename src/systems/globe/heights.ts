import SIDE from 'wgsl-const:globe/relief/FIGURES_SIDE';
import type { Model } from '../../core/files/forms.ts';
import { type Geometry, trianglesIn } from '../../core/geometry.ts';
import { HeightRaster } from '../../core/height-raster.ts';
import { clamp } from '../../core/math.ts';
import { createPace, inSlices } from '../../core/pacing.ts';

/** How many triangles are rasterised between chances to pause. They are few, since each may cover every sample. */
const TRIANGLES_AT_ONCE = 128;

/** A height map of what is in the globe, from -1 m to 1 m in x and z. It is nowhere below `lowest`. */
export class Heights extends HeightRaster {
  constructor(geometry: Geometry, lowest: number) {
    super([-1, -1], 2 / (SIDE - 1), [SIDE, SIDE], lowest);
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
