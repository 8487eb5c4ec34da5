// What every adapter of the directory does, on every kind of server.
import assert from 'node:assert/strict';
import { after, before, describe, test } from 'node:test';
import fc from 'fast-check';
import { childDn, normalizeDn } from '../dn.ts';
import { everything, filters, nothing } from '../filters.ts';
import { inDomain } from '../../testing/domain-ldif.ts';
import * as sites from './sites.ts';

const { branch, group, person } = sites;

const ldif = [
  person('ada', { cn: 'Ada  Nguyễn', sn: 'Nguyễn', mail: 'Ada@example.org', telephoneNumber: '+33 1 99-00 12 34' }),
  person('bob', {
    cn: 'Bob Stone',
    sn: 'Stone',
    businessCategory: ['Dean', 'Chair (acting)'],
    userPassword: 'bob-password',
  }),
  branch('lab', sites.peopleBase),
  person(
    'cleo',
    { objectClass: ['inetOrgPerson', 'posixAccount'], uidNumber: '900', gidNumber: '1', homeDirectory: '/home/cleo' },
    `uid=cleo,ou=lab,${sites.peopleBase}`,
  ),
  branch('scratch'),
  group('deans', [sites.dnOf('bob')]),
].join('');

const filterCases = (bob: string, groupsBase: string) => ({
  '(uid=ADA)': 'ada',
  'uid=ada': 'ada',
  '(UID=ada)': 'ada',
  '(cn= ada nguyễn )': 'ada',
  [`(sn=${'Nguyễn'.normalize('NFD')})`]: 'ada',
  '(sn=Nguy\\e1\\bb\\85n)': 'ada',
  '(sn=Nguyen)': '',
  '(mail=ada@EXAMPLE.org)': 'ada',
  '(telephoneNumber=+33199001234)': 'ada',
  '(businessCategory=Chair \\28acting\\29)': 'bob',
  '(businessCategory=*)': 'bob',
  '(uid=\\2a)': '',
  '(cn=b*st*e)': 'bob',
  '(cn=*O*)': 'bob cleo',
  '(uid=bo*ob)': '',
  '(objectClass=person)': 'ada bob cleo',
  '(&(objectClass=inetOrgPerson)(!(businessCategory=dean)))': 'ada cleo',
  '(|(uid=ada)(&(uid=bob)(sn=stone)))': 'ada bob',
  '(uidNumber>=1000)': '',
  '(uidNumber<=1000)': 'cleo',
  '(sn~=stone)': 'bob',
  '(sn:caseExactMatch:=stone)': '',
  '(sn:caseExactMatch:=Stone)': 'bob',
  '(ou:dn:=lab)': 'cleo',
  [`(entryDN=${bob.toUpperCase().replace(',', ', ')})`]: 'bob',
  [`(memberOf=cn=Deans,${groupsBase})`]: 'bob',
  '(unknownToTheSchema=1)': '',
  [everything]: 'ada bob cleo',
  [nothing]: '',
});

/** Active Directory compares text as it is written, case aside, and has no such matching rules. */
const notInActiveDirectory = /cn= ada|Nguye\p{M}|telephoneNumber|~=|:caseExactMatch:|:dn:/u;

