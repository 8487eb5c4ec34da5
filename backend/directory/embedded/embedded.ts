import { join } from 'node:path';
import { type Directory, DirectoryError, resultCodes, type SearchQuery, type SearchResult } from '../directory.ts';
import { escapeDnValue, isWithin, normalizeDn, parseDn } from '../dn.ts';
import { parseFilter } from '../filter-syntax.ts';
import { giveMissingUuids, refuseUuid, withUuid } from './identity.ts';
import { type Candidate, matches } from './matching.ts';
import { hashPassword, verifyPassword } from './passwords.ts';
import { checkEntry, newRow, passwordIn, placeOf, valuesIn, withChanges } from './rows.ts';
import { applySeed } from './seed.ts';
import { openTableFile, type Row, type Table } from './table.ts';

export interface EmbeddedOptions {
  dataDir: string;
  base: { root: string; people: string; groups: string };
  /** The path of an LDIF file. */
  seed?: string;
}

/** The directory in a SQLite file, which the processes of one machine can share. */
export async function openEmbeddedDirectory({ dataDir, base, seed }: EmbeddedOptions): Promise<Directory> {
  const path = join(dataDir, 'directory.sqlite');
  const file = await openTableFile(path);
  try {
    const branches = await branchRows(base);
    await file.write((table) =>
      branches.filter(({ key }) => !table.get(key)).forEach((row) => table.put(withUuid(row))),
    );
    await giveMissingUuids(file);
    if (seed) await applySeed(file, seed, base.root, branches);
  } catch (error) {
    file.close();
    throw error;
  }

  return {
    description: `embedded, in ${path}`,
    search: (query) => file.read((table) => search(table, query)),
    ping: () => file.read((table) => void table.get('')),
    close: async () => file.close(),

    async add(dn, attributes) {
      refuseUuid(attributes);
      const row = withUuid(await newRow(dn, attributes));
      await file.write((table) => {
        if (table.get(row.key)) throw new DirectoryError(resultCodes.alreadyExists, `${dn} exists`);
        existing(table, row.parent);
        table.put(row);
      });
    },

    async modify(dn, changes) {
      refuseUuid(changes);
      const password = await passwordIn(changes);
      await file.write((table) => {
        const row = existing(table, placeOf(dn).key);
        const attributes = withChanges(row.attributes, changes);
        checkEntry(dn, attributes);
        table.put({ ...row, attributes, password: password ?? row.password });
      });
    },

    remove: (dn) =>
      file.write((table) => {
        const { key } = existing(table, placeOf(dn).key);
        if (table.hasChildren(key)) throw new DirectoryError(resultCodes.notAllowedOnNonLeaf, `${dn} is a branch`);
        table.remove(key);
      }),

    async setPassword(dn, password) {
      const { key } = placeOf(dn);
      if (!password) throw new DirectoryError(resultCodes.unwillingToPerform, 'The password is empty');
      const hash = await hashPassword(password);
      await file.write((table) => table.put({ ...existing(table, key), password: hash }));
    },

    async checkPassword(dn, password) {
      const row = await file.read((table) => table.get(normalizeDn(dn) ?? ''));
      return !!password && verifyPassword(password, row?.password);
    },
  };
}

function existing(table: Table, key: string): Row {
  const row = table.get(key);
  if (!row) throw new DirectoryError(resultCodes.noSuchObject, `There is no entry ${key}`);
  return row;
}

/** The base, the branches of people and groups, and what lies between. */
function branchRows({ root, people, groups }: EmbeddedOptions['base']): Promise<Row[]> {
  const names = [root, people, groups].flatMap((dn) => {
    const levels = (parseDn(dn) ?? []).map((parts) =>
      parts.map(({ attribute, value }) => `${attribute}=${escapeDnValue(value)}`).join('+'),
    );
    return levels.map((_, i) => levels.slice(i).join(',')).filter((name) => isWithin(name, root));
  });
  return Promise.all([...new Set(names)].map((dn) => newRow(dn, { objectClass: ['top'] })));
}

function search(
  table: Table,
  { base, scope = 'sub', filter, attributes, limit = Infinity }: SearchQuery,
): SearchResult {
  const parsed = parseFilter(filter);
  const { key } = placeOf(base);
  const start = table.get(key);
  const isInScope = (row: Row) =>
    scope === 'one' ? row.parent === key : row.key === key || (row.key.endsWith(`,${key}`) && isWithin(row.dn, base));
  const rows = !start ? [] : scope === 'base' ? [start] : table.candidates(parsed);

  const found: Candidate[] = [];
  for (const row of rows) {
    const entry = toCandidate(table, row);
    if (matches(parsed, entry) && isInScope(row) && found.push(entry) > limit) break;
  }
  const entries = found.slice(0, limit).map(({ dn, valuesOf }) => {
    const asked = attributes.map((name) => [name, valuesOf(name)] as const);
    return { dn, attributes: Object.fromEntries(asked.filter(([, values]) => values.length)) };
  });
  return { entries, truncated: found.length > limit };
}

function toCandidate(table: Table, { dn, attributes }: Row): Candidate {
  function groups(): string[] {
    const filters = ['member', 'uniqueMember'].map((attribute) => ({ kind: '=' as const, attribute, value: dn }));
    const hasMember = { kind: 'or' as const, filters };
    return table
      .candidates(hasMember)
      .filter((group) => matches(hasMember, toCandidate(table, group)))
      .map((group) => group.dn);
  }

  return {
    dn,
    valuesOf(name) {
      if (/^entryDN$/i.test(name)) return [dn];
      return /^memberOf$/i.test(name) ? groups() : valuesIn(attributes, name);
    },
  };
}
