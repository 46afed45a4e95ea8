import { button, element } from '../core/dom.ts';
import type { Studio } from './studio.ts';

/** A field that is being typed in has an undo of its own. */
const isTyping = (target: EventTarget | null): boolean =>
  target instanceof Element && target.matches('textarea, input:not([type=checkbox]), dialog *');

/** Undo, Redo and Reset, and their keys. */
export function createEditBar(studio: Studio): HTMLElement {
  const undo = button('Undo', () => studio.undo());
  const redo = button('Redo', () => studio.redo());
  const reset = button('Reset', () =>
    studio.act({ label: 'the reset', progress: 'Resetting the scene…' }, (bench) => bench.reset()),
  );
  reset.title = "Returns to this scene's defaults, with no files. It can be undone.";
  const refresh = (): void => {
    for (const [control, step] of [
      [undo, studio.steps.toUndo],
      [redo, studio.steps.toRedo],
    ] as const) {
      // A button that is disabled outright would drop the focus.
      control.ariaDisabled = String(!step);
      control.title = step ? `${control.textContent} ${step.label}` : '';
    }
  };
  refresh();
  studio.events.on('change', refresh);

  addEventListener('keydown', (event) => {
    const key = event.key?.toLowerCase();
    if (!(event.ctrlKey || event.metaKey) || !['z', 'y'].includes(key) || isTyping(event.target)) return;
    event.preventDefault();
    void (key === 'y' || event.shiftKey ? studio.redo() : studio.undo());
  });
  return element('header', { className: 'toolbar' }, undo, redo, reset);
}
