import type { DirectiveResult } from 'lit/directive.js';
import { onElement } from '../session/on-element.ts';
import type { Field } from './field.ts';

/** `field.wire` for a template: `<input ${wired(field)}>`. */
export function wired(field: Field, suffix?: string): DirectiveResult {
  return onElement((input) => field.wire(input, suffix));
}

/** Goes after `wired`: adds the control's own texts to the error and hint that describe an input. */
export function alsoDescribedBy(...ids: (string | false)[]): DirectiveResult {
  return onElement((input) => {
    const all = [input.getAttribute('aria-describedby'), ...ids].filter(Boolean);
    if (all.length) input.setAttribute('aria-describedby', all.join(' '));
  });
}
