// The site whose data is in this folder. That data was written once, in format 2: never make it again.
// The mail server was down, so the moderators' notice and the correction link are still owed.
import { actions } from '../../../all-actions.ts';
import { central } from '../../../testing/campus.ts';
import { aPdf } from '../fixtures.ts';

const file = { uiType: 'fileUpload', optional: true };
const attrs = {
  givenName: {},
  sn: {},
  mail: { uiType: 'email' },
  note: { uiType: 'textarea', maxlength: 20_000, optional: true },
  passport: file,
  papers: { optional: true, items: { properties: { title: {}, scan: file } } },
};

export const steps = {
  guest: { initialStep: true, attrs: { ...attrs, userPassword: { uiType: 'password' } }, next: 'moderate' },
  moderate: {
    acls: central,
    attrs: { ...attrs, userPassword: { hidden: true } },
    notify: { added: 'moderation_needed.html' },
    return_to: 'correct',
    action_post: actions.chain([actions.genLogin, actions.createCompte]),
  },
  correct: { attrs: { sn: {} } },
};

export const wanda = {
  givenName: 'Wanda',
  sn: 'Sample',
  mail: 'wanda@example.org',
  note: `${'A long note. '.repeat(1300)}The end.`,
  passport: aPdf(1200, 'w'),
  papers: [{ title: 'Visa', scan: aPdf(1000, 'v') }],
};

export const remy = { givenName: 'Remy', sn: 'Sample', mail: 'remy@example.org', passport: aPdf(1100, 'r') };

export const submission = (values: { givenName: string }) => ({
  body: { ...values, userPassword: `what ${values.givenName} chose` },
  headers: { 'Idempotency-Key': `key of ${values.givenName}` },
});
