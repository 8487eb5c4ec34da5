import type { Values } from '../model/attr.ts';
import type { Texts } from '../model/texts.ts';
import { ApiError } from '../session/api.ts';
import { failureOf, type Failure } from '../step/failure.ts';
import type { Session } from '../session/session.ts';
import { batchSize } from './batches.ts';
import { compareRows, readTable, sendRows, type DateOrder, type Reading, type Table } from './calls.ts';
import type { RowResult } from '../model/import-protocol.ts';
import { isPending, isReady, markRepeats, recordLikeness, recordResult, rowsOf, toCompare, type Row } from './rows.ts';

export type Stage = 'file' | 'columns' | 'checking' | 'preview' | 'importing' | 'result';

/** A failure of the service and not of the row: the next rows would fail too. */
const isOutage = (result: RowResult): boolean => !result.success && result.code === 'serviceDown';

/** In a large directory, finding a name under other accents is slow. A check does without it after this long. */
const wideSearchMs = 20_000;

/** The state of one import, without any DOM. */
export class ImportJob {
  stage: Stage = 'file';
  failure?: Failure;
  reading = false;
  file?: File;
  table?: Table;
  /** What the person chose, to get this table from the file. */
  choices: Reading = {};
  /** For each column, the attr that it fills. */
  matches: (string | null)[] = [];
  dateOrder: DateOrder = 'unknown';
  /** Whether to import the rows that a workbook hides. Undefined until the person has said. */
  takesHidden?: boolean;
  rows: Row[] = [];
  progress = { done: 0, total: 0 };
  stopping = false;
  /** The file was too large for its rows to be compared with one another. */
  isUncompared = false;
  /** The import of the ready rows has begun. Sending other rows again does not begin it. */
  hasStarted = false;
  #common: Values = {};
  #readCount = 0;
  readonly #session: Session;
  readonly #changed: (takeFocus?: boolean) => void;

  constructor(session: Session, changed: (takeFocus?: boolean) => void) {
    this.#session = session;
    this.#changed = changed;
  }

  get texts(): Texts {
    return this.#session.texts;
  }

  get ready(): Row[] {
    return this.rows.filter(isReady);
  }

  get resendable(): Row[] {
    // An account may have been deleted on purpose, so those rows go one by one.
    return this.rows.filter(({ resend, state }) => resend && state !== 'repeated');
  }

  goTo(stage: Stage, failure?: Failure): void {
    Object.assign(this, { stage, failure, stopping: false, reading: false });
    this.#readCount++;
    this.#changed(true);
  }

