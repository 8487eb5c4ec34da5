import { html, nothing } from 'lit';
import type { FieldElement } from '../fields/field-element.ts';
import { fieldLabel, labelled } from '../fields/label.ts';
import { allColumns } from '../model/declarations.ts';
import { groupsFrom } from '../model/plan.ts';
import type { FieldError } from '../model/protocol.ts';
import { isGroup } from '../model/ui-type.ts';
import { heading } from './heading.ts';
import type { Session } from '../session/session.ts';
import { plainText } from '../session/text-element.ts';

/** The field that an error is about: the item or the cell when it has a path. */
export function findField(root: ParentNode, { attrName, path = [] }: FieldError): FieldElement | undefined {
  const fields = [...root.querySelectorAll<FieldElement>('comptex-field')];
  const named = (name: string): FieldElement | undefined => fields.find((field) => field.name === name);
  return named([attrName, ...path].join('.')) ?? named(attrName);
}

/** Counted once for each submit, so that a keystroke does not go through the whole form. */
const labelCounts = new WeakMap<Session, { attempts: number; counts: Map<string, number> }>();

function isSharedLabel(session: Session, label: string): boolean {
  const { form, attempts } = session;
  if (labelCounts.get(session)?.attempts !== attempts) {
    const counts = new Map<string, number>();
    for (const name of form.plan.attrs.keys()) {
      const attr = form.get(name)?.attr;
      if (!attr || attr.hidden || isGroup(attr)) continue;
      const own = fieldLabel(attr, name);
      counts.set(own, (counts.get(own) ?? 0) + 1);
    }
    labelCounts.set(session, { attempts, counts });
  }
  return labelCounts.get(session)!.counts.get(label)! > 1;
}

/** The titles of the tabs and sections around an attr, from the outermost. */
function groupTitles({ form }: Session, name: string): string[] {
  const groups = groupsFrom(form.plan, form.plan.attrs.get(name)?.tab).reverse();
  return groups.flatMap((group) => form.get(group.name)?.attr.title?.trim() || []);
}

/** Like `Guests, 2, Email` for a cell, and `Host, Email` when another field has the same title. */
export function labelOf(session: Session, { attrName, path = [] }: FieldError): string {
  let attr = session.form.get(attrName)?.attr ?? {};
  const parts = [fieldLabel(attr, attrName)];
  if (isSharedLabel(session, parts[0]!)) parts.unshift(...groupTitles(session, attrName));
  for (const key of path) {
    attr = (typeof key === 'number' ? attr.items : attr.properties && allColumns(attr.properties)[key]) ?? {};
    parts.push(typeof key === 'number' ? String(key + 1) : fieldLabel(attr, key));
  }
  // A checkbox's label is a sentence, and the message follows it.
  return parts.join(', ').replace(/\s*[.:]$/, '');
}

/** Firefox would report the caret of the last box that was typed in, and Orca would leave the summary for it. */
function takeCaret({ target }: Event): void {
  getSelection()?.collapse((target as Element).firstElementChild);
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
      <a href="#${id}" @click=${goToField}>${labelled(texts, labelOf(session, error), text)}</a>
    </li>`;
  }
  const title = texts.message('errorSummary');
  // The focus makes a screen reader say the name, then the description. An alert is read out of order or not at all,
  // and again at each correction.
  return html`<div
    class="cx-notice cx-failure cx-summary"
    part="notice error-summary"
    role="group"
    aria-label=${title}
    aria-describedby="${idPrefix}--errors"
    tabindex="-1"
    data-focus
    @focus=${takeCaret}
  >
    ${heading(level, 'cx-heading', title)}
    <ul id="${idPrefix}--errors">
      ${errors.map(item)}
    </ul>
  </div>`;
}
