// An EXR as a heightmap.
import { heldAt, inSlices, type Pace, valuesFrom } from '../../pacing.ts';
import type { UserFile } from '../file.ts';
import { type Grid, unlessVoid } from '../grid.ts';
import { LIMITS } from '../limits.ts';
import { decodeExr } from './exr.ts';

const COLORS = ['red', 'green', 'blue'];
/** Red is taken for noise if its neighbours differ by over this share of its range, and by so many times more than another channel's. */
const NOISE = 0.1;
const PLAINLY = 4;

/** The mean difference between neighbours, as a share of the range. NaN if it is level. */
async function roughnessOf(values: Float32Array, width: number, pace: Pace): Promise<number> {
  let [sum, lowest, highest] = [0, Infinity, -Infinity];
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

/** Its one channel, or its red. Some converters spoil that, and then the smoothest colour is taken, with a warning. */
export async function decodeExrHeights(file: UserFile, pace: Pace): Promise<Grid> {
  const steady = heldAt(pace, 1);
  const longestSide = LIMITS.heightmapSide;
  const { width, height, planes } = await decodeExr(file, pace, { onlyFirst: true, longestSide });
  let plane = planes[0] as Float32Array;
  const ofRed = await roughnessOf(plane, width, steady);
  let least = ofRed / PLAINLY;
  const colors = ofRed > NOISE ? (await decodeExr(file, steady, { longestSide })).planes : [];
  for (const [index, color] of colors.entries()) {
    const roughness = await roughnessOf(color, width, steady);
    if (!(roughness < least)) continue;
    [plane, least] = [color, roughness];
    file.warning = `The red of ${file.name} is noise, so its ${COLORS[index]} was taken for the heights.`;
  }
  const values = await valuesFrom(plane.length, steady, (at) => unlessVoid(plane[at] as number));
  return { width, height, values, inMetres: undefined };
}
