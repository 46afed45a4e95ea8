import { button, element } from '../core/dom.ts';
import { messageOf } from '../core/error.ts';

/** What the app has to say: progress, problems that it survives, and those that it does not. */
export class Notices {
  private readonly progress = element('p', { className: 'notice', role: 'status' });
  private readonly alert = element('div', { className: 'notice problem', role: 'alert' });
  /** A place for controls that belong to what has just happened. */
  readonly tools = element('div', { className: 'notice tools' });
  readonly element = element('div', { className: 'notices' }, this.tools, this.progress, this.alert);
  private stopped = false;

  readonly report = (error: unknown): void => this.problem(messageOf(error));

  /** Empty text clears it. New progress makes an old problem stale. */
  status(text: string): void {
    this.progress.replaceChildren(...(text ? [text, element('progress', { ariaLabel: 'Working' })] : []));
    if (text && !this.stopped) this.alert.replaceChildren();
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
