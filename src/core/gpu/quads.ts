export const INDICES_PER_QUAD = 6;
const CORNERS = [0, 1, 2, 2, 1, 3];

/** Two triangles for each run of four vertices. */
export function quadIndices(quads: number): Uint32Array<ArrayBuffer> {
  return new Uint32Array(quads * INDICES_PER_QUAD).map(
    (_, at) => 4 * Math.floor(at / INDICES_PER_QUAD) + (CORNERS[at % INDICES_PER_QUAD] as number),
  );
}

/** Quads in the index buffer of a draw in batches, as in wgsl/lib/batches.wgsl. */
export const LARGEST_BATCH = 2 ** 12;
