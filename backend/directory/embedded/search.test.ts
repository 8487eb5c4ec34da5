import assert from 'node:assert/strict';
import { join } from 'node:path';
import { after, before, test } from 'node:test';
import Database from 'libsql';
import fc from 'fast-check';
import { campusPerson, largeCampusLdif } from '../../testing/large-campus.ts';
import { filters } from '../filters.ts';
import { searchPeople } from '../people-search.ts';
import { createPeople } from '../site-people.ts';
import { dnOf, group, groupsBase, openEmbedded, peopleBase, person, temporaryFolder } from '../testing/sites.ts';
import { search } from './search.ts';
import { openTableFile } from './table.ts';

const campus = { people: 2000, staff: 800 };
const folder = temporaryFolder();
const long = `${'long '.repeat(50)}tail`;
const odd = ['Œuvre  ÉTÉ', 'ﬁn', 'Đỗ Thị', '한글', 'ΟΔΟΣ', 'İz', '50% a\0b', '😀x', long];
const ldif = [
  largeCampusLdif(campus),
  ...odd.map((title, i) => person(`odd${i}`, { title, telephoneNumber: `+33 1-${i}`, ou: 'odd' })),
  person(long.replaceAll(' ', '')),
  group('long', [dnOf(long.replaceAll(' ', ''))]),
  group('nearly', [dnOf(long.replaceAll(' ', '').replace('tail', 'other'))]),
].join('');

let site, file, people, rowsRead;

before(async () => {
  site = await openEmbedded(ldif, {}, folder);
  file = await openTableFile(join(folder, 'data', 'directory.sqlite'));
  const counting = (table) => ({ ...table, getAll: (keys) => ((rowsRead += keys.length), table.getAll(keys)) });
  const counted = { ...file, read: (work) => file.read((table) => work(counting(table))) };
  people = createPeople({ ...site.people.directory, search: (query) => search(counted, query) }, {});
});
after(() => (file.close(), site.close()));

/** The entries read in each turn of the event loop. */
async function readsOf(work: () => Promise<unknown>): Promise<{ total: number; mostInOneTurn: number }> {
  let [total, mostInOneTurn, isDone] = [0, 0, false];
  const tally = () => ([total, mostInOneTurn, rowsRead] = [total + rowsRead, Math.max(mostInOneTurn, rowsRead), 0]);
  const watch = () => setImmediate(() => isDone || (tally(), watch()));
  rowsRead = 0;
  watch();
  await work().finally(() => (isDone = true));
  tally();
  return { total, mostInOneTurn };
}

const logins = async (filter, base = peopleBase) =>
  (await people.directory.search({ base, filter, attributes: [] })).entries.map(({ dn }) => dn).sort();

test('a sign-in, a free login and an address read only their own entries', async () => {
  const { uid, mail } = campusPerson(1500, campus);
  assert.equal((await readsOf(() => people.authenticate(uid, `${uid}-password`, []))).total, 1);
  assert.equal((await readsOf(() => people.firstFreeLogin([uid, 'free'], 'request'))).total, 1);
  assert.equal((await readsOf(() => people.search(filters.eq('mail', mail), []))).total, 1);
});

test("a manager's search reads about as many entries as it finds", async () => {
  const attrNames = ['displayName', 'givenName', 'sn', 'mail'];
  for (const [token, most] of [
    ['zzzz', 5],
    ['helene', 200],
    ['e', 200],
    ['marie gar', 200],
    ['box12', 50],
  ] as const) {
    const { total } = await readsOf(() => searchPeople(people, { token, attrNames, limit: 10 }));
    assert.ok(total <= most, `${token}: ${total}`);
  }
});

test('a search that no index helps lets other calls in', async () => {
  const { total, mostInOneTurn } = await readsOf(() => logins('(!(sn=*))'));
  assert.ok(total > campus.people && mostInOneTurn <= 100, `${total}, ${mostInOneTurn}`);
});

test('a search among groups reads no person', async () => {
  assert.ok((await readsOf(() => logins('(member=*)', groupsBase))).total < 10);
});

test('the index misses nothing that reading every entry finds', async () => {
  const escape = filters.escape;
  const pieces = fc.tuple(fc.constantFrom(...odd, '+33 1-2'), fc.nat(), fc.integer({ min: 1, max: 6 }));
  for (const [text, at, length] of [...fc.sample(pieces, { seed: 1, numRuns: 60 }), [long, 250, 4]] as const) {
    const piece = escape(
      [...text]
        .slice(at % [...text].length)
        .slice(0, length)
        .join(''),
    );
    const forms = [
      `=*${piece}*`,
      `=${piece}*`,
      `=*${piece}`,
      `=${escape(text)}`,
      `~=${escape(text)}`,
      `:caseIgnoreMatch:=${escape(text)}`,
    ];
    for (const filter of forms.map((form) => `(|(title${form})(telephoneNumber${form}))`)) {
      // The index cannot answer for a `!`.
      assert.deepEqual(await logins(filter), await logins(`(&(ou=odd)(!(!${filter})))`), filter);
    }
  }
  assert.deepEqual(await logins('(title=*tail*)'), [dnOf('odd8')]);
});

test('memberOf comes from the index, also for a name that is too long for it', async () => {
  const { total } = await readsOf(async () =>
    assert.equal((await logins(`(memberOf=cn=staff,${groupsBase})`)).length, 800),
  );
  assert.equal(total, 800);
  const { v } = await people.get(long.replaceAll(' ', ''), ['memberOf']);
  assert.deepEqual(v.memberOf, [`cn=long,${groupsBase}`]);
});

test('what an earlier version has indexed is found without its accents', async (t) => {
  const old = temporaryFolder();
  await (await openEmbedded(person('zoe', { cn: 'Zoé' }), {}, old)).close();
  const database = new Database(join(old, 'data', 'directory.sqlite'));
  database.exec("DELETE FROM terms WHERE term NOT LIKE '%=%'");
  database.close();
  const reopened = await openEmbedded(person('zoe', { cn: 'Zoé' }), {}, old);
  t.after(reopened.close);
  assert.equal((await reopened.people.search('(cn=*oé*)', [])).people.length, 1);
});
