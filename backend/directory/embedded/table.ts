// The entries in SQLite, with an index of their values so that a search reads few of them.
import { setImmediate as nextTurn } from 'node:timers/promises';
import { ServiceDownError } from '../../errors.ts';
import { openSqliteFile, type Sql } from '../../store/sqlite-file.ts';
import type { Entry, EntryAttributes } from '../directory.ts';
import { currentTerm, termsOf } from './terms.ts';

const schema = `
  CREATE TABLE entries (key TEXT PRIMARY KEY, parent TEXT NOT NULL, dn TEXT NOT NULL, attributes TEXT NOT NULL,
    password TEXT NOT NULL, seeded TEXT NOT NULL);
  CREATE INDEX entries_by_parent ON entries (parent);
  CREATE TABLE terms (term TEXT NOT NULL, key TEXT NOT NULL, PRIMARY KEY (term, key)) WITHOUT ROWID;
  CREATE INDEX terms_by_key ON terms (key)`;

export interface Row extends Entry {
  /** The normalised DN. */
  key: string;
  parent: string;
  /** A hash, or empty. It is not among the attributes, so no search can give it away. */
  password: string;
  /** A fingerprint of the entry in the seed. Empty for an entry that is not from there. */
  seeded: string;
}

export interface Table {
  get(key: string): Row | undefined;
  getAll(keys: string[]): Row[];
  /** In order. */
  keysAfter(key: string, count: number): string[];
  /** Of the entries that have one of these terms. */
  keysWith(terms: string[]): string[];
  /** Of the entries that have a term that starts with `start` and holds `piece`. */
  keysWithTermLike(start: string, piece: string): string[];
  holdersOf(terms: string[]): Pick<Row, 'key' | 'dn'>[];
  hasTerm(key: string, term: string): boolean;
  /** Of the entries that an earlier version has written. */
  outdatedKeys(): string[];
  /** The `seeded` of these entries, by key. */
  fingerprints(keys: string[]): Map<string, string>;
  hasChildren(key: string): boolean;
  put(row: Row): void;
  remove(key: string): void;
}

/** `work` is synchronous, and may run twice. A write is one transaction. */
export interface TableFile {
  read<T>(work: (table: Table) => T): Promise<T>;
  write<T>(work: (table: Table) => T): Promise<T>;
  close(): void;
}

export async function openTableFile(path: string): Promise<TableFile> {
  const file = await openSqliteFile(path, schema);
  function asDirectoryOutage(error: unknown): never {
    throw error instanceof ServiceDownError ? new ServiceDownError('directory', error.cause) : error;
  }
  return {
    read: (work) => file.read((sql) => work(tableOn(sql))).catch(asDirectoryOutage),
    write: (work) => file.write((sql) => work(tableOn(sql))).catch(asDirectoryOutage),
    close: () => file.close(),
  };
}

const keysAtOnce = 2000;

/** Page by page, with a turn for other calls in between. */
export async function* allKeys(file: TableFile): AsyncGenerator<string[]> {
  for (let last = ''; ; await nextTurn()) {
    const keys = await file.read((table) => table.keysAfter(last, keysAtOnce));
    yield keys;
    if (keys.length < keysAtOnce) return;
    last = keys.at(-1)!;
  }
}

const given = 'SELECT value FROM json_each(?)';

function tableOn({ all, first, run }: Sql): Table {
  /** One JSON text: the driver takes far longer to hand over many rows. */
  function list<Item = string>(item: string, source: string, ...values: (string | number)[]): Item[] {
    return JSON.parse(
      first<{ json: string }>(`SELECT json_group_array(${item}) AS json FROM ${source}`, ...values)!.json,
    );
  }

  function getAll(keys: string[]): Row[] {
    return all<StoredRow>(`SELECT * FROM entries WHERE key IN (${given})`, JSON.stringify(keys)).map(fromStored);
  }

  function get(key: string): Row | undefined {
    return all<StoredRow>('SELECT * FROM entries WHERE key = ?', key).map(fromStored)[0];
  }

  function remove(key: string): void {
    run('DELETE FROM entries WHERE key = ?', key);
    run('DELETE FROM terms WHERE key = ?', key);
  }

  return {
    get,
    getAll,
    remove,
    keysAfter: (key, count) => list('key', '(SELECT key FROM entries WHERE key > ? ORDER BY key LIMIT ?)', key, count),
    keysWith: (terms) => list('key', `terms WHERE term IN (${given})`, JSON.stringify(terms)),
    keysWithTermLike: (start, piece) =>
      list('key', 'terms WHERE term BETWEEN ? AND ? AND instr(term, ?)', start, `${start}\x7f`, piece),
    holdersOf: (terms) =>
      list(
        "json_object('key', key, 'dn', dn)",
        `entries WHERE key IN (SELECT key FROM terms WHERE term IN (${given}))`,
        JSON.stringify(terms),
      ),
    hasTerm: (key, term) => !!first('SELECT 1 FROM terms WHERE term = ? AND key = ?', term, key),
    outdatedKeys: () =>
      list('key', '(SELECT key FROM entries EXCEPT SELECT key FROM terms WHERE term = ? ORDER BY key)', currentTerm),
    fingerprints: (keys) =>
      new Map(
        list<[string, string]>('json_array(key, seeded)', `entries WHERE key IN (${given})`, JSON.stringify(keys)),
      ),
    hasChildren: (key) => all('SELECT 1 FROM entries WHERE parent = ? LIMIT 1', key).length > 0,

    put(row) {
      const { key, parent, dn, attributes, password, seeded } = row;
      const terms = JSON.stringify(termsOf(row));
      const stored = [key, parent, dn, toStored(attributes), password, seeded];
      run('INSERT OR REPLACE INTO entries VALUES (?, ?, ?, ?, ?, ?)', ...stored);
      // Only the terms that differ are written: a group of thousands changes by one member.
      run(`DELETE FROM terms WHERE key = ? AND term NOT IN (${given})`, key, terms);
      run('INSERT OR IGNORE INTO terms SELECT value, ? FROM json_each(?)', key, terms);
    },
  };
}

type StoredRow = Omit<Row, 'attributes'> & { attributes: string };
type StoredValue = string | { base64: string };

function toStored(attributes: EntryAttributes): string {
  const store = (value: string | Uint8Array): StoredValue =>
    typeof value === 'string' ? value : { base64: Buffer.from(value).toString('base64') };
  return JSON.stringify(Object.entries(attributes).map(([name, values]) => [name, values.map(store)]));
}

function fromStored(row: StoredRow): Row {
  const read = (value: StoredValue) => (typeof value === 'string' ? value : Buffer.from(value.base64, 'base64'));
  const attributes: EntryAttributes = {};
  for (const [name, values] of JSON.parse(row.attributes) as [string, StoredValue[]][])
    attributes[name] = values.map(read);
  return { ...row, attributes };
}
