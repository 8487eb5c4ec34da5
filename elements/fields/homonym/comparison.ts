// A request and an account, side by side.
import { html, nothing, type TemplateResult } from 'lit';
import type { FieldElement } from '../field-element.ts';
import { picture } from '../files/picture.ts';
import { fieldLabel } from '../label.ts';
import type { Attr } from '../../model/attr.ts';
import { checkInput } from '../../model/check.ts';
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
