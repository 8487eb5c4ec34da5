import { html, nothing } from 'lit';
import { richText } from '../session/text-element.ts';
import type { FieldElement } from './field-element.ts';
import { labelsKind } from './label.ts';

function tip(field: FieldElement, kind: 'tooltip' | 'warning'): unknown {
  const text = field.attr.labels?.[kind];
  if (!text) return nothing;
  const isOpen = field.tip?.kind === kind;
  const isPinned = isOpen && field.tip!.pinned;
  const id = `${field.controlId}--${kind}`;

  /** A click puts the text in the flow, above the input. Under the mouse, it floats. */
  function show(pinned: boolean | undefined): void {
    field.tip = pinned === undefined ? undefined : { kind, pinned };
    field.refresh();
    if (field.tip) window.addEventListener('keydown', closeOnEscape);
  }
  /** WCAG 1.4.13: wherever the focus is. */
  function closeOnEscape({ key }: KeyboardEvent): void {
    if (key === 'Escape' && field.tip) show(undefined);
    if (!field.tip) window.removeEventListener('keydown', closeOnEscape);
  }
  const hover = (enters: boolean) => (event: PointerEvent) =>
    event.pointerType === 'mouse' && !isPinned && show(enters ? false : undefined);

  return html`<span class="cx-tip" @pointerenter=${hover(true)} @pointerleave=${hover(false)}
    ><button
      type="button"
      class="cx-tip-button cx-${kind}"
      part="tip-button"
      aria-label=${field.texts.message(kind === 'tooltip' ? 'help' : kind)}
      aria-expanded=${isOpen}
      aria-controls=${id}
      aria-describedby=${id}
      @click=${() => show(isPinned ? undefined : true)}
    >
      ${kind === 'tooltip' ? '?' : '!'}</button
    ><span class="cx-bubble ${isPinned ? 'cx-pinned' : ''}" part="tip" id=${id} ?hidden=${!isOpen}
      >${richText(text, labelsKind(field.attr))}</span
    ></span
  >`;
}

/** The `tooltip` and `warning` labels: a small button whose text shows on a click or under the mouse. */
export function tips(field: FieldElement): unknown {
  const { tooltip, warning } = field.attr.labels ?? {};
  return tooltip || warning ? [tip(field, 'warning'), tip(field, 'tooltip')] : nothing;
}
