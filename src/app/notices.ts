import { button, element } from '../core/dom.ts';
import { messageOf } from '../core/error.ts';

/** How long an announcement stays. */
const NEWS_MS = 30_000;

/** The app's messages: progress, announcements, recoverable problems and fatal errors. */
export class Notices {
  private readonly progress = element('p', { className: 'notice', role: 'status' });
  private readonly alert = element('div', { className: 'notice problem', role: 'alert' });
  private readonly news = element('p', { className: 'notice', ariaLive: 'polite' });
  readonly element = element('div', { className: 'notices' }, this.alert, this.progress, this.news);
  private newsTimer: ReturnType<typeof setTimeout> | undefined;
  /** True after a fatal error, which no later message may replace. */
  private stopped = false;

  readonly report = (error: unknown): void => this.problem(messageOf(error));

  /** Shows work in progress, and dismisses the last problem. Empty text clears the progress. */
  status(text: string): void {
    if (!text) {
      this.progress.replaceChildren();
      return;
    }
    this.progress.replaceChildren(text, element('progress', { ariaLabel: 'Working' }));
    if (!this.stopped) this.alert.replaceChildren();
  }

  /** Says what has just been done. Empty text clears it. */
  announce(text: string): void {
    this.news.textContent = text;
    clearTimeout(this.newsTimer);
    if (text) this.newsTimer = setTimeout(() => this.announce(''), NEWS_MS);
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
