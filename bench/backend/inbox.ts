// The inbox's first page, and searches in it, on a site with few pending requests and on one with many.
import assert from 'node:assert/strict';
import type { Values } from '../../backend/index.ts';
import { openStore, type MongodbConfig } from '../../backend/store/open.ts';
import { aRequest, atSecond, insertAll } from '../../backend/store/testing/fixtures.ts';
import { temporaryFolder } from '../../backend/testing/campus.ts';
import { startMongod } from '../../backend/testing/mongod.ts';
import { startSlapd } from '../../backend/testing/slapd.ts';
import { applicant, moderatorsLdif, signIn } from './campus.ts';
import { figure, median, printTable } from './report.ts';
import { startComptex } from './servers.ts';

interface Case {
  name: string;
  as?: string;
  q?: string;
  /** Which requests the answer must hold. */
  finds(v: Values): boolean;
}

const sizes = [1000, 100_000];
const pageRows = 50;
const warmUpCalls = 30;

// Each case has as many rows at both sizes, so that the ratio is that of the search and not of the page's length.
const cases: Case[] = [
  { name: 'First page', finds: () => true },
  { name: 'A rare word', q: 'zyx', finds: (v) => v.sn === 'Zyx' },
  { name: 'A common word', q: 'marie', finds: (v) => v.givenName === 'Marie' },
  { name: 'Two common words', q: 'paris student', finds: (v) => v.l === 'Paris' && v.title === 'Student' },
  { name: 'Two common words, never together', q: 'marie jean', finds: () => false },
  { name: 'Two very common words, never together', q: 'paris lyon', finds: () => false },
  { name: 'No match', q: 'quux', finds: () => false },
  { name: 'A small department: first page', as: 'sam', finds: (v) => v.departmentNumber === 'small' },
  {
    name: 'A small department: a common word',
    as: 'sam',
    q: 'example',
    finds: (v) => v.departmentNumber === 'small',
  },
];

/** At any size, spread from first to last: five people named Zyx, and twenty in the small department. */
function pendingValues(size: number): Values[] {
  return Array.from({ length: size }, (_, index) => ({
    ...applicant(index),
    ...((index + 1) % (size / 5) === 0 && { sn: 'Zyx' }),
    ...((index + 1) % (size / 20) === 0 && { departmentNumber: 'small' }),
  }));
}

/** Answers the ids, oldest first. */
async function fillStore(dataDir: string, mongodb: MongodbConfig | undefined, pending: Values[]): Promise<string[]> {
  const store = await openStore(mongodb, { dataDir });
  const requests = pending.map((v, index) => aRequest({ v, modifyTimestamp: atSecond(index) }));
  await insertAll(store, requests);
  await store.close();
  return requests.map(({ id }) => id);
}

async function startSite(size: number, ldap: object, mongoHost?: string) {
  const [dataDir, pending] = [temporaryFolder(), pendingValues(size)];
  const mongodb = mongoHost ? { url: `mongodb://${mongoHost}/site${size}` } : undefined;
  const ids = await fillStore(dataDir, mongodb, pending);
  const { url, stop } = await startComptex({ dataDir, mongodb, ldap });
  const cookies: Record<string, string> = { cora: await signIn(url, 'cora'), sam: await signIn(url, 'sam') };

  function prepare({ name, as = 'cora', q, finds }: Case) {
    const expected = ids.filter((_, index) => finds(pending[index]!)).slice(0, pageRows);
    const address = `${url}/api/comptes?${new URLSearchParams(q ? { q } : {})}`;
    async function time(): Promise<number> {
      const start = performance.now();
      const text = await (await fetch(address, { headers: { Cookie: cookies[as]! } })).text();
      const ms = performance.now() - start;
      const listed = (JSON.parse(text) as { id: string }[]).map(({ id }) => id);
      assert.deepEqual(listed, expected, name);
      return ms;
    }
    return { rows: expected.length, time, times: [] as number[] };
  }

  return { prepare, stop };
}

export async function measureInbox({ rounds, onMongodb }: { rounds: number; onMongodb: boolean }): Promise<void> {
  const mongod = onMongodb ? await startMongod() : undefined;
  const slapd = await startSlapd({ ldif: moderatorsLdif({ central: ['cora'], 'moderators-small': ['sam'] }) });
  const sites: Awaited<ReturnType<typeof startSite>>[] = [];
  for (const size of sizes) sites.push(await startSite(size, slapd.config, mongod?.host));

  const rows = [];
  for (const one of cases) {
    const runs = sites.map(({ prepare }) => prepare(one));
    for (let call = 0; call < warmUpCalls + 10 * rounds; call++) {
      for (const run of call % 2 ? runs.toReversed() : runs) run.times.push(await run.time());
    }
    const [few, many] = runs.map(({ times }) => median(times.slice(warmUpCalls))) as [number, number];
    assert.equal(runs[0]!.rows, runs[1]!.rows);
    const times = [few, many].map((ms) => `${figure(ms, 2)} ms`);
    rows.push([one.name, figure(runs[0]!.rows), ...times, figure(many / few, 2)]);
  }
  await Promise.all(sites.map(({ stop }) => stop()));
  await Promise.all([slapd.close(), mongod?.close()]);

  const header = ['Call', 'Rows', ...sizes.map((size) => `At ${figure(size)}`), 'Ratio'];
  printTable(`The inbox on ${mongod ? 'MongoDB' : 'the embedded store'}, by number of pending requests`, [
    header,
    ...rows,
  ]);
}
