// Bounds the work of one step. A GPU that is kept busy for some seconds by one submission is reset by its driver.
import MOST_PARTICLE_SUBSTEPS from 'wgsl-const:emitters/journey/MOST_SUBSTEPS';
import SUBSTEP_METRES from 'wgsl-const:emitters/journey/SUBSTEP_METRES';
import SUBSTEPS_PER_SECOND from 'wgsl-const:emitters/journey/SUBSTEPS_PER_SECOND';
import { SnowError } from '../../core/error.ts';
import { length } from '../../core/math.ts';
import type { Emitter } from '../../core/options/emitter.ts';
import { childOf } from '../../core/options/sub-emitters.ts';

/** Substeps of all particles, in one step or one prewarm. */
const MOST_SUBSTEPS = 32_000_000;
/** In seconds. The steps of a running loop are never longer, and must never be refused. */
const ALWAYS_ALLOWED = 0.25;
const SUBSTEP_SECONDS = 1 / SUBSTEPS_PER_SECOND;

/** What one emitter is asked to simulate at once. */
export interface Task {
  seconds: number;
  /** Particles of `emit` that may be alive. */
  emitted: number;
}

/** An estimate of the substeps that one particle takes, after `substepFrom` in wgsl/emitters/journey.wgsl. */
function substepsOf(emitter: Emitter, seconds: number, collides: boolean): number {
  const { attractors, vortices, turbulence, localWind, velocityMin, velocityMax, acceleration } = emitter;
  const lived = Math.min(seconds, emitter.lifetime[1]);
  const isDriven = attractors.length + vortices.length + turbulence > 0 || localWind;
  const launchSpeed =
    Math.max(length(velocityMin), length(velocityMax)) +
    emitter.spread +
    Math.max(...emitter.speed.map(Math.abs));
  const metres = (launchSpeed + Math.sqrt(length(acceleration)) + (length(acceleration) * lived) / 2) * lived;
  const underForces = isDriven ? lived / SUBSTEP_SECONDS : 0;
  const amongSurfaces = collides && emitter.collide !== 'pass' ? metres / SUBSTEP_METRES : 0;
  return Math.min(Math.ceil(Math.max(underForces, amongSurfaces)), MOST_PARTICLE_SUBSTEPS);
}

function mostAlive({ rate, burst, burstEvery, lifetime, capacity }: Emitter, emitted: number): number {
  const bursts = 1 + (burstEvery > 0 ? lifetime[1] / burstEvery : 0);
  return Math.min(rate * lifetime[1] + burst * bursts + emitted, capacity);
}

/** `what` names the cause, and `collides` is false in a scene with nothing to hit. */
export function checkWorkload(
  what: string,
  emitters: readonly Emitter[],
  tasks: Task[],
  collides: boolean,
): void {
  const seconds = tasks.map((task) => task.seconds);
  const alive = emitters.map((emitter, index) => mostAlive(emitter, tasks[index]?.emitted ?? 0));
  // Passes each parent's count and time on to its children, once for each generation that there can be.
  for (const _ of emitters) {
    for (const [parent, { subEmitters }] of emitters.entries()) {
      for (const subEmitter of subEmitters) {
        const child = childOf(subEmitter, parent);
        const fired = Math.min((alive[parent] ?? 0) * subEmitter.count, emitters[child]?.capacity ?? 0);
        alive[child] = Math.max(alive[child] ?? 0, fired);
        seconds[child] = Math.max(seconds[child] ?? 0, seconds[parent] ?? 0);
      }
    }
  }
  const total = emitters.reduce((sum, emitter, index) => {
    const time = seconds[index] ?? 0;
    return time > ALWAYS_ALLOWED ? sum + (alive[index] ?? 0) * substepsOf(emitter, time, collides) : sum;
  }, 0);
  if (total <= MOST_SUBSTEPS) return;
  const [asked, most] = [total, MOST_SUBSTEPS].map((count) => Math.round(count).toLocaleString('en-US'));
  throw new SnowError(
    'limit',
    `${what} would move the particles that collide or feel forces by ${asked} substeps at once, and a GPU is given at most ${most}. Take steps of up to ${ALWAYS_ALLOWED} s in its place, or use fewer particles.`,
  );
}
