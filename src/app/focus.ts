// Lets keys reach the scene. One who came to a control by keyboard keeps their place.

/** These keep the focus after a click: they are typed in, or they close when they lose it. */
const KEEPS_FOCUS = 'input:not([type=checkbox]), select, textarea, label, dialog, .tp-colv, .tp-p2dv';
/** No button has a use for these. */
const SCENE_KEYS = /^Key[WASDC]$/;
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

  // Before the button acts, so that a form which it opens gives the focus back to the canvas too.
  const onClick = ({ target, detail }: MouseEvent): void => {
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
    if (!SCENE_KEYS.test(code) && !(CAMERA_KEYS.test(code) && target.closest('footer, header'))) return;
    focus();
    canvas.dispatchEvent(new KeyboardEvent('keydown', { code, bubbles: true }));
  };
  // After the field has taken its value.
  const onKeyUp = ({ target, key }: KeyboardEvent): void => {
    if (cameByPointer && key === 'Enter' && target instanceof HTMLInputElement && !inDialog(target)) focus();
  };
  addEventListener('click', onClick, true);
  addEventListener('change', onChange, true);
  addEventListener('keydown', onKeyDown, true);
  addEventListener('keyup', onKeyUp);
  focus();
}
