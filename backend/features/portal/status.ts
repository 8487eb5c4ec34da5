// What the holder of a status link may know: where the request stands, and none of its values.
import type { Texts, TimelineEntry } from '../../../elements/model/index.ts';
import type { StoredRequest } from '../../store/store.ts';
import { readStatusToken } from '../../workflow/links.ts';
import type { Site } from '../../workflow/site.ts';
import { firstStepOf, timelineOf } from '../../workflow/timeline.ts';

export type Standing = 'waiting' | 'returned' | 'approved' | 'finished' | 'rejected' | 'expired';

export interface Status {
  standing: Standing;
  /** The title of the step where the request began, in HTML. */
  title?: string;
  timeline: TimelineEntry[];
}

export async function findStatus(site: Site, texts: Texts, token: string): Promise<Status | undefined> {
  const id = readStatusToken(site, token);
  const request = id && (await site.store.peek(id));
  if (!request || request.status === 'draft') return undefined;

  const title = firstStepOf(site, request.history)?.fixedLabels.title;
  // The name of a field can tell what was answered to the one that it depends on.
  const history = request.history.map(({ changed, ...entry }) => entry);
  const events = timelineOf(site, history, texts, { showsLogins: false });
  return {
    standing: standingOf(request),
    title: title && texts.translate(title),
    // The titles of later steps are written for their moderators.
    timeline: events.map(({ stepTitle, ...event }) => event),
  };
}

function standingOf({ status, returnedFrom, history }: StoredRequest): Standing {
  if (status === 'rejected' || status === 'expired') return status;
  if (status === 'pending') return returnedFrom ? 'returned' : 'waiting';
  return history.at(-1)?.action === 'accepted' ? 'approved' : 'finished';
}
