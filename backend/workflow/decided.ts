// The answer about a request that is past the step that was asked for. Its moderators are told who, when and why.
import type { ComptexError } from '../errors.ts';
import type { HistoryEntry, StoredRequest } from '../store/store.ts';
import { alreadyDecided } from './refusals.ts';
import type { Caller, Site, SiteStep } from './site.ts';
import { timelineOf } from './timeline.ts';

export async function decidedAnswer(
  site: Site,
  caller: Caller,
  step: SiteStep,
  request: StoredRequest,
  entry: HistoryEntry,
): Promise<ComptexError> {
  const answer = alreadyDecided(caller.texts, site.timeZone, entry);
  for (const extension of site.extensions ?? []) {
    const known = await extension.lookBack?.(site, caller, step, request);
    if (!known) continue;
    const { who, comment } = entry;
    Object.assign(answer.details, {
      name: known.name,
      decision: { ...answer.details.decision, who: who && (who.name ?? who.id), comment },
      timeline: timelineOf(site, request.history, caller.texts, { showsLogins: true }),
    });
  }
  return answer;
}
