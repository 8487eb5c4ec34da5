// A request and an account, side by side.
import { html, nothing, type TemplateResult } from 'lit';
import type { FieldElement } from '../field-element.ts';
import { picture } from '../files/picture.ts';
import { fieldLabel } from '../label.ts';
import type { Attr } from '../../model/attr.ts';
import { formatDay, formatInstant } from '../../model/calendar.ts';
import { checkInput } from '../../model/check.ts';
import { readDay } from '../../model/dates.ts';
import type { Homonym } from '../../model/duplicates.ts';
import type { FieldState } from '../../model/field-state.ts';
import { isPassword, isPhoto } from '../../model/ui-type.ts';
import { isEmpty, sameValue, valueIn } from '../../model/values.ts';
import { display } from '../../session/choice-source.ts';
import { reasonsInWords } from './findings.ts';

/** One attr, in the request and in the account. */
export interface Row {
  name: string;
  attr: Attr;
  label: string;
  asked: unknown;
  held: unknown;
  differs: boolean;
}

export function rowsOf(field: FieldElement, { v }: Homonym): Row[] {
  const { form, setup } = field.session;
  const baseline = { context: setup.context, openedValues: {} };

  const isCompared = ({ name, attr, value }: FieldState): boolean =>
    name !== field.name &&
    Object.hasOwn(v, name) &&
    !attr.hidden &&
    !isPassword(attr) &&
    !(isEmpty(value) && isEmpty(v[name]));

  function toRow({ name, attr, value: asked }: FieldState): Row {
    const held = valueIn(v, name);
    // The directory may spell one phone number in another way than the form does.
    const asTheFormReads = checkInput({ ...attr, validator: undefined }, held, undefined, baseline).value;
    const differs = !sameValue(held, asked) && (isEmpty(asked) || !sameValue(asTheFormReads, asked));
    return { name, attr, label: fieldLabel(attr, name), asked, held, differs };
  }

  return form.fields().filter(isCompared).map(toRow);
}

/** An address that does not fit breaks before its `@`, rather than inside a word. */
function breakable(text: string): unknown {
  const at = text.indexOf('@');
  return at > 0 ? html`${text.slice(0, at)}<wbr />${text.slice(at)}` : text;
}

/** `blank` is the key of the message for an empty value. */
export function shownValue(field: FieldElement, { attr, label }: Row, value: unknown, blank = 'homonymEmpty'): unknown {
  const { message } = field.texts;
  if (isEmpty(value)) return html`<i>${message(blank)}</i>`;
  if (isPhoto(attr)) return picture(value, label, message('homonymNoPhoto'));
  return html`<span class="cx-lines">${breakable(display(field.session, attr, value, field.refresh))}</span>`;
}

/** An end is a day, or an instant. */
export function hasEnded({ session }: FieldElement, end: string): boolean {
  return readDay(end) ? end <= session.setup.context.today : Date.parse(end) <= Date.now();
}

function endView(field: FieldElement, end: string): TemplateResult {
  const { message, lang } = field.texts;
  const date = readDay(end) ? formatDay(end, lang) : formatInstant(end, lang, field.session.setup.context.timeZone);
  return hasEnded(field, end)
    ? html`<div class="cx-ended">${message('homonymEnded', { date })}</div>`
    : html`<div class="cx-hint">${message('homonymEnds', { date })}</div>`;
}

export function comparison(field: FieldElement, account: Homonym): TemplateResult {
  const { message } = field.texts;

  function line(row: Row): TemplateResult {
    const { label, asked, held, differs } = row;
    return html`<tr class=${differs ? 'cx-differs' : nothing} part=${differs ? 'difference' : nothing}>
      <th scope="row">
        ${label} ${differs ? html`<span class="cx-difference">(${message('homonymDiffers')})</span>` : nothing}
      </th>
      <td>${shownValue(field, row, asked)}</td>
      <td>${shownValue(field, row, held)}</td>
    </tr>`;
  }

  return html`<table class="cx-comparison" part="comparison">
    <caption>
      <b>${account.name}</b>
      <div class="cx-hint">${reasonsInWords(account.reasons, field.texts)}</div>
      ${account.end ? endView(field, account.end) : nothing}
    </caption>
    <thead>
      <tr>
        <th scope="col"><span class="cx-sr">${message('homonymDetail')}</span></th>
        <th scope="col">${message('homonymRequest')}</th>
        <th scope="col">${message('homonymAccount', { login: account.uid })}</th>
      </tr>
    </thead>
    <tbody>
      ${rowsOf(field, account).map(line)}
    </tbody>
  </table>`;
}
