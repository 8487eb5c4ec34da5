import { createHash } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { isWithin } from '../dn.ts';
import { uuidOf, withUuid } from './identity.ts';
import { LdifError, type LdifEntry, parseLdif } from './ldif.ts';
import { schemeOf } from './passwords.ts';
import { newRow, placeOf } from './rows.ts';
import type { Row, Table, TableFile } from './table.ts';

/**
 * The file is how a site edits its groups and moderators, so it is read at each start. An entry that is new,
 * changed or gone there is so here; the others keep what has happened to them since.
 */
export async function applySeed(file: TableFile, path: string, root: string, branches: Row[]): Promise<void> {
  try {
    const entries = parseLdif(new TextDecoder('utf-8', { fatal: true }).decode(await readFile(path)));
    checkUuids(entries);
    const keys = await file.read((table) => checkTree(entries, root, table));
    const changed = await file.read((table) =>
      entries.filter((entry) => table.get(placeOf(entry.dn).key)?.seeded !== fingerprint(entry)),
    );
    const rows = await Promise.all(changed.map(toRow));
    const isBranch = (key: string) => branches.some((branch) => branch.key === key);

    await file.write((table) => {
      for (const { key } of table.seeded().sort((a, b) => b.key.length - a.key.length)) {
        if (!keys.has(key) && !isBranch(key) && !table.hasChildren(key)) table.remove(key);
      }
      for (const row of rows) {
        if (table.get(row.key)?.seeded === '' && !isBranch(row.key)) {
          throw new LdifError(row.line, `${row.dn} would replace an entry that a workflow has made`);
        }
        table.put(withUuid(row, table.get(row.key)));
      }
    });
  } catch (cause) {
    throw new Error(`ldap.seed: ${path}: ${cause instanceof Error ? cause.message : cause}`, { cause });
  }
}

function checkTree(entries: LdifEntry[], root: string, table: Table): Set<string> {
  const keys = new Set<string>();
  for (const { dn, line } of entries) {
    if (!isWithin(dn, root)) throw new LdifError(line, `${dn} is not under ldap.base, which is ${root}`);
    if (keys.has(placeOf(dn).key)) throw new LdifError(line, `${dn} is given twice`);
    keys.add(placeOf(dn).key);
  }
  for (const { dn, line } of entries) {
    const { key, parent } = placeOf(dn);
    if (!keys.has(parent) && !table.get(parent) && key !== placeOf(root).key) {
      throw new LdifError(line, `${dn} has no parent entry`);
    }
  }
  return keys;
}

/** An export has them. So can an entry that takes the place of a namesake. */
function checkUuids(entries: LdifEntry[]): void {
  const seen = new Set<string>();
  for (const entry of entries) {
    const uuid = uuidOf(entry)?.toLowerCase();
    if (uuid === undefined) continue;
    if (!/^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/.test(uuid)) {
      throw new LdifError(entry.line, 'expected an entryUUID such as 597ae2f6-16a6-1027-98f4-d28b5365dc14');
    }
    if (seen.has(uuid)) throw new LdifError(entry.line, `the entryUUID ${uuid} is given twice`);
    seen.add(uuid);
  }
}

function fingerprint({ dn, attributes }: LdifEntry): string {
  return createHash('sha256')
    .update(JSON.stringify([dn, attributes]))
    .digest('hex');
}

async function toRow(entry: LdifEntry): Promise<Row & LdifEntry> {
  const row = await newRow(entry.dn, entry.attributes).catch((error: Error) => {
    throw new LdifError(entry.line, error.message);
  });
  const scheme = schemeOf(row.password);
  if (scheme && scheme !== 'SSHA' && scheme !== 'SCRYPT') {
    throw new LdifError(entry.line, `expected a userPassword in clear or as {SSHA}, not as {${scheme}}`);
  }
  return { ...row, line: entry.line, seeded: fingerprint(entry) };
}
