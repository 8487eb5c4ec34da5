// How many requests each list of an inbox has, for each step. Counting stops at a limit, whatever the backlog.
import type { InboxAnswer, InboxState, InboxTotal } from '../../../elements/model/internal.ts';
import type { CheckContext } from '../../../elements/model/index.ts';
import type { SearchedWord } from '../../store/words.ts';
import type { SiteStep } from '../../workflow/site.ts';
import type { InboxSite } from './decided.ts';
import { count, list } from './inbox-lists.ts';
import { titlesOf } from './inbox-row.ts';
import { keyOf, type InboxSource } from './inbox-sources.ts';

const mostCounted = 1000;
/** Lower, since only a step's attrs can tell whether a search finds a request. */
const mostCountedInSearch = 100;
/** Time alone takes a request off the decided list, and a change may go uncounted. */
const keptMs = 10_000;

interface Counts {
  changeCount: number;
  until: number;
  byKey: Map<string, Promise<number>>;
}

const recentCounts = new WeakMap<InboxSite, Counts>();

/** Those who have the same rights share their counts, until a request changes. */
async function currentCounts(site: InboxSite): Promise<Counts['byKey']> {
  const changeCount = await site.store.changeCount();
  let counts = recentCounts.get(site);
  if (counts?.changeCount !== changeCount || counts.until < performance.now())
    recentCounts.set(site, (counts = { changeCount, until: performance.now() + keptMs, byKey: new Map() }));
  return counts.byKey;
}

export async function totalsOf(
  site: InboxSite,
  sources: InboxSource[],
  words: SearchedWord[],
  context: CheckContext,
): Promise<InboxAnswer['totals']> {
  const known = await currentCounts(site);
  const most = words.length > 0 ? mostCountedInSearch : mostCounted;

  function countOf(source: InboxSource, state: InboxState): Promise<number> {
    const key = keyOf([source], { state, words }, words.length > 0 && context.texts.lang);
    if (!known.has(key)) {
      const limit = most + 1;
      const counting =
        words.length > 0
          ? list(site, [source], { state, words, limit }, context).then(({ length }) => length)
          : count(site, source, state, limit);
      counting.catch(() => known.delete(key));
      known.set(key, counting);
    }
    return known.get(key)!;
  }

  async function totalOf(state: InboxState): Promise<InboxTotal> {
    const byStep = new Map<SiteStep, number>();
    for (const source of sources)
      byStep.set(source.step, (byStep.get(source.step) ?? 0) + (await countOf(source, state)));
    const steps = [...byStep]
      .filter(([, found]) => found > 0)
      .map(([step, found]) => ({
        stepName: step.name,
        step: { labels: titlesOf(step, context.texts) },
        count: Math.min(found, most),
        ...(found > most && { more: true as const }),
      }));
    const sum = steps.reduce((total, step) => total + step.count, 0);
    return { count: sum, ...(steps.some(({ more }) => more) && { more: true }), steps };
  }

  const [waiting, returned, decided] = await Promise.all([totalOf('waiting'), totalOf('returned'), totalOf('decided')]);
  return { waiting, returned, decided };
}
