// Under slapd's default size limit of 500. Costs are counted in what the adapter is asked and answers.
import assert from 'node:assert/strict';
import { after, before, describe, test } from 'node:test';
import fc from 'fast-check';
import { searchAll } from '../directory/directory.ts';
import { openEmbeddedDirectory } from '../directory/embedded/embedded.ts';
import { filters } from '../directory/filters.ts';
import { openLdapDirectory } from '../directory/ldap/ldap.ts';
import { searchPeople } from '../directory/people-search.ts';
import { createPeople } from '../directory/site-people.ts';
import { branch, dnOf, group, groupsBase, peopleBase, person, record, root } from '../directory/testing/sites.ts';
import { sources } from '../actions/sources/index.ts';
import { temporaryFolder } from '../testing/campus.ts';
import { campusPerson, isStaff, largeCampusLdif, staffGroups } from '../testing/large-campus.ts';
import { startSlapd } from '../testing/slapd.ts';
import { mayHandle, moderatorAddresses, pendingFilter } from './access.ts';
import { groupsHolding, groupsNamed, isNamedByGroup, membersFilter } from './groups.ts';
import { acl } from './index.ts';

const campus = { people: 2000, staff: 800 };
const everyone = Array.from({ length: campus.people }, (_, i) => ({ ...campusPerson(i, campus), i }));
const staff = everyone.filter(({ i }) => isStaff(i, campus));
const thirds = everyone.filter(({ i }) => i % 3 === 0);
const fillers = Array.from({ length: 300 }, (_, i) => `gone${i}`);
const elsewhere = `cn=elsewhere,ou=other,${root}`;

const ldif = [
  largeCampusLdif(campus),
  group(
    'thirds',
    thirds.map(({ dn }) => dn),
  ),
  group(
    'changing',
    staff.map(({ dn }) => dn),
  ),
  group('few', [dnOf('e0'), dnOf('s1'), dnOf('departed')]),
  person('jo', { cn: 'Doe, Jo' }, `cn=Doe\\, Jo,${peopleBase}`),
  record(`cn=loose-posix,${groupsBase}`, {
    objectClass: 'posixGroup',
    cn: 'loose-posix',
    gidNumber: '2',
    memberUid: ['s1', 'jo', 'E0', 'Left', ...fillers],
  }),
  record(`cn=loose-unique,${groupsBase}`, {
    objectClass: 'groupOfUniqueNames',
    cn: 'loose-unique',
    uniqueMember: [
      `${dnOf('S1')}#'01'B`,
      `CN=doe\\2C jo, ${peopleBase}`,
      `${dnOf('quit')}#'1'B`,
      dnOf('é0'),
      ...fillers.map(dnOf),
    ],
  }),
  branch('other'),
  record(elsewhere, { objectClass: 'groupOfNames', cn: 'elsewhere', member: dnOf('far') }),
].join('');

const adapters = {
  async embedded() {
    const dataDir = temporaryFolder({ 'seed.ldif': ldif });
    const base = { root, people: peopleBase, groups: groupsBase };
    const directory = await openEmbeddedDirectory({ dataDir, base, seed: `${dataDir}/seed.ldif` });
    return { directory, close: directory.close };
  },
  async slapd() {
    const slapd = await startSlapd({ ldif });
    const directory = openLdapDirectory(slapd.config);
    return { directory, close: () => directory.close().then(slapd.close) };
  },
};

const userOf = (id: string) => ({ id, dn: dnOf(id) });
const loginsOf = (some) => some.map(({ uid, id }) => uid ?? id).sort();

