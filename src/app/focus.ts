// Returns the focus to the canvas after a control is used with a pointer, so that keys go on steering the scene.
// A control that was reached by keyboard keeps the focus.

/**
 * These keep the focus after a click: they are typed in, or they close when they lose it (Tweakpane's colour
 * and point pickers).
 */
const KEEPS_FOCUS = 'input:not([type=checkbox]), select, textarea, label, dialog, .tp-colv, .tp-p2dv';
/** Buttons have no use for these keys, so they are passed on to the canvas. */
const SCENE_KEYS = /^Key[WASDC]$/;
/** These are passed on only from the header and the footer. Elsewhere they scroll a pane or a panel. */
const CAMERA_KEYS = /^(Arrow|Page)/;

export function returnFocusTo(canvas: HTMLCanvasElement): void {
  const focus = (): void => canvas.focus({ focusVisible: false });
  const inDialog = (target: EventTarget | null): boolean =>
    target instanceof Element && target.closest('dialog') !== null;
  let cameByPointer = false;
  addEventListener(
    'pointerdown',
    () => {
      cameByPointer = true;
    },
    true,
  );

  // Runs in the capture phase, before the button acts, so that a form which it opens gives the focus back to
  // the canvas too.
  const onClick = ({ target, detail }: MouseEvent): void => {
    // `detail` is the click count, which is 0 for a click made by keyboard.
    const byPointer = detail > 0;
    if (byPointer && target instanceof Element && !target.closest(KEEPS_FOCUS)) focus();
  };
  const onChange = ({ target }: Event): void => {
    const isChoice = target instanceof Element && target.matches('select, [type=checkbox]');
    if (cameByPointer && isChoice && !inDialog(target)) focus();
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    const { target, code, ctrlKey, metaKey, altKey } = event;
    if (code === 'Tab' || target instanceof HTMLSelectElement) cameByPointer = false;
    if (!(target instanceof HTMLButtonElement) || inDialog(target) || ctrlKey || metaKey || altKey) return;
    const isInToolbar = target.closest('footer, header') !== null;
    const isForScene = SCENE_KEYS.test(code) || (CAMERA_KEYS.test(code) && isInToolbar);
    if (!isForScene) return;
    focus();
    canvas.dispatchEvent(new KeyboardEvent('keydown', { code, bubbles: true }));
  };
  // Enter is handled on release, when the field has taken its value.
  const onKeyUp = ({ target, key }: KeyboardEvent): void => {
    if (cameByPointer && key === 'Enter' && target instanceof HTMLInputElement && !inDialog(target)) focus();
  };
  addEventListener('click', onClick, true);
  addEventListener('change', onChange, true);
  addEventListener('keydown', onKeyDown, true);
  addEventListener('keyup', onKeyUp);
  focus();
}
