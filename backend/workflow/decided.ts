// The answer about a request that is past the step that was asked for. Its moderators are told who, when and why.
import { openStep, type Texts } from '../../elements/model/index.ts';
import { inventoryOf } from '../../elements/model/internal.ts';
import type { ComptexError } from '../errors.ts';
import { inLanguage } from '../language.ts';
import type { HistoryEntry, StoredRequest } from '../store/store.ts';
import { statusUrl } from './links.ts';
import { alreadyDecided } from './refusals.ts';
import { checkContext, type Caller, type Site, type SiteStep } from './site.ts';
import { timelineOf, titlesOf, withAccount } from './timeline.ts';

/** The values are gone, so the attrs that they could hide from this reader go unnamed. */
function titlesAt(site: Site, { attrs, attrs_override }: SiteStep, texts: Texts): Map<string, string> {
  const titles = titlesOf(attrs_override ? {} : openStep(attrs, {}, checkContext(site, texts)).attrs);
  for (const name of inventoryOf(attrs).hideable) titles.delete(name);
  return titles;
}

/** For the holder of a correction link, if the applicant was given it before. Never for an id, which others know too. */
export function statusUrlAgain(site: Site, { id, history }: StoredRequest, { lang }: Texts): string | undefined {
  const wasGiven = history.some(({ step }) => site.steps.get(step)?.status_link);
  return wasGiven ? inLanguage(site, statusUrl(site, id), lang) : undefined;
}

export async function decidedAnswer(
  site: Site,
  caller: Caller,
  step: SiteStep,
  request: StoredRequest,
  entry: HistoryEntry,
): Promise<ComptexError> {
  const hasEnded = request.status !== 'pending' && entry === request.history.at(-1);
  const answer = alreadyDecided(caller.texts, site.timeZone, entry, hasEnded);
  for (const extension of site.extensions ?? []) {
    const known = await extension.lookBack?.(site, caller, step, request);
    if (!known) continue;
    const { who, comment } = entry;
    const timeline = timelineOf(site, request.history, caller.texts, {
      showsLogins: true,
      titles: titlesAt(site, step, caller.texts),
    });
    // Not for an earlier step's moderators, who may have no right on that account.
    if (hasEnded) timeline.at(-1)!.text = withAccount(timeline.at(-1)!.text, request, caller.texts);
    Object.assign(answer.details, {
      name: known.name,
      decision: { ...answer.details.decision, who: who && (who.name ?? who.id), comment },
      timeline,
    });
  }
  return answer;
}
