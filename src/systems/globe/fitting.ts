// Fits users' models into the globe and under it.
import { mat4d } from 'wgpu-matrix';
import { welded } from '../../core/files/corners.ts';
import type { Model, ModelPart } from '../../core/files/forms.ts';
import { boundsOf, stoodOn, transformed } from '../../core/files/placing.ts';
import { smoothstep, type Vec2 } from '../../core/math.ts';
import { inSlices, type Pace } from '../../core/pacing.ts';
import { RIM_HEIGHT } from './figures.ts';
import { BASE_RADIUS, BRASS, DESK_HEIGHT } from './furniture.ts';
import type { Heights } from './heights.ts';
import { arcOf, revolved } from './shapes.ts';

/** The height at which a figurine stands, a little sunk into the knoll. All lengths are in metres. */
const FOOT = -0.48;
/** A figurine keeps within this distance of the globe's axis. */
const WIDEST = 0.5;
/** And within this distance of the globe's centre. */
const FARTHEST = 0.8;
/** What lies this far under the top of the figures is sheltered from the snow. */
const SHELTER = 0.08;
/** The socket that joins a user's base to the ball. */
const SOCKET = {
  /** Of its cup, which is just outside the glass. */
  radius: 1.012,
  stemRadius: 0.3,
  /** How far the stem sinks into the base. */
  sunk: 0.05,
  segments: 64,
};

/** The largest scale that all of a model's points allow. `allowed` takes a point's distance from the axis and its height. */
async function largestScale(
  model: Model,
  pace: Pace,
  allowed: (outward: number, up: number) => number,
): Promise<number> {
  const { low, size } = await boundsOf(model, pace);
  let scale = Infinity;
  for (const { positions } of model) {
    await inSlices(positions.length, pace, (from, to) => {
      for (let at = from; at < to; at += 3) {
        const x = (positions[at] as number) - low[0] - size[0] / 2;
        const y = (positions[at + 1] as number) - low[1];
        const z = (positions[at + 2] as number) - low[2] - size[2] / 2;
        scale = Math.min(scale, allowed(Math.hypot(x, z), y));
      }
    });
  }
  return scale;
}

/** Stands a model on the knoll, as large as fits. */
export async function fitFigurine(model: Model, pace: Pace): Promise<Model> {
  const scale = await largestScale(model, pace, (outward, up) => {
    const squared = outward ** 2 + up ** 2;
    // Solves (scale × outward)² + (FOOT + scale × up)² = FARTHEST² for the scale.
    const scaleToSphere =
      (Math.sqrt((FOOT * up) ** 2 + squared * (FARTHEST ** 2 - FOOT ** 2)) - FOOT * up) / squared;
    return squared > 0 ? Math.min(WIDEST / outward, scaleToSphere) : Infinity;
  });
  return stoodOn(model, [0, FOOT, 0], [scale, scale, scale], pace);
}

/** The height of a model's highest face straight over the origin, or `otherwise` if none is. */
async function topOnAxis(model: Model, otherwise: number, pace: Pace): Promise<number> {
  let top = otherwise;
  for (const { positions, indices } of model) {
    const at = (corner: number, axis: number): number =>
      positions[3 * (indices[corner] as number) + axis] as number;
    await inSlices(indices.length, pace, (from, to) => {
      for (let first = from; first < to; first += 3) {
        const area = (a: number, b: number): number =>
          at(first + a, 0) * at(first + b, 2) - at(first + b, 0) * at(first + a, 2);
        // The barycentric weights of the origin in the triangle, seen from above, not yet normalised.
        const weights = [area(1, 2), area(2, 0), area(0, 1)];
        const total = weights.reduce((a, b) => a + b);
        if (total === 0 || weights.some((weight) => weight / total < 0)) continue;
        top = Math.max(
          top,
          weights.reduce((sum, weight, corner) => sum + (weight / total) * at(first + corner, 1), 0),
        );
      }
    });
  }
  return top;
}

/** A brass cup that holds the ball up to the ground inside, on a stem from whatever is under it. */
async function socketOver(foot: number, pace: Pace): Promise<Model> {
  const cup = arcOf(SOCKET.radius, -Math.acos(SOCKET.stemRadius), Math.asin(RIM_HEIGHT + 0.015), 10);
  // A base that reaches the bottom of the ball needs no stem, and the cup is only closed.
  const stem: Vec2[] =
    foot < -1
      ? [
          [1.5 * SOCKET.stemRadius, foot - SOCKET.sunk],
          [SOCKET.stemRadius, Math.min(foot + 0.06, -1)],
        ]
      : [[0, -SOCKET.radius]];
  const rings = revolved([...stem, ...cup], SOCKET.segments);
  const positions = Float32Array.from(rings.flat(2));
  const across = rings[0]?.length ?? 0;
  const indices = rings.slice(1).flatMap((ring, row) =>
    ring.flatMap((_, column) => {
      const own = row * across + column;
      const next = row * across + ((column + 1) % across);
      return [own, next, own + across, next, next + across, own + across];
    }),
  );
  const shape = await welded(
    {
      positions,
      positionIndices: indices,
      normals: new Float32Array(3 * indices.length),
      colors: undefined,
      uvs: undefined,
    },
    pace,
  );
  return transformed(
    [{ ...shape, material: { color: BRASS.color, roughness: 0, metalness: 1 } }],
    mat4d.identity(),
    pace,
  );
}

/** A base must reach from the desk to the ground inside, so its height is scaled apart from its width. A socket closes any gap. */
export async function fitBase(model: Model, pace: Pace): Promise<Model> {
  const [x, y, z] = (await boundsOf(model, pace)).size;
  const across = (2 * BASE_RADIUS) / (Math.max(x, z) || 1);
  const base = await stoodOn(
    model,
    [0, DESK_HEIGHT, 0],
    [across, (RIM_HEIGHT - DESK_HEIGHT) / (y || 1), across],
    pace,
  );
  return [...base, ...(await socketOver(await topOnAxis(base, DESK_HEIGHT, pace), pace))];
}

/** Snow caps what faces up and has nothing above it. */
export function snowOn({ positions, normals }: ModelPart, vertex: number, heights: Heights): number {
  const [x = 0, y = 0, z = 0] = positions.subarray(3 * vertex);
  return smoothstep(0.45, 0.95, normals[3 * vertex + 1] ?? 0) * Number(y > heights.at(x, z) - SHELTER);
}
