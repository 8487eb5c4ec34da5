// What the holder of a status link may know: where the request stands, and none of its values.
import type { Texts, TimelineEntry } from '../../../elements/model/index.ts';
import type { StoredRequest } from '../../store/store.ts';
import { readStatusToken } from '../../workflow/links.ts';
import type { Site } from '../../workflow/site.ts';
import { firstStepOf, timelineOf } from '../../workflow/timeline.ts';

export type Progress = 'waiting' | 'returned' | 'approved' | 'finished' | 'rejected' | 'expired';

export interface Status {
  progress: Progress;
  /** The title of the step where the request began, in HTML. */
  title?: string;
  timeline: TimelineEntry[];
}

export async function findStatus(site: Site, texts: Texts, token: string): Promise<Status | undefined> {
  const id = readStatusToken(site, token);
  const request = id && (await site.store.peek(id));
  if (!request || request.status === 'draft') return undefined;

  const title = firstStepOf(site, request.history)?.fixedLabels.title;
  // Field names are left out: that a conditional field was shown gives away the answer that it depends on.
  const history = request.history.map(({ changed, ...entry }) => entry);
  const events = timelineOf(site, history, texts, { showsLogins: false });
  return {
    progress: progressOf(request),
    title: title && texts.translate(title),
    // The titles of later steps are written for their moderators.
    timeline: events.map(({ stepTitle, ...event }) => event),
  };
}

function progressOf({ status, returnedFrom, history }: StoredRequest): Progress {
  if (status === 'rejected' || status === 'expired') return status;
  if (status === 'pending') return returnedFrom ? 'returned' : 'waiting';
  return history.at(-1)?.action === 'accepted' ? 'approved' : 'finished';
}
