import INDICES_PER_QUAD from 'wgsl-const:lib/batches/INDICES_PER_QUAD';
import LARGEST_BATCH from 'wgsl-const:lib/batches/LARGEST_BATCH';

export { INDICES_PER_QUAD, LARGEST_BATCH };

const CORNERS = [0, 1, 2, 2, 1, 3];

/** Two triangles for each run of four vertices. */
export function quadIndices(quads: number): Uint32Array<ArrayBuffer> {
  return new Uint32Array(quads * INDICES_PER_QUAD).map(
    (_, at) => 4 * Math.floor(at / INDICES_PER_QUAD) + (CORNERS[at % INDICES_PER_QUAD] as number),
  );
}
