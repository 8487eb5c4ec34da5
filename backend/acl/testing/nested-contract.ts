// Groups inside groups, on any kind of directory.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { normalizeDn } from '../../directory/dn.ts';
import { dnOf, group, groupsBase, person, record } from '../../directory/testing/sites.ts';
import { groupsHolding, groupsNamed, membersFilter } from '../groups.ts';
import { acl } from '../index.ts';
import { agreement } from './agreement.ts';

const logins = ['ada', 'bob', 'cleo', 'dan', 'eve'];
const groupDn = (cn) => `cn=${cn},${groupsBase}`;

/** `mod-law` holds ada and `team`, which holds bob and `interns`, which holds cleo. `mod-arts` holds dan. */
export const nestedLdif = ({ withOtherKinds = false } = {}) =>
  [
    ...logins.map((uid) => person(uid, { mail: `${uid}@example.org` })),
    group('interns', [dnOf('cleo')]),
    withOtherKinds
      ? record(groupDn('unix'), { objectClass: 'posixGroup', cn: 'unix', gidNumber: '1', memberUid: ['bob', 'EVE'] }) +
        record(groupDn('team'), {
          objectClass: 'groupOfUniqueNames',
          cn: 'team',
          uniqueMember: [groupDn('unix'), `${groupDn('interns')}#'1'B`],
        })
      : group('team', [dnOf('bob'), groupDn('interns')]),
    group('mod-law', [
      dnOf('ada'),
      groupDn('team'),
      ...(withOtherKinds ? Array.from({ length: 300 }, (_, i) => dnOf(`gone${i}`)) : []),
    ]),
    group('mod-arts', [dnOf('dan')]),
  ].join('');

/** `open` gives a site on `nestedLdif`, with `nestedGroups`. */
export function nestedContract(name: string, open): void {
  test(`nested groups: ${name}`, async (t) => {
    const { people, close } = await open();
    t.after(close);
    const dnNamed = async (cn) => (await groupsNamed(people, cn))[0].dn;
    await people.directory.modify(await dnNamed('interns'), { member: { add: [await dnNamed('mod-law')] } });

    const users = await Promise.all(logins.map(async (id) => ({ id, dn: (await people.get(id, [])).dn })));
    const subjects = ['law', 'arts'].map((code) => ({ uid: `subject-${code}`, sn: 'Subject', departmentNumber: code }));
    const handledBy = await agreement(t, people, subjects, users);
    const [law, arts, both] = [['subject-law'], ['subject-arts'], ['subject-arts', 'subject-law']];
    const naming = { nameOf: (code) => `mod-${code}`, codeOf: (cn) => /^mod-(.+)/.exec(cn)?.[1] };
    for (const groupName of ['mod-{code}', naming]) {
      const handled = await handledBy([acl.group_for_each_attr_codes('departmentNumber', groupName)]);
      assert.deepEqual(handled, { ada: law, bob: law, cleo: law, dan: arts, eve: [] });
    }
    // Through the cycle, each of the three groups holds the other two.
    for (const cn of ['mod-law', 'interns']) {
      assert.deepEqual(await handledBy([acl.ldapGroup(cn)]), { ada: both, bob: both, cleo: both, dan: [], eve: [] });
    }

    const flat = { ...people, followsNestedGroups: false };
    const groups = await groupsNamed(people, 'mod-law');
    const { people: direct } = await people.search(await membersFilter(flat, groups), []);
    assert.deepEqual(
      direct.map(({ dn }) => normalizeDn(dn)),
      [normalizeDn(users[0].dn)],
    );
    assert.deepEqual(
      [await groupsHolding(flat, groups, users[2]), await groupsHolding(people, groups, users[2])],
      [[], groups],
    );
  });
}
