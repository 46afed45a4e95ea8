import type { View } from '../../core/camera/view.ts';
import { length, subtract, type Vec3 } from '../../core/math.ts';
import type { Plant } from './woods.ts';

/** Metres that the eye may move before the plants are gathered and sorted again. */
const SLACK = 8;

/** Whether a plant, whose foot is at an offset from the eye, may reach inside all of the planes. */
function reachesInside(
  planes: readonly Vec3[],
  { radius, height }: Plant,
  x: number,
  y: number,
  z: number,
): boolean {
  for (const plane of planes) {
    const extent = (Math.abs(plane[0]) + Math.abs(plane[2])) * radius + Math.abs(plane[1]) * height;
    if (plane[0] * x + plane[1] * y + plane[2] * z + extent < 0) return false;
  }
  return true;
}

/** The plants within a range of the eye, about nearest first, so that the depth test spares the shading of what is hidden. */
export class NearbyPlants {
  private gathered: { around: Vec3; within: number; plants: Plant[] } | undefined;

  constructor(private readonly all: () => Plant[]) {}

  /** Call when plants have come or gone. */
  forget(): void {
    this.gathered = undefined;
  }

  /** It runs over thousands of plants in a frame, so it makes no object. */
  visitInView(view: View, farthest: number, visit: (plant: Plant, range: number) => void): void {
    const { eye } = view;
    const planes = view.sidePlanes();
    for (const plant of this.near(eye, farthest)) {
      const x = plant.foot[0] - eye[0];
      const y = plant.foot[1] - eye[1];
      const z = plant.foot[2] - eye[2];
      if (!reachesInside(planes, plant, x, y, z)) continue;
      const range = Math.sqrt(x * x + y * y + z * z);
      if (range < farthest) visit(plant, range);
    }
  }

  private near(eye: Vec3, within: number): Plant[] {
    const { gathered } = this;
    if (gathered?.within === within && length(subtract(eye, gathered.around)) < SLACK) return gathered.plants;
    const plants = this.all()
      .map((plant) => ({ plant, range: length(subtract(plant.foot, eye)) }))
      .filter(({ range }) => range < within + SLACK)
      .sort((a, b) => a.range - b.range)
      .map(({ plant }) => plant);
    this.gathered = { around: eye, within, plants };
    return plants;
  }
}