  async read(file: File, reading: Reading = {}): Promise<void> {
    const turn = ++this.#readCount;
    Object.assign(this, { reading: true, failure: undefined });
    this.#changed();
    try {
      const table = await readTable(this.#session.setup, file, reading);
      if (turn !== this.#readCount) return;
      const isEmpty = table.lines.length + table.problems.length === 0 && !table.sheets;
      if (isEmpty) return this.goTo(this.stage, { message: this.texts.message('import.noRows') });
      // A hidden column is imported only if the person asks for it.
      const matches = table.matches.map((name, at) => (table.hiddenFields?.includes(table.fields[at]!) ? null : name));
      Object.assign(this, { file, table, matches, dateOrder: table.dateOrder, reading: false });
      this.choices = reading;
      this.takesHidden = undefined;
      // Another sheet, encoding or header leaves the focus on the control that chose it.
      if (this.stage === 'columns') this.#changed();
      else this.goTo('columns');
    } catch (error) {
      if (turn === this.#readCount) this.goTo(this.stage, this.#failureOf(error));
    }
  }

  /** An attr has one column at most. */
  match(column: number, name: string | null): void {
    this.matches = this.matches.map((match, at) => (at === column ? name : match === name ? null : match));
    this.failure = undefined;
    this.#changed();
  }

  takeHidden(takes: boolean): void {
    this.takesHidden = takes;
    this.failure = undefined;
    this.#changed();
  }

  async check(common: Values): Promise<void> {
    this.#common = common;
    this.hasStarted = false;
    this.progress = { done: 0, total: this.table!.lines.length };
    this.goTo('checking');
    const failure = (await this.#makeRows()) ?? (await this.#send(this.ready, true)) ?? (await this.#compare());
    this.goTo(failure || this.stopping ? 'columns' : 'preview', failure);
  }

  /** Also goes on after a stop or a failure. A row that is sent twice is still imported once. */
  run(): Promise<void> {
    this.hasStarted = true;
    return this.#sendWithProgress(this.ready, 'importing', 'result');
  }

  /** Each row names the request that failed, so a second click or a second page makes no second request. */
  resend(rows: Row[]): Promise<void> {
    return this.#sendWithProgress(rows, 'importing', 'result');
  }

  /** Asks again what has become of the rows that wait. */
  refresh(): Promise<void> {
    return this.#sendWithProgress(this.rows.filter(isPending), 'checking', this.stage);
  }

  stop(): void {
    this.stopping = true;
    this.#changed();
  }

  async #sendWithProgress(rows: Row[], during: 'checking' | 'importing', after: Stage): Promise<void> {
    if (this.stage === 'checking' || this.stage === 'importing') return;
    this.progress = { done: 0, total: rows.length };
    this.goTo(during);
    this.goTo(after, await this.#send(rows, during === 'checking'));
  }

  /** Finds the rows that repeat an earlier one, then those that look like one. */
  async #compare(): Promise<Failure | undefined> {
    markRepeats(this.rows);
    this.isUncompared = false;
    const rows = this.rows.filter((row) => isReady(row) || isPending(row));
    if (this.stopping || rows.length < 2 || !rows.some(isReady)) return undefined;
    try {
      const reports = await compareRows(this.#session.setup, rows.map(toCompare));
      for (const [at, report] of reports.entries()) recordLikeness(rows[at]!, report);
    } catch (error) {
      this.isUncompared = error instanceof ApiError && error.status === 413;
      if (!this.isUncompared) return this.#failureOf(error);
    }
    return undefined;
  }

  /** A workbook's 1.5, shown as 2, is `2` for a text and 1.5 for a number. So another match needs another reading. */
  async #makeRows(): Promise<Failure | undefined> {
    const { matches } = this;
    let table = this.table!;
    const isStale = (name: string | null, at: number): boolean =>
      Boolean(name && name !== table.matches[at] && table.formatted?.includes(table.fields[at]!));
    try {
      const match = matches.map((name) => name ?? '');
      if (matches.some(isStale)) table = await readTable(this.#session.setup, this.file!, { ...this.choices, match });
    } catch (error) {
      return this.#failureOf(error);
    }
    const leftOut = new Set(this.takesHidden ? [] : table.hiddenLines);
    this.rows = rowsOf(table, matches).filter(({ line }) => !leftOut.has(line));
    return undefined;
  }

  /** Signing in leaves the page, and a browser keeps no chosen file. */
  #failureOf(error: unknown): Failure {
    return { ...failureOf(error, this.texts), afterSignIn: 'import.afterSignIn' };
  }

  async #send(waiting: Row[], dryRun: boolean): Promise<Failure | undefined> {
    const sending = { dryRun, dateOrder: this.dateOrder, common: this.#common };
    const hurryAt = performance.now() + wideSearchMs;
    const progress = (this.progress = { done: 0, total: waiting.length });
    this.#changed();
    try {
      for (let size = batchSize(this.#common); progress.done < progress.total && !this.stopping;) {
        const rows = waiting.slice(progress.done, progress.done + size);
        const start = performance.now();
        const given = rows.map(({ given, resend }) => ({ ...given, ...(resend && { $resend: resend }) }));
        const results = await sendRows(this.#session.setup, given, {
          ...sending,
          exactNames: dryRun && start > hurryAt,
        });
        for (const [at, result] of results.entries()) {
          if (isOutage(result)) throw new ApiError(503, { error: String(result.error) });
          recordResult(rows[at]!, result, this.table!, this.texts);
        }
        progress.done += rows.length;
        size = batchSize(this.#common, { size, ms: performance.now() - start });
        this.#changed();
      }
      return undefined;
    } catch (error) {
      return this.#failureOf(error);
    }
  }
}
