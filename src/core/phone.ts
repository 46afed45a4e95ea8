/** Tablets count as phones. An iPad passes itself off as a Mac, but has no mouse. */
export function isPhone(): boolean {
  const byTouch = globalThis.matchMedia?.('(pointer: coarse)').matches;
  return byTouch || /Android|iPhone|iPad|Mobile/.test(navigator.userAgent);
}
