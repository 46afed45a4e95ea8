// The entry of the file for a plain script tag.
import { defineSnowFall } from './element.ts';

export { snowOnPage } from './snow-on-page.ts';

defineSnowFall();
