// A request's history in words.
import { formatInstant } from '../../elements/model/index.ts';
import type { Attrs, Texts, TimelineEntry } from '../../elements/model/index.ts';
import { inventoryOf } from '../../elements/model/internal.ts';
import type { HistoryEntry, StoredRequest } from '../store/store.ts';
import { isModerated } from './changes.ts';
import type { Site, SiteStep } from './site.ts';

export interface Reader {
  /** Without it, someone who has no display name goes unnamed. */
  showsLogins: boolean;
  /** By name, the attrs that the reader is shown. No other is named as changed. */
  titles?: Map<string, string>;
}

/** Of the attrs that `openStep` has published for a reader, in whichever branch. */
export function titlesOf(published: Attrs): Map<string, string> {
  const { names, concealed, declarations } = inventoryOf(published);
  const titleOf = (name: string): string | undefined =>
    declarations
      .get(name)!
      .map(({ title }) => title?.trim())
      .find(Boolean);
  return new Map(names.filter((name) => !concealed.has(name)).map((name) => [name, titleOf(name) ?? name]));
}

function nameOf({ who }: HistoryEntry, { showsLogins }: Reader): string | undefined {
  return who?.name ?? (showsLogins ? who?.id : undefined);
}

/** The history has one `action` for every submit at a step without ACLs, and one for both ways of saying no. */
function eventOf({ steps }: Site, { action, step, withdrawn, confirmedAddress }: HistoryEntry, rank: number): string {
  if (withdrawn) return 'withdrawn';
  if (action !== 'submitted' || rank === 0) return action;
  const at = steps.get(step);
  if (at && isModerated(at)) return 'accepted';
  return confirmedAddress ? 'addressConfirmed' : 'completed';
}

function withChanges(what: string, { changed }: HistoryEntry, { titles }: Reader, texts: Texts): string {
  if (!changed || !titles) return what;
  if (changed.length === 0) return texts.message('timeline.unchanged', { what });
  const fields = changed.flatMap((name) => titles.get(name) ?? []).join(', ');
  return fields ? texts.message('timeline.changed', { what, fields }) : what;
}

/** Who did what: one entry for each of the history's. */
export function timelineOf(site: Site, history: HistoryEntry[], texts: Texts, reader: Reader): TimelineEntry[] {
  return history.map((entry, rank) => {
    const { when, step, comment, withdrawn } = entry;
    const what = texts.message(`timeline.${eventOf(site, entry, rank)}`);
    const who = withdrawn ? undefined : nameOf(entry, reader);
    const title = site.steps.get(step)?.fixedLabels.title;
    return {
      when,
      time: formatInstant(when, texts.lang, site.timeZone),
      text: withChanges(who ? texts.message('timeline.by', { what, who }) : what, entry, reader, texts),
      stepTitle: title && texts.translate(title),
      comment,
    };
  });
}

/** Adds to the words of a request's last decision which account it ended with. */
export function withAccount(what: string, { account }: Pick<StoredRequest, 'account'>, texts: Texts): string {
  if (!account) return what;
  return texts.message(account.existed ? 'timeline.merged' : 'timeline.account', { what, login: account.login });
}

/** By attr name, who has changed it. Someone who did so twice has the place of their last change. */
export function marksOf(history: HistoryEntry[], texts: Texts, reader: Reader): Record<string, string[]> | undefined {
  const marks = new Map<string, string[]>();
  for (const entry of history) {
    const who = nameOf(entry, reader);
    const key = entry.action === 'corrected' ? 'mark.corrected' : who ? 'mark.changedBy' : 'mark.changed';
    const mark = texts.message(key, { who: who ?? '' });
    for (const name of entry.changed?.filter((one) => reader.titles?.has(one)) ?? [])
      marks.set(name, [...(marks.get(name) ?? []).filter((earlier) => earlier !== mark), mark]);
  }
  return marks.size > 0 ? Object.fromEntries(marks) : undefined;
}

export function firstStepOf({ steps }: Site, [first]: HistoryEntry[]): SiteStep | undefined {
  return first && steps.get(first.step);
}
