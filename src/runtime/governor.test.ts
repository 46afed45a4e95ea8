import { describe, expect, test } from 'vitest';
import { Governor } from './governor.ts';
import { LADDER, RUNGS } from './quality.ts';

const TOP = LADDER.length - 1;
const rungOf = (height) => LADDER.findIndex(({ pixels }) => pixels === (height * height * 16) / 9);
/** A GPU that takes so many ms at some height of picture. */
const taking = (ms, height) => (rung) => (ms * LADDER[rung].cost) / LADDER[rungOf(height)].cost;

/** What a browser tells of a frame's work: its time, the wait to hear of its end, or nothing. */
const SIGNALS = {
  timestamps: (work) => work,
  'a wait for the queue': (work) => work + 1.5,
  'reports every 100 ms': (work, clock) => work + 100 - ((clock + work) % 100),
  nothing: () => undefined,
};

/** When a frame is shown: at the refresh after its work, which starts at the last refresh or straight after the last work. */
const PRESENTING = {
  'one frame at a time': (done, shown) => Math.max(done, shown),
  'frames queued': (done, shown, period) => Math.max(done, shown - period),
};

function play({ machine = 'computer', work, hertz = () => 60, signal, presenting, seconds = 300 }) {
  const governor = new Governor(machine);
  const frames = [];
  const changes = [];
  let [clock, done, rests] = [0, 0, 0];
  while (clock < 1000 * seconds) {
    const period = 1000 / hertz(clock);
    const { rung } = governor;
    const ms = work(rung, clock) * (1 + 0.04 * Math.sin(frames.length ** 2));
    done = presenting(done, clock, period) + ms;
    const interval = period * Math.max(Math.ceil((done - clock) / period - 1e-9), 1);
    clock += interval;
    frames.push({ clock, rung, late: interval > 1.5 * period });
    governor.observe(interval, signal(ms, clock));
    if (governor.rung !== rung) changes.push(clock);
    if (governor.wantsPeriod) {
      governor.displayTakes(period);
      rests++;
    }
  }
  const during = (from, to) => frames.filter(({ clock }) => clock > 1000 * from && clock <= 1000 * to);
  return {
    rests,
    changesAfter: (second) => changes.filter((clock) => clock > 1000 * second).length,
    lowest: frames.reduce((least, { rung }) => Math.min(least, rung), TOP),
    /** The rung on which most frames of a span were drawn. */
    rung: (from = 60, to = seconds) =>
      during(from, to)
        .map(({ rung }) => rung)
        .sort((a, b) => a - b)[during(from, to).length >> 1],
    fps: (from = 20, to = seconds) => during(from, to).length / (to - from),
    lateShare: during(20, seconds).filter(({ late }) => late).length / during(20, seconds).length,
  };
}

const BROWSERS = Object.keys(SIGNALS).flatMap((signal) =>
  Object.keys(PRESENTING).map((way) => [signal, way]),
);

