export { SnowError } from '../core/error.ts';
export type { LayerFrame, LayerHost, Overhead, SnowLayer } from './api.ts';
export { createSnowLayer } from './layer.ts';
export type { LayerOptions } from './options.ts';
