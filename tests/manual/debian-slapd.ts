// slapd with the cn=config that Debian's package writes: its schemas, its size limit, its indexes and its access rules.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Attribute, Change, Client } from 'ldapts';
import { parseLdif } from '../../backend/directory/embedded/ldif.ts';
import { freePort, startServerProcess } from '../../backend/testing/server-process.ts';
import { findProgram } from '../../scripts/programs.mjs';

const base = 'dc=example,dc=org';
const password = 'admin-password';

function configIn(folder: string): string {
  const schemas = ['/etc/ldap/schema', '/etc/openldap/schema'].find(existsSync);
  return `dn: cn=config\nobjectClass: olcGlobal\ncn: config

dn: olcDatabase={-1}frontend,cn=config\nobjectClass: olcDatabaseConfig\nobjectClass: olcFrontendConfig
olcDatabase: {-1}frontend
olcSizeLimit: 500
olcAccess: to dn.exact="" by * read
olcAccess: to dn.base="cn=Subschema" by * read

dn: olcDatabase=config,cn=config\nobjectClass: olcDatabaseConfig\nolcDatabase: config
olcRootDN: cn=admin,cn=config\nolcRootPW: ${password}

dn: cn=schema,cn=config\nobjectClass: olcSchemaConfig\ncn: schema

${['core', 'cosine', 'nis', 'inetorgperson'].map((name) => `include: file://${schemas}/${name}.ldif`).join('\n')}

dn: cn=module{0},cn=config\nobjectClass: olcModuleList\ncn: module{0}
olcModulePath: ${['/usr/lib/ldap', '/usr/lib64/openldap', '/usr/lib/openldap'].find(existsSync)}
olcModuleLoad: back_mdb

dn: olcDatabase=mdb,cn=config\nobjectClass: olcDatabaseConfig\nobjectClass: olcMdbConfig\nolcDatabase: mdb
olcSuffix: ${base}\nolcDbDirectory: ${folder}/data\nolcRootDN: cn=admin,${base}\nolcRootPW: ${password}
${['objectClass', 'cn,uid', 'uidNumber,gidNumber', 'member,memberUid'].map((names) => `olcDbIndex: ${names} eq`).join('\n')}
olcAccess: to attrs=userPassword by self write by anonymous auth by * none
olcAccess: to attrs=shadowLastChange by self write by * read
olcAccess: to * by * read
`;
}

export async function startDebianSlapd() {
  const [program, folder, port] = [
    findProgram('slapd'),
    mkdtempSync(join(tmpdir(), 'comptex-slapd-')),
    await freePort(),
  ];
  const [config, first, uri] = [join(folder, 'slapd.d'), join(folder, 'config.ldif'), `ldap://127.0.0.1:${port}`];
  for (const path of [config, join(folder, 'data')]) mkdirSync(path);
  writeFileSync(first, configIn(folder));
  execFileSync(program, ['-T', 'add', '-n', '0', '-F', config, '-l', first], { stdio: 'pipe' });
  const server = await startServerProcess(program, ['-F', config, '-h', `${uri}/`, '-d', 'none'], port, folder);

  async function as(dn: string, work: (client: Client) => Promise<void>): Promise<void> {
    const client = new Client({ url: uri });
    await client.bind(dn, password);
    await work(client).finally(() => client.unbind());
  }

  return {
    ...{ uri, ...server },
    /** As `ldapadd` does. */
    add: (ldif: string) =>
      as(`cn=admin,${base}`, async (client) => {
        for (const { dn, attributes } of parseLdif(ldif)) await client.add(dn, attributes as Record<string, string[]>);
      }),
    /** As `ldapmodify` does, for one record of cn=config. */
    configure(ldif: string) {
      const [, dn, body] = /^dn: (.+)\nchangetype: modify\n([^]+)$/.exec(ldif.replaceAll('\n ', ''))!;
      const changes = body.split('\n-\n').map((part) => {
        const [[operation, type], ...lines] = part.split('\n').map((line) => line.split(/: (.*)/));
        return new Change({
          operation,
          modification: new Attribute({ type, values: lines.map(([, value]) => value) }),
        });
      });
      return as('cn=admin,cn=config', (client) => client.modify(dn, changes));
    },
  };
}
