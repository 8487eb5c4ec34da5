// The inbox with its totals, just after a change, when no count can be reused. As many requests are decided as wait.
import assert from 'node:assert/strict';
import type { InboxAnswer } from '../../elements/model/internal.ts';
import { openStore } from '../../backend/store/open.ts';
import type { StoredRequest } from '../../backend/store/store.ts';
import { aRequest, aTrace, atSecond, insertAll } from '../../backend/store/testing/fixtures.ts';
import { temporaryFolder } from '../../backend/testing/campus.ts';
import { startMongod } from '../../backend/testing/mongod.ts';
import { startSlapd } from '../../backend/testing/slapd.ts';
import { applicant, moderatorsLdif, signIn } from './campus.ts';
import { figure, median, printTable } from './report.ts';
import { startComptex } from './servers.ts';

const sizes = [2000, 30_000];
const warmUpCalls = 5;

/** The name, who calls what, and the totals of waiting, returned and decided requests, which are the same at both sizes. */
const cases: [name: string, as: string, path: string, totals?: string][] = [
  ['Totals, over 1,000 waiting and decided', 'cora', 'inbox', '1000+ 50 1000+'],
  ['Totals of a small department', 'sam', 'inbox', '20 0 20'],
  ['Totals of a common word', 'cora', 'inbox?q=marie', '100+ 0 100+'],
  ['Totals of a rare word', 'cora', 'inbox?q=zyx', '5 0 5'],
  ['Returned, first page', 'cora', 'comptes?state=returned'],
  ['Decided, first page', 'cora', 'comptes?state=decided'],
  ['Decided, in a small department', 'sam', 'comptes?state=decided'],
];

function requestsOf(size: number): StoredRequest[] {
  const returned = Array.from({ length: 50 }, () => aRequest({ step: 'guest', returnedFrom: 'moderate' }));
  const others = Array.from({ length: size }, (_, index) => {
    const { givenName, sn, departmentNumber, ...more } = applicant(index);
    const names = { givenName, sn: (index + 1) % (size / 5) === 0 ? 'Zyx' : sn };
    const scope = { departmentNumber: (index + 1) % (size / 20) === 0 ? 'small' : departmentNumber };
    const when = new Date(Date.now() - index * 1000).toISOString();
    const history = [{ when, step: 'moderate', action: 'accepted' as const, who: { id: 'cora', name: 'Cora' } }];
    const traces = [aTrace(0, { when, v: scope, known: ['departmentNumber'], shown: { moderate: names } })];
    return [
      aRequest({ v: { ...names, ...scope, ...more }, modifyTimestamp: atSecond(index) }),
      aRequest({ status: 'finished', v: {}, history, traces }),
    ];
  });
  return [...returned, ...others.flat()];
}

async function timesAt(size: number, rounds: number, ldap: object, mongoHost?: string): Promise<number[]> {
  const dataDir = temporaryFolder();
  const mongodb = mongoHost ? { url: `mongodb://${mongoHost}/site${size}` } : undefined;
  const store = await openStore(mongodb, { dataDir });
  await insertAll(store, requestsOf(size));
  const { url, stop } = await startComptex({ dataDir, mongodb, ldap });

  const medians: number[] = [];
  for (const [name, as, path, expected] of cases) {
    const headers = { Cookie: await signIn(url, as) };
    const times: number[] = [];
    for (let call = 0; call < warmUpCalls + 3 * rounds; call++) {
      await store.insert(aRequest({ step: 'elsewhere' }));
      const start = performance.now();
      const answer = (await (await fetch(`${url}/api/${path}`, { headers })).json()) as InboxAnswer | unknown[];
      times.push(performance.now() - start);
      if (Array.isArray(answer)) assert.ok(answer.length >= 20, name);
      else
        assert.equal(
          Object.values(answer.totals)
            .map(({ count, more }) => `${count}${more ? '+' : ''}`)
            .join(' '),
          expected,
          name,
        );
    }
    medians.push(median(times.slice(warmUpCalls)));
  }
  await Promise.all([stop(), store.close()]);
  return medians;
}

export async function measureTotals({ rounds, onMongodb }: { rounds: number; onMongodb: boolean }): Promise<void> {
  const mongod = onMongodb ? await startMongod() : undefined;
  const slapd = await startSlapd({ ldif: moderatorsLdif({ central: ['cora'], 'moderators-small': ['sam'] }) });
  const columns: number[][] = [];
  try {
    for (const size of sizes) columns.push(await timesAt(size, rounds, slapd.config, mongod?.host));
  } finally {
    await Promise.all([slapd.close(), mongod?.close()]);
  }
  printTable(`Totals and lists on ${mongod ? 'MongoDB' : 'the embedded store'}, by number of pending requests`, [
    ['Call', ...sizes.map((size) => `At ${figure(size)}`)],
    ...cases.map(([name], at) => [name, ...columns.map((times) => `${figure(times[at]!, 1)} ms`)]),
  ]);
}
