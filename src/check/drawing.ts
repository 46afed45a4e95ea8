// Compares pictures of unlit flakes with the light that they should hold, and with each other.
import { radians } from '../core/math.ts';
import { lightIn, pixelsChanged } from './images.ts';
import { inBox } from './physics.ts';
import { type Check, demand, demandNear, SIZE } from './trial.ts';

const light: Check = {
  name: 'Flakes give the right light',
  async run(trial) {
    const snow = await trial.snow(inBox({ count: 1, diameter: [1, 1] }));
    const focalLength = SIZE[1] / 2 / Math.tan(radians(snow.options.camera.fov) / 2);
    const findings: string[] = [];
    // One is splatted, and the other is a billboard.
    for (const radius of [2, 16]) {
      const center = [0, 0, (-0.5 * focalLength) / radius] as const;
      await snow.set({ flakes: { volume: { center, size: [0.001, 0.001, 0.001] } } });
      const area = lightIn(await snow.capture()) * SIZE[0] * SIZE[1];
      findings.push(demandNear(`a disc of radius ${radius}, in pixels,`, area, Math.PI * radius ** 2, 0.08));
    }
    await snow.set(inBox({ count: 20_000, diameter: [0.02, 0.2] }));
    const hybrid = lightIn(trial.show(await snow.capture()));
    await snow.set({ flakes: { draw: 'quads' } });
    const quads = lightIn(trial.show(await snow.capture()));
    return [...findings, demandNear('hybrid over quads', hybrid / quads, 1, 0.05)].join('; ');
  },
};

const order: Check = {
  name: 'A still picture does not flicker',
  async run(trial) {
    const palette = ['#ff0000', '#00ff00', '#0000ff'];
    const wall = { shape: 'box', position: [0, 0, -10], extent: [6, 3, 0], size: [0.3, 0.6] } as const;
    const still = { velocityMin: [0, 0, 0], velocityMax: [0, 0, 0], fadeIn: 0 } as const;
    const emitters = [{ ...wall, ...still, palette, rate: 0, burst: 3000, capacity: 3000 }];
    const snow = await trial.snow({ ...inBox({ count: 30_000, diameter: [0.01, 0.2] }), emitters });
    await snow.step(0.1);
    const first = trial.show(await snow.capture());
    for (let again = 0; again < 3; again++) {
      const changed = pixelsChanged(first, await snow.capture());
      demand(changed === 0, `${changed} pixels changed when the same instant was drawn again`);
    }
    return 'the same instant, drawn four times, is the same to the bit';
  },
};

export const DRAWING = [light, order];