export function directoryContract(adapter: string, open, { isDomain = false } = {}): void {
  const [root, peopleBase, groupsBase] = [sites.root, sites.peopleBase, sites.groupsBase].map((dn) =>
    isDomain ? inDomain(dn) : dn,
  );
  const names = { ada: 'Ada  Nguyễn', bob: 'Bob Stone' };
  const dnOf = (login) => (isDomain ? childDn('cn', names[login] ?? login, peopleBase) : sites.dnOf(login));
  const uid = isDomain ? 'sAMAccountName' : 'uid';
  const rfcTest = (name, run) => isDomain || test(name, run);

  describe(`the directory contract: ${adapter}`, () => {
    let site, directory;
    before(async () => {
      site = await open(ldif, { memberOf: true });
      directory = site.people.directory;
    });
    after(() => site.close());

    const enabled = { userAccountControl: ['544'] };
    const scratch = (cn) => childDn('cn', cn, `ou=scratch,${root}`);
    const add = (cn, more = {}) =>
      directory.add(scratch(cn), { objectClass: ['inetOrgPerson'], sn: ['x'], ...(isDomain && enabled), ...more });
    const read = async (base, attributes) =>
      (await directory.search({ base, scope: 'base', filter: everything, attributes })).entries[0]?.attributes;
    async function logins(query) {
      const { entries } = await directory.search({
        base: peopleBase,
        filter: everything,
        attributes: [uid],
        ...query,
      });
      return entries
        .flatMap(({ attributes }) => attributes[uid] ?? [])
        .sort()
        .join(' ');
    }

    for (const [written, expected] of Object.entries(filterCases(dnOf('bob'), groupsBase))) {
      if (isDomain && notInActiveDirectory.test(written)) continue;
      const filter = isDomain ? written.replace(/\buid=/gi, `${uid}=`).replace('inetOrgPerson', 'user') : written;
      test(`${filter} finds ${expected || 'nobody'}`, async () => assert.equal(await logins({ filter }), expected));
    }

    test('a broken filter is refused with its place', async () => {
      await assert.rejects(logins({ filter: '(&(uid=ada)' }), {
        resultCode: 87,
        message: /character 12: expected "\)"/,
      });
    });

    test('keeps to the scope', async () => {
      assert.equal(await logins({ scope: 'one' }), 'ada bob');
      assert.equal(await logins({ scope: 'base', base: dnOf('ada') }), 'ada');
      assert.equal(await logins({ base: `OU=Lab, ${peopleBase}` }), 'cleo');
      assert.equal(await logins({ base: `ou=none,${root}` }), '');
    });

    test('answers the attributes that were asked for, in the spelling of the question', async () => {
      assert.deepEqual(await read(dnOf('bob'), ['SN', 'businessCategory', 'mail']), {
        SN: ['Stone'],
        businessCategory: ['Dean', 'Chair (acting)'],
      });
      assert.deepEqual(await read(dnOf('bob'), []), {});
    });

    test('says whether a limit cut the answer', async () => {
      for (const [limit, count, truncated] of [
        [0, 0, true],
        [2, 2, true],
        [3, 3, false],
        [9, 3, false],
      ]) {
        const result = await directory.search({ base: peopleBase, filter: `(${uid}=*)`, attributes: [], limit });
        assert.deepEqual([result.entries.length, result.truncated], [count, truncated]);
      }
    });

    test('adds, modifies and removes', async () => {
      await add('life', { carLicense: ['One'], mail: ['life@example.org'], l: [] });
      await directory.modify(scratch('life'), { CARLICENSE: ['Two', 'Three'], mail: [], l: ['Paris'], st: [] });
      assert.deepEqual(await read(scratch('life'), ['cn', 'carLicense', 'mail', 'l']), {
        cn: ['life'],
        carLicense: ['Two', 'Three'],
        l: ['Paris'],
      });
      assert.deepEqual(
        (await directory.search({ base: root, filter: '(carLicense=one)', attributes: [] })).entries,
        [],
      );
      await directory.remove(scratch('life'));
      assert.equal(await read(scratch('life'), ['cn']), undefined);
    });

    test('adds and deletes single values, all or none', async () => {
      const dn = scratch('single');
      const held = async () => (await read(dn, ['carLicense'])).carLicense?.sort();
      await add('single', { carLicense: ['Old', 'Kept', 'Theirs'] });
      await directory.modify(dn, { carLicense: { delete: ['Old', 'Kept'], add: ['Kept', 'New'] } });
      await directory.modify(dn, { carLicense: { add: ['More'], delete: [] } });
      await directory.modify(dn, { carLicense: { delete: ['kept'] }, sn: ['y'] });
      assert.deepEqual(await held(), ['More', 'New', 'Theirs']);

      const refused = (carLicense, resultCode) =>
        assert.rejects(directory.modify(dn, { sn: ['z'], carLicense }), { resultCode });
      await refused({ delete: ['Old'], add: ['Any'] }, 16);
      await refused({ delete: ['New'], add: [isDomain ? 'Theirs' : 'theirs'] }, 20);
      assert.deepEqual([await held(), await read(dn, ['sn'])], [['More', 'New', 'Theirs'], { sn: ['y'] }]);
    });

    test('a change of another shape is refused', async () => {
      for (const title of ['One', undefined, { remove: ['One'] }, { add: 'One' }]) {
        await assert.rejects(directory.modify(dnOf('bob'), { title }), /expected a list for title/);
      }
    });

    test('of several that change one value at once, one wins', async () => {
      await add('counter', { carLicense: ['0'] });
      const swap = (_, at) =>
        directory.modify(scratch('counter'), { carLicense: { delete: ['0'], add: [`${at + 1}`] } });
      const results = await Promise.allSettled(Array.from({ length: 10 }, swap));
      assert.equal(results.filter(({ status }) => status === 'fulfilled').length, 1);
    });

    rfcTest('an entry keeps its entryUUID, nobody writes it, and a namesake has another', async () => {
      const uuid = async () => (await read(scratch('same'), ['entryUUID'])).entryUUID[0];
      await add('same');
      const first = await uuid();
      assert.match(first, /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/);
      await directory.modify(scratch('same'), { sn: ['y'] });
      await directory.setPassword(scratch('same'), 'long enough');
      const { entries } = await directory.search({ base: root, filter: `(entryUUID=${first})`, attributes: ['sn'] });
      assert.deepEqual(entries, [{ dn: scratch('same'), attributes: { sn: ['y'] } }]);

      await assert.rejects(directory.modify(scratch('same'), { entryuuid: [first] }), { resultCode: 19 });
      await directory.remove(scratch('same'));
      await assert.rejects(add('same', { entryUUID: [first] }), { resultCode: 19 });
      await add('same');
      assert.notEqual(await uuid(), first);
    });

    rfcTest('an entry tells when it was made, and when its password was set', async () => {
      await add('dated');
      await directory.setPassword(scratch('dated'), 'long enough');
      const times = await read(scratch('dated'), ['createTimestamp', 'pwdChangedTime']);
      assert.match(`${times.createTimestamp} ${times.pwdChangedTime}`, /^\d{14}Z \d{14}Z$/);
      await assert.rejects(directory.modify(scratch('dated'), { createTimestamp: ['20200101000000Z'] }), {
        resultCode: 19,
      });
    });

    rfcTest('holds the lock of an administrator', async () => {
      const lock = { pwdAccountLockedTime: ['000001010000Z'] };
      await add('locked');
      await directory.modify(scratch('locked'), lock);
      assert.deepEqual(await read(scratch('locked'), ['pwdAccountLockedTime']), lock);
    });

    test('refuses with the codes of LDAP', async () => {
      const refused = (promise, resultCode) => assert.rejects(promise, { name: 'DirectoryError', resultCode });
      await add('twice');
      await refused(add('TWICE'), 68);
      await refused(add('no name', isDomain ? { dNSHostName: ['x'] } : { sn: [] }), 65);
      await refused(directory.add(`cn=x,ou=none,${root}`, { objectClass: ['person'], sn: ['x'] }), 32);
      await refused(directory.add('not a name', { objectClass: ['person'], sn: ['x'] }), 34);
      await refused(directory.modify(scratch('none'), { sn: ['x'] }), 32);
      await refused(directory.modify(scratch('twice'), { cn: ['other'] }), isDomain ? 67 : 64);
      await refused(directory.remove(scratch('none')), 32);
      await refused(directory.remove(`ou=lab,${peopleBase}`), 66);
      await refused(directory.setPassword(scratch('none'), 'long enough'), 32);
      await refused(directory.setPassword(scratch('twice'), ''), 53);
      await refused(directory.setPassword('', 'long enough'), 34);
    });

    test('of several adds of one name at once, one wins', async () => {
      const results = await Promise.allSettled(Array.from({ length: 10 }, () => add('race')));
      assert.equal(results.filter(({ status }) => status === 'fulfilled').length, 1);
    });

    test('any name stays text in a DN and in a filter', async () => {
      const unit = fc.constantFrom(...'ab ,+"\\<>;=#*()&|!/é');
      const drawn = fc.sample(fc.string({ unit, minLength: 1, maxLength: 8 }), { seed: 1, numRuns: 80 });
      for (const name of ['Doe, Jo (ext)*', ...drawn.filter((text) => text.trim())]) {
        await add(name, { cn: [name] });
        const { entries } = await directory.search({ base: root, filter: filters.eq('cn', name), attributes: ['cn'] });
        assert.deepEqual(
          entries.map(({ dn, attributes }) => [normalizeDn(dn), attributes.cn]),
          [[normalizeDn(scratch(name)), [name]]],
        );
        await directory.remove(entries[0].dn);
      }
    });

    test('a photo comes back byte for byte, even one that reads as text', async () => {
      const everyByte = Uint8Array.from({ length: 200_000 }, (_, i) => (0xff + i * 217) % 256);
      for (const [i, bytes] of [everyByte, Buffer.from('\uFEFFplain')].entries()) {
        await add(`photo ${i}`, { jpegPhoto: [bytes] });
        assert.deepEqual(await read(scratch(`photo ${i}`), ['jpegphoto']), { jpegphoto: [Buffer.from(bytes)] });
      }
    });

    test('sets and checks a password, and does not keep it in clear', async () => {
      const [dn, password] = [scratch('secret'), '{SSHA} pâss wörd '];
      await add('secret');
      assert.equal(await directory.checkPassword(dn, password), false);
      await directory.setPassword(dn, password.slice(6));
      assert.equal(await directory.checkPassword(dn, password.slice(6)), true);
      assert.equal(await directory.checkPassword(dn, password.slice(6).trim()), false);
      assert.doesNotMatch(JSON.stringify(await read(dn, ['userPassword'])), /pâss/);
    });

    test('an empty password or a wrong name never passes', async () => {
      assert.equal(await directory.checkPassword(dnOf('bob'), 'bob-password'), true);
      assert.equal(await directory.checkPassword(dnOf('bob'), ''), false);
      for (const dn of ['', 'EXTERNAL', 'bob', dnOf('nobody'), dnOf('*')]) {
        assert.equal(await directory.checkPassword(dn, 'bob-password'), false, dn);
      }
    });

    test('answers a ping until it is closed, and shows no password', async () => {
      assert.doesNotMatch(directory.description, /password/);
      await directory.ping();
      await directory.close();
      await assert.rejects(directory.ping(), { name: 'ServiceDownError', service: 'directory' });
    });
  });
}
