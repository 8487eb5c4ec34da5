import assert from 'node:assert/strict';
import { after, before, test } from 'node:test';
import { member, mapping, startSite } from '../../actions/testing/site.ts';
import { actions } from '../../all-actions.ts';
import { DirectoryError, resultCodes } from '../../directory/directory.ts';
import { findDuplicates, likelyDuplicates } from '../../directory/duplicates.ts';
import { adapters, person } from '../../directory/testing/sites.ts';
import { byDepartment } from '../../testing/campus.ts';

const asking = (homonyms) => ({
  initialStep: true,
  acls: byDepartment,
  attrs: {
    sn: {},
    departmentNumber: {},
    roomNumber: { toUser: (room) => room && 'masked' },
    same: { uiType: 'homonym', optional: true, homonyms },
  },
  action_post: actions.createCompte,
});
async function inSameRoom(v, { people }) {
  const found = await people.search(people.attrFilter('roomNumber', v.roomNumber), ['uid']);
  return ['BEN', 'nobody', ...found.people.map((one) => one.v)];
}

const ldif = [
  member('ada', 'law', { roomNumber: '4' }),
  member('ben', 'law'),
  member('cy', 'maths', { roomNumber: '4' }),
  member('di', 'law'),
].join('');
const body = { sn: 'Sample', departmentNumber: 'law', roomNumber: '4' };

let site;
before(async () => {
  site = await startSite('slapd', ldif, {
    masked: { ...asking(inSameRoom), action_pre: () => ({ roomNumber: '4' }) },
    own: asking(inSameRoom),
    wrong: asking(() => [{ sn: 'ada' }]),
  });
});
after(() => site?.close());

const list = (step) => site.call('POST', `/api/homonymes/new/${step}`, { as: 'lea', body });
const choose = (same) => site.call('PUT', '/api/comptes/new/own', { as: 'lea', body: { ...body, same } });

test('an attr’s own search gives the duplicates, in its order, within the moderator’s reach', async () => {
  const answer = await list('own');
  assert.deepEqual(
    answer.body.map(({ uid, reasons }) => [uid, reasons]),
    [
      ['ben', []],
      ['ada', []],
    ],
  );
  assert.equal(answer.headers.get('Comptex-Out-Of-Reach'), '1');
});

test('the search gets the stored value in place of its mask', async () => {
  const masked = { as: 'lea', body: { ...body, roomNumber: 'masked' } };
  assert.equal((await site.call('POST', '/api/homonymes/new/masked', masked)).body.length, 2);
});

test('only one of those can be chosen', async () => {
  for (const login of ['cy', 'di', 'nobody']) assert.equal((await choose(login)).body.code, 'notADuplicate');
  assert.equal((await choose('ada')).body.existingAccount, true);
});

test('a search that gives no logins fails, and the log names its attr', async () => {
  assert.equal((await list('wrong')).status, 500);
  assert.ok(site.logs.some(({ err }) => err?.message.includes('The homonyms of "same" must give a list of logins')));
});

const namesakes = [
  person('undated', { givenName: 'Éloïse Marie', sn: 'Dvořák' }),
  person('dated', { givenName: 'Eloise', sn: 'Dvorak', businessCategory: '{BORN}1990-01-02' }),
  person('former', { givenName: 'Eloise', sn: 'Dvorak', employeeType: 'former' }),
  person('brother', { givenName: 'Milan', sn: 'Dvorak' }),
].join('');

for (const [name, open] of Object.entries(adapters)) {
  test(`${name}: with ldap.duplicates, namesakes count when a birth date is unknown, within the filter`, async (t) => {
    const duplicates = { namesakes: true, filter: '(!(employeeType=former))' };
    const { people, close } = await open(namesakes, { ...mapping, duplicates });
    t.after(close);
    const found = async (v, among = people) =>
      (await findDuplicates(among, v)).map(({ login, reasons }) => `${login} ${reasons}`);
    const names = { givenName: 'ELOISE', sn: 'Dvorák' };

    assert.deepEqual(await found(names), ['dated namesake', 'undated namesake']);
    assert.deepEqual(await found({ ...names, birthDay: '1990-01-02' }), ['dated names', 'undated namesake']);
    assert.deepEqual(await found({ ...names, birthDay: '1970-07-07' }), ['undated namesake']);
    assert.deepEqual(await found({ givenName: 'Eloise', sn: '*' }), []);
    assert.deepEqual(await found(names, { ...people, duplicateRules: {} }), []);

    const shown = async (duplicateRules, directory = people.directory) => {
      const v = { givenName: 'Eloise', sn: 'Dvorak' };
      const { duplicates, ...answer } = await likelyDuplicates({ ...people, duplicateRules, directory }, v);
      return { logins: duplicates.map(({ login }) => login).join(), ...answer };
    };
    const usual = { logins: 'dated,former,undated', holdsBack: false, compared: ['namesake'], incomplete: false };
    assert.deepEqual(await shown({}), usual);
    assert.deepEqual(await shown({ namesakes: true }), { ...usual, holdsBack: true });
    assert.deepEqual(await shown({ namesakes: false }), { ...usual, logins: '', compared: [] });

    // A server that gives up on the wide search still finds the names as they are spelt.
    const search = (query) =>
      query.limit
        ? Promise.reject(new DirectoryError(resultCodes.timeLimitExceeded, 'Late'))
        : people.directory.search(query);
    assert.deepEqual(await shown({}, { ...people.directory, search }), {
      ...usual,
      logins: 'dated,former',
      incomplete: true,
    });
  });
}
