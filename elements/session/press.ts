// A press takes the focus from a field, whose error then appears and pushes down all that follows it.
// If that happened before the release, the click would miss its button, be it ours or the page's.

let press: Promise<void> | undefined;

export function watchPresses(): void {
  function onPress(event: MouseEvent): void {
    // A select's list and a context menu keep the release to themselves.
    if (event.button || event.composedPath()[0] instanceof HTMLSelectElement) return;
    press ??= new Promise((resolve) => {
      const ended = new AbortController();
      function end(): void {
        ended.abort();
        press = undefined;
        setTimeout(resolve);
      }
      for (const type of ['mouseup', 'dragend', 'contextmenu', 'keydown']) {
        window.addEventListener(type, end, { capture: true, signal: ended.signal });
      }
    });
  }
  window.addEventListener('mousedown', onPress, { capture: true, passive: true });
}

/** While the mouse button is down, a promise that resolves after its release. */
export const pressEnded = (): Promise<void> | undefined => press;
