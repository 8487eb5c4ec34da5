// The same people on each adapter, for suites that both must pass.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { asDomainLdif, domain } from '../../testing/domain-ldif.ts';
import { startSamba } from '../../testing/samba.ts';
import { startSlapd } from '../../testing/slapd.ts';
import { childDn } from '../dn.ts';
import { type LdapConfig, ldapConfigSchema, openPeople } from '../open.ts';

export const root = 'dc=example,dc=org';
export const peopleBase = `ou=people,${root}`;
export const groupsBase = `ou=groups,${root}`;
export const dnOf = (login: string) => childDn('uid', login, peopleBase);

type Lines = Record<string, string | string[]>;

export function record(dn: string, lines: Lines) {
  const text = Object.entries(lines).flatMap(([name, values]) => [values].flat().map((value) => `${name}: ${value}`));
  return `dn: ${dn}\n${text.join('\n')}\n\n`;
}

export const person = (uid: string, lines: Lines = {}, dn = dnOf(uid)) =>
  record(dn, { objectClass: 'inetOrgPerson', uid, cn: uid, sn: uid, ...lines });

export const group = (cn: string, member: string[]) =>
  record(childDn('cn', cn, groupsBase), { objectClass: 'groupOfNames', cn, member });

export const branch = (ou: string, parent = root) =>
  record(`ou=${ou},${parent}`, { objectClass: 'organizationalUnit', ou });

const scratch = mkdtempSync(join(tmpdir(), 'comptex-directory-'));
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }));

export const temporaryFolder = () => mkdtempSync(join(scratch, 'site-'));

export async function openEmbedded(ldif: string, config: LdapConfig = {}, folder = temporaryFolder()) {
  writeFileSync(join(folder, 'seed.ldif'), ldif);
  const parsed = ldapConfigSchema.parse({ seed: 'seed.ldif', ...config });
  const people = await openPeople(parsed, { dataDir: join(folder, 'data'), configDir: folder });
  return { people, close: () => people.directory.close() };
}

export async function openOnSlapd(ldif: string, config: LdapConfig = {}) {
  const slapd = await startSlapd({ ldif, memberOf: config.memberOf, supann: true });
  const people = await openPeople(ldapConfigSchema.parse({ ...slapd.config, ...config }), {
    dataDir: '',
    configDir: '',
  });
  return { people, close: () => people.directory.close().then(slapd.close) };
}

/** The LDIF is written as for slapd. `dc=example,dc=org` becomes the domain. */
export async function openOnSamba(ldif: string, config: LdapConfig = {}, timeZone?: string) {
  const samba = await startSamba({ ldif: asDomainLdif(ldif), delegated: [domain] });
  const people = await openPeople(ldapConfigSchema.parse({ ...samba.config, ...config }), {
    dataDir: '',
    configDir: '',
    timeZone,
  });
  return { people, samba, close: () => people.directory.close().then(samba.close) };
}

export const adapters = { embedded: openEmbedded, slapd: openOnSlapd };
