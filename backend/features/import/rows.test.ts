// What rows cost, counted at the two ports, and what must hold although they are claimed and saved in groups.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { createTexts } from '../../../elements/model/index.ts';
import { actions } from '../../all-actions.ts';
import { openPeople } from '../../directory/open.ts';
import { createPeople } from '../../directory/site-people.ts';
import { ServiceDownError } from '../../errors.ts';
import { createLog } from '../../log.ts';
import { openStore } from '../../store/open.ts';
import { eventually } from '../../testing/app.ts';
import { central, createGate, onCampus, temporaryFolder } from '../../testing/campus.ts';
import { deriveKeys } from '../../keys.ts';
import { prepareSteps } from '../../workflow/site.ts';
import { enterToImport, importRows } from './rows.ts';

const user = { id: 'cora', dn: 'uid=cora,ou=people,dc=example,dc=org' };
const caller = { user, query: {}, header: () => undefined, texts: createTexts('en') };
const create = actions.chain([actions.genLogin, actions.createCompte]);
const everyDraft = '2999-01-01T00:00:00.000Z';
const letters = (number) => [...number.toString(26)].map((digit) => 'abcdefghijklmnopqrstuvwxyz'[parseInt(digit, 26)]);
const rowsOf = (count, snOf = (at) => `Doe${letters(at).join('')}`) =>
  Array.from({ length: count }, (_, at) => ({ sn: snOf(at), mail: `guest${at}@example.org` }));
const outcomes = (results) => results.map(({ code, repeated }) => code ?? (repeated ? 'repeated' : 'ok'));

/** The clock stands still, so a busy machine does not end a group early. */
function stopClock(t) {
  t.mock.timers.enable({ apis: ['setTimeout'] });
}

async function start(t, step = {}) {
  const folder = temporaryFolder();
  const places = { dataDir: folder, configDir: folder };
  const store = await openStore(undefined, places);
  const { directory } = await openPeople(onCampus({ steps: {} }).ldap, places);
  t.after(() => Promise.all([store.close(), directory.close()]));

  const counts = { searches: 0, entriesRead: 0, adds: 0, writes: 0, waitsForDisk: 0 };
  let writing = 0;
  const counted = (write) => (request, revision) => {
    counts.writes++;
    if (writing++ === 0) counts.waitsForDisk++;
    return write(request, revision).finally(() => writing--);
  };
  async function search(query) {
    const found = await directory.search(query);
    counts.searches++;
    counts.entriesRead += found.entries.length;
    return found;
  }
  const add = (...entry) => (counts.adds++, directory.add(...entry));
  const many = { initialStep: true, allow_many: true, acls: central, attrs: { sn: {}, mail: {} }, action_post: create };
  const site = {
    ...{ locale: 'en', timeZone: 'UTC', shared: {}, keys: deriveKeys('a secret'), log: createLog({ write() {} }) },
    steps: prepareSteps({ many: { ...many, ...step }, wait: { acls: central } }, {}),
    store: { ...store, insert: counted(store.insert), replace: counted(store.replace), remove: counted(store.remove) },
    people: createPeople({ ...directory, search, add }, {}),
    addressAttrs: ['mail'],
    limits: { bodyBytes: 15_000_000 },
  };

  async function send(rows, options) {
    const visit = await enterToImport(site, caller, 'many');
    for (const name in counts) counts[name] = 0;
    const explain = (thrown) => ({ code: thrown.details?.code ?? thrown.name ?? thrown });
    return importRows(site, visit, rows, { common: [], signal: new AbortController().signal, explain, ...options });
  }
  return { site, directory, counts, send, drafts: () => store.listDrafts(everyDraft, 1000) };
}

test('a row costs one search, one add and two writes; 100 rows share two waits for the disk and their rights', async (t) => {
  stopClock(t);
  const { send, counts } = await start(t);
  const rows = rowsOf(200);
  await send(rows, { dryRun: true, exactNames: true });
  assert.deepEqual(counts, { searches: 204, entriesRead: 4, adds: 0, writes: 0, waitsForDisk: 0 });
  assert.deepEqual(
    (await send(rows)).map(({ login }) => login),
    rows.map(({ sn }) => sn.toLowerCase()),
  );
  assert.deepEqual(counts, { searches: 204, entriesRead: 4, adds: 200, writes: 400, waitsForDisk: 4 });
  await send(rows);
  assert.deepEqual(counts, { searches: 4, entriesRead: 4, adds: 0, writes: 0, waitsForDisk: 0 });
});

test('namesakes cost one search each, and do not read one another again and again', async (t) => {
  stopClock(t);
  const { send, counts } = await start(t);
  const logins = (await send(rowsOf(300, () => 'Doe'))).map(({ login }) => login);
  assert.deepEqual(logins.slice(0, 9), ['doe', ...[...'23456789'].map((digit) => `doe${digit}`)]);
  assert.equal(new Set(logins).size, 300);
  assert.ok(counts.searches <= 320 && counts.entriesRead <= 130, JSON.stringify(counts));
});

test('hooks run one row at a time, in order, and a row sees the accounts of those before', async (t) => {
  stopClock(t);
  const events = [];
  const note =
    (what) =>
    async (_, { v }) => (events.push(`${what} ${v.sn}`), await nextTurn(), { v });
  const action_post = actions.chain([note('start'), actions.createCompteSafe, note('end')]);
  const { send } = await start(t, { action_post, next: 'wait' });
  const results = await send(['Al', 'Bo', 'Cy'].map((sn) => ({ sn, mail: 'family@example.org' })));
  assert.deepEqual(events, ['start Al', 'end Al', 'start Bo', 'end Bo', 'start Cy', 'end Cy']);
  assert.deepEqual(
    results.map(({ login, step }) => login ?? step),
    ['al', 'wait', 'wait'],
  );
});

