// The entries in SQLite, with an index of their values so that an equality filter reads few of them.
import { ServiceDownError } from '../../errors.ts';
import { openSqliteFile, type Sql } from '../../store/sqlite-file.ts';
import type { Entry, EntryAttributes } from '../directory.ts';
import type { Filter } from '../filter-syntax.ts';
import { comparable, matchedValues } from './matching.ts';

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
  /** Every entry that can match, and perhaps others. */
  candidates(filter: Filter): Row[];
  seeded(): Row[];
  keysWithout(attribute: string): string[];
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

function tableOn({ all, run }: Sql): Table {
  const select = (where: string, ...values: string[]) =>
    all<StoredRow>(`SELECT * FROM entries WHERE ${where}`, ...values).map(fromStored);

  function remove(key: string): void {
    run('DELETE FROM entries WHERE key = ?', key);
    run('DELETE FROM terms WHERE key = ?', key);
  }

  return {
    get: (key) => select('key = ?', key)[0],
    seeded: () => select("seeded != ''"),
    keysWithout(attribute) {
      const holders = 'SELECT key FROM terms WHERE term BETWEEN ? AND ?';
      const range = [toTerm(attribute, ''), `${toTerm(attribute, '')}\x7f`];
      return all<Row>(`SELECT key FROM entries WHERE key NOT IN (${holders})`, ...range).map(({ key }) => key);
    },
    hasChildren: (key) => all('SELECT 1 FROM entries WHERE parent = ? LIMIT 1', key).length > 0,
    remove,

    candidates(filter) {
      const terms = requiredTerms(filter);
      const holdsTerm = 'key IN (SELECT key FROM terms WHERE term IN (SELECT value FROM json_each(?)))';
      return terms ? select(holdsTerm, JSON.stringify(terms)) : select('1');
    },

    put({ key, parent, dn, attributes, password, seeded }) {
      remove(key);
      run('INSERT INTO entries VALUES (?, ?, ?, ?, ?, ?)', key, parent, dn, toStored(attributes), password, seeded);
      const terms = Object.entries({ ...attributes, entryDN: [dn] }).flatMap(([name, values]) =>
        matchedValues(name, values).map((value) => toTerm(name, value)),
      );
      run('INSERT OR IGNORE INTO terms SELECT value, ? FROM json_each(?)', key, JSON.stringify(terms));
    },
  };
}

/** In ASCII, since SQLite's JSON functions end a text at a NUL. */
function toTerm(attribute: string, value: string): string {
  return `${attribute.toLowerCase()}=${encodeURIComponent(Buffer.from(value.slice(0, 200)).toString())}`;
}

/** Terms of which a matching entry must have one. Undefined when the filter gives none. */
function requiredTerms(filter: Filter): string[] | undefined {
  if (filter.kind === '=') {
    // memberOf is worked out at each search, and nearly every entry has the same classes.
    if (/^(memberOf|objectClass)$/i.test(filter.attribute)) return undefined;
    return [toTerm(filter.attribute, comparable(filter.attribute, filter.value))];
  }
  if (filter.kind !== 'and' && filter.kind !== 'or') return undefined;
  const parts = filter.filters.map(requiredTerms);
  if (filter.kind === 'and') return parts.find(Boolean);
  return parts.every((terms) => terms !== undefined) ? parts.flat() : undefined;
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
  const stored = JSON.parse(row.attributes) as [string, StoredValue[]][];
  return { ...row, attributes: Object.fromEntries(stored.map(([name, values]) => [name, values.map(read)])) };
}
