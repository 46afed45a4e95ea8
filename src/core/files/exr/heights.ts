// An EXR as a heightmap.
import { heldAt, inSlices, type Pace, valuesFrom } from '../../pacing.ts';
import type { UserFile } from '../file.ts';
import { type Grid, unlessVoid } from '../grid.ts';
import { LIMITS } from '../limits.ts';
import { decodeExr } from './exr.ts';

const COLORS = ['red', 'green', 'blue'];
/** Red may be noise if its roughness is above this. */
const NOISY_ROUGHNESS = 0.1;
/** Another channel is then taken if it is this many times smoother. */
const SMOOTHER_FACTOR = 4;

/** The mean difference between neighbours, as a share of the range. NaN if it is level. */
async function roughnessOf(values: Float32Array, width: number, pace: Pace): Promise<number> {
  let sum = 0;
  let [lowest, highest] = [Infinity, -Infinity];
  await inSlices(values.length, pace, (from, to) => {
    for (let at = from; at < to; at++) {
      const here = values[at] as number;
      if (here < lowest) lowest = here;
      if (here > highest) highest = here;
      if (at >= width) sum += Math.abs(here - (values[at - width] as number)) || 0;
      if (at % width > 0) sum += Math.abs(here - (values[at - 1] as number)) || 0;
    }
  });
  return sum / values.length / (highest - lowest);
}

/** Heights come from the only channel, or from red. Some converters fill red with noise: then the smoothest colour is taken, with a warning. */
export async function decodeExrHeights(file: UserFile, pace: Pace): Promise<Grid> {
  const steady = heldAt(pace, 1);
  const longestSide = LIMITS.heightmapSide;
  const { width, height, planes } = await decodeExr(file, pace, { onlyFirst: true, longestSide });
  let plane = planes[0] as Float32Array;
  const redRoughness = await roughnessOf(plane, width, steady);
  let roughnessToBeat = redRoughness / SMOOTHER_FACTOR;
  const colors =
    redRoughness > NOISY_ROUGHNESS ? (await decodeExr(file, steady, { longestSide })).planes : [];
  for (const [index, color] of colors.entries()) {
    const roughness = await roughnessOf(color, width, steady);
    if (!(roughness < roughnessToBeat)) continue;
    [plane, roughnessToBeat] = [color, roughness];
    file.warning = `The red of ${file.name} is noise, so its ${COLORS[index]} was taken for the heights.`;
  }
  const values = await valuesFrom(plane.length, steady, (at) => unlessVoid(plane[at] as number));
  return { width, height, values, inMetres: undefined };
}
