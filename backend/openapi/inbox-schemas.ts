// The answers of the inbox's routes.
import type { InboxAnswer, InboxDecision, InboxRow, InboxTotal } from '../../elements/model/internal.ts';
import type { SummaryRow } from '../../elements/model/index.ts';
import { among, instant, integer, list, object, ref, text, type Schema } from './json-schema.ts';

export const labelledStep = object({ labels: ref('Labels') }, ['labels']);

const counted = {
  count: integer(),
  more: { const: true, description: 'There are more. Counting stops at 1,000 a step, and at 100 with `q`.' },
};

export const inboxSchemas: Record<string, Schema> = {
  InboxRow: object<InboxRow>(
    {
      id: text(),
      stepName: text('The step through which the caller may open this request.'),
      step: labelledStep,
      modifyTimestamp: instant('When the request came into this list.'),
      turn: integer('To send in `Comptex-Turn`.'),
      v: ref('Values', 'The first six short values that the step shows, names first. A decided row has only its name.'),
      summary: list(
        object<SummaryRow>({ name: text(), title: text(), value: text() }, ['name', 'title', 'value']),
        '`v` as people read it.',
      ),
      public_title: text('HTML that a hook has kept with the request. Sanitise it before you show it.'),
      rejectReason: among(['optional', 'required'], 'In a waiting row: whether a rejection takes a `comment`.'),
      decision: object<InboxDecision>(
        {
          action: among(['accepted', 'rejected', 'returned', 'expired', 'withdrawn']),
          when: instant(),
          who: text('A name, or else a login.'),
          text: text('Who did what, in the caller’s language.'),
          comment: text(),
        },
        ['action', 'when', 'text'],
        { description: 'In a returned or decided row.' },
      ),
    },
    ['id', 'stepName', 'step', 'modifyTimestamp', 'turn', 'v', 'summary'],
  ),
  InboxTotal: object<InboxTotal>(
    {
      ...counted,
      steps: list(
        object({ stepName: text(), step: labelledStep, ...counted }, ['stepName', 'step', 'count']),
        'Those that have a request in this state.',
      ),
    },
    ['count', 'steps'],
  ),
  Inbox: object<InboxAnswer>(
    {
      rows: list(ref('InboxRow')),
      totals: object<InboxAnswer['totals']>(
        { waiting: ref('InboxTotal'), returned: ref('InboxTotal'), decided: ref('InboxTotal') },
        ['waiting', 'returned', 'decided'],
        { description: 'They follow `q`, and ignore `state`, `step` and the page.' },
      ),
      decidedDays: integer('For how long a decided request stays listed.'),
      viewer: text('Tells signed-in people apart without naming them.'),
    },
    ['rows', 'totals', 'decidedDays', 'viewer'],
  ),
};
