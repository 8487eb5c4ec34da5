// Groups, numbers and a step's own accounts, on any kind of directory.
import assert from 'node:assert/strict';
import { after, before, describe, test } from 'node:test';
import { acl } from '../../acl/index.ts';
import { actions_pre } from '../../all-actions-pre.ts';
import { actions } from '../../all-actions.ts';
import { converters } from '../../directory/converters.ts';
import { normalizeDn } from '../../directory/dn.ts';
import { openPeople } from '../../directory/open.ts';
import { branch, dnOf, group, groupsBase, peopleBase, person, record } from '../../directory/testing/sites.ts';
import { startApp } from '../../testing/app.ts';
import { inDomain } from '../../testing/domain-ldif.ts';
import { hashedPasswordOf } from '../../testing/passwords.ts';

const posix = (uidNumber) => ({
  objectClass: ['inetOrgPerson', 'posixAccount'],
  uidNumber,
  gidNumber: '1',
  homeDirectory: '/',
});
const inGroups = (cn, lines) => record(`cn=${cn},${groupsBase}`, { cn, ...lines });

const ldifFor = (isDomain) =>
  [
    person('lea', { userPassword: hashedPasswordOf('lea') }),
    person('old', posix('1005')),
    person('far', posix('65534')),
    person('squatter', posix('7001')),
    person('plain', { employeeNumber: '1500' }),
    person('known', { ...posix('800'), gidNumber: '7', homeDirectory: '/export/known', mail: 'known@example.org' }),
    branch('guests', peopleBase),
    branch('more', groupsBase),
    group('moderators', [dnOf('lea')]),
    ...['wifi', 'lab-R&D (ext)*', 'twin'].map((cn) => group(cn, [dnOf('lea')])),
    record(`cn=twin,ou=more,${groupsBase}`, {
      objectClass: 'groupOfNames',
      cn: 'twin',
      member: dnOf('lea'),
      ...(isDomain && { sAMAccountName: 'twin2' }),
    }),
    group('lonely', [dnOf('plain')]),
    inGroups('counter', { objectClass: 'posixGroup', gidNumber: '7000' }),
    ...(isDomain
      ? []
      : [
          inGroups('unique', { objectClass: 'groupOfUniqueNames', uniqueMember: `${dnOf('plain')}#'01'B` }),
          inGroups('unix', { objectClass: 'posixGroup', gidNumber: '5', memberUid: 'PLAIN' }),
          group('stale', [`uid=ext-stale,ou=guests,${peopleBase}`]),
        ]),
  ].join('');

