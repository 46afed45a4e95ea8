import { expect, test } from 'vitest';
import { resolve } from '../../core/options/resolve.ts';
import { Woods } from '../meshes/woods.ts';
import { Journey } from './journey.ts';

const PLAIN = { depthAt: () => 0.4, bareAt: () => 0, version: 1, surfaceAt: () => 0 };

function journeyWith(vehicle, surroundings = () => []) {
  const tuning = resolve({ vehicle }).vehicle;
  const journey = new Journey([0, 0], PLAIN, surroundings);
  const hold = (pedals, seconds, fps = 60) =>
    Array.from({ length: Math.round(seconds * fps) }, () =>
      journey.advance(1 / fps, pedals && { throttle: 0, steer: 0, ...pedals }, tuning),
    ).flat();
  return { journey, motion: journey.motion, hold };
}

test('the brake stops the car before it reverses, and friction stops it too', () => {
  const { motion, hold } = journeyWith({ topSpeed: 10, braking: 10, friction: 2, acceleration: 5 });
  hold({ throttle: 1 }, 3);
  hold({ throttle: -1 }, 0.9);
  expect(motion.speed).toBeCloseTo(1);
  hold({ throttle: -1 }, 3);
  expect(motion.speed).toBe(-4);
  hold(undefined, 1);
  expect(motion.speed).toBeCloseTo(-2);
});

test('steering eases in, turns right for D, and returns by itself', () => {
  const { motion, hold } = journeyWith({ steerTime: 1, returnTime: 0.5 });
  const { heading } = motion;
  hold({ throttle: 1, steer: 1 }, 0.5);
  expect(motion.steering).toBeCloseTo(0.5);
  expect(motion.heading).toBeGreaterThan(heading);
  hold({}, 0.2);
  expect(motion.steering).toBeCloseTo(0.1);
  hold({}, 0.2);
  expect(motion.steering).toBe(0);
});

test('a winding drive ends in the same place at 7 and at 144 frames a second', () => {
  const [slow, fast] = [7, 144].map((fps) => {
    const { motion, hold } = journeyWith({});
    for (const steer of [1, -1, 0.3, 0]) hold({ throttle: 1, steer }, 3, fps);
    return motion;
  });
  expect(Math.hypot(slow.x - fast.x, slow.z - fast.z)).toBeLessThan(0.2);
});

test("each wheel's strokes join end to end, at 100 m/s and 2 frames a second", () => {
  const strokes = journeyWith({ topSpeed: 100, acceleration: 100 }).hold({ throttle: 1, steer: 0.5 }, 3, 2);
  expect(strokes.length).toBeGreaterThan(1000);
  expect(strokes.slice(4).map(({ from }) => from)).toEqual(strokes.slice(0, -4).map(({ to }) => to));
});

test('a tree stops the car, even at 100 m/s', () => {
  const { motion, hold } = journeyWith({ topSpeed: 100, acceleration: 100 }, () => [tree]);
  const ahead = [Math.cos(motion.heading), Math.sin(motion.heading)];
  const tree = { x: 80 * ahead[0], z: 80 * ahead[1], radius: 0.45 };
  hold({ throttle: 1 }, 2, 5);
  expect(Math.hypot(motion.x, motion.z)).toBeCloseTo(80 - 0.45 - 2.3, 1);
});

test('the autopilot gets through the woods, and gives way at the first touch', () => {
  const woods = new Woods(PLAIN);
  const { journey, motion, hold } = journeyWith({}, (...where) => woods.obstaclesNear(...where));
  hold(undefined, 300, 10);
  expect(journey.distance).toBeGreaterThan(2000);
  hold({ steer: 1 }, 0.1);
  hold(undefined, 10);
  expect(motion.speed).toBe(0);
});
