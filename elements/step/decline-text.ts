// What the dialog of a rejection, a return or a withdrawal says will happen.
import { html, nothing, render } from 'lit';
import { fieldLabel } from '../fields/label.ts';
import type { FieldState } from '../model/field-state.ts';
import type { ApplicantMail, Moderation } from '../model/protocol.ts';
import { isEmpty } from '../model/values.ts';
import type { Session } from '../session/session.ts';
import type { Declined } from './moderation.ts';

export interface Explanation {
  title: string;
  text: string | Node;
  /** The applicant's address as the moderator has corrected it. */
  address?: string;
  /** False when the applicant is known to get no mail. */
  isMailed?: boolean;
  /** There is no address to return the request to. */
  isImpossible?: boolean;
}

/** Not a default, nor the answer about duplicates, which is about an approval only. */
function editsOf({ form }: Session): FieldState[] {
  return form
    .fields()
    .filter(({ name, attr, modified }) => modified && form.edits.has(name) && attr.uiType !== 'homonym');
}

function correctedAddress(session: Session, mail?: ApplicantMail): string | undefined {
  const edit = editsOf(session).find(({ name }) => name === mail?.attrName);
  return edit && !edit.problems.length && typeof edit.value === 'string' ? edit.value || undefined : undefined;
}

function whereMailGoes({ texts: { message } }: Session, mail?: ApplicantMail, corrected?: string): string | undefined {
  const address = corrected ?? mail?.to?.join(', ');
  if (mail?.sent === undefined) return address && message('decline.anyMailTo', { address });
  if (corrected) return message('decline.mailToCorrected', { address: corrected });
  if (!mail.sent) return message('decline.noMail');
  return address ? message('decline.mailTo', { address }) : message('decline.mailToUnseen');
}

function correctableView({ form, texts }: Session, { names, unseen }: NonNullable<Moderation['correctable']>): unknown {
  const { message } = texts;
  const labelOf = ({ attr, name }: FieldState): string => fieldLabel(attr, name);
  const fields = form.fields().filter(({ attr }) => !attr.hidden && !attr.toUserOnly && attr.uiType !== 'homonym');
  const open = fields.filter(({ name }) => names.includes(name)).map(labelOf);
  const locked = fields.filter(({ name, visible, opened }) => visible && !isEmpty(opened) && !names.includes(name));
  // An attr of a branch that the moderator's own edit has closed is no longer among the fields.
  if (unseen || open.length < names.length) open.push(message('decline.unseenFields'));
  const row = (key: string, labels: string[]): unknown =>
    html`<dt>${message(key)}</dt>
      <dd>${labels.join(', ') || message('decline.noField')}</dd>`;
  return html`<dl class="cx-correctable" part="correctable">
    ${row('decline.canChange', open)} ${locked.length ? row('decline.cannotChange', locked.map(labelOf)) : nothing}
  </dl>`;
}

export function explainDecline(session: Session, moderation: Moderation, how: Declined): Explanation {
  const { message } = session.texts;
  if (how === 'rejected' && moderation.canWithdraw)
    return { title: message('confirmWithdraw'), text: message('withdrawExplained') };

  const isReturn = how === 'returned';
  const title = message(isReturn ? 'confirmReturn' : 'confirmReject');
  const mail = moderation.mails?.[how];
  const address = correctedAddress(session, mail);
  const isMailed = Boolean(address) || mail?.sent !== false;
  if (isReturn && !isMailed) return { title, text: message('decline.noAddress'), isImpossible: true };

  const dropsEdits = editsOf(session).length > (address ? 1 : 0);
  const sentences = [
    message(isReturn ? 'returnExplained' : 'cannotUndo'),
    whereMailGoes(session, mail, address),
    dropsEdits && message(address ? 'decline.otherEditsNotSaved' : 'editsNotSaved'),
  ];
  const text = document.createDocumentFragment();
  const fields = isReturn && moderation.correctable ? correctableView(session, moderation.correctable) : nothing;
  render(
    html`<div>${sentences.filter(Boolean).join(' ')}</div>
      ${fields}`,
    text,
  );
  return { title, text, address, isMailed };
}
