// `comptex serve` as child processes that share a store, a real slapd and a real SMTP server.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { copyFileSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';
import Database from 'libsql';
import { openLdapDirectory } from '../../../backend/directory/ldap/ldap.ts';
import { openStore } from '../../../backend/store/open.ts';
import { callerOf, eventually } from '../../../backend/testing/app.ts';
import { campusLdif, temporaryFolder } from '../../../backend/testing/campus.ts';
import { asDomainLdif, domain } from '../../../backend/testing/domain-ldif.ts';
import { freeze } from '../../../backend/testing/freeze.ts';
import { startMongod } from '../../../backend/testing/mongod.ts';
import { startSamba } from '../../../backend/testing/samba.ts';
import { startSlapd } from '../../../backend/testing/slapd.ts';
import { startSmtp, type SmtpMail, type SmtpServerOptions } from '../../../backend/testing/smtp.ts';

interface Test {
  after(end: () => unknown): void;
}

const root = join(import.meta.dirname, '../../..');
const installed = temporaryFolder();
copyFileSync(join(root, 'package.json'), join(installed, 'package.json'));
for (const name of ['node_modules', 'dist']) symlinkSync(join(root, name), join(installed, name));
await build({
  entryPoints: {
    cli: join(root, 'backend/cli/main.ts'),
    'module-hooks': join(root, 'backend/cli/module-hooks.ts'),
    config: join(import.meta.dirname, 'config.ts'),
    life: join(import.meta.dirname, 'life-config.ts'),
  },
  outdir: installed,
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  packages: 'external',
});

export const person = (sn: string) => ({ sn, mail: `${sn}@example.org` });

/** A mail to an unconfirmed address cannot quote the person's name, which the address then gives. */
export const subjectOf = ({ subject, recipients }: SmtpMail): string =>
  subject.includes(' ') ? subject : `${subject} ${recipients[0]!.split('@')[0]}`;

/** The calls of an applicant and of a moderator. A person's name is also the key of their submit. */
export function clientOf(url: string) {
  const call = callerOf(url);
  const moderate = (id: string) => `/api/comptes/${id}/moderate`;
  return {
    call,
    ask: (sn: string, headers = {}, values = {}) =>
      call('PUT', '/api/comptes/new/guest', {
        body: { ...person(sn), ...values },
        headers: { 'Idempotency-Key': `ask-${sn}`, ...headers },
      }),
    approve: (id: string, sn: string, headers = {}, values = {}) =>
      call('PUT', moderate(id), { as: 'cora', body: { ...person(sn), ...values }, headers }),
    reject: (id: string, headers = {}) => call('DELETE', moderate(id), { as: 'cora', headers }),
  };
}

/** Samba stands in for slapd when TEST_DIRECTORY says so. */
function startDirectory(ldif: string, env?: object) {
  if (process.env.TEST_DIRECTORY !== 'samba') return startSlapd({ ldif });
  // No password expires, however far the clock is moved.
  const policy = env && { maxPwdAge: '-9223372036854775808' };
  return startSamba({ ldif: asDomainLdif(ldif), delegated: [domain], policy, env });
}

