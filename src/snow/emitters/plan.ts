// What a list of emitters needs: which features, how much memory, and which fires which.
import TRAIL_POINTS from 'wgsl-const:emitters/trail/TRAIL_POINTS';
import { SnowError } from '../../core/error.ts';
import type { StructValues } from '../../core/gpu/structs.ts';
import type { Emitter } from '../../core/options/emitter.ts';
import { checkSubEmitters, childOf } from '../../core/options/sub-emitters.ts';
import type { Features } from '../../core/world.ts';
import { drawingOf } from './drawing.ts';

/** With a scene's own emitters added, each just fits WebGPU's default limits on a storage binding or a dispatch. */
const MOST = { slots: 4_000_000, events: 4_000_000, trailed: 1_000_000 };
/** A scene's own lights and the user's leave room for this many. */
const MOST_SHINING = 4;
/** As in wgsl/emitters/emitter.wgsl. */
const NO_EVENTS = 2 ** 32 - 1;

/** In capitals, the switches of wgsl/emitters/. In lower case, the passes that only some lists need. */
export type Uses = Record<
  | 'AIMED'
  | 'ANIMATED'
  | 'DRIVEN'
  | 'LOCAL_WIND'
  | 'COLLIDES'
  | 'REPORTS'
  | 'SORTS'
  | 'ADDS'
  | 'LIT'
  | 'SHRINKS'
  | 'splats'
  | 'carries'
  | 'heaps'
  | 'trails'
  | 'shines'
  | 'glows',
  boolean
>;

export interface Plan {
  uses: Uses;
  /** The length of the buffer of events. */
  events: number;
  /** The total capacity of the emitters that have trails. */
  trailed: number;
  /** The length of the longest chain of sub-emitters. */
  generations: number;
  /** The capacity of the largest emitter that others fire. */
  mostFired: number;
  /** See wgsl/emitters/launch.wgsl. */
  links: StructValues[];
  /** For each emitter: where its events, links and trails are, and what it deposits. */
  places: StructValues[];
}

const isAimed = ({ shape, speed, direction }: Emitter): boolean =>
  ['cone', 'ring', 'line'].includes(shape) ||
  speed.some(Boolean) ||
  (shape === 'disc' && String(direction) !== '0,1,0');

const isAnimated = ({ sizeOverLife, colorOverLife, opacityOverLife, stretch, sprite }: Emitter): boolean =>
  sizeOverLife.length + colorOverLife.length + opacityOverLife.length + stretch > 0 || sprite === 'loaded';

const isDriven = ({ attractors, vortices, turbulence }: Emitter): boolean =>
  attractors.length + vortices.length + turbulence > 0;

/** `own` emitters are the scene's, and come first. `world` says which features the scene has. */
export function planOf(
  own: readonly Emitter[],
  chosen: readonly Emitter[],
  world: Features & { HAS_HOST?: boolean },
): Plan {
  const all = [...own, ...chosen];
  const depositOf = ({ collide, deposit }: Emitter): number =>
    world.HAS_TERRAIN && (collide === 'settle' || collide === 'bounce') ? deposit : 0;
  let events = 0;
  let trailed = 0;
  /** Reserves one event for each of an emitter's slots, if anything needs them, and returns the first. */
  const reserveEvents = (emitter: Emitter, kind: 'death' | 'hit'): number => {
    const firesOthers = emitter.subEmitters.some(({ on }) => on === kind);
    const deposits = kind === 'hit' && depositOf(emitter) > 0;
    if (!firesOthers && !deposits) return NO_EVENTS;
    const first = events;
    events += emitter.capacity;
    return first;
  };
  const firstEvents = all.map((emitter) => ({
    death: reserveEvents(emitter, 'death'),
    hit: reserveEvents(emitter, 'hit'),
  }));
  const links = chosen
    .flatMap(({ subEmitters, capacity }, parent) =>
      subEmitters.map((subEmitter) => ({
        child: own.length + childOf(subEmitter, parent),
        firstEvent: firstEvents[own.length + parent]?.[subEmitter.on] ?? 0,
        length: capacity,
        count: subEmitter.count,
      })),
    )
    .filter(({ count, length }) => count * length > 0)
    .sort((a, b) => a.child - b.child);
  const places = all.map((emitter, index) => {
    const firstPoint = TRAIL_POINTS * trailed;
    if (emitter.trail > 0) trailed += emitter.capacity;
    const firstLink = links.filter(({ child }) => child < index).length;
    const linksEnd = links.filter(({ child }) => child <= index).length;
    const { death = NO_EVENTS, hit = NO_EVENTS } = firstEvents[index] ?? {};
    return {
      firstDeath: death,
      firstHit: hit,
      links: [firstLink, linksEnd],
      firstPoint,
      deposit: depositOf(emitter),
    };
  });
  return {
    uses: {
      AIMED: all.some(isAimed),
      ANIMATED: all.some(isAnimated),
      DRIVEN: all.some(isDriven),
      LOCAL_WIND: Boolean(world.HAS_TERRAIN) && all.some(({ localWind }) => localWind),
      COLLIDES: Boolean(world.HAS_TERRAIN || world.HAS_HOST) && all.some(({ collide }) => collide !== 'pass'),
      REPORTS: events > 0,
      ...drawingOf(own, chosen, world),
      heaps: all.some((emitter) => emitter.capacity * depositOf(emitter) > 0),
      carries: all.some(({ id, space }) => id !== '' || space === 'local'),
      trails: trailed > 0,
      glows: Boolean(world.HAS_HOST) && all.some(({ blend }) => blend === 'additive'),
      shines: Boolean(world.HAS_LIGHTS) && all.some(({ light }) => light > 0),
    },
    events,
    trailed,
    generations: checkSubEmitters(chosen, 'emitters'),
    mostFired: Math.max(0, ...links.map(({ child }) => all[child]?.capacity ?? 0)),
    links: links.map(({ child: _child, ...link }) => link),
    places,
  };
}

export function checkLimits(chosen: readonly Emitter[], { events, trailed }: Plan): void {
  const within = (asked: number, most: number, what: string): void => {
    if (asked <= most) return;
    const [sum, limit] = [asked, most].map((count) => count.toLocaleString('en-US'));
    throw new SnowError('limit', `The capacities of ${what} come to ${sum}. Together they may be ${limit}.`);
  };
  within(
    chosen.reduce((sum, { capacity }) => sum + capacity, 0),
    MOST.slots,
    'emitters',
  );
  within(events, MOST.events, 'emitters that deposit or fire others, counted for deaths and for hits,');
  within(trailed, MOST.trailed, 'emitters with trails');
  const shining = chosen.flatMap(({ light }, index) => (light > 0 ? [index] : []));
  if (shining.length > MOST_SHINING)
    throw new SnowError(
      'limit',
      `emitters[${shining[MOST_SHINING]}].light makes one light too many: ${MOST_SHINING} emitters may have one.`,
    );
}