test('a row that is twice in a group runs once, and rows that fail leave nothing', async (t) => {
  const refuse = (_, { v }) => (v.sn === 'Refused' ? Promise.reject('no') : { v });
  const { send, counts, drafts } = await start(t, { action_post: actions.chain([refuse, create]) });
  const [al, bo, refused, blank] = rowsOf(4, (at) => ['Al', 'Bo', 'Refused', ''][at]);
  const results = await send([al, blank, al, refused, refused, bo, al]);
  assert.deepEqual(outcomes(results), ['ok', 'invalid', 'repeated', 'no', 'no', 'ok', 'repeated']);
  assert.deepEqual([counts.adds, await drafts()], [2, []]);
});

test('two imports of the same rows in opposite orders make each account once, and refuse none', async (t) => {
  const { send, drafts } = await start(t);
  const rows = rowsOf(120, () => 'Doe');
  const [forth, back] = await Promise.all([send(rows), send(rows.toReversed())]);
  assert.deepEqual(
    forth.map(({ login }) => login),
    back.map(({ login }) => login).reverse(),
  );
  assert.equal(outcomes([...forth, ...back]).filter((outcome) => outcome === 'ok').length, 120);
  assert.equal(new Set(forth.map(({ login }) => login)).size, 120);
  assert.deepEqual(await drafts(), []);
});

test('two imports of other people of one name share no login', async (t) => {
  const { send } = await start(t);
  const rows = rowsOf(60, () => 'Doe');
  const results = (await Promise.all([send(rows.slice(0, 30)), send(rows.slice(30))])).flat();
  assert.equal(new Set(results.flatMap(({ login }) => login ?? [])).size, 60);
});

test('a slow row neither keeps those before it unsaved, nor those after it from another import', async (t) => {
  stopClock(t);
  const gate = createGate();
  const wait = async (_, { v }) => (v.sn === 'Doeb' && (await gate.pass()), { v });
  const { send } = await start(t, { action_post: actions.chain([wait, create]) });
  const rows = rowsOf(3);
  const slow = send(rows);
  await gate.reached;
  t.mock.timers.tick(250);
  t.mock.timers.reset();
  assert.deepEqual(outcomes(await send([rows[0], rows[2]])), ['repeated', 'ok']);
  gate.open();
  assert.deepEqual(outcomes(await slow), ['ok', 'ok', 'repeated']);
});

test('a call waits once for rows that a stuck import holds, not once for each', { timeout: 120_000 }, async (t) => {
  stopClock(t);
  const gate = createGate();
  const action_post = async (_, { v }) => (v.sn === 'Doea' && (await gate.pass()), { v });
  const { site, send } = await start(t, { action_post });
  const stuck = send(rowsOf(3));
  await gate.reached;
  t.mock.timers.reset();
  t.mock.timers.enable({ apis: ['Date'], now: Date.now() });
  const reads = t.mock.method(site.store, 'peek');
  const second = send(rowsOf(4));
  await eventually(() => reads.mock.callCount() > 15);
  t.mock.timers.tick(16_000);
  assert.deepEqual(outcomes(await second), ['beingDecided', 'beingDecided', 'beingDecided', 'ok']);
  gate.open();
  assert.deepEqual(outcomes(await stuck), ['ok', 'ok', 'ok']);
});

test('a caller who goes away leaves the rows that ran saved, and the others free', async (t) => {
  const leaving = new AbortController();
  const leave = (_, { v }) => (v.sn === 'Doeb' && leaving.abort(), { v });
  const { send, drafts } = await start(t, { action_post: actions.chain([leave, create]) });
  await send(rowsOf(4), { signal: leaving.signal });
  assert.deepEqual(await drafts(), []);
  assert.deepEqual(outcomes(await send(rowsOf(4))), ['repeated', 'repeated', 'ok', 'ok']);
});

for (const write of ['insert', 'replace']) {
  test(`no row is reported as done when the store fails a group's ${write}, and the next try makes no duplicate`, async (t) => {
    stopClock(t);
    const { site, send, directory } = await start(t);
    const failing = t.mock.method(site.store, write, () => Promise.reject(new ServiceDownError('store')));
    assert.deepEqual(new Set(outcomes(await send(rowsOf(150)))), new Set(['ServiceDownError']));
    await nextTurn();
    failing.mock.restore();
    t.mock.timers.tick(1000);
    t.mock.timers.reset();
    assert.deepEqual(new Set(outcomes(await send(rowsOf(150)))), new Set(['ok']));
    const made = await directory.search({ base: 'dc=example,dc=org', filter: '(sn=Doe*)', attributes: [] });
    assert.equal(made.entries.length, 150);
  });
}

test('a right that is withdrawn during an import is missed by one group at most', async (t) => {
  stopClock(t);
  const withdraw = async ({ directory }, { v }) => {
    if (v.sn === 'Doea') await directory.remove('cn=central,ou=groups,dc=example,dc=org');
    return { v };
  };
  const { send } = await start(t, { action_post: withdraw });
  assert.deepEqual(outcomes(await send(rowsOf(102))).slice(100), ['forbidden', 'forbidden']);
});

test('a login that is taken in another branch while a hook waits is not used', async (t) => {
  const takeLogin = async ({ directory }, { v }) => {
    await directory.add(`uid=${v.uid},ou=groups,dc=example,dc=org`, { objectClass: ['account'], uid: [v.uid] });
    return { v };
  };
  const { send } = await start(t, { action_post: actions.chain([actions.genLogin, takeLogin, actions.createCompte]) });
  assert.equal((await send(rowsOf(1)))[0].login, 'doea2');
});
