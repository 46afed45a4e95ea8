import { mix, randomStream, type Vec2 } from '../../core/math.ts';
import type { AirStep } from '../air.ts';
import { type Crumb, MOST_CRUMBS } from '../renderer.ts';

/** Square pixels of snow for each crumb. */
const AREA = 5;
/** The time constant with which a crumb takes up its steady velocity, in seconds. */
const LAG = 0.45;
/** In seconds. */
const LIFETIME = 1.8;
/** The fall speed of the lightest and of the heaviest, in pixels a second. */
const FALL = [70, 260] as const;
/** Pixels a second sideways, for each unit of the option `wind`. */
const DRIFT = 30;
/** Crumbs scatter by this many pixels a second, plus this share of their speed. */
const LEAST_SCATTER = 25;
const SCATTER_SHARE = 0.9;

/** The lumps that have left piles. They fall faster than flakes, and fade as they break up. */
export class Crumbs {
  all: Crumb[] = [];
  private readonly random = randomStream(0);

  throw(area: number, [x, y]: Vec2, [across, down]: Vec2): void {
    const either = (reach: number): number => (this.random() - 0.5) * reach;
    const scatter = LEAST_SCATTER + SCATTER_SHARE * Math.hypot(across, down);
    for (let left = area / AREA - this.random(); left > 0 && this.all.length < MOST_CRUMBS; left--) {
      this.all.push({
        position: [x + either(2), y + either(area / 2)],
        velocity: [across + either(scatter), down + either(scatter)],
        life: 1,
        luck: Math.floor(this.random() * 2 ** 32),
      });
    }
  }

  advance({ dt, drift, scrolled }: AirStep): void {
    const caughtUp = 1 - Math.exp(-dt / LAG);
    for (const crumb of this.all) {
      const { position, velocity } = crumb;
      const steady = [DRIFT * drift[0], mix(...FALL, (crumb.luck % 2 ** 24) / 2 ** 24)] as const;
      const lost = (axis: 0 | 1): number => (velocity[axis] - steady[axis]) * caughtUp;
      const moved = (axis: 0 | 1): number =>
        position[axis] + scrolled[axis] + steady[axis] * dt + lost(axis) * LAG;
      crumb.position = [moved(0), moved(1)];
      crumb.velocity = [velocity[0] - lost(0), velocity[1] - lost(1)];
      crumb.life -= dt / LIFETIME;
    }
    this.all = this.all.filter(({ life }) => life > 0);
  }
}
