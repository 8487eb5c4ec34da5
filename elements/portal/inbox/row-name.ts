import { formatInstant } from '../../model/calendar.ts';
import type { InboxRow } from '../../model/inbox-protocol.ts';
import type { SummaryRow } from '../../model/summary.ts';
import type { Texts } from '../../model/texts.ts';

const NAMES = ['displayName', 'givenName', 'sn'];

/** What to call a request, and the rest of its summary. */
export function nameOf(
  { v, summary, modifyTimestamp }: InboxRow,
  texts: Texts,
  timeZone?: string,
): { name: string; details: SummaryRow[] } {
  const details = summary.filter(({ name }) => !NAMES.includes(name));
  const name =
    v.displayName ||
    [v.givenName, v.sn].filter(Boolean).join(' ') ||
    details.shift()?.value ||
    texts.message('inboxUnnamed', { date: formatInstant(modifyTimestamp, texts.lang, timeZone) });
  return { name: String(name), details };
}

/** In HTML. */
export function stepTitleOf({ stepName, step: { labels } }: Pick<InboxRow, 'stepName' | 'step'>): string {
  return labels.title_in_list?.trim() || labels.title || stepName;
}

export function byStep(rows: InboxRow[]): InboxRow[][] {
  const groups = new Map<string, InboxRow[]>();
  for (const row of rows) groups.set(row.stepName, [...(groups.get(row.stepName) ?? []), row]);
  return [...groups.values()];
}
