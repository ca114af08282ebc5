/** A hidden window paints nothing. */
const MAX_WAIT_MS = 250;

/** Resolves once the next frame is drawn, so that what follows does not hold up the answer to a click. */
export function afterPaint(): Promise<void> {
  return new Promise((resolve) => {
    requestAnimationFrame(() => setTimeout(resolve));
    setTimeout(resolve, MAX_WAIT_MS);
  });
}
