// What CSS cannot tell of the page around an element.
import type { DirectiveResult } from 'lit/directive.js';
import { onElement } from './on-element.ts';

/** Takes a computed colour: `rgb()`, `lab()`, `lch()`, `oklab()`, `oklch()` or `color()`. */
function isLight(colour: string): boolean {
  const [first, green] = colour.match(/\b[\d.]+/g) ?? [];
  return (colour[0] === 'r' ? +green! / 255 : +first! / (colour[0] === 'l' ? 100 : 1)) > 0.65;
}

/** Light text means a dark page. One that declares its `color-scheme` is left to `light-dark()`, where there is one. */
function chooseColours(root: HTMLElement): void {
  const { colorScheme } = getComputedStyle((root.parentNode as ShadowRoot).host ?? root.parentNode);
  const isGuessed = colorScheme === 'normal' || !CSS.supports('color:light-dark(red,red)');
  root.classList.toggle('cx-dark', isGuessed && isLight(getComputedStyle(root).color));
}

/** For the `.cx` element. */
export const followsPage: DirectiveResult = onElement((element) => {
  const root = element as HTMLElement;
  if (root.ontransitionend) return;
  // Until the page is first drawn, room can be taken without moving anything.
  root.classList.toggle('cx-early', !performance.getEntriesByType('paint').length);
  // Once it is in the page, and at each change of the text's colour, which the stylesheet makes a transition.
  queueMicrotask((root.ontransitionend = () => void (root.isConnected && chooseColours(root))));
});
