// Compares what the kernels compute with values that are known in closed form.
import { fallSpeedOf, HABITS } from '../core/science/habits.ts';
import type { OptionsPatch, Snow } from '../index.ts';
import { type Check, demand, demandNear } from './trial.ts';

export const STILL_AIR = { speed: 0, gust: 0, turbulence: 0 };

export const inBox = (flakes: OptionsPatch['flakes']): OptionsPatch => ({
  scene: 'flakes',
  wind: STILL_AIR,
  flakes: { flutter: 0, volume: { center: [0, 0, -20], size: [40, 20, 40] }, ...flakes },
});

async function meanVelocity(snow: Snow, axis: number): Promise<number> {
  const along = (await snow.readFlakes()).velocity.filter((_, at) => at % 3 === axis);
  return along.reduce((sum, speed) => sum + speed, 0) / along.length;
}

const falling: Check = {
  name: 'Flakes fall and blow',
  async run(trial) {
    const diameter = 0.004;
    const snow = await trial.snow({
      ...inBox({ count: 100_000, diameter: [diameter, diameter] }),
      physics: { gravity: 0 },
    });
    await snow.set({ physics: { gravity: 9.81 }, wind: { speed: 10, direction: 0 } });
    await snow.step(0.1, 20);
    const published = fallSpeedOf(HABITS[snow.options.flakes.habit], diameter);
    return [
      demandNear('the fall speed in m/s', -(await meanVelocity(snow, 1)), published, 0.01),
      demandNear('the speed downwind', await meanVelocity(snow, 0), 10, 0.01),
    ].join('; ');
  },
};

const emitting: Check = {
  name: 'Particles are born and fly',
  async run(trial) {
    const thrown = {
      velocityMin: [3, 0, 0],
      velocityMax: [3, 0, 0],
      acceleration: [0, -2, 0],
      friction: 0,
    } as const;
    const common = { ...thrown, position: [0, 0, 0], lifetime: [9, 9], capacity: 20_000 } as const;
    const emitters = [
      { ...common, rate: 0, burst: 1 },
      { ...common, rate: 5000 },
    ];
    const snow = await trial.snow({ ...inBox({ count: 0 }), emitters });
    await snow.step(0.1, 20);
    const [x = 0, y = 0] = (await snow.readEmitter(0)).position;
    return [
      demandNear('the range in m', x, 6, 0.002),
      demandNear('the drop', -y, 4, 0.002),
      demandNear('the number born', (await snow.readEmitter(1)).size.length, 10_000, 0),
    ].join('; ');
  },
};

/** Millimetres of snow that 2 mm/h lays in 3 hours at -5 °C: see docs/physics.md. */
const LAID_MM = 78.6;

const lying: Check = {
  name: 'Snow lies and takes a print',
  async run(trial) {
    const snow = await trial.snow({
      sphere: { enabled: false },
      wind: STILL_AIR,
      flakes: { count: 20_000 },
      weather: { rate: 2, temperature: -5 },
      ground: { relief: 0, depth: 0, refill: 0, timeLapse: 5400 },
    });
    const depthMm = async (): Promise<number> => 1000 * ((await snow.readGround([[0, 0]])).snow[0] ?? 0);
    await snow.step(0.25, 8);
    const laid = demandNear('the depth in mm', await depthMm(), LAID_MM, 0.02);
    await snow.set({ ground: { depth: 0.5, timeLapse: 0 } });
    snow.press({ from: [-1, 0], to: [1, 0], radius: 0.4, depth: 0.2 });
    await snow.step(0.01);
    return `${laid}; ${demandNear('under the print it', await depthMm(), 300, 0.01)}`;
  },
};

const swirling: Check = {
  name: 'The globe holds its flakes',
  async run(trial) {
    const snow = await trial.snow({ scene: 'globe', flakes: { count: 5000 } });
    await snow.step(0.1, 10);
    const { position } = await snow.readFlakes();
    let farthest = 0;
    for (let at = 0; at < position.length; at += 3)
      farthest = Math.max(farthest, Math.hypot(...position.subarray(at, at + 3)));
    const finding = `the farthest is ${farthest.toFixed(3)} m from the middle`;
    demand(farthest > 0.8 && farthest <= 1, `${finding}, but the wall is at 1 m`);
    return finding;
  },
};

export const PHYSICS = [falling, emitting, lying, swirling];
