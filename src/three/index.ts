export { SnowError } from '../core/error.ts';
export type { ThreeSnow } from './api.ts';
export { createThreeSnow } from './create.ts';
export type { ThreeSnowOptions } from './options.ts';
