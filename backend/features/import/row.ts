// Takes one row through a step. docs/import.md says what makes two rows the same.
import type { SubmitAnswer, Values } from '../../../elements/model/index.ts';
import type { RowReport, RowResult } from '../../../elements/model/internal.ts';
import { ComptexError, ServiceDownError } from '../../errors.ts';
import type { Attempt } from '../../workflow/attempt.ts';
import { check, submit } from '../../workflow/lifecycle.ts';
import { requireStillInScope } from '../../workflow/rights.ts';
import type { Site } from '../../workflow/site.ts';
import { isPlainObject, secretsIn, without } from '../../values.ts';
import type { Visit } from '../../workflow/visit.ts';
import { columnsOf } from './columns.ts';
import type { DateOrder } from './dates.ts';
import { ImportFault } from './fault.ts';
import { accountSearch } from './likeness.ts';
import { reported } from './report.ts';
import { isKeptAnswer, latestTry, rowTries } from './row-attempt.ts';
import type { Earlier, RowIdentity, RowTry } from './row-attempt.ts';
import { fateReader } from './row-fate.ts';
import { valuesReader, type RowValues } from './row-values.ts';

export interface Row extends RowValues, RowTry {
  /** Set if the row had been sent when it was read, and is not to be sent again. */
  earlier?: Earlier;
}

export interface RowOptions extends RowIdentity {
  /** A dry run then looks only for the namesakes who are spelt the same. */
  exactNames?: boolean;
}

export interface RowRunner {
  /** Runs no hook and writes nothing, so it can be done ahead of the row's turn. */
  read(given: unknown): Promise<Row>;
  preview(row: Row): Promise<RowResult>;
  repeat(row: Row, earlier: Earlier): Promise<RowResult>;
  run(row: Row, attempt: Attempt): Promise<RowResult>;
  /** For a row that someone else holds, or held a moment ago. */
  runContested(row: Row): Promise<RowResult>;
}

/** Another import can claim a row ahead and give it back unused, so a row that was just refused may be free. */
const contestMs = 3000;

export function rowRunner(site: Site, visit: Visit, order: DateOrder, options: RowOptions): RowRunner {
  const { caller, step, attrs, v: opened } = visit;
  const columns = columnsOf(site, visit);
  const readValues = valuesReader(site, visit, columns, order, options.common);
  const accounts = accountSearch(site, visit, options.exactNames);
  const fates = fateReader(site, visit, columns, accounts);
  const secrets = secretsIn(attrs);
  const previewed = new Set<string>();
  let hasWaitedInVain = false;

  /** Before blank cells got defaults, a row in a branch that a default opens was stored under another key. */
  async function keyValues({ values, valuesWithoutDefaults: former }: RowValues): Promise<Values> {
    const earlier = former && (await rowTries(site, visit, former, options)(0).findEarlier());
    return former && earlier?.isLegacy ? former : values;
  }

  async function read(given: unknown): Promise<Row> {
    if (!isPlainObject(given)) throw new ImportFault('notRow');
    const { $resend, ...cells } = given;
    const row = await readValues(cells);
    const tries = rowTries(site, visit, await keyValues(row), options);
    const latest = await latestTry(tries);
    const { earlier } = latest;
    // `$resend` names the try that failed, so a repeat of this call finds the new one, whatever has become of it.
    const isResent = earlier && $resend === earlier.tries && (await fates.maySendAgain(earlier));
    return { ...row, ...(isResent ? tries(earlier.tries) : latest) };
  }

  async function repeat({ values, defaults }: Row, earlier: Earlier): Promise<SubmitAnswer> {
    const accepted = { ...defaults, ...values };
    // Only the rights are checked again. The rest could now fail: a date may have passed since, and the row's own
    // account now has its address.
    await requireStillInScope(site, caller, step, { opened, accepted });
    const report = reported(await fates.reportOn(earlier, accepted));
    return { ...(earlier.isOwn && earlier.answer), success: true, repeated: true, ...report };
  }

  async function preview(row: Row): Promise<RowResult> {
    const { attempt, earlier, body, remarks } = row;
    const v = without(row.values, secrets);
    if (earlier) return { ...(await repeat(row, earlier)), ...reported((await fates.reportOnLoss(earlier)) ?? {}), v };
    const accepted = await check(site, visit, body);
    if (previewed.has(attempt.key)) return { success: true, v, repeated: true };
    previewed.add(attempt.key);
    return { success: true, v, ...reported(await accounts.beforeSending(accepted, attempt.requestId), { remarks }) };
  }

  /** The row is saved, so an outage now costs only the details. */
  async function whyWaiting(row: Row): Promise<RowReport> {
    try {
      return await fates.reportOn({ ...(await row.findEarlier())!, isOwn: true }, row.values);
    } catch (error) {
      if (error instanceof ServiceDownError) return { state: 'waiting' };
      throw error;
    }
  }

  async function run(row: Row, attempt: Attempt): Promise<RowResult> {
    const answer = await submit(site, caller, { stepName: step.name }, { body: row.body, attempt });
    if (isKeptAnswer(answer)) return repeat(row, (await row.findEarlier())!);
    const waits = answer.step !== undefined && site.steps.has(answer.step);
    return { ...answer, ...reported(waits ? await whyWaiting(row) : {}, { remarks: row.remarks }) };
  }

  async function runContested(row: Row): Promise<RowResult> {
    // A process that died holds many rows. Waiting for each claim to run out would outlast the browser's time-out.
    if (hasWaitedInVain) {
      const earlier = await row.findEarlier();
      return earlier ? repeat(row, earlier) : run(row, { ...row.attempt, once: (work) => work() });
    }

    for (const deadline = Date.now() + contestMs; ;) {
      try {
        return await run(row, row.attempt);
      } catch (error) {
        if (!(error instanceof ComptexError && error.details.code === 'beingDecided')) throw error;
        hasWaitedInVain = Date.now() > deadline;
        if (hasWaitedInVain) throw error;
      }
    }
  }

  return { read, preview, repeat, run, runContested };
}
