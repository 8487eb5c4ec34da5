// An inbox in the test page, and the answers of its backend.
import { sendMouse } from '@web/test-runner-commands';
import { textOf, until } from '../../../testing/mount.ts';
import { mountPortal } from '../../catalog/testing/backend.ts';

/** Rows do not move under the pointer, which the test before may have left on them. */
export const moveAway = () => sendMouse({ type: 'move', position: [0, 0] });
beforeEach(moveAway);

export const row = (sn, stepName = 'guests', days = 3) => ({
  id: `id-${sn}`,
  stepName,
  step: { labels: { title: `All ${stepName}`, okButton: 'Approve', cancelButton: 'Reject' } },
  modifyTimestamp: new Date(Date.now() - days * 86_400_000).toISOString(),
  turn: 1,
  v: { sn, unit: 'law' },
  summary: [
    { name: 'sn', title: 'Name', value: sn },
    { name: 'unit', title: 'Unit', value: 'Law' },
  ],
});

export function totalOf(rows) {
  const steps = [...new Map(rows.map((one) => [one.stepName, one])).values()].map(({ stepName, step }) => ({
    stepName,
    step,
    count: rows.filter((one) => one.stepName === stepName).length,
  }));
  return { count: rows.length, steps };
}

export function answer(call, rows, version = 'one', { after, viewer = 'mia', totals, decidedDays = 30 } = {}) {
  const link = after && { Link: `<https://elsewhere.example.org/api/inbox?after=${after}>; rel="next"` };
  const none = totalOf([]);
  totals = { waiting: none, returned: none, decided: none, [call.query.state ?? 'waiting']: totalOf(rows), ...totals };
  call.answer({ rows, totals, decidedDays, viewer }, { headers: { 'Comptex-Version': version, ...link } });
}

export function mountEmpty(attributes = '') {
  const view = mountPortal('comptex-inbox', attributes);
  return Object.assign(view, {
    /** The last one whose text starts so. */
    button: (text) => view.findAll('button').findLast((button) => textOf(button).startsWith(text)),
    tick: (name) => view.find(`[aria-label="Select ${name}"]`),
    ticked: () => view.findAll('li :checked').map((box) => textOf(box.closest('li').querySelector('a'))),
  });
}

export async function mountInbox(rows, attributes = '', options?) {
  const view = mountEmpty(attributes);
  answer(await view.nextCall(), rows, 'one', options);
  await until(() => view.texts('[part=count]')[0]);
  return view;
}

/** As after a reload. */
export function again(view) {
  view.element.remove();
  return mountEmpty();
}
