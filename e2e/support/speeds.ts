/** Habit, diameter in mm and fall speed in m/s, by Locatelli & Hobbs (1974). */
export const PUBLISHED_SPEEDS = [
  ['aggregate', 2, 0.894],
  ['aggregate', 10, 1.156],
  ['aggregate', 50, 1.156],
  ['plates', 1, 0.69],
  ['dendrite', 3, 0.891],
  ['graupel', 2, 2.054],
];
