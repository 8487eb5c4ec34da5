// What one instance has heard of a person, another knows. They share a store and a slapd.
import assert from 'node:assert/strict';
import { after, test } from 'node:test';
import { actions } from '../../backend/all-actions.ts';
import { openPeople } from '../../backend/directory/open.ts';
import { actions as original } from '../../backend/original/index.ts';
import { byDepartment, campusLdif, startCampus, temporaryFolder } from '../../backend/testing/campus.ts';
import { startMongod } from '../../backend/testing/mongod.ts';
import { startSlapd } from '../../backend/testing/slapd.ts';

const attrs = { givenName: {}, sn: {}, mail: {}, departmentNumber: {}, title: { optional: true } };
const safely = { initialStep: true, attrs, next: 'moderate' };
const steps = {
  ask: safely,
  import: { ...safely, allow_many: true, acls: byDepartment, action_post: actions.createCompteSafe },
  original: { ...safely, action_post: original.createCompteSafe },
  moderate: {
    acls: byDepartment,
    attrs: { ...attrs, duplicate: { uiType: 'homonym' } },
    action_post: actions.createCompte,
    reject_reason: 'optional',
  },
};

const endings = [];
after(async () => {
  for (const end of endings.toReversed()) await end();
});
const file = { after: (end) => endings.push(end) };
const slapd = await startSlapd({ ldif: campusLdif });
file.after(slapd.close);
const mongod = process.env.FAULTS_STORE === 'mongodb' ? await startMongod() : undefined;
file.after(() => mongod?.close());
const config = {
  steps,
  ldap: slapd.config,
  dataDir: temporaryFolder(),
  secret: 'a secret that both instances share, long enough',
  limits: { writesPerMinute: 10_000 },
  ...(mongod && { mongodb: { url: mongod.url } }),
};
const [here, there] = [await startCampus(file, config), await startCampus(file, config)];
const people = await openPeople(slapd.config, { dataDir: config.dataDir, configDir: '.' });
file.after(() => people.directory.close());

const person = (givenName, sn, mail, more?) => ({ givenName, sn, mail, departmentNumber: 'law', ...more });
const asLea = (site, method, path, body) => site.call(method, `/api/${path}`, { as: 'lea', body });
const importOn = async (site, rows, query = '') =>
  (await asLea(site, 'PUT', `comptes/new_many/import?${query}`, rows)).body;
const accountsOf = async (mail) =>
  (await people.search(`(mail=${mail})`, ['givenName', 'sn', 'cn', 'title'])).people.map(({ v }) => v);

test('a waiting request of the same person is shown, and once it is approved, its account is', async () => {
  const first = person('Anne', 'Le Gall', 'anne@example.org');
  const second = person('anne', 'LEGALL', 'legall@example.org');
  const [firstId, secondId] = [await here.ask('ask', first), await there.ask('ask', second)];
  await here.ask('ask', { ...second, departmentNumber: 'maths' });
  async function look() {
    const { body } = await asLea(there, 'POST', `duplicates/${secondId}/moderate`, {});
    const found = (list, key) => list.map((one) => `${one[key]} ${one.reasons}`);
    return [found(body.waiting, 'id'), body.waitingElsewhere, found(body.accounts, 'uid')];
  }
  assert.deepEqual(await look(), [[`${firstId} namesake`], 1, []]);
  const { login } = (await asLea(here, 'PUT', `comptes/${firstId}/moderate`, { ...first, $shown: [] })).body;
  assert.deepEqual(await look(), [[], 1, [`${login} namesake`]]);
});

test('an imported row that is merged leaves the account’s names, and takes what the moderator chose', async () => {
  const amelie = { givenName: 'Amélie', sn: 'Öztürk', cn: 'Amélie Öztürk' };
  await people.create({ uid: 'amelie', ...person('', '', 'amelie@example.org'), ...amelie, title: 'Reader' });
  for (const [title, $merge, expected] of [
    ['Guest', { title: 'account' }, 'Reader'],
    ['Professor', { title: 'request' }, 'Professor'],
  ]) {
    const row = person('OZTURK', 'amelie', 'amelie@example.org', { title });
    const [{ id }] = await importOn(here, [row]);
    await asLea(there, 'PUT', `comptes/${id}/moderate`, { ...row, duplicate: 'amelie', $shown: ['amelie'], $merge });
    assert.deepEqual(await accountsOf(row.mail), [{ ...amelie, title: expected }]);
    const [{ $row }] = await importOn(here, [row], 'dry_run');
    assert.deepEqual([$row.state, $row.login], ['done', 'amelie']);
  }
});

test('a rejected row that is sent again on both instances at once makes one request', async () => {
  const row = person('Samuel', 'Twin', 'sam@example.org');
  const [{ id }] = await importOn(here, [row]);
  await asLea(there, 'DELETE', `comptes/${id}/moderate`, { comment: 'Is this Sam?' });
  const [{ $row }] = await importOn(here, [row], 'dry_run');
  assert.deepEqual([$row.state, $row.resend], ['rejected', 1]);

  await Promise.all([here, there, here, there].map((site) => importOn(site, [{ ...row, $resend: 1 }])));
  const waiting = (await here.pending()).filter(({ v }) => v.sn === row.sn);
  assert.equal(waiting.length, 1);
  const [now] = await importOn(there, [row], 'dry_run');
  assert.equal(now.$row.url, `${there.url}/moderate/${waiting[0].id}`);
});

test('the createCompteSafe of comptex/original makes one account for each person who asks on both at once', async () => {
  for (const sn of ['Ra', 'Rb', 'Rc', 'Rd', 'Re', 'Rf']) {
    const body = person('Jo', sn, `${sn.toLowerCase()}@example.org`);
    const send = (site) => site.call('PUT', '/api/comptes/new/original', { body });
    const answers = await Promise.all([here, there, here, there].map(send));
    assert.deepEqual(answers.map((one) => one.body.step ?? one.status).sort(), [200, ...Array(3).fill('moderate')]);
    assert.equal((await accountsOf(body.mail)).length, 1);
  }
});
