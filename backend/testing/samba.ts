// A throw-away Active Directory domain on loopback: Samba, as a domain controller that serves LDAP alone.
import { execFile } from 'node:child_process';
import { chmodSync, cpSync, existsSync, mkdtempSync, readFileSync, realpathSync, writeFileSync } from 'node:fs';
import { symlink } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { Attribute, Change, Client } from 'ldapts';
import { findProgram } from '../../scripts/programs.mjs';
import { parseLdif } from '../directory/embedded/ldif.ts';
import { sidText, unicodePwd } from '../directory/flavours/active-directory-values.ts';
import { textValues } from '../directory/text.ts';
import { domain } from './domain-ldif.ts';
import { accepts, freePort, startServerProcess } from './server-process.ts';

const run = promisify(execFile);

const administrator = { dn: `cn=Administrator,cn=Users,${domain}`, password: 'Administrator-password-1' };
const service = { dn: `cn=comptex,ou=services,${domain}`, password: 'service-password' };
const ldapsPort = 636;

const skeleton = `${['people', 'groups', 'services'].map((ou) => `dn: ou=${ou},${domain}\nobjectClass: organizationalUnit\n\n`).join('')}
dn: ${service.dn}\nobjectClass: user\nsAMAccountName: comptex\nuserPassword: ${service.password}`;

export interface SambaOptions {
  /** Entries to add, as LDIF text. `ou=people` and `ou=groups` exist. A `userPassword` in clear makes an enabled account. */
  ldif?: string;
  /** The branches that are delegated to the service account. The default is `cn=Users`, `ou=people` and `ou=groups`. */
  delegated?: string[];
  /** Attributes of the domain's own entry, set after the LDIF: `{ minPwdLength: '12', pwdProperties: '1' }`. */
  policy?: Record<string, string>;
  /** For the server's process. */
  env?: object;
}

/** Samba cannot be given another port, so each one takes a loopback address of its own. */
async function freeAddress(): Promise<string> {
  const number = await freePort();
  const host = `127.${number >> 8}.${number & 255}.1`;
  if (await accepts(ldapsPort, host)) throw new Error(`Another server holds port ${ldapsPort} of ${host}.`);
  return host;
}

async function certify(folder: string, host: string): Promise<void> {
  const [key, certificate] = [join(folder, 'key.pem'), join(folder, 'certificate.pem')];
  const request = ['req', '-x509', '-newkey', 'rsa:2048', '-nodes', '-days', '3650', '-subj', '/CN=dc.example.test'];
  await run('openssl', [...request, '-addext', `subjectAltName=IP:${host}`, '-keyout', key, '-out', certificate]);
  chmodSync(key, 0o600);
}

async function provision(folder: string, host: string): Promise<void> {
  const [key, certificate, empty] = ['key.pem', 'certificate.pem', 'empty.conf'].map((name) => join(folder, name));
  writeFileSync(empty!, '');
  const settings = {
    interfaces: `${host}/8`,
    'bind interfaces only': 'yes',
    'server services': 'ldap',
    'pid directory': folder,
    'ncalrpc dir': join(folder, 'ncalrpc'),
    'winbindd socket directory': join(folder, 'winbindd'),
    'ntp signd socket directory': join(folder, 'ntp'),
    'log file': join(folder, 'log'),
    'tls keyfile': key,
    'tls certfile': certificate,
    'tls cafile': certificate,
    // Or a password would still bind for an hour after its change.
    'old password allowed period': '0',
  };
  await run('samba-tool', [
    ...['domain', 'provision', '--server-role=dc', '--dns-backend=NONE', '--use-rfc2307', '--host-ip=127.0.0.1'],
    ...['--realm=EXAMPLE.TEST', '--domain=EXAMPLE', '--host-name=dc', `--adminpass=${administrator.password}`],
    ...[`--targetdir=${folder}`, `--configfile=${empty}`],
    ...Object.entries(settings).map(([name, value]) => `--option=${name}=${value}`),
  ]);
}