for (const [adapter, open] of Object.entries(adapters)) {
  describe(`large groups: ${adapter}`, () => {
    let site, people, cost;

    before(async () => {
      site = await open();
      async function search(query) {
        const result = await site.directory.search(query);
        if (!cost) return result;
        cost.searches++;
        cost.mostTerms = Math.max(cost.mostTerms, query.filter.match(/\((entryDN|uid)=/g)?.length ?? 0);
        cost.values += result.entries.flatMap(({ attributes }) => Object.values(attributes).flat()).length;
        return result;
      }
      people = createPeople({ ...site.directory, search }, {});
    });
    after(() => site.close());

    async function counted(work) {
      cost = { searches: 0, mostTerms: 0, values: 0 };
      return { answer: await work(), ...cost };
    }
    const membersOf = async (name) => membersFilter(people, await groupsNamed(people, name));

    for (const [kind, name] of Object.entries(staffGroups)) {
      test(`a sponsor search in a ${kind} finds members only, and sends no list of them`, async () => {
        const source = sources.people({ group: name });
        const { answer, mostTerms, searches } = await counted(() => source('lucja', 20, { people }));
        const expected = loginsOf(staff.filter(({ givenName }) => givenName === 'Łucja'));
        assert.equal(answer.length, Math.min(20, expected.length));
        for (const choice of answer) assert.ok(expected.includes(choice.const), choice.const);
        assert.ok(mostTerms < 5 && searches < 10, `${mostTerms} terms, ${searches} searches`);
      });

      test(`a check of one person in a ${kind} does not read its list`, async () => {
        const [acls, source] = [[acl.ldapGroup(name)], sources.people({ group: name })];
        await groupsNamed(people, name);
        for (const [id, isMember] of [
          ['e0', true],
          ['e1998', true],
          ['s1', false],
        ] as const) {
          const { answer, values } = await counted(async () => [
            await mayHandle(acls, userOf(id), {}, people),
            await pendingFilter(acls, userOf(id), people),
            (await source(id, 1, { people })).length === 1,
            (await groupsHolding(people, await groupsNamed(people, name), userOf(id))).length === 1,
          ]);
          assert.deepEqual(answer, Array(4).fill(isMember), id);
          assert.ok(values < 20, `${values} values`);
        }
      });

      test(`each of 800 moderators in a ${kind} is written to`, async () => {
        const { answer, mostTerms } = await counted(() => moderatorAddresses([acl.ldapGroup(name)], {}, people));
        assert.deepEqual(answer, staff.map(({ mail }) => mail).sort());
        if (adapter === 'slapd') assert.equal(mostTerms, 200);
      });
    }

    test('a list of everyone ends at 1,000', async () => {
      const listed = await sources.people({ group: ['staff', 'thirds'], minLength: 0 })('', 10_000, { people });
      assert.equal(new Set(listed.map((choice) => choice.const)).size, 1000);
    });

    test('moderators by filter are written to, past the size limit', async () => {
      const addresses = await moderatorAddresses([acl.rule({ filter: '(uid=s*)' })], {}, people);
      assert.equal(new Set(addresses).size, campus.people - campus.staff);
    });

    test('a member is found behind more than a thousand others who match', async () => {
      const last = staff.at(-1)!;
      const filter = filters.and([filters.or(['(uid=s*)', people.idFilter(last.uid)]), await membersOf('staff')]);
      const { people: found, truncated } = await people.search(filter, ['sn'], 10);
      assert.deepEqual([found, truncated], [[{ dn: last.dn, id: last.uid, v: { sn: last.sn } }], false]);
    });

    test('a search that keeps a group out finds the others only', async () => {
      const filter = filters.not(await membersOf('staff'));
      const query = { filter, attrNames: ['displayName'], limit: 100 };
      const { people: found, truncated } = await searchPeople(people, { ...query, token: 'olga' });
      const others = everyone.filter(({ givenName, i }) => givenName === 'Olga' && !isStaff(i, campus));
      assert.deepEqual([loginsOf(found), truncated], [loginsOf(others), false]);
      assert.deepEqual((await people.search(filters.and(['(uid=e0)', filter]), [], 1)).people, []);
    });

    test('an answer that may lack someone says so', async () => {
      const filter = filters.and(['(|(uid=e*)(uid=s1999))', filters.not(await membersOf('staff'))]);
      const { people: found, truncated } = await people.search(filter, [], 10);
      assert.ok(truncated || loginsOf(found).includes('s1999'));
    });

    test('groups can be at any place of a filter', async () => {
      const leaves = [
        { filter: await membersOf('staff-posix'), has: ({ i }) => isStaff(i, campus) },
        { filter: await membersOf('thirds'), has: ({ i }) => i % 3 === 0 },
        { filter: await membersOf('few'), has: ({ i }) => i < 2 },
        { filter: '(uid=*7)', has: ({ i }) => i % 10 === 7 },
        { filter: '(givenName=Paul)', has: ({ givenName }) => givenName === 'Paul' },
      ];
      const { tree } = fc.letrec((tie) => ({
        tree: fc.oneof({ maxDepth: 3 }, fc.constantFrom(...leaves), tie('not'), tie('and'), tie('or')),
        not: tie('tree').map((a) => ({ filter: filters.not(a.filter), has: (one) => !a.has(one) })),
        and: fc
          .tuple(tie('tree'), tie('tree'))
          .map(([a, b]) => ({ filter: filters.and([a.filter, b.filter]), has: (one) => a.has(one) && b.has(one) })),
        or: fc
          .tuple(tie('tree'), tie('tree'))
          .map(([a, b]) => ({ filter: filters.or([a.filter, b.filter]), has: (one) => a.has(one) || b.has(one) })),
      }));
      for (const { filter, has } of fc.sample(tree, { seed: 1, numRuns: 15 })) {
        const query = { base: peopleBase, filter: filters.and([filter, '(mail=*)']), attributes: [] };
        const entries = await searchAll(people.directory, query);
        assert.deepEqual(
          entries.map(({ dn }) => dn).sort(),
          everyone
            .filter(has)
            .map(({ dn }) => dn)
            .sort(),
          filter,
        );
        for (const one of everyone.slice(0, 8)) {
          const own = await searchAll(people.directory, { ...query, base: one.dn, scope: 'base' });
          assert.deepEqual(own, has(one) ? [{ dn: one.dn, attributes: {} }] : [], `${one.uid} ${filter}`);
        }
      }
    });

    test('a member counts however the group spells their DN, and a namesake does not', async () => {
      const jo = { id: 'jo', dn: `cn=Doe\\, Jo,${peopleBase}` };
      for (const name of ['loose-posix', 'loose-unique']) {
        const handles = (user) => mayHandle([acl.ldapGroup(name)], user, {}, people);
        assert.deepEqual(await Promise.all([userOf('s1'), jo, userOf('e0')].map(handles)), [true, true, false], name);
        assert.deepEqual(loginsOf((await people.search(await membersOf(name), [])).people), ['jo', 's1']);
      }
    });

    test('a memberUid in another case gives no right, and still excludes', async () => {
      const members = await membersOf('loose-posix');
      const matches = async (filter) => (await people.search(`(&(uid=e0)${filter})`, [])).people.length;
      assert.deepEqual([await matches(members), await matches(`(!${members})`)], [0, 0]);
    });

    test('a large group for each code', async () => {
      const acls = [acl.group_for_each_attr_codes('ou', 'staff-{code}')];
      assert.equal(await mayHandle(acls, userOf('e0'), { ou: ['posix', 'unique'] }, people), true);
      assert.equal(await mayHandle(acls, userOf('s1'), { ou: 'posix' }, people), false);
      assert.match(JSON.stringify(await pendingFilter(acls, userOf('e0'), people)), /posix\|unique|unique\|posix/);
      assert.equal(await pendingFilter(acls, userOf('s1'), people), false);
    });

    test('a change of the group counts at the next call, and a group that is gone keeps nobody in', async () => {
      const [dn, acls, members] = [
        `cn=changing,${groupsBase}`,
        [acl.ldapGroup('changing')],
        await membersOf('changing'),
      ];
      const whoHandles = () => Promise.all(['e0', 's1'].map((id) => mayHandle(acls, userOf(id), {}, people)));
      assert.deepEqual(await whoHandles(), [true, false]);
      await people.directory.modify(dn, { member: [...staff.slice(1).map((one) => one.dn), dnOf('s1')] });
      assert.deepEqual(await whoHandles(), [false, true]);
      await people.directory.remove(dn);
      assert.deepEqual(await whoHandles(), [false, false]);
      await assert.rejects(people.search(filters.and(['(uid=s1)', filters.not(members)]), []), /cn=changing.* is gone/);
    });

    test('a login that a group still names is known, at the cost of one search when none does', async () => {
      for (const login of ['departed', 'left', 'quit']) assert.equal(await isNamedByGroup(people, login), true, login);
      assert.equal(await isNamedByGroup(people, 'far'), false);
      assert.equal(await isNamedByGroup(people, 'far', ['few', elsewhere]), true);
      const { answer, searches, values } = await counted(() => isNamedByGroup(people, 'newcomer', ['few']));
      assert.deepEqual([answer, searches, values], [false, 1, 0]);
    });
  });
}