/** `clockEnv` is for Comptex and for Samba. slapd's lock depends on no clock. */
export async function startCluster(t: Test, smtpOptions?: SmtpServerOptions, moreLdif = '', clockEnv?: object) {
  const folder = temporaryFolder({ journal: '' });
  const [slapd, smtp] = await Promise.all([
    startDirectory(`${campusLdif}\n\n${moreLdif}`, clockEnv),
    startSmtp(smtpOptions),
  ]);
  const mongod = process.env.FAULTS_STORE === 'mongodb' ? await startMongod() : undefined;
  const mongodb = mongod && { url: mongod.url };
  const store = await openStore(mongodb, { dataDir: join(folder, 'data') });
  const directory = openLdapDirectory(slapd.config);
  let isLocked = false;
  const kills: (() => Promise<unknown>)[] = [];
  // A set-up that throws ends the test's process with neither `after` nor `exit`.
  process.once('uncaughtExceptionMonitor', () => [...kills, slapd.stop, mongod?.stop].forEach((kill) => kill?.()));
  t.after(async () => {
    await Promise.all(kills.map((kill) => kill()));
    await Promise.all([store.close(), directory.close(), smtp.close()]);
    await Promise.all([slapd.close(), mongod?.close()]);
  });

  async function start(config: object = {}, site: 'config' | 'life' = 'config') {
    const FAULTS_CONFIG = JSON.stringify({ folder, mongodb, ldap: slapd.config, mail: smtp.config, ...config });
    const command = [join(installed, 'cli.js'), 'serve', join(installed, `${site}.js`), '--port', '0'];
    const child = spawn(process.execPath, command, { env: { ...process.env, ...clockEnv, FAULTS_CONFIG } });
    const status = once(child, 'close').then(([code, signal]) => code ?? signal);
    const kill = () => (child.kill('SIGKILL'), status);
    kills.push(kill);

    let output = '';
    for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (output += text));
    const listening = () => /Listening on (http:\/\/127\.0\.0\.1:\d+)/.exec(output)?.[1];
    await eventually(() => listening() || child.exitCode !== null);
    const url = listening();
    assert.ok(url, output);

    return {
      ...clientOf(url),
      url,
      status,
      kill,
      /** Never in the middle of a write: a process stopped there would keep the embedded store locked. */
      async freeze() {
        const unlock = mongod || isLocked ? undefined : lockEmbeddedStore();
        await freeze(child).finally(unlock);
      },
      signal: (name: NodeJS.Signals) => child.kill(name),
      logged: (text: string) => output.split('\n').filter((line) => line.includes(text)),
    };
  }

  function lockEmbeddedStore(): () => void {
    const database = new Database(join(folder, 'data', 'requests.sqlite'), { timeout: 60_000 });
    database.exec('BEGIN IMMEDIATE');
    isLocked = true;
    return () => {
      database.exec('ROLLBACK');
      isLocked = false;
    };
  }

  const journal = () => readFileSync(join(folder, 'journal'), 'utf8').split('\n');
  const farFuture = '2999-01-01T00:00:00.000Z';

  return {
    folder,
    mongod,
    slapd,
    smtp,
    store,
    directory,
    start,
    /** How many times a hook came to this point for this person, in any process. */
    runs: (point: string, sn: string) => journal().filter((line) => line === `${point} ${sn}`).length,
    reached: (point: string, sn: string) => eventually(() => journal().includes(`${point} ${sn}`), `${point} ${sn}`),
    /** At each try, in any process. */
    numbersGiven: (sn: string) =>
      journal().flatMap((line) => (line.startsWith(`number ${sn} `) ? Number(line.split(' ')[2]) : [])),
    letGo: (sn: string) => writeFileSync(join(folder, `go-${sn}`), ''),
    pending: async () => (await store.listPending({ filter: {}, limit: 1000 })).map(({ v }) => v.sn).sort(),
    mailed: (subject: string) => smtp.mails.filter((mail) => subjectOf(mail) === subject),
    /** After this, a count of mails is final. */
    allMailsLeft: () =>
      eventually(async () => (await store.listDueOutbox(farFuture, 1)).length === 0, 'no mail is owed'),
    /** Freezes MongoDB, or holds the embedded store's write lock. Answers the function that lets it go. */
    async lockStore() {
      if (mongod) return mongod.freeze().then(() => mongod.thaw);
      return lockEmbeddedStore();
    },
    async accounts(sn: string) {
      const query = { base: slapd.config.base, filter: `(sn=${sn})`, attributes: ['uid', 'roomNumber'] };
      return (await directory.search(query)).entries;
    },
  };
}

export type Cluster = Awaited<ReturnType<typeof startCluster>>;
