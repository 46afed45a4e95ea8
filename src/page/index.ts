export { SnowError } from '../core/error.ts';
export { defineSnowFall } from './element.ts';
export type { PageOptions } from './options.ts';
export { type PageSnow, snowOnPage } from './snow-on-page.ts';
