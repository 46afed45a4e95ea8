// What tests of emitters use inside the page.

/** Gives the page `dot`, for one still, opaque particle, and helpers that work on `window.snow`. */
export function particleKit() {
  const still = { velocityMin: [0, 0, 0], velocityMax: [0, 0, 0], fadeIn: 0, fadeOut: 0 };
  const one = { rate: 0, burst: 1, capacity: 1, lifetime: [99, 99], size: [2, 2], sprite: 'disc' };
  window.dot = (fields) => ({ ...still, ...one, ...fields });
  window.thrown = (velocity, fields) => dot({ velocityMin: velocity, velocityMax: velocity, ...fields });
  /** Starts afresh, since particles outlive a change of their emitter. */
  window.emit = async (...emitters) => {
    await snow.set({ emitters: [] });
    await snow.set({ emitters });
  };
  window.middle = async () => kit.color(await snow.capture(), 158, 88, 4, 4);
  /** The living particles of an emitter. */
  window.living = async (index = 0) => {
    const { position, velocity, size } = await snow.readEmitter(index);
    const triple = (values, at) => [...values.subarray(3 * at, 3 * at + 3)];
    return Array.from(size, (size, at) => ({
      position: triple(position, at),
      velocity: triple(velocity, at),
      size,
    }));
  };
}

/** Opens empty, black space as `window.snow`. */
export async function openSpace(page) {
  await page.evaluate(particleKit);
  await page.evaluate(async () => {
    const camera = { position: [0, 0, 5], target: [0, 0, 0], fov: 60 };
    window.snow = await kit.flakes({ flakes: { count: 0 }, camera });
  });
}
