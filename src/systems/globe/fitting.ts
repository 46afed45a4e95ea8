// Fits users' models into the globe and under it.
import type { Model, ModelPart } from '../../core/files/forms.ts';
import { type Bounds, boundsOf, stoodOn } from '../../core/files/placing.ts';
import { smoothstep } from '../../core/math.ts';
import { RIM_HEIGHT } from './figures.ts';
import { BASE_RADIUS, DESK_HEIGHT } from './furniture.ts';
import type { Heights } from './heights.ts';

/** A figurine stands so high, a little sunk into the knoll, and keeps within these distances of its axis and of the centre. */
const FOOT = -0.48;
const WIDEST = 0.5;
const FARTHEST = 0.8;
/** What lies this far under the top of the figures is sheltered from the snow. */
const SHELTER = 0.08;

/** The largest scale at which each of a model's points, given its distance from the axis and its height, allows. */
function largestScale(
  model: Model,
  { low, size }: Bounds,
  allowed: (outward: number, up: number) => number,
): number {
  let scale = Infinity;
  for (const { positions } of model) {
    for (let at = 0; at < positions.length; at += 3) {
      const [x = 0, y = 0, z = 0] = positions.subarray(at, at + 3);
      scale = Math.min(
        scale,
        allowed(Math.hypot(x - low[0] - size[0] / 2, z - low[2] - size[2] / 2), y - low[1]),
      );
    }
  }
  return scale;
}

export function fitFigurine(model: Model): Model {
  const scale = largestScale(model, boundsOf(model), (outward, up) => {
    const squared = outward ** 2 + up ** 2;
    const inBall =
      (Math.sqrt((FOOT * up) ** 2 + squared * (FARTHEST ** 2 - FOOT ** 2)) - FOOT * up) / squared;
    return squared > 0 ? Math.min(WIDEST / outward, inBall) : Infinity;
  });
  return stoodOn(model, [0, FOOT, 0], [scale, scale, scale]);
}

/** It must reach from the desk to the ground inside, so its height is scaled by itself. */
export function fitBase(model: Model): Model {
  const [x, y, z] = boundsOf(model).size;
  const across = (2 * BASE_RADIUS) / (Math.max(x, z) || 1);
  return stoodOn(model, [0, DESK_HEIGHT, 0], [across, (RIM_HEIGHT - DESK_HEIGHT) / (y || 1), across]);
}

/** Snow caps what faces up and has nothing above it. */
export function snowOn({ positions, normals }: ModelPart, vertex: number, heights: Heights): number {
  const [x = 0, y = 0, z = 0] = positions.subarray(3 * vertex);
  return smoothstep(0.45, 0.95, normals[3 * vertex + 1] ?? 0) * Number(y > heights.at(x, z) - SHELTER);
}
