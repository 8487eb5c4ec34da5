import { test } from 'node:test';
import { actions_pre } from '../all-actions-pre.ts';
import { actions } from '../all-actions.ts';
import { acls, expectFindings, start } from './testing/findings.ts';

const { chain, createCompte, genLogin, modifyAccount, addToGroups, removeFromGroups, allocateNumber } = actions;
const attrs = { sn: {} };
const number = allocateNumber('uidNumber', { min: 1000 });
const counted = allocateNumber('uidNumber', { counter: 'cn=next,dc=example,dc=org' });
const login = (v) => `x-${v.sn}`;
const home = actions.addAttrs((v) => ({ description: `/home/${v.uid}` }));
const one = (hooks, more = {}) => ({ a: start({ acls, attrs, action_post: chain(hooks), ...more }) });
const two = (first, last) => ({
  a: start({ attrs, next: 'b', ...first }),
  b: { acls, attrs, action_post: createCompte, ...last },
});

const all = {
  'a number, an account and its groups, in order': [
    one([number, createCompte, addToGroups('staff')], { account: { login } }),
  ],
  'a number after the account': [
    one([createCompte, number, addToGroups('staff')]),
    'warning idle-hook steps.a.action_post',
    /never gets its uidNumber/,
  ],
  'a number that a later hook writes': [one([createCompte, number, modifyAccount])],
  'a number that the next step drops': [two({ action_post: number }), 'warning dropped-value steps.b.attrs.uidNumber'],
  'a number that the next step keeps': [
    two({ action_post: number }, { attrs: { ...attrs, uidNumber: { hidden: true } } }),
  ],
  "a stranger's move of the counter": [
    two({ action_post: counted }, { attrs: { ...attrs, uidNumber: { hidden: true } } }),
    'warning unguarded-write steps.a.action_post',
  ],
  'groups before the account': [
    one([addToGroups('staff'), createCompte]),
    'warning no-account steps.a.action_post',
    /comes before/,
  ],
  'groups of an account that is open': [
    one([removeFromGroups('staff'), actions.openAccount(() => 'ada'), modifyAccount], {
      action_pre: actions_pre.getExistingUser,
    }),
  ],
  'groups and no account, which saves no value': [
    one([addToGroups('staff')]),
    'warning no-account steps.a.action_post',
    'warning unused-value steps.a.attrs.sn',
  ],
  "a stranger's change of a group": [
    { a: start({ action_pre: actions_pre.openAccount(() => 'ada'), action_post: addToGroups('staff') }) },
    'warning unguarded-write steps.a.action_post',
  ],
  'a value that chooses the groups': [
    one([createCompte, addToGroups((v) => v.team)], { attrs: { ...attrs, team: {} } }),
  ],
  'a value that the login is made of': [
    one([createCompte], { attrs: { ...attrs, team: {} }, account: { login: (v) => v.team } }),
  ],
  'that value, dropped': [
    two({ attrs: { ...attrs, team: {} } }, { account: { login: (v) => v.team } }),
    'warning dropped-value steps.b.attrs.team',
    /"b" cannot read it/,
  ],
  'an account key on the first step': [two({ account: { login } }), 'warning idle-hook steps.a.account'],
  'genLogin without the rule': [
    two({ action_post: genLogin }, { account: { login } }),
    'warning login-rule steps.a.account',
  ],
  'genLogin with the rule': [two({ action_post: genLogin, account: { login } }, { account: { login } })],
  'a value made of the login, before there is one': [
    one([home, createCompte]),
    'warning early-login steps.a.action_post',
    /genLogin before/,
  ],
  'that value, a step before the account': [
    two({ action_post: actions.mutate_v((v) => (v.sn += '-' + v.uid)) }),
    'warning early-login steps.a.action_post',
  ],
  'that value, after genLogin': [one([genLogin, home, createCompte])],
  'that value, of a login that is typed': [one([home, createCompte], { attrs: { ...attrs, uid: {} } })],
  'that value, of a login that a hook gives': [one([actions.addAttrs({ uid: 'ada' }), home, createCompte])],
  'a hook that expects no login yet': [
    one([actions.addAttrs((v) => ({ description: v.uid ? `/home/${v.uid}` : '' })), createCompte]),
  ],
  'a mark for --services': [one([createCompte], { check_ignore: ['directory-index:mail'] })],
};

for (const [name, [steps, ...expected]] of Object.entries(all)) {
  test(`provisioning: ${name}`, () => expectFindings(steps, expected, { ldap: { attributes: { uidNumber: {} } } }));
}
