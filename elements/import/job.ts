import type { Values } from '../model/attr.ts';
import type { Texts } from '../model/texts.ts';
import { ApiError } from '../session/api.ts';
import { failureOf, type Failure } from '../step/failure.ts';
import type { Session } from '../session/session.ts';
import { batchSize } from './batches.ts';
import { readTable, sendRows, type DateOrder, type Reading, type RowResult, type Table } from './calls.ts';
import { markRepeats, recordResult, rowsOf, type Row } from './rows.ts';

export type Stage = 'file' | 'columns' | 'checking' | 'preview' | 'importing' | 'result';

/** A failure of the service and not of the row: the next rows would fail too. */
const isOutage = (result: RowResult): boolean => !result.success && result.code === 'serviceDown';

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
  rows: Row[] = [];
  progress = { done: 0, total: 0 };
  stopping = false;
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
    return this.rows.filter(({ state }) => state === 'ready');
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
      Object.assign(this, { file, table, matches: [...table.matches], dateOrder: table.dateOrder, reading: false });
      this.choices = reading;
      // Another sheet, encoding or header leaves the focus on the control that chose it.
      if (this.stage === 'columns') this.#changed();
      else this.goTo('columns');
    } catch (error) {
      if (turn === this.#readCount) this.goTo(this.stage, failureOf(error, this.texts));
    }
  }

  /** An attr has one column at most. */
  match(column: number, name: string | null): void {
    this.matches = this.matches.map((match, at) => (at === column ? name : match === name ? null : match));
    this.failure = undefined;
    this.#changed();
  }

  async check(common: Values): Promise<void> {
    this.#common = common;
    this.rows = rowsOf(this.table!, this.matches);
    const failure = await this.#send('checking');
    markRepeats(this.rows);
    this.goTo(failure || this.stopping ? 'columns' : 'preview', failure);
  }

  /** Also goes on after a stop or a failure. A row that is sent twice is still imported once. */
  async run(): Promise<void> {
    this.goTo('result', await this.#send('importing'));
  }

  stop(): void {
    this.stopping = true;
    this.#changed();
  }

  async #send(stage: 'checking' | 'importing'): Promise<Failure | undefined> {
    const waiting = this.ready;
    const sending = { dryRun: stage === 'checking', dateOrder: this.dateOrder, common: this.#common };
    const progress = (this.progress = { done: 0, total: waiting.length });
    this.goTo(stage);
    try {
      for (let size = batchSize(this.#common); progress.done < progress.total && !this.stopping;) {
        const rows = waiting.slice(progress.done, progress.done + size);
        const start = performance.now();
        const given = rows.map((row) => row.given!);
        const results = await sendRows(this.#session.setup, given, sending);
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
      return failureOf(error, this.texts);
    }
  }
}
