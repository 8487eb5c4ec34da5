import { test } from 'node:test';
import { actions, actions_pre, converters, sources } from '../index.ts';
import * as original from '../original/index.ts';
import { acls, elsewhere, expectFindings, start } from './testing/findings.ts';

const base = 'DC=example,DC=org';
const domain = { kind: 'active-directory', uri: 'ldaps://dc1.example.org', base };
const shadow = { attributes: { endDate: { name: 'shadowExpire', converter: converters.days } } };
const making = (attrs, more = {}) => ({ a: start({ acls, attrs, action_post: actions.createCompte, ...more }) });
const editing = (attrs) =>
  making(attrs, { action_pre: actions_pre.getExistingUser, action_post: actions.modifyAccount });
const ending = { action_post: actions.chain([actions.endAfter('lastDay'), actions.createCompte]) };
const lastDay = { lastDay: { uiType: 'date' } };
const ofManager = 'warning wrong-mapping steps.a.attrs.manager';
const chosen = { oneOf_async: sources.people({ group: 'staff' }) };
const toDn = actions.mutate_v((v) => (v.manager = `uid=${v.manager},${base}`));

const all = {
  'an end date that the domain does not heed': [
    { ...domain, ...shadow },
    making(lastDay, ending),
    'warning wrong-mapping ldap.attributes.endDate',
    /shadowExpire.*accountExpires/,
  ],
  'that one, as intended': [
    { ...domain, ...shadow },
    making(lastDay, { ...ending, check_ignore: ['wrong-mapping:endDate'] }),
  ],
  'that one, on OpenLDAP': [shadow, making(lastDay, ending)],
  "the domain's own end date": [domain, making(lastDay, ending)],
  'a base inside the domain': [
    { ...domain, base: `OU=Guests,${base}` },
    making({ sn: {} }),
    'warning domain-base ldap.base',
    /base: 'DC=example,DC=org'/,
  ],
  'a change of cn on a domain': [domain, editing({ cn: {} }), 'warning wrong-mapping steps.a.attrs.cn', /never saved/],
  'a cn that is only shown': [domain, editing({ cn: { readOnly: true }, sn: {} })],
  'a cn that names a new account': [domain, making({ cn: {} })],
  'a change of cn on OpenLDAP': [{}, editing({ cn: {} })],
  'a wrong ldap key, and nothing that only follows from it': [
    { ...domain, uri: 'ldap://dc1.example.org' },
    making(lastDay, { ...ending, account: { branch: `OU=Guests,${base}` } }),
    'error config ldap.uri',
  ],
  'a login for a DN': [{}, making({ manager: chosen }), ofManager, /manager: \{ converter: converters.person \}/],
  'free text for a DN': [{}, making({ manager: {} }), ofManager],
  'a login with its converter': [
    { attributes: { manager: { converter: converters.person } } },
    making({ manager: chosen }),
  ],
  'choices that are DNs': [{}, making({ manager: { oneOf: [{ const: `uid=ada,${base}`, title: 'Ada' }] } })],
  "a search of the site's own": [{}, making({ manager: { oneOf_async: elsewhere } })],
  'a field that asks for a DN': [{}, making({ manager: { title: 'DN of the manager' } })],
  'a hook that makes the DN': [
    {},
    making({ manager: chosen }, { action_post: actions.chain([toDn, actions.createCompte]) }),
  ],
};

for (const [name, [ldap, steps, ...expected]] of Object.entries(all)) {
  test(`mapping: ${name}`, () => expectFindings(steps, expected, { ldap }));
}

test("account.login beside the original's hooks", async () => {
  const { createCompte, createCompteSafe, genLogin } = original.actions;
  for (const action_post of [createCompte, createCompteSafe([genLogin], [])]) {
    const step = { acls, attrs: { sn: {} }, action_post: createCompte };
    const { steps, ...more } = original.defineConfig({
      steps: { a: start({ ...step, action_post, account: { login: (v) => v.sn }, next: 'b' }), b: step },
    });
    await expectFindings(steps, ['warning original-style steps.a.account.login', /ignore account.login/], more);
  }
});
