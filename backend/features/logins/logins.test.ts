import assert from 'node:assert/strict';
import { after, before, describe, test } from 'node:test';
import { acl } from '../../acl/index.ts';
import { actions } from '../../all-actions.ts';
import { member, startSite } from '../../actions/testing/site.ts';
import { requestMark } from '../../directory/account.ts';
import { dnOf, group, person } from '../../directory/testing/sites.ts';
import { openStore } from '../../store/open.ts';
import { eventually, startApp } from '../../testing/app.ts';
import { startCampus } from '../../testing/campus.ts';
import { startSlapd } from '../../testing/slapd.ts';
import { holderOfLogin } from '../../directory/given-logins.ts';
import { withReservedLogins } from './reserved.ts';

const attrs = { givenName: {}, sn: {} };
const open = { initialStep: true, attrs, action_post: actions.createCompte };
const loginOf = async (site, givenName, sn) =>
  (await site.call('PUT', '/api/comptes/new/open', { body: { givenName, sn } })).body.login;

const ownAcl = {
  v_to_moderators_ldap_filter: (_v, people) => people.idFilter('oown'),
  loggedUser_to_ldap_filter: ({ id }) => id === 'oown',
  loggedUser_to_mongo_filter: ({ id }) => id === 'oown',
};
const needsValues = { ...ownAcl, v_to_moderators_ldap_filter: (v, people) => people.idFilter(v.sponsor.trim()) };
const chosen = { ...attrs, uid: {} };
const steps = {
  open,
  early: { initialStep: true, attrs, action_post: actions.genLogin, next: 'approve' },
  choose: { initialStep: true, attrs: chosen, next: 'approve' },
  approve: { acls: [acl.user_id('lea')], attrs: chosen, action_post: actions.createCompte },
  named: {
    acls: [
      acl.user_id('UUser'),
      acl.rule({ filter: '(|(uid=ffilter)(title=dean))', where: { departmentNumber: 'law' } }),
      ownAcl,
      needsValues,
    ],
  },
};
const ldif = [
  member('mia', 'law'),
  group('moderators', [dnOf('mia')]),
  'dn: cn=unix,ou=groups,dc=example,dc=org\nobjectClass: posixGroup\ncn: unix\ngidNumber: 5\nmemberUid: PPosix\n\n',
  `dn: cn=old,ou=groups,dc=example,dc=org\nobjectClass: groupOfUniqueNames\ncn: old\nuniqueMember: ${dnOf('uunique')}\n\n`,
].join('');

for (const adapter of ['embedded', 'slapd']) {
  describe(`reserved logins: ${adapter}`, () => {
    let site;
    before(async () => (site = await startSite(adapter, ldif, steps)));
    after(() => site.close());
    const approve = (id, body) => site.call('PUT', `/api/comptes/${id}/approve`, { as: 'lea', body });

    test('a deleted person’s login is not given while a group names it', async () => {
      await site.people.directory.remove(dnOf('mia'));
      assert.equal(await loginOf(site, 'Mo', 'Ia'), 'mia2');
      assert.equal(await loginOf(site, 'P', 'Posix'), 'pposix2');
      assert.equal(await loginOf(site, 'U', 'Unique'), 'uunique2');
    });

    test('nor is one that an ACL names', async () => {
      for (const sn of ['user', 'filter', 'own']) assert.equal(await loginOf(site, sn[0], sn), `${sn[0]}${sn}2`);
    });

    test('nor a system name', async () => {
      for (const name of ['admin', 'root']) assert.equal(await loginOf(site, name[0], name.slice(1)), `${name}2`);
      assert.equal(await loginOf(site, 'P', 'Ostmaster'), 'postmaste2');
    });

    test('nor one that Comptex has given before, even to a request that had it in hand', async () => {
      const jo = { givenName: 'Jo', sn: 'Doe' };
      const { id, login } = (await site.call('PUT', '/api/comptes/new/early', { body: jo })).body;
      assert.deepEqual([login, await loginOf(site, 'Jo', 'Doe')], ['jdoe', 'jdoe']);
      await site.people.directory.remove(dnOf('jdoe'));
      assert.equal(await loginOf(site, 'Jim', 'Doe'), 'jdoe2');
      assert.equal((await approve(id, { ...jo, uid: login })).body.login, 'jdoe3');
    });

    test('an applicant cannot choose one, and a moderator can', async () => {
      const body = { givenName: 'Al', sn: 'Roe', uid: 'Webmaster' };
      const { id } = (await site.call('PUT', '/api/comptes/new/choose', { body })).body;
      const refused = await approve(id, body);
      assert.deepEqual([refused.status, refused.body.attrName], [400, 'uid']);
      assert.equal((await approve(id, { ...body, uid: 'support' })).body.login, 'support');
    });
  });
}

test('a site adds names of its own', async (t) => {
  const site = await startCampus(t, { reservedLogins: ['Dean'], steps: { open } });
  assert.equal(await loginOf(site, 'D', 'Ean'), 'dean2');
});

test('no account is made while the logins given before cannot be read', async (t) => {
  const site = await startSite('embedded', '', { open });
  t.after(site.close);
  const records = { get: () => Promise.reject(new Error('down')) };
  const people = withReservedLogins(site.people, { records, steps: {}, reservedLogins: [] });
  await assert.rejects(actions.createCompte({ people }, { id: 'one', v: { givenName: 'Jo', sn: 'Doe' } }), /down/);
  assert.equal(await site.people.get('jdoe', []), undefined);
});

test('the accounts that format 1 made are recorded, past the server’s size limit', async (t) => {
  const logins = Array.from({ length: 30 }, (_, index) => `earlier${index}`);
  const made = ['jdoe', ...logins].map((uid) => person(uid, { description: requestMark(uid) }));
  const slapd = await startSlapd({ ldif: made.join('') + person('other'), settings: 'sizelimit 10' });
  const site = await startApp({ ldap: slapd.config, steps: { open } });
  const store = await openStore(undefined, site);
  t.after(() => store.close().then(site.close).then(slapd.close));

  for (const uid of ['jdoe', ...logins]) {
    assert.equal(await eventually(() => holderOfLogin(store.expiring, uid)), requestMark(uid));
  }
  assert.equal(await holderOfLogin(store.expiring, 'other'), undefined);
});