/** `start` gets LDIF, and gives the `ldap` key and a way to close the server. */
export function provisioningContract(name: string, start, { isDomain = false } = {}): void {
  const at = (dn) => (isDomain ? inDomain(dn) : dn);
  const attrs = {
    givenName: { optional: true },
    sn: {},
    groups: { items: {}, optional: true },
    host: { optional: true },
  };
  const step = (hooks, more = {}) => ({ initialStep: true, attrs, action_post: actions.chain(hooks), ...more });
  const onAccount = (hooks, more = {}) =>
    step(hooks, {
      acls: [acl.ldapGroup('moderators')],
      action_pre: actions_pre.getExistingUser,
      attrs: { groups: attrs.groups },
      ...more,
    });
  const classes = [isDomain ? 'user' : 'inetOrgPerson', 'posixAccount'];
  const unix = (options) => [
    actions.allocateNumber('uidNumber', options),
    actions.addAttrs({ gidNumber: 1, homeDirectory: '/' }),
  ];
  const withNumber = (options, ...last) =>
    step([...unix(options), actions.createCompte, ...last], { account: { objectClasses: classes } });
  const asUnix = { account: { objectClasses: classes } };
  const withHome = actions.addAttrs(({ uid }) => ({
    homeDirectory: `/home/${uid}`,
    ...(isDomain && { userPrincipalName: `${uid}@example.org` }),
  }));
  const numbersSeen = [];
  const failOnce = (req, { v }) => {
    if (numbersSeen.push(v.uidNumber) === 1) throw 'Not this time';
    return { v };
  };

  const steps = {
    join: step([actions.createCompte, actions.addToGroups((v) => v.groups)]),
    add: onAccount([actions.addToGroups((v) => v.groups)]),
    remove: onAccount([actions.removeFromGroups((v) => v.groups)]),
    typed: step([actions.addToGroups('wifi')], { attrs: { uid: {} } }),
    numbered: withNumber({ min: 1000, max: 6999 }),
    counted: withNumber({ counter: { dn: at(`cn=counter,${groupsBase}`), attribute: 'gidNumber' } }),
    uncounted: withNumber({ counter: at(`cn=none,${groupsBase}`) }),
    tiny: withNumber({ min: 20, max: 20 }),
    retried: step([...unix({ min: 30_000, max: 39_999 }), failOnce, actions.createCompte], {
      account: { objectClasses: classes },
    }),
    unixify: onAccount([...unix({ min: 40_000, max: 49_999 }), actions.modifyAccount], {
      account: { objectClasses: classes },
    }),
    external: step([actions.createCompte], {
      account: { branch: at(`ou=guests,${peopleBase}`), login: (v, usual) => `ext-${usual}` },
    }),
    dotted: step([actions.genLogin, actions.createCompte], {
      account: { login: (v) => `${v.givenName ?? ''}.${v.sn}` },
    }),
    housed: step(
      [
        actions.genLogin,
        ...unix({ min: 50_000, max: 59_999 }),
        withHome,
        actions.createCompte,
        actions.addToGroups((v) => v.groups),
      ],
      asUnix,
    ),
    careful: step([actions.createCompteSafe, actions.addToGroups('wifi')], {
      attrs: { sn: {}, mail: {} },
      next: 'merge',
    }),
    merge: {
      acls: [acl.ldapGroup('moderators')],
      attrs: { sn: {}, mail: {}, duplicate: { uiType: 'homonym' } },
      action_post: actions.chain([
        actions.genLogin,
        ...unix({ min: 50_000, max: 59_999 }),
        withHome,
        actions.createCompte,
        actions.addToGroups('wifi'),
      ]),
    },
    many: step([...unix({ min: 60_000, max: 60_999 }), actions.createCompte, actions.addToGroups('wifi')], {
      ...asUnix,
      allow_many: true,
      attrs: { sn: {} },
    }),
    badge: step([actions.allocateNumber('employeeNumber', { min: 900 }), actions.createCompte]),
    astray: step([actions.createCompte], { account: { branch: at(`ou=none,${peopleBase}`) } }),
  };

  describe(`provisioning: ${name}`, () => {
    let server, site, people;
    before(async () => {
      server = await start(ldifFor(isDomain));
      const attributes = {
        uidNumber: {},
        gidNumber: {},
        homeDirectory: {},
        ...(isDomain && { userPrincipalName: {} }),
        host: { name: 'manager', converter: converters.person },
      };
      const ldap = { ...server.config, attributes };
      site = await startApp({ ldap, steps, limits: { writesPerMinute: 10_000 } });
      people = await openPeople(ldap, { dataDir: site.dataDir, configDir: '' });
    });
    after(async () => {
      await Promise.all([people.directory.close(), site.close()]);
      await server.close?.();
    });

    const submit = (stepName, body, headers) =>
      site.call('PUT', `/api/comptes/new/${stepName}`, { as: 'lea', body, headers });
    const lastError = () => site.logs.findLast(({ level }) => level === 'error' || level >= 50).err.message;
    const numberOf = async (login) => Number((await people.get(login, ['uidNumber'])).v.uidNumber);
    async function made(stepName, body) {
      const answer = await submit(stepName, body);
      assert.equal(answer.status, 200, JSON.stringify([answer.body, site.logs.at(-1)]));
      return answer.body.login;
    }
    async function held(dn, attribute) {
      const query = { base: dn, scope: 'base', filter: '(objectClass=*)', attributes: [attribute] };
      return (await people.directory.search(query)).entries[0].attributes[attribute] ?? [];
    }
    async function isIn(cn, login) {
      const filter = await acl.ldapGroup(at(`cn=${cn},${groupsBase}`)).v_to_moderators_ldap_filter({}, people);
      return (await people.search(filter, [])).people.some(({ id }) => id === login);
    }

    test('joins and leaves groups of each kind, and doing it twice changes nothing', async () => {
      const groups = ['wifi', 'lab-R&D (ext)*', ...(isDomain ? [] : ['unique', 'unix'])];
      const login = await made('join', { sn: 'Joiner', groups });
      const everywhere = (one) => Promise.all(groups.map((cn) => isIn(cn, one)));
      await made(`add?uid=${login}`, { groups });
      assert.deepEqual(
        await everywhere(login),
        groups.map(() => true),
      );
      assert.equal((await held(at(`cn=wifi,${groupsBase}`), 'member')).length, 2);

      for (let times = 0; times < 2; times++) await made(`remove?uid=${login}`, { groups });
      assert.deepEqual(
        await everywhere(login),
        groups.map(() => false),
      );
      assert.equal(await isIn('wifi', 'lea'), true);
    });

    test('the last member can leave, however the group spells them', async () => {
      const groups = isDomain ? ['lonely'] : ['lonely', 'unique'];
      for (let times = 0; times < 2; times++) await made('remove?uid=plain', { groups });
      for (const cn of groups) assert.equal(await isIn(cn, 'plain'), false);
      await made('add?uid=plain', { groups });
      for (const cn of groups) assert.equal(await isIn(cn, 'plain'), true);
    });

    test('a name that is no group, or two, changes none and says why', async () => {
      for (const [wrong, reason] of [
        ['wi*', /has no group "wi\*"/],
        ['twin', /has 2 groups named "twin"\. Give the DN/],
        [at(`ou=more,${groupsBase}`), /has no group/],
      ]) {
        const answer = await submit('add?uid=old', { groups: ['wifi', wrong] });
        assert.deepEqual([answer.status, answer.body.code], [503, 'directoryDenies']);
        assert.match(lastError(), reason);
      }
      assert.equal(await isIn('wifi', 'old'), false);
      await made('add?uid=old', { groups: [at(`cn=twin,${groupsBase}`)] });
      assert.equal(await isIn('twin', 'old'), true);
      await made('add?uid=old', {});
    });

    test('a typed login is put in no group', async () => {
      assert.equal((await submit('typed', { uid: 'far' })).status, 500);
      assert.match(lastError(), /addToGroups has no account/);
      assert.equal(await isIn('wifi', 'far'), false);
    });

    test("numbers start above the range's highest, and a deleted account's is not given again", async () => {
      const first = await made('numbered', { sn: 'First' });
      assert.equal(await numberOf(first), 1006);
      await people.directory.remove((await people.get(first, [])).dn);
      await people.update('old', { uidNumber: 1007 });
      assert.equal(await numberOf(await made('numbered', { sn: 'Second' })), 1008);
    });

    test('a counter is moved past the number that it gives, and a number in use is skipped', async () => {
      const numbers = [];
      for (const sn of ['Third', 'Fourth']) numbers.push(await numberOf(await made('counted', { sn })));
      assert.deepEqual([numbers, await held(at(`cn=counter,${groupsBase}`), 'gidNumber')], [[7000, 7002], ['7003']]);
    });

    test('a counter that is missing, or a range that is used up, makes no account', async () => {
      await made('tiny', { sn: 'Last' });
      for (const [stepName, reason] of [
        ['tiny', /no uidNumber left between 20 and 20/],
        ['uncounted', /The counter cn=none,.* is not in the directory/],
      ]) {
        assert.equal((await submit(stepName, { sn: 'Unnumbered' })).status, 503);
        assert.match(lastError(), reason);
      }
      assert.deepEqual((await people.search('(sn=Unnumbered)', [])).people, []);
    });

    test('a retry gets the same number', async () => {
      const retry = () => submit('retried', { sn: 'Retried' }, { 'Idempotency-Key': 'retried' });
      assert.deepEqual([(await retry()).status, (await retry()).status], [400, 200]);
      assert.deepEqual([...numbersSeen, await numberOf('retried')], [30_000, 30_000, 30_000]);
    });

    test("an account keeps its number, and one without gets a number and the step's classes", async () => {
      for (const login of ['far', 'plain', 'plain']) await made(`unixify?uid=${login}`, {});
      assert.deepEqual([await numberOf('far'), await numberOf('plain')], [65_534, 40_000]);
    });

    test("a step's branch, classes and login rule are its own", async () => {
      const logins = [];
      for (const stepName of ['external', 'external', 'join'])
        logins.push(await made(stepName, { givenName: 'Jo', sn: 'Doe' }));
      assert.deepEqual(logins, ['ext-jdoe', 'ext-jdoe2', 'jdoe']);
      const dns = await Promise.all(logins.map(async (login) => (await people.get(login, [])).dn));
      assert.deepEqual(
        dns.map((dn) => /,ou=guests,/i.test(dn)),
        [true, true, false],
      );
      assert.ok(!(await held(dns[2], 'objectClass')).includes('posixAccount'));
      if (!isDomain) assert.equal(await made('external', { sn: 'Stale' }), 'ext-stale2');
    });

    test('what a rule makes of typed names becomes a login', async () => {
      for (const [givenName, sn, login] of [
        ['Zoé', 'Le Gall', 'zoe.le-gall'],
        [undefined, "O'Neil, (x)=*", 'oneil-x'],
        [
          'Marie-Thérèse',
          'de la Tour du Pin-Chambly',
          isDomain ? 'marie-therese.de-la' : 'marie-therese.de-la-tour-du-pin',
        ],
        [undefined, '😀', 'user'],
      ]) {
        assert.equal(await made('dotted', { givenName, sn }), login);
      }
    });

    const homeOf = async (login) => (await people.get(login, ['homeDirectory'])).v.homeDirectory;

    test('what a hook builds on the login follows it, among namesakes at once and on a retry', async () => {
      const logins = await Promise.all(Array.from({ length: 6 }, () => made('housed', { sn: 'Same' })));
      assert.deepEqual(
        await Promise.all(logins.map(homeOf)),
        logins.map((login) => `/home/${login}`),
      );
      assert.equal(new Set(logins).size, 6);

      const body = { sn: 'Again', groups: ['later'] };
      const retry = () => submit('housed', body, { 'Idempotency-Key': 'again' });
      assert.equal((await retry()).status, 503);
      const later = isDomain ? { objectClass: ['group'] } : { objectClass: ['groupOfNames'], member: [dnOf('lea')] };
      await people.directory.add(at(`cn=later,${groupsBase}`), later);
      assert.deepEqual([(await retry()).body.login, await homeOf('again')], ['again', '/home/again']);
    });

    test('a duplicate waits, and its merge gives the groups but no other number or home', async () => {
      const body = { sn: 'known', mail: 'known@example.org' };
      const { id } = (await submit('careful', body)).body;
      assert.equal(await isIn('wifi', 'known'), false);
      await site.call('PUT', `/api/comptes/${id}/merge`, { as: 'lea', body: { ...body, duplicate: 'known' } });
      const { v } = await people.get('known', ['uidNumber', 'gidNumber', 'homeDirectory']);
      assert.deepEqual(
        [v, await isIn('wifi', 'known')],
        [{ uidNumber: '800', gidNumber: '7', homeDirectory: '/export/known' }, true],
      );
    });

    test('each row of an import gets its number and its group, once', async () => {
      const body = ['Rowa', 'Rowb', 'Rowc'].map((sn) => ({ sn }));
      for (let times = 0; times < 2; times++) await site.call('PUT', '/api/comptes/new_many/many', { as: 'lea', body });
      const logins = ['rowa', 'rowb', 'rowc'];
      assert.deepEqual((await Promise.all(logins.map(numberOf))).sort(), [60_000, 60_001, 60_002]);
      assert.deepEqual(await Promise.all(logins.map((login) => isIn('wifi', login))), [true, true, true]);
    });

    test('an attribute that is text starts above its highest number too', async () => {
      assert.deepEqual((await people.get(await made('badge', { sn: 'Badge' }), ['employeeNumber'])).v, {
        employeeNumber: '1501',
      });
    });

    test('a branch that does not exist is named in the log', async () => {
      assert.equal((await submit('astray', { sn: 'Astray' })).status, 503);
      assert.match(lastError(), /no branch ou=none,/);
    });

    test('converters.person finds an account in any branch', async () => {
      const host = await made('external', { givenName: 'Hal', sn: 'Host' });
      const guest = await people.get(await made('join', { sn: 'Hosted', host }), ['host']);
      assert.deepEqual(guest.v, { host });
      assert.deepEqual((await held(guest.dn, 'manager')).map(normalizeDn), [
        normalizeDn((await people.get(host, [])).dn),
      ]);
      assert.deepEqual(
        (await people.search(people.attrFilter('host', host), [])).people.map(({ id }) => id),
        [guest.id],
      );
      assert.deepEqual(await people.update(guest.id, { host }), []);
      assert.deepEqual(await people.update(guest.id, { host: 'lea' }), ['host']);
      assert.deepEqual((await people.get(guest.id, ['host'])).v, { host: 'lea' });

      for (const wrong of [guest.dn, ...(isDomain ? ['nobody'] : [])]) {
        const { body } = await submit('join', { sn: 'Unhosted', host: wrong });
        assert.deepEqual([body.attrName, body.code], ['host', 'valueRefused']);
      }
      if (!isDomain) return;
      const inFrench = await submit('join', { sn: 'Unhosted', host: 'nobody' }, { 'Accept-Language': 'fr' });
      assert.match(inFrench.body.error, /ce compte n’existe pas/);
    });
  });
}
