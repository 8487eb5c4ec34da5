// The one confirmation of a bulk decision.
import { html, nothing, render, type TemplateResult } from 'lit';
import type { InboxRow } from '../../../model/inbox-protocol.ts';
import type { Texts } from '../../../model/texts.ts';
import { plainText } from '../../../session/text-element.ts';
import type { CommentField } from '../../../step/comment-field.ts';
import { ask } from '../../../step/dialog.ts';
import { label } from '../../portal.ts';
import { byStep, stepTitleOf } from '../row-name.ts';
import { offers, type BulkAction } from './actions.ts';

export interface BulkQuestion {
  texts: Texts;
  action: BulkAction;
  rows: InboxRow[];
  reason: CommentField;
  signal: AbortSignal;
}

/** Answers nothing when the moderator went back. */
export async function confirmBulk(
  parent: Element,
  { texts, action, rows, reason, signal }: BulkQuestion,
): Promise<{ comment?: string } | undefined> {
  const { message } = texts;
  const taken = rows.filter(({ step }) => offers(step.labels, action));
  const withReason = action === 'reject' ? taken.filter(({ rejectReason }) => rejectReason) : [];
  const remark = (key: string, count: number): unknown => (count ? html`<p>${message(key, { count })}</p>` : nothing);

  /** With the step's own word for it, which may be "Send to payroll". */
  function stepLine(own: InboxRow[]): TemplateResult {
    const { okButton = message('send'), cancelButton = '' } = own[0]!.step.labels;
    const button = plainText(action === 'approve' ? okButton : cancelButton);
    return html`<li>
      <b>${label(stepTitleOf(own[0]!))}</b><br />${message('bulk.stepCount', { count: own.length, button })}
    </li>`;
  }

  const text = document.createElement('div');
  render(
    html`<ul class="cx-bulk-steps">
        ${byStep(taken).map(stepLine)}
      </ul>
      ${remark('bulk.leftOut', rows.length - taken.length)}
      ${withReason.length > 0 ? remark('bulk.withoutReason', taken.length - withReason.length) : nothing}
      <p>${action === 'approve' ? message('bulk.explained') : nothing} ${message('cannotUndo')}</p>`,
    text,
  );
  const required = withReason.some(({ rejectReason }) => rejectReason === 'required');
  const field =
    withReason.length > 0 ? reason.open({ id: 'bulk', required, hint: message('commentIsShown') }) : undefined;
  const isYes = await ask(parent, 'bulk', {
    title: message(`bulk.${action}.question`, { count: taken.length }),
    text,
    yes: message(`bulk.${action}.button`, { count: taken.length }),
    no: message('goBack'),
    destructive: action === 'reject',
    signal,
    ...field,
  });
  return isYes ? { comment: field && reason.value } : undefined;
}
