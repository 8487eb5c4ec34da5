// The set-up of a service account, on a server as Debian leaves it.
import assert from 'node:assert/strict';
import { actions } from '../../backend/all-actions.ts';
import { expectOfDirectory, tryDirectory, withPassword } from '../../backend/check/testing/directory.ts';
import { openLdapDirectory } from '../../backend/directory/ldap/ldap.ts';
import { startApp } from '../../backend/testing/app.ts';
import { startDebianSlapd } from './debian-slapd.ts';
import { example } from './examples.ts';

const base = 'dc=example,dc=org';
const [ada, bob] = ['asample', 'bob'].map((uid) => `uid=${uid},ou=people,${base}`);
const branches = `dn: ${base}\nobjectClass: dcObject\nobjectClass: organization\ndc: example\no: Example

dn: ou=people,${base}\nobjectClass: organizationalUnit\nou: people

dn: ${bob}\nobjectClass: inetOrgPerson\nuid: bob\ncn: Bob\nsn: Example\nuserPassword: bob-password

dn: ou=groups,${base}\nobjectClass: organizationalUnit\nou: groups

dn: cn=staff,ou=groups,${base}\nobjectClass: groupOfNames\ncn: staff\nmember: ${bob}

dn: cn=unix,ou=groups,${base}\nobjectClass: posixGroup\ncn: unix\ngidNumber: 100`;

const action_post = actions.chain([
  actions.allocateNumber('uidNumber', { counter: `cn=next-uid,ou=services,${base}` }),
  actions.addAttrs({ gidNumber: 100, homeDirectory: '/home/guest' }),
  actions.createCompte,
  actions.addToGroups(['staff', 'unix']),
]);
const steps = { guest: { initialStep: true, attrs: withPassword, action_post } };

example(
  ['openldap.md#1-make-the-account ldif', 'openldap.md#2-give-it-rights-limits-and-indexes ldif'],
  'an account is made, with its password, its number and its groups',
  async (t, account, rights) => {
    const slapd = await startDebianSlapd();
    t.after(slapd.close);
    await slapd.add(`${branches}\n\n${account}`);
    const ldap = {
      ...{ uri: [slapd.uri], dn: `cn=comptex,ou=services,${base}`, password: 'change-this-password', base },
      objectClasses: ['inetOrgPerson', 'posixAccount'],
      attributes: { uidNumber: {}, gidNumber: {}, homeDirectory: {} },
    };

    // Without their numbers the rules come after Debian's, and give nothing.
    await slapd.configure(rights.split('\n-\n')[0].replace(/\{\d\}to/g, 'to'));
    assert.match((await tryDirectory(ldap, steps))[0].findings[0].message, /may not add accounts/);
    await slapd.configure(rights);
    await expectOfDirectory(ldap, steps);
    await expectOfDirectory({ ...ldap, memberOf: true }, steps, /^error directory-schema ldap.memberOf/);

    const site = await startApp({ ldap, steps });
    t.after(site.close);
    const body = { givenName: 'Ada', sn: 'Sample', mail: 'ada@example.org', userPassword: 'A-long-pass-phrase-7' };
    const answer = await site.call('PUT', '/api/comptes/new/guest', { body });
    assert.equal(answer.status, 200, JSON.stringify(answer.body));

    const directory = openLdapDirectory(ldap);
    t.after(directory.close);
    const find = async (filter, attributes = []) => (await directory.search({ base, filter, attributes })).entries;
    assert.deepEqual(await find('(uidNumber=10000)', ['userPassword']), [{ dn: ada, attributes: {} }]);
    assert.equal((await find(`(|(member=${ada})(memberUid=asample))`)).length, 2);
    assert.ok(await directory.checkPassword(ada, body.userPassword));
    assert.ok(await directory.checkPassword(bob, 'bob-password'));

    const other = openLdapDirectory({ ...ldap, dn: bob, password: 'bob-password' });
    t.after(other.close);
    await assert.rejects(other.modify(ada, { sn: ['Other'] }), { resultCode: 50 });
  },
);
