import type { View } from '../../core/camera/view.ts';
import { length, normalize, subtract, type Vec3 } from '../../core/math.ts';
import type { Plant } from './woods.ts';

/** Metres that the eye may move before the plants are gathered and sorted again. */
const SLACK = 8;
const SPHERE_WORDS = 4;

interface Gathering {
  around: Vec3;
  within: number;
  plants: Plant[];
  /** For each plant: its foot, and the radius of a sphere about that which holds it. */
  spheres: Float64Array;
}

function gather(all: Plant[], around: Vec3, within: number): Gathering {
  const plants = all
    .map((plant) => ({ plant, range: length(subtract(plant.foot, around)) }))
    .filter(({ range }) => range < within + SLACK)
    .sort((a, b) => a.range - b.range)
    .map(({ plant }) => plant);
  const spheres = new Float64Array(SPHERE_WORDS * plants.length);
  for (const [index, { foot, radius, height }] of plants.entries()) {
    spheres.set(foot, SPHERE_WORDS * index);
    spheres[SPHERE_WORDS * index + 3] = Math.hypot(radius, height);
  }
  return { around, within, plants, spheres };
}

/**
 * The least signed distance from a point to some planes through the origin. `normals` holds their unit
 * normals, as x, y, z.
 */
function depthInside(normals: Float64Array, x: number, y: number, z: number): number {
  let least = Infinity;
  for (let at = 0; at < normals.length; at += 3) {
    const depth =
      (normals[at] as number) * x + (normals[at + 1] as number) * y + (normals[at + 2] as number) * z;
    if (depth < least) least = depth;
  }
  return least;
}

/**
 * The plants within a range of the eye, roughly nearest first, so that the depth test spares the shading of
 * what is hidden.
 */
export class NearbyPlants {
  private gathering: Gathering | undefined;

  constructor(private readonly all: () => Plant[]) {}

  /** Call when plants have come or gone. */
  forget(): void {
    this.gathering = undefined;
  }

  /** It runs over thousands of plants in a frame, so it keeps to flat arrays. */
  visitInView(view: View, farthest: number, visit: (plant: Plant, range: number) => void): void {
    const [eyeX, eyeY, eyeZ] = view.eye;
    const normals = Float64Array.from(view.sidePlanes().flatMap((plane) => normalize(plane)));
    const { plants, spheres } = this.near(view.eye, farthest);
    for (let index = 0; index < plants.length; index++) {
      const at = SPHERE_WORDS * index;
      const x = (spheres[at] as number) - eyeX;
      const y = (spheres[at + 1] as number) - eyeY;
      const z = (spheres[at + 2] as number) - eyeZ;
      if (depthInside(normals, x, y, z) < -(spheres[at + 3] as number)) continue;
      const range = Math.sqrt(x * x + y * y + z * z);
      if (range < farthest) visit(plants[index] as Plant, range);
    }
  }

  private near(eye: Vec3, within: number): Gathering {
    const { gathering } = this;
    if (gathering?.within === within && length(subtract(eye, gathering.around)) < SLACK) return gathering;
    this.gathering = gather(this.all(), eye, within);
    return this.gathering;
  }
}