/** Provisioning takes seconds, so the test files of one run copy the first domain that one of them has made. */
async function provisionOrCopy(folder: string, host: string): Promise<void> {
  const shared = process.env.COMPTEX_TEST_CACHE;
  if (!shared) return provision(folder, host);
  const template = join(shared, 'samba');
  if (!existsSync(template)) {
    const made = mkdtempSync(`${template}-`);
    await provision(made, host);
    // Fails when another test file came first, whose domain does as well.
    await symlink(made, template).catch(() => {});
  }
  const source = realpathSync(template);
  cpSync(source, folder, { recursive: true });
  const conf = join(folder, 'etc/smb.conf');
  const moved = readFileSync(conf, 'utf8').replaceAll(source, folder);
  writeFileSync(conf, moved.replace(/^\tinterfaces = .*/m, `\tinterfaces = ${host}/8`));
}

async function fill(client: Client, conf: string, options: SambaOptions): Promise<void> {
  await client.bind(administrator.dn, administrator.password);
  const setPolicy = async (policy: Record<string, string>): Promise<void> => {
    for (const [type, value] of Object.entries(policy)) {
      const modification = new Attribute({ type, values: [value] });
      await client.modify(domain, new Change({ operation: 'replace', modification }));
    }
  };

  await setPolicy({ pwdProperties: '0', minPwdLength: '8', minPwdAge: '0' });
  for (const { dn, attributes } of parseLdif(`${skeleton}\n\n${options.ldif ?? ''}`)) {
    const { userPassword, ...others } = attributes;
    const enabled = userPassword && {
      unicodePwd: textValues(userPassword).map(unicodePwd),
      userAccountControl: ['512'],
    };
    const all = { ...enabled, ...others };
    const values = (list: (string | Uint8Array)[]): Buffer[] => list.map((value) => Buffer.from(value));
    await client.add(
      dn,
      Object.entries(all).map(([type, list]) => new Attribute({ type, values: values(list) })),
    );
  }
  await setPolicy(options.policy ?? {});
  const sid = { scope: 'base' as const, attributes: ['objectSid'], explicitBufferAttributes: ['objectSid'] };
  const serviceSid = sidText((await client.search(service.dn, sid)).searchEntries[0]!.objectSid as Buffer);

  const usual = ['cn=Users', 'ou=people', 'ou=groups'].map((name) => `${name},${domain}`);
  for (const dn of options.delegated ?? usual) {
    const fullControl = `--sddl=(A;CI;RPWPCRCCDCLCLORCWOWDSDDTSW;;;${serviceSid})`;
    await run('samba-tool', ['dsacl', 'set', '-s', conf, `--objectdn=${dn}`, fullControl]);
  }
}

/**
 * Any password of 8 characters will do, and may be changed at once. `config` is an `ldap` config key, with a service
 * account that is no administrator. `asAdministrator` is the same key for one who is.
 */
export async function startSamba(options: SambaOptions = {}) {
  const program = findProgram('samba');
  if (!program) throw new Error('Samba is not installed: run `sudo node scripts/install.mjs samba`.');
  if (process.getuid?.() !== 0) throw new Error('Samba runs as a domain controller only for root.');
  const [folder, host] = [mkdtempSync(join(tmpdir(), 'comptex-samba-')), await freeAddress()];
  await provisionOrCopy(folder, host);
  await certify(folder, host);
  const conf = join(folder, 'etc/smb.conf');
  const args = ['-s', conf, '-M', 'single', '--foreground', '--no-process-group', '--debug-stdout'];
  const server = await startServerProcess(program, args, ldapsPort, folder, host, options.env);

  const [uri, tls] = [`ldaps://${host}`, { ca: readFileSync(join(folder, 'certificate.pem'), 'utf8') }];
  const client = new Client({ url: uri, tlsOptions: tls });
  try {
    await fill(client, conf, options).finally(() => client.unbind());
  } catch (error) {
    // Left running, it would keep the test from ending.
    await server.close();
    throw error;
  }

  const config = { kind: 'active-directory' as const, uri: [uri], tls, ...service, base: domain };
  return { uri, config, asAdministrator: { ...config, ...administrator }, conf, ...server };
}
