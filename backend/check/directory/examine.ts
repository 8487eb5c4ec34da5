// Holds one LDAP server against what the config asks of it.
import type { LdapConfig } from '../../directory/config.ts';
import { DirectoryError } from '../../directory/directory.ts';
import { createConnections } from '../../directory/ldap/connection.ts';
import { openPeople } from '../../directory/open.ts';
import { readEntry } from '../../directory/read-entry.ts';
import { textValues } from '../../directory/text.ts';
import type { AccountsOptions } from '../../features/accounts/config.ts';
import { error, type Finding } from '../finding.ts';
import { KnownFailure } from '../services/trial.ts';
import type { Workflow } from '../workflow.ts';
import { activeDirectoryProbes } from './active-directory-probes.ts';
import { findEndDateMistakes } from './end-dates.ts';
import { findEntries } from './entries.ts';
import { findMissingIndexes } from './indexes.ts';
import { needsOf } from './needs.ts';
import { openLdapProbes } from './openldap-probes.ts';
import { findMissingRights } from './rights.ts';
import { findSchemaMistakes } from './schema-mistakes.ts';
import { readSchemaRules } from './schema-rules.ts';
import type { Server } from './server.ts';
import { findSizeLimit, measure } from './size-limit.ts';

/** LDAP_CAP_ACTIVE_DIRECTORY_OID. Such a server shows it to anyone. */
const activeDirectoryOid = '1.2.840.113556.1.4.800';

async function findWrongKind({ people, isActiveDirectory }: Server): Promise<Finding | undefined> {
  const root = await readEntry(people.directory, '', ['supportedCapabilities']).catch((cause: unknown) => {
    if (!(cause instanceof DirectoryError)) throw cause;
  });
  if (textValues(root?.attributes.supportedCapabilities).includes(activeDirectoryOid) === isActiveDirectory) return;
  const [message, suggestion] = isActiveDirectory
    ? ['This server is not Active Directory, so nobody can sign in.', 'Remove ldap.kind, or correct ldap.uri.']
    : [
        'This server is Active Directory, where no account can be made without its kind.',
        "Set ldap.kind: 'active-directory'.",
      ];
  return error('directory-kind', 'ldap.kind', message, suggestion);
}

async function requireBases({ people }: Server): Promise<void> {
  const { root, people: base_people, groups: base_groups } = people.base;
  const missing: string[] = [];
  for (const [key, dn] of Object.entries({ base: root, base_people, base_groups })) {
    if (!(await readEntry(people.directory, dn))) missing.push(`${dn} (ldap.${key})`);
  }
  if (missing.length === 0) return;
  const message = `The bind works, but there is no entry ${missing.join(', nor ')}`;
  throw new KnownFailure(message, 'Check these keys, and that the account may read those entries.');
}

async function examine(server: Server, workflow: Workflow, accounts?: AccountsOptions): Promise<Finding[]> {
  // All else would only follow from it.
  const wrongKind = await findWrongKind(server);
  if (wrongKind) return [wrongKind];
  await requireBases(server);

  const needs = needsOf(server, workflow);
  const [schema, size, entries] = [
    await readSchemaRules(server),
    await measure(server),
    await findEntries(server, needs),
  ];
  const probes = server.isActiveDirectory ? activeDirectoryProbes(server) : openLdapProbes(server, schema);
  return [
    ...(await findSchemaMistakes(server, schema, needs, workflow)),
    ...entries.findings,
    ...(await findMissingRights(server, probes, schema, entries)),
    ...(await findMissingIndexes(server, probes, schema, needs, size)),
    ...(accounts ? await findEndDateMistakes(server, probes, accounts) : []),
    ...findSizeLimit(server, size),
  ];
}

export async function examineServer(
  config: LdapConfig,
  uri: string,
  workflow: Workflow,
  accounts?: AccountsOptions,
): Promise<Finding[]> {
  // The folders are for the embedded directory.
  const people = await openPeople({ ...config, uri }, { dataDir: '', configDir: '' });
  const connections = createConnections({ ...config, uri });
  try {
    return await examine(
      { config, people, connections, isActiveDirectory: config.kind === 'active-directory' },
      workflow,
      accounts,
    );
  } finally {
    await Promise.all([people.directory.close(), connections.close()]);
  }
}
