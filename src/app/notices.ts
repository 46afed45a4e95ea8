import { button, element } from '../core/dom.ts';
import { messageOf } from '../core/error.ts';

const NEWS_MS = 30_000;

/** What the app has to say: progress, problems that it survives, and those that it does not. */
export class Notices {
  private readonly progress = element('p', { className: 'notice', role: 'status' });
  private readonly alert = element('div', { className: 'notice problem', role: 'alert' });
  private readonly news = element('p', { className: 'notice', ariaLive: 'polite' });
  readonly element = element('div', { className: 'notices' }, this.alert, this.progress, this.news);
  private fading: ReturnType<typeof setTimeout> | undefined;
  private stopped = false;

  readonly report = (error: unknown): void => this.problem(messageOf(error));

  /** Empty text clears it. New progress makes an old problem stale. */
  status(text: string): void {
    this.progress.replaceChildren(...(text ? [text, element('progress', { ariaLabel: 'Working' })] : []));
    if (text && !this.stopped) this.alert.replaceChildren();
  }

  /** Says what has just been done. Empty text clears it. */
  announce(text: string): void {
    this.news.textContent = text;
    clearTimeout(this.fading);
    if (text) this.fading = setTimeout(() => this.announce(''), NEWS_MS);
  }

  problem(text: string): void {
    if (this.stopped) return;
    this.alert.replaceChildren(
      element('span', {}, text),
      button('Dismiss', () => this.alert.replaceChildren()),
    );
  }

  fatal(heading: string, text: string): void {
    this.stopped = true;
    this.status('');
    this.element.classList.add('fatal');
    this.alert.replaceChildren(element('h2', {}, heading), element('p', {}, text));
  }
}
