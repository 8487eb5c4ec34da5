// Takes many rows through a step. A row's checks and hooks start when those of the row before have ended.
import { setImmediate as breathe } from 'node:timers/promises';
import type { RowResult } from '../../../elements/model/internal.ts';
import type { ErrorAnswer } from '../../../elements/model/index.ts';
import { rememberSearches } from '../../directory/remembered.ts';
import { ComptexError, ServiceDownError } from '../../errors.ts';
import { createPace } from '../../pace.ts';
import { findStep } from '../../workflow/find.ts';
import { requireStepAccess } from '../../workflow/rights.ts';
import type { Caller, Site } from '../../workflow/site.ts';
import { isPlainObject } from '../../values.ts';
import { enter, type Visit } from '../../workflow/visit.ts';
import { mostAnswerBytes } from './answer.ts';
import { provenOrder, type DateOrder } from './dates.ts';
import { ImportFault } from './fault.ts';
import { openGroup, type RowGroup } from './row-group.ts';
import { rowRunner, type Row, type RowOptions } from './row.ts';

export interface ImportOptions extends RowOptions {
  dryRun: boolean;
  /** The default is what the rows prove. */
  dateOrder?: DateOrder;
  /** The site's limit on a body, which also bounds the results. */
  bodyBytes?: number;
  /** Ends when nobody waits for the results any more. */
  signal: AbortSignal;
  /** What to tell the caller of an error. */
  explain(thrown: unknown): ErrorAnswer;
}

const largestGroup = 100;

function requireBatchAllowed(site: Site, caller: Caller, stepName: string): void {
  for (const extension of site.extensions ?? []) extension.beforeBatch?.(site, caller, stepName);
}

/** Whoever may not open the step is refused once, and not row by row. */
export function enterToImport(site: Site, caller: Caller, stepName: string): Promise<Visit> {
  if (!findStep(site, caller, stepName).allow_many) throw new ImportFault('notAllowed', { step: stepName });
  requireBatchAllowed(site, caller, stepName);
  return enter(site, caller, { stepName });
}

/** For a file that is read without a step: the caller must be able to import at one step at least. */
export async function requireSomeImport(site: Site, caller: Caller): Promise<void> {
  let refusal: Error = new ImportFault('noImport');
  for (const step of site.steps.values()) {
    if (!step.allow_many) continue;
    try {
      requireBatchAllowed(site, caller, step.name);
      return await requireStepAccess(site, caller, step);
    } catch (error) {
      if (!(error instanceof ComptexError)) throw error;
      refusal = error;
    }
  }
  throw refusal;
}

export async function importRows(
  site: Site,
  visit: Visit,
  rows: unknown[],
  options: ImportOptions,
): Promise<RowResult[]> {
  const { dryRun, signal } = options;
  const order = options.dateOrder ?? (await provenOrder(rows.filter(isPlainObject), Object.values));
  // The ACLs are asked about each row, but what they read of the caller and their groups is read once for a group.
  const rights = rememberSearches(site.people.directory);
  const aclPeople = { ...site.people, directory: rights.directory };
  const runner = rowRunner(
    { ...site, people: site.people.forImport(), aclPeople, isBatch: true },
    visit,
    order,
    options,
  );
  const pace = createPace();
  const limit = mostAnswerBytes(options.bodyBytes);
  let outage: RowResult | undefined;
  let answerBytes = 0;

  /** Results count towards a limit: a row of two bytes may get an error for each attr. */
  function counted(result: RowResult): RowResult {
    answerBytes += Buffer.byteLength(JSON.stringify(result));
    return result;
  }

  function failure(thrown: unknown): RowResult {
    const result = { ...options.explain(thrown), success: false as const };
    // An outage ends the import, or each of the next rows would wait for its own time-out.
    if (thrown instanceof ServiceDownError) outage = result;
    return result;
  }

  /** A row that cannot be read has its result already. */
  async function readAhead(given: unknown[]): Promise<({ row: Row } | { row?: never; result: RowResult })[]> {
    const read = [];
    for (const one of given) {
      if (outage || signal.aborted) break;
      await pace();
      try {
        read.push({ row: await runner.read(one) });
      } catch (thrown) {
        read.push({ result: failure(thrown) });
      }
    }
    return read;
  }

  /** Calls `decided` if the next row need not wait for this one's result. */
  async function start(row: Row, group: RowGroup, decided: () => void): Promise<RowResult> {
    if (dryRun) return runner.preview(row);
    if (row.earlier) return runner.repeat(row, row.earlier);
    const attempt = group.claimed(row.attempt, decided);
    if (attempt) return runner.run(row, attempt);
    // Give our claims back before waiting for this one, or two imports could deadlock.
    await group.end();
    rights.forget();
    return runner.runContested(row);
  }

  /** Answers for the first of these rows, and for as many more as the group has time for. */
  async function importGroup(given: unknown[]): Promise<RowResult[]> {
    const read = await readAhead(given);
    if (outage) return [];
    const attempts = read.flatMap(({ row }) => (row && !row.earlier && !dryRun ? row.attempt : []));
    const group = await openGroup(site, visit.step.name, attempts);
    const results: (RowResult | Promise<RowResult>)[] = [];
    rights.forget();

    for (const one of read) {
      if (outage || signal.aborted || !group.isOpen || answerBytes > limit) break;
      if (!one.row) results.push(counted(one.result));
      else
        await new Promise<void>((next) =>
          results.push(start(one.row, group, next).catch(failure).then(counted).finally(next)),
        );
      // The embedded adapters never wait, so other callers would get no turn.
      await breathe();
    }
    const ended = group.end();
    const answered = await Promise.all(results);
    if (!outage) await ended;
    return answered;
  }

  const results: RowResult[] = [];
  for (let size = largestGroup; results.length < rows.length && !outage && !signal.aborted && answerBytes <= limit;) {
    const answered = await importGroup(rows.slice(results.length, results.length + size)).catch((thrown: unknown) => [
      failure(thrown),
    ]);
    results.push(...answered);
    // With slow hooks a group ends early, and its other rows are read and claimed again. So size the next one on this one.
    size = Math.min(largestGroup, Math.ceil(1.25 * answered.length));
  }
  if (!outage && answerBytes <= limit) return results;
  const untried = outage ?? failure(new ImportFault('resultsTooLarge', { limit }));
  return [...results, ...rows.slice(results.length).map(() => untried)];
}
