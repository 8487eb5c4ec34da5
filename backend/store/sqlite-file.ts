import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type Database from 'libsql';
import { ServiceDownError } from '../errors.ts';
import { refuseNewerFormat } from './format.ts';
import { groupCommit } from './group-commit.ts';
import { loadSqlite } from './sqlite-driver.ts';

type Parameter = string | number | null;

export interface Sql {
  all<Row>(statement: string, ...parameters: Parameter[]): Row[];
  /** Cheaper than `all`. */
  first<Row>(statement: string, ...parameters: Parameter[]): Row | undefined;
  /** Answers the number of rows changed. */
  run(statement: string, ...parameters: Parameter[]): number;
}

/** `work` is synchronous, and runs again when another process held the lock. */
export interface SqliteFile {
  read<T>(work: (sql: Sql) => T): Promise<T>;
  /** All or nothing, and on disk when the promise resolves. */
  write<T>(work: (sql: Sql) => T): Promise<T>;
  close(): void;
}

const lockPatienceMs = 5000;
// Both take their lock at once, so that no prepared statement has to. libsql leaves running one that met a lock, and the
// connection then reads an old snapshot until that statement is garbage-collected.
const beginRead = 'BEGIN; PRAGMA schema_version';
const beginWrite = 'BEGIN IMMEDIATE';
const outageCodes = /^SQLITE_(BUSY|LOCKED|IOERR|FULL|CANTOPEN|READONLY|CORRUPT|NOTADB|PROTOCOL)/;

/**
 * `schema` makes format 1, and each of `upgrades` leads to the next format. `additions` runs at each opening: it makes
 * the tables that an older version of the same format can ignore.
 */
export async function openSqliteFile(
  path: string,
  schema: string,
  upgrades: string[] = [],
  additions = '',
): Promise<SqliteFile> {
  const steps = [schema, ...upgrades];
  const Sqlite = await loadSqlite();
  createPrivately(path);
  // SQLite's own wait for a lock blocks the event loop, so it is kept short and `attempt` does the waiting.
  const database = new Sqlite(path, { timeout: 10 });
  const statements = new Map<string, Database.Statement>();

  function prepared(text: string): Database.Statement {
    if (!statements.has(text)) statements.set(text, database.prepare(text));
    return statements.get(text)!;
  }

  const sql: Sql = {
    all: <Row>(statement: string, ...parameters: Parameter[]) => prepared(statement).all(parameters) as Row[],
    first: <Row>(statement: string, ...parameters: Parameter[]) =>
      prepared(statement).get(parameters) as Row | undefined,
    run: (statement, ...parameters) => prepared(statement).run(parameters).changes,
  };

  function transaction<T>(begin: string, work: (sql: Sql) => T): T {
    try {
      database.exec(begin);
      const result = work(sql);
      database.exec('COMMIT');
      return result;
    } finally {
      if (database.inTransaction) database.exec('ROLLBACK');
    }
  }

  /** Changes whenever another connection commits. Undefined while the file cannot be read. */
  function dataVersion(): number | undefined {
    try {
      return transaction(beginRead, () => sql.first<{ data_version: number }>('PRAGMA data_version')!.data_version);
    } catch {
      return undefined;
    }
  }

  // SQLite's lock has no queue, so busy writers can pass a waiting one for long. While they commit, it is no outage.
  async function attempt<T>(work: () => T): Promise<T> {
    let stalled: { version: number | undefined; since: number } | undefined;
    for (;;) {
      if (!database.open) throw new ServiceDownError('store', new Error(`${path} is closed.`));
      try {
        return work();
      } catch (error) {
        const code = String((error as { code?: unknown }).code);
        if (!outageCodes.test(code)) throw error;
        if (!code.startsWith('SQLITE_BUSY')) throw new ServiceDownError('store', error);
        const version = dataVersion() ?? stalled?.version;
        if (!stalled || version !== stalled.version) stalled = { version, since: Date.now() };
        if (Date.now() - stalled.since > lockPatienceMs) throw new ServiceDownError('store', error);
      }
      await sleep(1 + Math.random() * 20);
    }
  }

  function storedVersion(): number {
    const version = sql.all<{ user_version: number }>('PRAGMA user_version')[0]!.user_version;
    refuseNewerFormat(version, 'The file', steps.length);
    return version;
  }

  try {
    await attempt(() => {
      const isCurrent = transaction(beginRead, storedVersion) === steps.length;
      // secure_delete overwrites the values that are dropped when a request ends.
      database.exec('PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; PRAGMA secure_delete = ON');
      if (isCurrent) return;
      transaction(beginWrite, () => {
        // Another process may have come first.
        for (const step of steps.slice(storedVersion())) database.exec(step);
        database.exec(`PRAGMA user_version = ${steps.length}`);
      });
    });
    if (additions) await attempt(() => database.exec(additions));
  } catch (error) {
    database.close();
    const cause = (error instanceof ServiceDownError ? error.cause : error) as Error;
    throw new Error(`Cannot open the embedded store ${path}: ${cause.message}`, { cause: error });
  }

  const writes = groupCommit<Sql>((work) => attempt(() => transaction(beginWrite, work)));

  return {
    read: (work) => attempt(() => transaction(beginRead, work)),
    write: writes.write,
    close() {
      if (!database.open) return;
      writes.flush();
      try {
        // libsql keeps the connection open until its statements are garbage-collected, so closing does no checkpoint.
        database.exec('PRAGMA wal_checkpoint(TRUNCATE)');
      } finally {
        statements.clear();
        database.close();
      }
    },
  };
}

/** SQLite gives its side files the mode of the main one. */
function createPrivately(path: string): void {
  mkdirSync(dirname(path), { recursive: true, mode: 0o700 });
  try {
    // Never open a file that exists: closing it would drop the locks that this process holds on it.
    writeFileSync(path, '', { flag: 'wx', mode: 0o600 });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'EEXIST') throw error;
  }
}
