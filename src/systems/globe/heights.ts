import SIDE from 'wgsl-const:globe/relief/FIGURES_SIDE';
import { HeightRaster } from '../../core/height-raster.ts';
import { clamp } from '../../core/math.ts';
import { inSlices, type Pace } from '../../core/pacing.ts';

/** How many triangles are rasterised between chances to pause. They are few, since each may cover every sample. */
const TRIANGLES_AT_ONCE = 128;

interface Mesh {
  positions: ArrayLike<number>;
  indices: number[] | Uint32Array;
}

/** A height map of what is in the globe, from -1 m to 1 m in x and z. It is nowhere below `lowest`. */
export class Heights extends HeightRaster {
  constructor(lowest: number) {
    super([-1, -1], 2 / (SIDE - 1), [SIDE, SIDE], lowest);
  }

  async includeAll(meshes: Mesh[], pace: Pace): Promise<void> {
    for (const { positions, indices } of meshes) {
      const include = (from: number, to: number): void =>
        this.include({ positions, indices: indices.slice(from, to) });
      await inSlices(indices.length, pace, include, 3 * TRIANGLES_AT_ONCE);
    }
  }

  at(x: number, z: number): number {
    const nearest = (metres: number): number => clamp(Math.round((metres + 1) / this.spacing), 0, SIDE - 1);
    return this.values[nearest(z) * SIDE + nearest(x)] ?? 0;
  }
}
