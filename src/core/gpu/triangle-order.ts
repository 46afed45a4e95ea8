// Orders triangles so that few vertices are shaded twice.
import type { Vec3 } from '../math.ts';

/** Vertices in a run of triangles. A GPU's cache holds about this many, so their order within it costs nothing there. */
const RUN_VERTICES = 32;

function* runsOf(indices: readonly number[]): Generator<Vec3[]> {
  let run: Vec3[] = [];
  let vertices = new Set<number>();
  for (let at = 0; at < indices.length; at += 3) {
    const [a = 0, b = 0, c = 0] = indices.slice(at, at + 3);
    if (vertices.add(a).add(b).add(c).size > RUN_VERTICES) {
      yield run;
      run = [];
      vertices = new Set([a, b, c]);
    }
    run.push([a, b, c]);
  }
  yield run;
}

/**
 * In each run, puts first the triangles that bring in most vertices. On meeting a new vertex, a software adapter
 * shades the next four in the list, so new ones had best stand together.
 */
export function withNewVerticesFirst(indices: readonly number[]): number[] {
  const seen = new Set<number>();
  const ordered: number[] = [];
  for (const run of runsOf(indices)) {
    const waiting = new Set(run);
    for (const wanted of [3, 2, 1, 0]) {
      for (const triangle of waiting) {
        if (triangle.filter((vertex) => !seen.has(vertex)).length < wanted) continue;
        for (const vertex of triangle) seen.add(vertex);
        ordered.push(...triangle);
        waiting.delete(triangle);
      }
    }
  }
  return ordered;
}
