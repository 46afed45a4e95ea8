export type { SnowErrorCode } from './core/error.ts';
export { SnowError } from './core/error.ts';
export type { Options, OptionsPatch } from './core/options/schema.ts';
export type { Snow, Stats } from './runtime/api.ts';
export { createSnow } from './runtime/create-snow.ts';
