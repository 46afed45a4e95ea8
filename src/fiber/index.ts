export { SnowError } from '../core/error.ts';
export { Snow, type SnowProps } from './snow.ts';
