// Says that a row looks like an account, or like another row, and what will come of it.
import type { Texts, Values } from '../../../elements/model/index.ts';
import type { Remark, RowReport } from '../../../elements/model/internal.ts';
import { findDuplicates, likelyDuplicates, type Duplicate } from '../../directory/duplicates.ts';
import { accountsInReach } from '../../workflow/rights.ts';
import type { Site } from '../../workflow/site.ts';
import type { Visit } from '../../workflow/visit.ts';
import { forecastOf } from './forecast.ts';
import { remark } from './report.ts';

const mostNamed = 3;
/** To find a name under other accents, a server reads every person. A call gives that this long, for all its rows. */
const wideSearchMs = 5000;

export function reasonsText(texts: Texts, reasons: Duplicate['reasons']): string {
  return reasons.map((reason) => texts.message(`import.reason.${reason}`)).join(', ');
}

/** A step that is open to all tells of no account. */
export async function accountsShown(site: Site, { caller, step }: Visit): Promise<string | boolean> {
  return Boolean(step.acls) && accountsInReach(site, caller, step);
}

export interface AccountSearch {
  /** For a row that is not sent yet. */
  beforeSending(v: Values, requestId: string): Promise<RowReport>;
  /** The accounts that a waiting row looks like enough to wait for. */
  whyWaiting(v: Values, requestId: string): Promise<Remark[]>;
}

/** It searches within the caller's reach alone: a preview is free, so even a count would tell who has an account. */
export function accountSearch(site: Site, visit: Visit, onlyExactNames = false): AccountSearch {
  const { people } = site;
  const { texts } = visit.caller;
  const forecast = forecastOf(site, visit.step);

  let msLeft = onlyExactNames ? 0 : wideSearchMs;

  function remarksOn(duplicates: Duplicate[]): Remark[] {
    const named = duplicates
      .slice(0, mostNamed)
      .map(({ login, reasons }) => remark(texts, 'likeAccount', { login, reasons: reasonsText(texts, reasons) }));
    const count = duplicates.length - named.length;
    return count > 0 ? [...named, remark(texts, 'likeMore', { count })] : named;
  }

  return {
    async beforeSending(v, requestId) {
      const reach = forecast && (await accountsShown(site, visit));
      if (!reach) return {};
      const start = performance.now();
      const found = await likelyDuplicates(people, v, { reach, requestId, exactNames: msLeft <= 0 });
      msLeft -= performance.now() - start;
      const remarks = remarksOn(found.duplicates);
      if (found.holdsBack && forecast !== 'unknown') remarks.push(remark(texts, forecast));
      return { ...(found.holdsBack && { state: 'duplicate' }), ...(found.incomplete && { exactNames: true }), remarks };
    },
    async whyWaiting(v, requestId) {
      const reach = forecast && (await accountsShown(site, visit));
      return reach ? remarksOn(await findDuplicates(people, v, { reach, requestId })) : [];
    },
  };
}