describe.each(BROWSERS)('with %s, and %s', (signalName, way) => {
  const run = (setting) => play({ signal: SIGNALS[signalName], presenting: PRESENTING[way], ...setting });

  test.each([24, 30, 50, 60, 120, 144, 240])('an idle GPU has its full picture at %i Hz', (rate) => {
    const played = run({ work: taking(1, 1440), hertz: () => rate, seconds: 90 });
    expect([played.lowest, played.rung(10)]).toEqual([RUNGS.computer.first, TOP]);
    expect(played.rests).toBeLessThanOrEqual(1);
  });

  test('a low-power mode that comes and goes costs no quality', () => {
    const played = run({ work: taking(3, 1440), hertz: (clock) => (clock % 120_000 > 40_000 ? 30 : 60) });
    expect([played.lowest, played.rung()]).toEqual([RUNGS.computer.first, TOP]);
    expect(played.rests).toBeLessThanOrEqual(6);
  });

  test.each([30, 50, 60, 120, 144])(
    'a slow GPU finds the highest rung that keeps %i Hz, and stays',
    (rate) => {
      const played = run({ work: taking(700 / rate, 720), hertz: () => rate, seconds: 600 });
      expect(played.rung()).toBe(rungOf(720));
      expect(played.lateShare).toBeLessThan(0.01);
      expect(played.changesAfter(60)).toBeLessThanOrEqual(4);
      expect(played.rests).toBeLessThanOrEqual(2);
    },
  );

  test('a fast display does not trade its frames for a sharper picture', () => {
    expect(run({ work: taking(9, 1440), hertz: () => 144 }).fps()).toBeGreaterThan(140);
  });

  test('nor is a soft picture made softer for one', () => {
    expect(run({ work: taking(11, 540), hertz: () => 144 }).rung()).toBe(rungOf(540));
  });

  test('a fifth of frames late is not put up with', () => {
    expect(run({ work: taking(20, 1440) }).lateShare).toBeLessThan(0.01);
  });

  test.each([30, 50, 60, 144])(
    'at %i Hz it meets each load within seconds, and climbs back after it',
    (rate) => {
      const load = (clock) => (clock % 100_000 > 30_000 && clock % 100_000 < 45_000 ? 3 : 1);
      const played = run({
        work: (rung, clock) => load(clock) * taking(650 / rate, 1440)(rung),
        hertz: () => rate,
      });
      for (const start of [0, 100, 200]) {
        expect(played.fps(start + 35, start + 45)).toBeGreaterThan(0.85 * rate);
        expect(played.rung(start + 75, start + 90)).toBe(rungOf(1440));
      }
    },
  );

  test('a GPU that can keep no pace still draws 640 × 360', () => {
    expect(run({ work: taking(50, 360) }).lowest).toBe(rungOf(360));
  });

  test('a software adapter settles for five frames a second', () => {
    const played = run({ machine: 'software', work: taking(150, 270) });
    expect(played.rung()).toBe(rungOf(270));
    expect(played.fps()).toBeGreaterThan(5);
    expect(played.changesAfter(60)).toBeLessThanOrEqual(2);
  });
});

function fed(governor, intervals, workMs) {
  for (const interval of intervals) {
    governor.observe(interval, workMs);
    if (governor.wantsPeriod) governor.displayTakes(1000 / 60);
  }
  return governor.rung;
}
const steady = (frames) => Array(frames).fill(1000 / 60);

test('a phone starts at 1280 × 720, without multisampling', () => {
  expect(LADDER[new Governor('phone').rung]).toMatchObject({ pixels: 1280 * 720, shading: 'fine' });
});

test('a long hitch with a few slow frames after it costs no quality', () => {
  const intervals = [...steady(400), 2000, 50, 50, ...steady(200)];
  expect(fed(new Governor('computer'), intervals, 13)).toBe(RUNGS.computer.first);
});

test('a page that is busy with its own work loses no picture for it', () => {
  expect(fed(new Governor('computer'), [...steady(400), ...Array(400).fill(30)], 9)).toBeGreaterThanOrEqual(
    RUNGS.computer.first,
  );
});

test('frames that come in bursts are not taken for an idle GPU', () => {
  const bursts = Array(10)
    .fill([1000 / 60, 1000 / 60, 400])
    .flat();
  for (const workMs of [undefined, 144])
    expect(fed(new Governor('computer'), bursts, workMs)).toBe(RUNGS.computer.lowest);
});

test('frames that fail never lead it to climb', () => {
  const governor = new Governor('phone');
  for (let frame = 0; frame < 2000; frame++) {
    fed(governor, steady(1), 0.1);
    if (frame % 10 === 0) governor.reset();
  }
  expect(governor.rung).toBe(RUNGS.phone.first);
});

test('a rung that did not fit in memory is never tried again', () => {
  const governor = new Governor('computer');
  governor.retreatTo(1);
  expect(fed(governor, steady(50_000), 0.1)).toBe(1);
});
