import { direction, radians, scale, type Vec3 } from '../core/math.ts';
import { type Spell, spellOf } from '../core/spell.ts';
import type { SceneSettings } from './options.ts';

/** In m/s. */
export const windOf = ({ wind }: SceneSettings): Vec3 =>
  scale(direction(radians(wind.direction)), wind.speed);

/** What a step of so many seconds does to the ground. */
export const spellIn = (settings: SceneSettings, dt: number): Spell =>
  spellOf(settings.weather, dt * settings.ground.timeLapse, windOf(settings));
