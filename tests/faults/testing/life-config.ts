// The site of life.test.ts: a guest is approved, renewed, locked and deleted.
import { appendFileSync, existsSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { acl, actions, actions_pre, converters } from '../../../backend/index.ts';

const { folder, ldap, ...config } = JSON.parse(process.env.FAULTS_CONFIG!);

/** The test makes a file of the hook's name, to kill the instance that comes there first. It dies once the test is ready. */
const hook =
  (name: string) =>
  async ({ login }) => {
    appendFileSync(join(folder, 'journal'), `${name} ${login}\n`);
    if (!existsSync(join(folder, name))) return;
    rmSync(join(folder, name));
    while (!existsSync(join(folder, `go-${name}`))) await sleep(25);
    process.kill(process.pid, 'SIGKILL');
  };

const central = acl.ldapGroup('central');
const sponsor = { name: 'manager', converter: converters.person };
const onSlapd = {
  objectClasses: ['inetOrgPerson', 'shadowAccount'],
  attributes: { sponsor, endDate: { name: 'shadowExpire', converter: converters.days } },
};
const lastDay = { uiType: 'date' };
const person = { givenName: {}, sn: {}, mail: {}, sponsor: {}, lastDay };
const renewal = { uid: { uiType: 'queryParamForActionPre', readOnly: true }, lastDay };

export default {
  ...config,
  mainUrl: 'https://accounts.example.org',
  dataDir: join(folder, 'data'),
  timeZone: 'UTC',
  ldap: { ...ldap, ...(ldap.kind ? { attributes: { sponsor } } : onSlapd) },
  accounts: {
    ...{ filter: '(employeeType=guest)', remind_before_days: [30, 7], renew_at: 'renew', delete_after_days: 90 },
    ...Object.fromEntries(['on_remind', 'on_lock', 'on_unlock', 'on_delete'].map((name) => [name, hook(name)])),
  },
  audit: { acls: [central], keep_days: 730, values: ['endDate'] },
  metrics: true,
  steps: {
    guest: { initialStep: true, attrs: { ...person, userPassword: { uiType: 'password' } }, next: 'moderate' },
    moderate: {
      acls: [central],
      attrs: { ...person, userPassword: { hidden: true } },
      action_post: actions.chain([
        actions.addAttrs({ employeeType: 'guest' }),
        actions.endAfter('lastDay'),
        actions.genLogin,
        actions.createCompte,
        actions.addToGroups('wifi'),
      ]),
    },
    renew: {
      initialStep: true,
      acls: [acl.named_in('sponsor'), central],
      action_pre: actions_pre.getExistingUser,
      attrs: renewal,
      next: 'approve',
    },
    approve: {
      acls: [central],
      attrs: renewal,
      action_post: actions.chain([actions.endAfter('lastDay'), actions.modifyAccount]),
    },
  },
};
