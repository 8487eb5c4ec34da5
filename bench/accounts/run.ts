// A round of accounts on slapd: what it reads, and the memory that it takes. docs/capacity.md has the method.
import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import { hash } from 'node:crypto';
import { join } from 'node:path';
import { parseArgs, promisify } from 'node:util';
import { Client } from 'ldapts';
import { openStore } from '../../backend/store/open.ts';
import { never } from '../../backend/store/store.ts';
import { callerOf, eventually } from '../../backend/testing/app.ts';
import { temporaryFolder } from '../../backend/testing/campus.ts';
import { hashedPasswordOf } from '../../backend/testing/passwords.ts';
import { startSlapd } from '../../backend/testing/slapd.ts';
import { startSmtp } from '../../backend/testing/smtp.ts';
import { figure, median, printTable } from '../backend/report.ts';
import { startComptex } from '../backend/servers.ts';

const { values: options } = parseArgs({
  options: { accounts: { type: 'string', default: '100000' }, capped: { type: 'boolean' } },
});
const [total, sponsors] = [Number(options.accounts), 2000];
const due = { remind: 600, lock: 300, delete: 100 };
if (!(total >= 10_000)) throw new Error('--accounts takes 10000 or more.');

const configFile = join(import.meta.dirname, 'comptex.config.ts');
const today = Math.floor(Date.now() / 86_400_000);
const dnOf = (uid: string): string => `uid=${uid},ou=people,dc=example,dc=org`;
const person = (uid: string, ...lines: string[]): string =>
  [`dn: ${dnOf(uid)}`, 'objectClass: inetOrgPerson', `uid: ${uid}`, `cn: ${uid} Example`, 'sn: Example']
    .concat(`mail: ${uid}@example.org`, lines)
    .join('\n');

/** Of those who are not due, one in ten has ended and is locked, and the others end within the year. */
function endOf(n: number): string[] {
  const ending = (days: number): string => `shadowExpire: ${today + days}`;
  if (n < due.remind) return [ending(1 + (n % 30))];
  if (n < due.remind + due.lock) return [ending(0)];
  if (n < due.remind + due.lock + due.delete) return [ending(-90), 'pwdEndTime: 19700102000000Z'];
  return n % 10 ? [ending(32 + (n % 330))] : [ending(-10 - (n % 79)), 'pwdEndTime: 19700102000000Z'];
}

const ldif = [
  ...Array.from({ length: sponsors }, (_, n) =>
    person(`sponsor${n}`, `userPassword: ${hashedPasswordOf(`sponsor${n}`)}`),
  ),
  ...Array.from({ length: total }, (_, n) =>
    person(
      `guest${n}`,
      'objectClass: shadowAccount',
      'employeeType: guest',
      `manager: ${dnOf(`sponsor${n % sponsors}`)}`,
      ...endOf(n),
    ),
  ),
].join('\n\n');

/** A site that has had its rounds until yesterday, on a slapd that counts the entries that it sends. */
async function startSite() {
  const slapd = await startSlapd({
    ldif,
    globalSettings: 'database monitor\naccess to * by * read',
    indexes: 'index objectClass,uid,mail,description,employeeType,manager,pwdEndTime,member,uniqueMember,memberUid eq',
    settings: `maxsize 2147483648\n${options.capped ? '' : 'limits users size.prtotal=unlimited'}`,
  });
  const dataDir = temporaryFolder();
  const store = await openStore(undefined, { dataDir });
  const settled = `accounts:settled:${hash('sha256', '(employeeType=guest)').slice(0, 16)}`;
  await store.expiring.put(settled, String(today - 8), never);
  const monitor = new Client({ url: slapd.uri });
  async function entriesSent(): Promise<number> {
    const { searchEntries } = await monitor.search('cn=Entries,cn=Statistics,cn=Monitor', {
      attributes: ['monitorCounter'],
    });
    return Number(searchEntries[0]!.monitorCounter);
  }
  const close = () => Promise.all([monitor.unbind(), store.close()]).then(slapd.close);
  return { config: { dataDir, ldap: slapd.config }, store, entriesSent, close };
}

const rows = [['Run', 'Entries read', 'Time (s)', 'Peak memory (MB)']];
const addRow = (name: string, entries: number, ms: number, bytes: number): number =>
  rows.push([name, figure(entries), figure(ms / 1000, 1), figure(bytes / 1e6)]);

async function measureCommand(): Promise<void> {
  const { config, entriesSent, close } = await startSite();
  const probe = 'data:text/javascript,process.on("exit",()=>console.error(process.resourceUsage().maxRSS))';
  const words = [
    '--import',
    probe,
    join(import.meta.dirname, '../../bin/comptex.js'),
    'accounts',
    configFile,
    '--json',
  ];
  for (const [name, expected] of [
    ['A round, with 1,000 due', due],
    ['The next, with nothing to do', { remind: 0, delete: 0 }],
  ] as const) {
    const [before, start] = [await entriesSent(), performance.now()];
    const env = { ...process.env, BENCH_CONFIG: JSON.stringify(config) };
    const { stdout, stderr } = await promisify(execFile)(process.execPath, words, { env, maxBuffer: 1e8 });
    addRow(
      name,
      (await entriesSent()) - before - 1,
      performance.now() - start,
      Number(/(\d+)\s*$/.exec(stderr)![1]) * 1024,
    );
    const { accounts } = JSON.parse(stdout) as { accounts: { action: string }[] };
    for (const action of ['remind', 'delete'] as const)
      assert.equal(accounts.filter((one) => one.action === action).length, expected[action], action);
  }
  await close();
}

async function measureServer(): Promise<string[][]> {
  const [{ config, store, entriesSent, close }, smtp] = [await startSite(), await startSmtp()];
  const [before, start] = [await entriesSent(), performance.now()];
  const server = await startComptex({ ...config, mail: smtp.config }, configFile);
  const isOver = async (): Promise<boolean> =>
    smtp.mails.length >= 2 * due.remind && Boolean(await store.expiring.get('job:sponsors:good'));
  await eventually(isOver, 'the jobs of a start', 600_000);
  addRow(
    'A server’s start: that round, its mails, and the daily job',
    (await entriesSent()) - before - 1,
    performance.now() - start,
    (await server.usage()).peakRss,
  );

  const lists = [['First page of', 'Time (ms)']];
  for (const [view, as] of [
    ['mine', 'sponsor1'],
    ['all', 'sponsor0'],
    ['ended', 'sponsor0'],
    ['unsponsored', 'sponsor0'],
  ]) {
    const times = [];
    while (times.length < 5) {
      const asked = performance.now();
      assert.equal((await callerOf(server.url)('GET', `/api/accounts?view=${view}`, { as })).status, 200);
      times.push(performance.now() - asked);
    }
    lists.push([view!, figure(median(times))]);
  }
  await server.stop();
  await Promise.all([smtp.close(), close()]);
  return lists;
}

await measureCommand();
const lists = await measureServer();
printTable(`${figure(total)} guests`, rows);
printTable('Their lists', lists);
