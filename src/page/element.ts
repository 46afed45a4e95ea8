import type { Field } from '../core/options/fields.ts';
import { type PageOptions, pageSchema } from './options.ts';
import { type PageSnow, snowOnPage } from './snow-on-page.ts';
import { adoptStyles } from './tree.ts';

const attributeFor = (option: string): string =>
  option.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`);

/** What does not parse stays text, for the option's own check to refuse by name. */
function valueFrom(text: string | null, { control, default: initial }: Field): unknown {
  if (text === null) return initial;
  if (control.kind === 'toggle') return text !== 'false';
  if (control.kind === 'text') return Array.isArray(initial) ? (text.match(/\S+/g) ?? []) : text;
  const numbers = text.match(/[^\s,]+/g)?.map(Number) ?? [];
  if (numbers.length === 0 || numbers.some(Number.isNaN)) return text;
  return numbers.length === 1 ? numbers[0] : numbers;
}

/**
 * Defines `<snow-fall>`, whose attributes are the options of `snowOnPage` with hyphens: `max-fps="30"`.
 * It snows over the window, or with `contained` in the element's parent or shadow host. Safe to call twice, and on a server.
 */
export function defineSnowFall(): void {
  if (typeof customElements === 'undefined' || customElements.get('snow-fall')) return;
  const options = new Map(Object.entries<Field>(pageSchema).map((entry) => [attributeFor(entry[0]), entry]));

  class SnowFall extends HTMLElement {
    static observedAttributes = [...options.keys(), 'contained', 'paused'];
    #snow: PageSnow | undefined;

    connectedCallback(): void {
      // It must take no place in a flex or a grid. A style attribute would not match what a server has rendered.
      adoptStyles(this.shadowRoot ?? this.attachShadow({ mode: 'open' }), ':host{display:none!important}');
      this.#snow = snowOnPage({
        container: this.hasAttribute('contained')
          ? (this.parentNode as Element | ShadowRoot)
          : this.ownerDocument.documentElement,
      });
      // One at a time, so that a wrong attribute costs only itself.
      for (const name of this.getAttributeNames()) this.#apply(name);
    }

    disconnectedCallback(): void {
      this.#snow?.destroy();
      this.#snow = undefined;
    }

    attributeChangedCallback(name: string): void {
      this.#apply(name);
      if (name !== 'contained' || !this.#snow) return;
      this.disconnectedCallback();
      this.connectedCallback();
    }

    #apply(name: string): void {
      const [option, field] = options.get(name) ?? [];
      if (option && field)
        void this.#snow?.set({ [option]: valueFrom(this.getAttribute(name), field) } as PageOptions);
      if (name === 'paused') this.#snow?.[this.hasAttribute(name) ? 'pause' : 'play']();
    }
  }
  customElements.define('snow-fall', SnowFall);
}
