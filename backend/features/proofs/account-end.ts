// A link must not outlast the account that it is for.
import { readDay, readInstant, startOfDay } from '../../../elements/model/internal.ts';
import { canEditEnd } from '../../actions/born-ended.ts';
import { subjectOf } from '../../actions/subject.ts';
import type { Sv } from '../../step.ts';
import type { Instant } from '../../store/store.ts';
import type { Site, SiteStep } from '../../workflow/site.ts';

/** The last moment with access. `endDate` is the first day without it, or the first instant. */
export function lastMoment(endDate: string | undefined, timeZone: string): Instant | undefined {
  const [instant, day] = [readInstant(endDate), readDay(endDate)];
  const end = instant ? Date.parse(instant) : day && startOfDay(Date.parse(day), timeZone);
  return end ? new Date(end - 1).toISOString() : undefined;
}

/** The end of the account that a request is to make, unless the holder of a link to `step` can still move it. */
export function fixedEndOf({ people }: Site, { v }: Sv, step: SiteStep): string | undefined {
  const name = people.endAttrName;
  if (!name || subjectOf(v) || canEditEnd(step.attrs, name)) return undefined;
  return typeof v[name] === 'string' ? v[name] : undefined;
}
