import assert from 'node:assert/strict';
import { test } from 'node:test';
import { adapters, branch, dnOf, group, groupsBase, person, record, root } from '../directory/testing/sites.ts';
import { accountsOfStep } from '../workflow/rights.ts';
import { mayHandle } from './access.ts';
import { groupsHolding, groupsNamed, isNamedByGroup } from './groups.ts';
import { acl } from './index.ts';
import { nestedContract, nestedLdif } from './testing/nested-contract.ts';

for (const [adapter, open] of Object.entries(adapters)) {
  nestedContract(`${adapter}, with memberOf`, () => open(nestedLdif(), { nestedGroups: true, memberOf: true }));
  nestedContract(`${adapter}, with groups of each kind`, () =>
    open(nestedLdif({ withOtherKinds: true }), { nestedGroups: true }),
  );
}

const team = `cn=team,ou=teams,${root}`;
const ldif = [
  ...['ada', 'bob', 'eve'].map((uid) => person(uid, { mail: `${uid}@example.org` })),
  branch('teams'),
  record(team, { objectClass: 'groupOfNames', cn: 'team', member: [dnOf('ada'), dnOf('gone')] }),
  group('moderators', [team]),
  record(`cn=odd,${groupsBase}`, {
    objectClass: ['applicationProcess', 'extensibleObject'],
    cn: 'odd',
    member: [team, dnOf('bob')],
  }),
  record(`cn=unix,${groupsBase}`, {
    objectClass: 'posixGroup',
    cn: 'unix',
    gidNumber: '1',
    memberUid: ['ada@example.org', 'BOB@example.org'],
  }),
].join('');
const users = ['ada', 'bob', 'eve'].map((id) => ({ id, dn: dnOf(id) }));

for (const [adapter, open] of Object.entries(adapters)) {
  test(`a group in another branch reserves its logins and protects its members, and any class holds: ${adapter}`, async (t) => {
    const { people, close } = await open(ldif, { nestedGroups: true });
    t.after(close);
    assert.deepEqual([await isNamedByGroup(people, 'gone'), await isNamedByGroup(people, 'new')], [true, false]);
    const reach = await accountsOfStep({ people }, { exclude_groups: 'moderators' });
    assert.deepEqual((await people.search(reach, [])).people.map(({ id }) => id).sort(), ['bob', 'eve']);

    const odd = await groupsNamed(people, 'odd');
    for (const user of users) {
      const answers = [
        await mayHandle([acl.ldapGroup('odd')], user, {}, people),
        (await groupsHolding(people, odd, user)).length > 0,
      ];
      assert.deepEqual(answers, [user.id !== 'eve', user.id !== 'eve'], user.id);
    }
  });

  test(`memberUid is case-exact when the login is an address too: ${adapter}`, async (t) => {
    const { people, close } = await open(ldif, { attributes: { uid: 'mail' } });
    t.after(close);
    const answers = users.map((user) => mayHandle([acl.ldapGroup('unix')], user, {}, people));
    assert.deepEqual(await Promise.all(answers), [true, false, false]);
  });
}
