import { type Geometry, trianglesIn } from '../../core/geometry.ts';
import { HeightRaster } from '../../core/height-raster.ts';
import { clamp } from '../../core/math.ts';

/** Samples along a side, from -1 m to 1 m, as in wgsl/globe/relief.wgsl. */
const SIDE = 128;

/** The top of what is in the globe, and `floor` wherever that is lower or absent. */
export class Heights extends HeightRaster {
  constructor(geometry: Geometry, floor: number) {
    super([-1, -1], 2 / (SIDE - 1), [SIDE, SIDE], floor);
    this.include(trianglesIn(geometry));
  }

  at(x: number, z: number): number {
    const nearest = (metres: number): number => clamp(Math.round((metres + 1) / this.spacing), 0, SIDE - 1);
    return this.values[nearest(z) * SIDE + nearest(x)] ?? 0;
  }
}
