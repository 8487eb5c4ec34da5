// GET and PUT of a 30-attr step, in turn with a bare Hono route.
import assert from 'node:assert/strict';
import { randomUUID } from 'node:crypto';
import { openStore } from '../../backend/store/open.ts';
import { callerOf } from '../../backend/testing/app.ts';
import { temporaryFolder } from '../../backend/testing/campus.ts';
import { attrs, values } from './form.ts';
import { connections, runRound, type Call, type Round } from './load.ts';
import { figure, median, printTable } from './report.ts';
import { startBareHono, startComptex, type Server } from './servers.ts';

const path = '/api/comptes/new/unstored';
/** V8 needs about this many calls to finish optimising a route. */
const warmUpCalls = 15_000;
const roundMs = 700;

/** What the step answers, once it is seen to check each of its values. */
async function answersOf({ url }: Server): Promise<{ GET: unknown; PUT: unknown }> {
  const call = callerOf(url);
  const [opened, accepted] = [await call('GET', path), await call('PUT', path, { body: values })];
  assert.deepEqual([opened.body.attrs, accepted.body], [attrs, { success: true }]);
  for (const name of Object.keys(attrs)) {
    const refused = await call('PUT', path, { body: { ...values, [name]: '?' } });
    assert.deepEqual([refused.status, refused.body.attrName], [400, name]);
  }
  return { GET: opened.body, PUT: accepted.body };
}

/** Each server's rounds. They take turns, and the one that starts changes at each round. */
async function inTurn(runs: [Server, Call][], count: number, warmUp: number): Promise<Round[][]> {
  for (const run of runs) {
    for (let calls = 0; calls < warmUp;) calls += (await runRound(...run, roundMs)).calls;
  }
  const rounds = new Map(runs.map((run) => [run, [] as Round[]]));
  for (let round = 0; round < count; round++) {
    for (const run of round % 2 ? runs.toReversed() : runs) rounds.get(run)!.push(await runRound(...run, roundMs));
  }
  return [...rounds.values()];
}

function rowOf(name: string, ours: Round[], bare: Round[]): string[] {
  const both = (key: keyof Round): string =>
    [ours, bare].map((rounds) => figure(median(rounds.map((round) => round[key])))).join(' / ');
  const share = median(ours.map(({ perSecond }, at) => perSecond / bare[at]!.perSecond));
  const cpuShare = median(ours.map(({ serverCpu }, at) => bare[at]!.serverCpu / serverCpu));
  const costs = [both('serverCpu'), both('generatorCpu')];
  return [name, both('perSecond'), ...costs, figure(cpuShare, 2), figure(share, 2)];
}

async function countStored(dataDir: string): Promise<number> {
  const store = await openStore(undefined, { dataDir });
  return store.changeCount().finally(() => store.close());
}

export async function measureSteps({ rounds }: { rounds: number }): Promise<void> {
  const dataDir = temporaryFolder();
  const comptex = await startComptex({ dataDir });
  const answers = await answersOf(comptex);
  const bare = await startBareHono(answers);
  const [opened, accepted] = [JSON.stringify(answers.GET), JSON.stringify(answers.PUT)];

  const get: Call = { method: 'GET', path, isRight: (body) => body === opened };
  const put: Call = { method: 'PUT', path, body: JSON.stringify(values), isRight: (body) => body === accepted };
  let acknowledged = 0;
  const stored: Call = {
    ...put,
    path: '/api/comptes/new/stored',
    isRight: (body) => ++acknowledged > 0 && JSON.parse(body).step === 'kept',
  };
  const keyed: Call = { ...stored, freshHeaders: () => `Idempotency-Key: ${randomUUID()}\r\n` };

  const rows = [];
  for (const [name, ours, floor] of [
    ['GET', get, get],
    ['PUT', put, put],
    ['Stored PUT', stored, put],
    ['Stored PUT with an Idempotency-Key', keyed, put],
  ] as const) {
    const isUnstored = ours === floor;
    const runs: [Server, Call][] = [
      [comptex, ours],
      [bare, floor],
    ];
    const [ourRounds, bareRounds] = await (isUnstored
      ? inTurn(runs, rounds, warmUpCalls)
      : inTurn(runs, 3, warmUpCalls / 10));
    rows.push(rowOf(name, ourRounds!, bareRounds!));
  }
  await Promise.all([comptex.stop(), bare.stop()]);
  assert.equal(await countStored(dataDir), acknowledged, 'Each stored PUT that was answered must be in the store.');

  const costs = ['Server CPU, µs a call', 'Generator CPU, µs a call'];
  printTable(`A 30-attr step over ${connections} connections, Comptex / bare Hono`, [
    ['Call', 'Calls a second', ...costs, 'Share by CPU', 'Share of bare throughput'],
    ...rows,
  ]);
}
