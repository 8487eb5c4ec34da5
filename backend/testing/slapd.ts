// A throw-away OpenLDAP server on loopback.
import { execFile } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { findProgram } from '../../scripts/programs.mjs';
import { parseLdif } from '../directory/embedded/ldif.ts';
import { normalizeDn } from '../directory/dn.ts';
import { openLdapDirectory } from '../directory/ldap/ldap.ts';
import { freePort, startServerProcess } from './server-process.ts';
import { supannSchema } from './supann-schema.ts';

const base = 'dc=example,dc=org';
const service = { dn: `cn=comptex,ou=services,${base}`, password: 'service-password' };

const skeletonWith = (policy: string[]) => [
  `dn: ${base}\nobjectClass: dcObject\nobjectClass: organization\ndc: example\no: Example University`,
  ...['people', 'groups', 'services'].map((ou) => `dn: ou=${ou},${base}\nobjectClass: organizationalUnit\nou: ${ou}`),
  `dn: ${service.dn}\nobjectClass: applicationProcess\nobjectClass: simpleSecurityObject\ncn: comptex
userPassword: ${service.password}`,
  `dn: cn=policy,ou=services,${base}\nobjectClass: applicationProcess\nobjectClass: pwdPolicy\ncn: policy
pwdAttribute: userPassword\npwdCheckQuality: 2\npwdMinLength: 8\npwdInHistory: 3${policy.map((line) => `\n${line}`).join('')}`,
];

export interface SlapdOptions {
  /** Entries to add, as LDIF text. The base, ou=people and ou=groups exist, and may be given again. */
  ldif?: string;
  /** Loads the memberof overlay, for groupOfNames. */
  memberOf?: boolean;
  /** Loads the classes of supann-schema.ts: `supannPerson`, `supannEntite`, `supannOrg`, `eduPerson`, `examplePerson`. */
  supann?: boolean;
  /** Lines of slapd.conf, before the database and inside it. */
  globalSettings?: string;
  settings?: string;
  /** More lines for the password policy, such as `pwdLockout: TRUE`. */
  policy?: string[];
  /** What is left out of the password policy's set-up. Each also leaves out those before it. */
  without?: 'default policy' | 'overlay' | 'module';
  /** `access` lines that come before the usual ones. */
  access?: string;
  /** The `index` lines, in place of the few that tests need. */
  indexes?: string;
  scheme?: 'ldap' | 'ldaps';
}

function slapdConf(folder: string, options: SlapdOptions) {
  const { memberOf, without, globalSettings = '', settings = '' } = options;
  const { indexes = 'index objectClass,uid,cn,mail,description eq' } = options;
  const schemas = ['/etc/ldap/schema', '/etc/openldap/schema'].find(existsSync);
  const modules = ['/usr/lib/ldap', '/usr/lib64/openldap', '/usr/lib/openldap'].find(existsSync);
  return `
${['core', 'cosine', 'inetorgperson', 'nis'].map((name) => `include ${schemas}/${name}.schema`).join('\n')}
${options.supann ? supannSchema : ''}
modulepath ${modules}
${['back_mdb', 'unique', 'memberof'].map((name) => `moduleload ${name}`).join('\n')}
${without === 'module' ? '' : 'moduleload ppolicy'}
${globalSettings}
database mdb
suffix "${base}"
rootdn "cn=root,${base}"
directory "${folder}/data"
maxsize 268435456
dbnosync
${indexes}
${options.access ?? ''}
access to attrs=userPassword by dn.exact="${service.dn}" write by self write by anonymous auth
access to * by dn.exact="${service.dn}" write by users read by anonymous auth
${settings}
${without === 'module' || without === 'overlay' ? '' : 'overlay ppolicy'}
${without ? '' : `ppolicy_default "cn=policy,ou=services,${base}"`}
overlay unique
unique_uri ldap:///?uid,employeeNumber?sub
${memberOf ? 'overlay memberof' : ''}
`;
}

/**
 * Anonymous clients can only bind. A password needs 8 characters, and `uid` and `employeeNumber` are unique.
 * `config` is an `ldap` config key, with a service account that the password policy applies to.
 */
export async function startSlapd(options: SlapdOptions = {}) {
  const program = findProgram('slapd');
  if (!program) throw new Error('slapd is not installed: run `sudo apt-get install slapd`, or set SLAPD_PATH.');
  const folder = mkdtempSync(join(tmpdir(), 'comptex-slapd-'));
  const [conf, seed] = [join(folder, 'slapd.conf'), join(folder, 'seed.ldif')];
  mkdirSync(join(folder, 'data'));
  writeFileSync(conf, slapdConf(folder, options));

  const skeleton = skeletonWith(options.policy ?? []);
  const builtIn = parseLdif((options.without === 'module' ? skeleton.slice(0, -1) : skeleton).join('\n\n'));
  const builtInNames = new Set(builtIn.map(({ dn }) => normalizeDn(dn)));
  const given = parseLdif(options.ldif ?? '').filter(({ dn }) => !builtInNames.has(normalizeDn(dn)));
  // The overlay fills memberOf only for groups that are added while the server runs.
  const groups = given.filter(({ attributes }) => options.memberOf && attributes.member);
  const line = (name: string, value: string | Uint8Array) => `${name}:: ${Buffer.from(value).toString('base64')}\n`;
  const records = [...builtIn, ...given.filter((entry) => !groups.includes(entry))].map(({ dn, attributes }) =>
    Object.entries({ dn: [dn], ...attributes }).flatMap(([name, values]) => values.map((value) => line(name, value))),
  );
  writeFileSync(seed, records.map((lines) => lines.join('')).join('\n'));

  const port = await freePort();
  const uri = `${options.scheme ?? 'ldap'}://127.0.0.1:${port}`;
  const config = {
    uri: [uri],
    ...service,
    base,
    base_people: `ou=people,${base}`,
    base_groups: `ou=groups,${base}`,
    memberOf: options.memberOf ?? false,
  };
  await promisify(execFile)(program, ['-T', 'add', '-q', '-f', conf, '-l', seed]);
  const server = await startServerProcess(program, ['-f', conf, '-h', `${uri}/`, '-d', 'none'], port, folder);
  const directory = openLdapDirectory(config);
  for (const { dn, attributes } of groups) await directory.add(dn, attributes);
  await directory.close();

  return { uri, config, ...server };
}
