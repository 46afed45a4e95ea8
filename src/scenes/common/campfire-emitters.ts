// The campfire's default emitters: options like any that a user could give.
import type { OptionsPatch } from '../../core/options/schema.ts';

const FLAMES = {
  shape: 'disc',
  position: [0, 0.15, 0],
  extent: [0.27, 0, 0.27],
  capacity: 160,
  lifetime: [0.7, 1.25],
  velocityMin: [-0.1, 0.3, -0.1],
  velocityMax: [0.1, 0.9, 0.1],
  size: [0.55, 1],
  angle: [-12, 12],
  spin: [-20, 20],
  acceleration: [0, 2.7, 0],
  friction: 1.1,
  shrink: 0.9,
  wind: 0.1,
  fadeIn: 0.1,
  fadeOut: 0.4,
  sprite: 'flame',
} as const;

export const CAMPFIRE_EMITTERS: OptionsPatch['emitters'] = [
  // Bright flames.
  {
    ...FLAMES,
    rate: 90,
    palette: ['#000000', '#f06000', '#ffb020', '#fff080', '#ffffff'],
    opacity: 0.75,
    blend: 'additive',
  },
  // Sooty flames hide the blue night behind, which would turn the others pink.
  { ...FLAMES, rate: 45, palette: ['#200400', '#e85800', '#ffb020'], opacity: 0.6 },
  // Sparks.
  {
    shape: 'sphere',
    position: [0, 0.4, 0],
    extent: [0.3, 0.3, 0.3],
    rate: 45,
    burst: 30,
    burstEvery: 2.7,
    capacity: 300,
    lifetime: [1.2, 3.6],
    velocityMin: [0, 0.8, 0],
    velocityMax: [0, 2.2, 0],
    spread: 1.1,
    size: [0.018, 0.045],
    acceleration: [0, 0.9, 0],
    friction: 0.9,
    shrink: 0.28,
    wind: 0.55,
    palette: ['#ff5a00', '#ffa820', '#ffe9a0'],
    blend: 'additive',
  },
  // Smoke.
  {
    shape: 'disc',
    position: [0, 1.3, 0],
    extent: [0.15, 0, 0.15],
    rate: 11,
    capacity: 80,
    lifetime: [4, 6.5],
    velocityMin: [-0.1, 0.8, -0.1],
    velocityMax: [0.1, 1.2, 0.1],
    size: [0.6, 0.9],
    spin: [-25, 25],
    acceleration: [0, 0.3, 0],
    friction: 0.5,
    shrink: -0.22,
    wind: 0.45,
    fadeIn: 0.14,
    fadeOut: 0.8,
    sprite: 'smoke',
    palette: ['#4c4c58', '#646470'],
    opacity: 0.36,
    lit: true,
  },
];
