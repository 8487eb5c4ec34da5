// The site whose data is in this folder. That data was written once, in format 1: never make it again.
// A later format gets a folder of its own.
import { actions } from '../../../all-actions.ts';
import { central } from '../../../testing/campus.ts';

const attrs = { givenName: {}, sn: {}, mail: { uiType: 'email' } };

export const steps = {
  guest: {
    initialStep: true,
    attrs: { ...attrs, userPassword: { uiType: 'password' } },
    next: 'moderate',
    status_link: true,
  },
  moderate: {
    acls: central,
    attrs: { ...attrs, userPassword: { hidden: true } },
    notify: { added: 'moderation_needed.html' },
    return_to: 'correct',
    action_post: actions.chain([actions.genLogin, actions.createCompte]),
  },
  correct: { attrs: { sn: {} } },
};

export const guest = (givenName: string) => ({
  givenName,
  sn: 'Sample',
  mail: `${givenName.toLowerCase()}@example.org`,
});

export const submission = (givenName: string) => ({
  body: { ...guest(givenName), userPassword: `what ${givenName} chose` },
  headers: { 'Idempotency-Key': `key of ${givenName}` },
});
