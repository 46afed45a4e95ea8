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
    studio.performOrReport({ label: 'the reset', progress: 'Resetting the scene…' }, (workbench) =>
      workbench.reset(),
    ),
  );
  reset.title = "Returns to this scene's defaults, with no files. It can be undone.";
  const showStep = (control: HTMLButtonElement, step: { label: string } | undefined): void => {
    // A button with the `disabled` attribute would drop the focus.
    control.ariaDisabled = String(!step);
    control.title = step ? `${control.textContent} ${step.label}` : '';
  };
  const refresh = (): void => {
    showStep(undo, studio.steps.toUndo);
    showStep(redo, studio.steps.toRedo);
  };
  refresh();
  studio.events.on('change', refresh);

  addEventListener('keydown', (event) => {
    const key = event.key?.toLowerCase();
    if (!(event.ctrlKey || event.metaKey) || !['z', 'y'].includes(key) || isTyping(event.target)) return;
    event.preventDefault();
    if (key === 'y' || event.shiftKey) void studio.redo();
    else void studio.undo();
  });
  return element('header', { className: 'toolbar' }, undo, redo, reset);
}
