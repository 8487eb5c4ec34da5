import { createHash } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { isWithin } from '../dn.ts';
import { inSlices } from '../slices.ts';
import { LdifError, type LdifEntry, readLdif } from './ldif.ts';
import { uuidOf, withIdentity, withPassword } from './operational.ts';
import { schemeOf, verifyPassword } from './passwords.ts';
import { newRow, placeOf, valuesIn, withChanges } from './rows.ts';
import { allKeys, type Row, type Table, type TableFile } from './table.ts';

type SeedEntry = LdifEntry & Pick<Row, 'key' | 'parent' | 'seeded'>;

/** A reload reads the seed while the site is served, and other processes may be waiting for the file. */
const entriesAtOnce = 200;
/** Each commit rewrites pages all over the index, so a large first load uses larger transactions. */
const bulk = { from: 10_000, atOnce: 2000 };

/**
 * The seed is how a site edits its groups and moderators, so it is read at each start. Entries that were added,
 * changed or removed in the file are updated to match. The others keep any changes made to them since.
 * Nothing is written until all of it is checked. What a crash leaves undone, the next start does.
 */
export async function applySeed(file: TableFile, path: string, root: string, branches: Row[]): Promise<void> {
  const isBranch = (key: string) => branches.some((branch) => branch.key === key);

  function refuseReplacing({ key, dn, line }: SeedEntry, storedFingerprint: string | undefined): void {
    if (storedFingerprint !== '' || isBranch(key)) return;
    throw new LdifError(line, `${dn} would replace an entry that a workflow has made`);
  }

  try {
    const entries = await readSeed(path, root);
    const stored = await storedFingerprints(file);
    const changed: (SeedEntry & Row)[] = [];
    for await (const slice of inSlices(entries.values(), entriesAtOnce)) {
      for (const entry of slice) {
        if (!entries.has(entry.parent) && !stored.has(entry.parent) && entry.key !== placeOf(root).key) {
          throw new LdifError(entry.line, `${entry.dn} has no parent entry`);
        }
        refuseReplacing(entry, stored.get(entry.key));
      }
      const differing = slice.filter(({ key, seeded }) => stored.get(key) !== seeded);
      const held = await file.read((table) => rowsByKey(table, differing));
      changed.push(...(await Promise.all(differing.map((entry) => toRow(entry, held.get(entry.key))))));
    }

    const gone = [...stored.keys()].filter((key) => stored.get(key) && !entries.has(key) && !isBranch(key));
    for await (const keys of inSlices(
      gone.sort((a, b) => b.length - a.length),
      entriesAtOnce,
    )) {
      await file.write((table) => keys.forEach((key) => table.hasChildren(key) || table.remove(key)));
    }
    for await (const rows of inSlices(changed, changed.length > bulk.from ? bulk.atOnce : entriesAtOnce)) {
      await file.write((table) => {
        const replaced = rowsByKey(table, rows);
        for (const row of rows) {
          refuseReplacing(row, replaced.get(row.key)?.seeded);
          table.put(withIdentity(row, replaced.get(row.key)));
        }
      });
    }
  } catch (cause) {
    throw new Error(`ldap.seed: ${path}: ${cause instanceof Error ? cause.message : cause}`, { cause });
  }
}

/** By key. */
async function readSeed(path: string, root: string): Promise<Map<string, SeedEntry>> {
  const text = new TextDecoder('utf-8', { fatal: true }).decode(await readFile(path));
  const entries = new Map<string, SeedEntry>();
  const uuids = new Set<string>();
  for await (const slice of inSlices(readLdif(text), entriesAtOnce)) {
    for (const entry of slice) {
      const { dn, line } = entry;
      const place = placeOf(dn);
      if (!isWithin(dn, root)) throw new LdifError(line, `${dn} is not under ldap.base, which is ${root}`);
      if (entries.has(place.key)) throw new LdifError(line, `${dn} is given twice`);
      checkUuid(entry, uuids);
      entries.set(place.key, { ...entry, ...place, seeded: fingerprint(entry) });
    }
  }
  return entries;
}

/** A seed may give an entry its UUID: an export does, and so can an entry that replaces another of the same DN. */
function checkUuid(entry: LdifEntry, seen: Set<string>): void {
  const uuid = uuidOf(entry);
  if (uuid === undefined) return;
  if (!/^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/.test(uuid)) {
    throw new LdifError(entry.line, 'expected an entryUUID such as 597ae2f6-16a6-1027-98f4-d28b5365dc14');
  }
  if (seen.has(uuid)) throw new LdifError(entry.line, `the entryUUID ${uuid} is given twice`);
  seen.add(uuid);
}

function fingerprint({ dn, attributes }: LdifEntry): string {
  return createHash('sha256')
    .update(JSON.stringify([dn, attributes]))
    .digest('hex');
}

async function storedFingerprints(file: TableFile): Promise<Map<string, string>> {
  const stored = new Map<string, string>();
  for await (const keys of allKeys(file)) {
    for (const [key, seeded] of await file.read((table) => table.fingerprints(keys))) stored.set(key, seeded);
  }
  return stored;
}

function rowsByKey(table: Table, entries: SeedEntry[]): Map<string, Row> {
  return new Map(table.getAll(entries.map(({ key }) => key)).map((row) => [row.key, row]));
}

async function toRow(entry: SeedEntry, held?: Row): Promise<SeedEntry & Row> {
  const row = await newRow(entry.dn, entry.attributes).catch((error: Error) => {
    throw new LdifError(entry.line, error.message);
  });
  const scheme = schemeOf(row.password);
  if (scheme && scheme !== 'SSHA' && scheme !== 'SCRYPT') {
    throw new LdifError(entry.line, `expected a userPassword in clear or as {SSHA}, not as {${scheme}}`);
  }
  return { ...(held ? await withPasswordTime(row, entry, held) : row), line: entry.line, seeded: entry.seeded };
}

/** Sessions end when `pwdChangedTime` moves, so it moves with the password and with nothing else. */
async function withPasswordTime(row: Row, entry: SeedEntry, held: Row): Promise<Row> {
  const given = Buffer.from(valuesIn(entry.attributes, 'userPassword')[0] ?? '').toString();
  const isSame = given === held.password || (!schemeOf(given) && (await verifyPassword(given, held.password)));
  if (!isSame) return withPassword(row, row.password);
  const pwdChangedTime = valuesIn(held.attributes, 'pwdChangedTime');
  return pwdChangedTime.length ? { ...row, attributes: withChanges(row.attributes, { pwdChangedTime }) } : row;
}
