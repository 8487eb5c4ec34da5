// The memory of `comptex serve` while inboxes wait, and submits and decisions keep waking them.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { callerOf, eventually } from '../../backend/testing/app.ts';
import { startSlapd } from '../../backend/testing/slapd.ts';
import { startSmtp } from '../../backend/testing/smtp.ts';
import { applicant, departmentOf, departments, moderatorsLdif, signIn } from './campus.ts';
import { figure, median, printTable } from './report.ts';
import { startComptex, type Server } from './servers.ts';

const inboxes = 500;
const backlog = 1000;
const turnsPerSecond = 5;
const sampleEveryMs = 2000;
/** What `<comptex-inbox>` leaves between two polls. */
const pauseMs = 500;

const moderators = Array.from({ length: inboxes }, (_, index) => `moderator${index}`);
const megabytes = (bytes: number): string => `${figure(bytes / 1e6)} MB`;

function groups(): Record<string, string[]> {
  const entries = Array.from({ length: departments }, (_, department) => [
    `moderators-${departmentOf(department)}`,
    moderators.filter((_login, index) => index % departments === department),
  ]);
  return { central: ['cora'], ...Object.fromEntries(entries) };
}

function childrenRss({ pid }: Server): number {
  const lines = execFileSync('ps', ['-A', '-o', 'ppid=,rss='], { encoding: 'utf8' }).trim().split('\n');
  const processes = lines.map((line) => line.trim().split(/\s+/).map(Number));
  return processes.reduce((sum, [parent, kibibytes]) => sum + (parent === pid ? kibibytes! * 1024 : 0), 0);
}

/** A server may close an idle connection just as a call takes it. Browsers then send the call again. */
function patientCaller(url: string): ReturnType<typeof callerOf> {
  const call = callerOf(url);
  return async (...parts) => {
    for (let tries = 1; ; tries++) {
      try {
        return await call(...parts);
      } catch (error) {
        // On a loaded machine, a whole pool of connections can be stale at once.
        if (tries > inboxes) throw error;
      }
    }
  };
}

/** Follows one inbox as the element does. Answers how many times it was woken. */
async function follow(url: string, Cookie: string, isOver: () => boolean): Promise<number> {
  let [wakes, query] = [-1, ''];
  while (!isOver()) {
    const { status, headers } = await patientCaller(url)('GET', `/api/comptes${query}`, { headers: { Cookie } });
    assert.ok(status === 200 || status === 204, `An inbox got a ${status}.`);
    if (status === 200) [wakes, query] = [wakes + 1, `?poll=${headers.get('Comptex-Version')}`];
    await sleep(pauseMs);
  }
  return wakes;
}

/** Applicants ask, and moderators decide the oldest request: three approvals, with an account and a mail, for one rejection. */
function createTraffic(url: string, cookies: string[]) {
  const call = patientCaller(url);
  const ids: string[] = [];
  const counts = { submits: 0, decisions: 0, approvals: 0 };

  async function send(method: string, path: string, body?: object, Cookie = '') {
    const answer = await call(method, path, { body, headers: { Cookie, 'Idempotency-Key': randomUUID() } });
    assert.equal(answer.status, 200, JSON.stringify(answer.body));
    return answer.body;
  }

  async function ask(): Promise<void> {
    const index = counts.submits++;
    await send('GET', '/api/comptes/new/guest');
    ids[index] = (await send('PUT', '/api/comptes/new/guest', applicant(index))).id;
  }

  async function decide(): Promise<void> {
    const index = counts.decisions++;
    const [path, cookie] = [`/api/comptes/${ids[index]}/moderate`, cookies[index % inboxes]];
    const { v } = await send('GET', path, undefined, cookie);
    if (index % 4 === 3) return send('DELETE', path, undefined, cookie);
    await send('PUT', path, v, cookie);
    counts.approvals++;
  }

  return { ask, decide, counts };
}

export async function measureMemory({ minutes }: { minutes: number }): Promise<void> {
  const [slapd, smtp] = await Promise.all([startSlapd({ ldif: moderatorsLdif(groups()) }), startSmtp()]);
  const server = await startComptex({ ldap: slapd.config, mail: smtp.config });
  const sample = async (): Promise<number> => (await server.usage()).rss + childrenRss(server);
  const atStart = await sample();

  const cookies = [];
  for (const login of moderators) cookies.push(await signIn(server.url, login));
  const { ask, decide, counts } = createTraffic(server.url, cookies);
  for (let count = 0; count < backlog; count += 10) await Promise.all(Array.from({ length: 10 }, ask));

  const [start, before] = [performance.now(), await server.usage()];
  const isOver = (): boolean => performance.now() > start + minutes * 60_000;
  async function every(ms: number, work: () => Promise<unknown>): Promise<void> {
    for (let turn = 1; !isOver(); turn++) {
      await work();
      await sleep(Math.max(0, start + turn * ms - performance.now()));
    }
  }

  const samples: number[] = [];
  const following = Promise.all(cookies.map((cookie) => follow(server.url, cookie, isOver)));
  await Promise.all([
    every(1000 / turnsPerSecond, () => Promise.all([ask(), decide()])),
    every(sampleEveryMs, async () => samples.push(await sample())),
  ]);
  const [seconds, after] = [(performance.now() - start) / 1000, await server.usage()];
  const peak = Math.max(after.peakRss + childrenRss(server), ...samples);
  const wakes = await following;
  await eventually(() => smtp.mails.length === counts.approvals, 'each approval has had its mail');
  await server.stop();
  await Promise.all([slapd.close(), smtp.close()]);
  assert.ok(Math.min(...wakes) > 0, 'Each inbox must have been woken.');
  assert.doesNotMatch(server.log(), /"level":"error"/);

  const fifth = samples.length / 5;
  const fifths = [0, 1, 2, 3, 4].map((at) => median(samples.slice(at * fifth, (at + 1) * fifth)));
  const growth = fifths[4]! / fifths[1]! - 1;
  const busy = (after.cpuMicroseconds - before.cpuMicroseconds) / seconds / 1e4;
  printTable(`Resident memory with ${inboxes} waiting inboxes, over ${minutes} min`, [
    ['Figure', 'Measured'],
    ['Submits, and as many decisions', figure(counts.decisions)],
    ['Pages sent to woken inboxes', figure(wakes.reduce((sum, count) => sum + count))],
    ['Server CPU', `${figure(busy)} % of a core`],
    ['Memory at start', megabytes(atStart)],
    ['Median of each fifth of the run', fifths.map(megabytes).join(', ')],
    ['Peak', megabytes(peak)],
    ['Growth from the second fifth to the last', `${figure(100 * growth, 1)} %`],
  ]);
}
