import { html, nothing } from 'lit';
import type { FieldElement } from '../fields/field-element.ts';
import { fieldLabel } from '../fields/label.ts';
import type { FieldError } from '../model/protocol.ts';
import { heading } from './heading.ts';
import type { Session } from '../session/session.ts';
import { plainText } from '../session/text-element.ts';

/** The field that an error is about: the item or the cell when it has a path. */
export function findField(root: ParentNode, { attrName, path = [] }: FieldError): FieldElement | undefined {
  const fields = [...root.querySelectorAll<FieldElement>('comptex-field')];
  const named = (name: string): FieldElement | undefined => fields.find((field) => field.name === name);
  return named([attrName, ...path].join('.')) ?? named(attrName);
}

/** Like `Guests, 2, Email` for a cell. */
export function labelOf({ form }: Session, { attrName, path = [] }: FieldError): string {
  let attr = form.get(attrName)?.attr ?? {};
  const parts = [fieldLabel(attr, attrName)];
  for (const key of path) {
    attr = (typeof key === 'number' ? attr.items : attr.properties?.[key]) ?? {};
    parts.push(typeof key === 'number' ? String(key + 1) : fieldLabel(attr, key));
  }
  // A checkbox's label is a sentence, and the message follows it.
  return parts.join(', ').replace(/\s*[.:]$/, '');
}

export function errorSummary(session: Session, root: ParentNode, level: number): unknown {
  const { errors, texts, form, idPrefix } = session;
  if (!errors.length) return nothing;
  function item(error: FieldError): unknown {
    const attr = form.get(error.attrName)?.attr;
    if (!attr || attr.hidden) return html`<li>${error.message}</li>`;
    const text = attr.uiOptions?.texts_are_html ? plainText(error.message) : error.message;
    function goToField(event: Event): void {
      // Following the link would change the page's address.
      event.preventDefault();
      findField(root, error)?.focus();
    }
    const id = idPrefix + encodeURIComponent([error.attrName, ...(error.path ?? [])].join('.'));
    return html`<li>
      <a href="#${id}" @click=${goToField}>${texts.message('labelled', { label: labelOf(session, error), text })}</a>
    </li>`;
  }
  return html`<div class="cx-notice cx-failure cx-summary" part="notice error-summary" tabindex="-1" data-focus>
    <div role="alert">
      ${heading(level, 'cx-heading', texts.message('errorSummary'))}
      <ul>
        ${errors.map(item)}
      </ul>
    </div>
  </div>`;
}
