import type { OptionsPatch } from '../index.ts';

const WHITE = '#ffffff';

/** Each sets the same options, so that any one undoes any other. */
const preset = (
  elevation: number,
  color: string,
  ambient: string,
  speed: number,
  turbulence: number,
): OptionsPatch => ({
  sun: { elevation, color, ambient },
  wind: { speed, turbulence },
});

export const PRESETS: Record<string, OptionsPatch> = {
  'golden hour': preset(10, WHITE, WHITE, 1.2, 0.5),
  'still noon': preset(32, WHITE, WHITE, 0, 0.25),
  'blue hour': preset(-2.5, '#ffd0e0', WHITE, 0.6, 0.4),
  moonlight: preset(-12, WHITE, WHITE, 1.2, 0.5),
  gale: preset(18, '#8f96a3', '#fff0d8', 14, 0.8),
};
