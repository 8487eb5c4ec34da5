// The site whose rounds are measured. Its data folder and its services come in BENCH_CONFIG.
import type * as Comptex from '../../backend/index.ts';

const built = new URL('../../dist/backend/index.js', import.meta.url);
const { acl, actions, actions_pre, converters, defineConfig } = (await import(built.href)) as typeof Comptex;

const given = JSON.parse(process.env.BENCH_CONFIG!) as Partial<Comptex.Config>;
const managers = acl.user_id('sponsor0');

export default defineConfig({
  ...given,
  timeZone: 'UTC',
  mainUrl: 'https://accounts.example.org',
  secret: 'the-secret-of-a-benchmark-and-of-nothing-else',
  ldap: {
    ...given.ldap,
    attributes: {
      endDate: { name: 'shadowExpire', converter: converters.days },
      sponsor: { name: 'manager', converter: converters.person },
    },
  },
  accounts: { filter: '(employeeType=guest)', remind_before_days: [30, 7], renew_at: 'renew', delete_after_days: 90 },
  audit: { acls: [managers], keep_days: 730 },
  metrics: true,
  steps: {
    renew: {
      initialStep: true,
      acls: [acl.named_in('sponsor'), managers],
      action_pre: actions_pre.getExistingUser,
      attrs: { uid: { uiType: 'queryParamForActionPre', readOnly: true }, endDate: { uiType: 'date' } },
      action_post: actions.modifyAccount,
    },
  },
});
