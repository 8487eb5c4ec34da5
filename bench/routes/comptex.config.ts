// The site whose routes are measured. Its data folder and its services come in BENCH_CONFIG. The limits are the defaults.
import type * as Comptex from '../../backend/index.ts';

const built = new URL('../../dist/backend/index.js', import.meta.url);
const { acl, actions, actions_pre, converters, defineConfig, sources } = (await import(built.href)) as typeof Comptex;

const acls = [acl.user_id(['e0'])];
const person: Comptex.Attrs = {
  givenName: { title: 'Given name' },
  sn: { title: 'Family name' },
  mail: { title: 'Email address', uiType: 'email' },
};
const attrs: Comptex.Attrs = {
  ...person,
  sponsor: { title: 'Sponsor', optional: true, oneOf_async: sources.people({ group: 'staff' }) },
  notes: { title: 'Notes', optional: true, items: { uiType: 'textarea' } },
  guests: { title: 'Guests', optional: true, items: { properties: person } },
  teams: { title: 'Teams', optional: true, items: { items: { properties: person } } },
  code: { title: 'Code', optional: true, pattern: '([a-z]+ ?)+' },
  contract: { title: 'Contract', optional: true, uiType: 'fileUpload' },
};
const guest = { initialStep: true, attrs, labels: { title: 'Guest' }, next: 'moderate', status_link: true };

const given = JSON.parse(process.env.BENCH_CONFIG!) as Partial<Comptex.Config>;
const endDate = { name: 'shadowExpire', converter: converters.days };

export default defineConfig({
  ...given,
  ldap: { ...given.ldap, attributes: { ...given.ldap?.attributes, endDate } },
  accounts: { filter: '(mail=*)', acls },
  audit: { acls, keep_days: 30 },
  metrics: true,
  shared: 'shared.js',
  steps: {
    guest,
    guarded: { ...guest, challenge: true, submits_per_hour: 1000 },
    moderate: {
      attrs: { ...attrs, duplicate: { title: 'Existing accounts', uiType: 'homonym', optional: true } },
      acls,
      labels: { title: 'Guests' },
      reject_reason: 'optional',
      return_to: 'correct',
    },
    correct: { attrs },
    invite: { initialStep: true, allow_many: true, attrs: person, acls, next: 'moderate' },
    safe: {
      initialStep: true,
      allow_many: true,
      attrs: person,
      acls,
      action_post: actions.createCompteSafe,
      next: 'moderate',
    },
    forgotten: {
      initialStep: true,
      attrs: { login: { title: 'Login' } },
      action_post: actions.forgottenPassword('Subject: Your link\n\n<p>{{link}}</p>', { step: 'reset' }),
    },
    reset: {
      initialStep: true,
      action_pre: actions_pre.requireLink,
      attrs: { userPassword: { title: 'Password', uiType: 'newPassword' } },
      action_post: actions.setPassword,
    },
  },
});
