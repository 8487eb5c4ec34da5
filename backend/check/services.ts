// `comptex check --services`. It only reads: no index, entry, file or mail is made.
import { access, constants, mkdtemp, rm, stat } from 'node:fs/promises';
import { existsSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import type { Settings } from '../config/parse.ts';
import { basesOf, type LdapConfig } from '../directory/config.ts';
import { BindRefusedError } from '../directory/directory.ts';
import { openPeople } from '../directory/open.ts';
import { ServiceDownError } from '../errors.ts';
import type { SmtpOptions } from '../mail/open.ts';
import { redact } from '../redact.ts';
import { openStore } from '../store/open.ts';

export interface ServiceResult {
  service: 'store' | 'directory' | 'mail';
  status: 'ok' | 'failed';
  /** What was tried. Never holds a password. */
  target: string;
  message: string;
  suggestion?: string;
}

interface Trial {
  service: ServiceResult['service'];
  target: string;
  /** Answers what went well. */
  run(): Promise<string>;
  /** The suggestion for a failure whose message, a driver's or a server's, matches. The last one takes any. */
  advice: [RegExp, string][];
}

/** A failure whose fix is known where it is found. */
class KnownFailure extends Error {
  readonly suggestion: string;

  constructor(message: string, suggestion: string) {
    super(message);
    this.suggestion = suggestion;
  }
}

/** For `.catch`: any failure here has this fix. An outage, such as a locked file, has none. */
const fixedBy =
  (suggestion: string) =>
  (error: Error): never => {
    throw error instanceof ServiceDownError ? error : new KnownFailure(error.message, suggestion);
  };

const anything = /(?:)/;
const certificate: [RegExp, string] = [
  /certificate|self.signed/i,
  "Give the authority's certificate in tls.ca, and use the host name that the server's certificate has.",
];

/** Or the folder above it, in which Comptex would make it. */
async function requireWritable(folder: string): Promise<void> {
  let nearest = folder;
  while (!existsSync(nearest) && nearest !== dirname(nearest)) nearest = dirname(nearest);
  if (!(await stat(nearest)).isDirectory()) throw new Error(`${nearest} is not a folder`);
  await access(nearest, constants.W_OK | constants.X_OK);
}

function embedded(
  service: Trial['service'],
  dataDir: string,
  more: () => Promise<string | void> = async () => {},
): Trial {
  return {
    service,
    target: `embedded, in ${dataDir}`,
    run: () =>
      requireWritable(dataDir)
        .then(more)
        .then((said) => said ?? 'The folder can be written.'),
    advice: [[anything, 'Set dataDir to a folder that this user can write.']],
  };
}

function embeddedStore(dataDir: string): Trial {
  return embedded('store', dataDir, async () => {
    if (!existsSync(join(dataDir, 'requests.sqlite'))) return 'The first start will make it.';
    const store = await openStore(undefined, { dataDir }).catch(fixedBy('Restore the file from a backup.'));
    await store.ping().finally(() => store.close());
    return 'It opens.';
  });
}

function embeddedDirectory(ldap: LdapConfig | undefined, dataDir: string, configDir: string): Trial {
  return embedded('directory', dataDir, async () => {
    if (!ldap?.seed) return undefined;
    // Opening applies the seed, so that is done on a directory of no consequence.
    const scratch = await mkdtemp(join(tmpdir(), 'comptex-check-'));
    await openPeople(ldap, { dataDir: scratch, configDir })
      .then(({ directory }) => directory.close(), fixedBy('Correct that line of the seed.'))
      .finally(() => rm(scratch, { recursive: true, force: true }));
    return 'The seed loads.';
  });
}

function mongodb(url: string): Trial {
  const checkAccount = 'Check the user, the password and authSource in mongodb.url, and that the user has readWrite.';
  return {
    service: 'store',
    target: `MongoDB at ${url.replace(/^[^/]*\/\/(.*@)?/s, '').replace(/\?.*/s, '')}`,
    async run() {
      const { connectLazily } = await import('../store/mongo-connection.ts');
      const connection = connectLazily(url, async () => {});
      const { authInfo } = await connection
        .use(async (db) => {
          // A server answers `ping` to anyone, and a read only to those who have rights.
          await db.collection('sv').findOne({}, { projection: { _id: 1 } });
          return db.command({ connectionStatus: 1, showPrivileges: true });
        })
        .finally(connection.close);
      const privileges = authInfo.authenticatedUserPrivileges as { actions: string[] }[];
      const mayWrite = privileges.some(({ actions }) => actions.includes('insert') || actions.includes('anyAction'));
      if (privileges.length > 0 && !mayWrite)
        throw new KnownFailure('The account may read, but may not write', checkAccount);
      return 'It lets the requests be read.';
    },
    advice: [
      [/auth/i, checkAccount],
      [
        certificate[0],
        "Give the authority's certificate as tlsCAFile in mongodb.url, and use a host name that the server's has.",
      ],
      [/closed|ECONNRESET/, 'Check mongodb.url: a server that wants TLS hangs up without tls=true.'],
      [/wire version/, 'Upgrade the server to MongoDB 4.4 or later.'],
      [anything, 'Check mongodb.url, and that the server runs and can be reached from here.'],
    ],
  };
}

/** One server at a time: a list would hide a dead one behind the next. */
function ldapServer(config: LdapConfig, uri: string): Trial {
  return {
    service: 'directory',
    target: `LDAP at ${uri}, as ${config.dn ?? 'anonymous'}`,
    async run() {
      const { openLdapDirectory } = await import('../directory/ldap/ldap.ts');
      const directory = openLdapDirectory({ ...config, uri });
      const { root, people, groups } = basesOf(config);
      const missing: string[] = [];
      try {
        for (const [key, base] of Object.entries({ base: root, base_people: people, base_groups: groups })) {
          const { entries } = await directory.search({
            base,
            scope: 'base',
            filter: '(objectClass=*)',
            attributes: [],
          });
          if (entries.length === 0) missing.push(`${base} (ldap.${key})`);
        }
      } catch (error) {
        const cause = error instanceof ServiceDownError && (error.cause as Partial<AggregateError>);
        const refusal =
          cause && (cause.errors as Error[] | undefined)?.find((one) => one.cause instanceof BindRefusedError);
        if (!refusal) throw error;
        throw new KnownFailure(
          refusal.message,
          'Check ldap.dn and ldap.password, and whether the server asks for TLS.',
        );
      } finally {
        await directory.close();
      }
      if (missing.length > 0) {
        const message = `The bind works, but there is no entry ${missing.join(', nor ')}`;
        throw new KnownFailure(message, 'Check these keys, and that the account may read those entries.');
      }
      return 'The bind works, and the base, people and groups are there.';
    },
    advice: [certificate, [anything, 'Check ldap.uri, and that the server runs and can be reached from here.']],
  };
}

function smtp(options: SmtpOptions): Trial {
  return {
    service: 'mail',
    target: `SMTP at ${options.host}${options.port ? `:${options.port}` : ''}`,
    async run() {
      const transport = (await import('../mail/smtp.ts')).openSmtp({
        ...options,
        socketTimeout: options.socketTimeout ?? 15_000,
      });
      await transport.ping().finally(() => transport.close());
      return `It answers${options.auth ? ' and takes the login' : ''}. No mail was sent.`;
    },
    advice: [
      [/login|auth|credentials/i, 'Check mail.transport.auth.'],
      certificate,
      [/TLS|SSL/, 'Check mail.transport.secure and requireTLS: secure is for port 465.'],
      [anything, 'Check mail.transport.host and port, and that the server runs and can be reached from here.'],
    ],
  };
}

function secretsOf({ secret, ldap, mail, mongodb: mongo }: Settings): string[] {
  const { user, ...credentials } = mail?.transport?.auth ?? {};
  const inUrl = /\/\/[^:]*:(.*)@/s.exec(mongo?.url ?? '')?.[1];
  const all = [secret, ldap?.password, inUrl, ...Object.values(credentials)].filter((one) => typeof one === 'string');
  // A server may quote an AUTH line back.
  const base64 = (text: string): string => Buffer.from(text).toString('base64');
  return all.flatMap((one) => [one, base64(one), base64(`\0${String(user)}\0${one}`)]);
}

/** Tries all at once. A service whose key is wrong is left out: what remains of the key would name another. */
export function tryServices(settings: Settings, configDir: string, wrongKeys: string[] = []): Promise<ServiceResult>[] {
  const { mongodb: mongo, ldap, mail } = settings;
  const dataDir = resolve(configDir, settings.dataDir);
  const trialsByKey = {
    mongodb: [mongo ? mongodb(mongo.url) : embeddedStore(dataDir)],
    ldap: ldap?.uri
      ? [ldap.uri].flat().map((uri) => ldapServer(ldap, uri))
      : [embeddedDirectory(ldap, dataDir, configDir)],
    mail: [mail?.transport ? smtp(mail.transport) : embedded('mail', dataDir)],
  };
  const trials = Object.entries(trialsByKey).flatMap(([key, all]) => (wrongKeys.includes(key) ? [] : all));

  return trials.map(async ({ service, target, run, advice }): Promise<ServiceResult> => {
    try {
      return { service, status: 'ok', target, message: await run() };
    } catch (error) {
      const cause = error instanceof ServiceDownError ? error.cause : error;
      // Node gives no message when it has tried several addresses of one host.
      const { message: said, code } = Object(cause) as NodeJS.ErrnoException;
      const message = redact(said || code || String(cause), secretsOf(settings));
      return {
        service,
        status: 'failed',
        target,
        message,
        suggestion: error instanceof KnownFailure ? error.suggestion : advice.find(([kind]) => kind.test(message))![1],
      };
    }
  });
}
