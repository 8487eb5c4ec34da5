import { Form, formatInstant, translateAttrs } from '../../elements/model/index.ts';
import type { Texts, TimelineEntry } from '../../elements/model/index.ts';
import type { HistoryEntry } from '../store/store.ts';
import { checkContext, type Site, type SiteStep } from './site.ts';

/** The title that a step gives an attr, in whichever branch. A name stands for one that it no longer has. */
type TitleOf = (stepName: string, name: string) => string;

/** Each step is translated once, however many corrections were made there. */
function titlesIn(site: Site, texts: Texts): TitleOf {
  const plans = new Map<string, Form['plan']>();
  return (stepName, name) => {
    if (!plans.has(stepName)) {
      const attrs = translateAttrs(site.steps.get(stepName)?.attrs ?? {}, texts);
      plans.set(stepName, new Form(attrs, { context: checkContext(site, texts) }).plan);
    }
    const plan = plans.get(stepName)!;
    const patched = [...plan.entries.values()].map((entries) => entries.get(name)?.attr);
    return [plan.attrs.get(name)?.base, ...patched].map((attr) => attr?.title?.trim()).find(Boolean) ?? name;
  };
}

function withChanges(titleOf: TitleOf, what: string, { step, changed }: HistoryEntry, texts: Texts): string {
  if (!changed) return what;
  const fields = changed.map((name) => titleOf(step, name)).join(', ');
  return texts.message(fields ? 'timeline.changed' : 'timeline.unchanged', { what, fields });
}

/** Who did what, in words. Without `showsLogins`, someone who has no display name goes unnamed. */
export function timelineOf(
  site: Site,
  history: HistoryEntry[],
  texts: Texts,
  { showsLogins }: { showsLogins: boolean },
): TimelineEntry[] {
  const titleOf = titlesIn(site, texts);
  return history.map((entry) => {
    const { when, step, action, who, comment } = entry;
    const what = texts.message(`timeline.${action}`);
    const name = who?.name ?? (showsLogins ? who?.id : undefined);
    const title = site.steps.get(step)?.fixedLabels.title;
    return {
      when,
      time: formatInstant(when, texts.lang, site.timeZone),
      text: withChanges(titleOf, name ? texts.message('timeline.by', { what, who: name }) : what, entry, texts),
      stepTitle: title && texts.translate(title),
      comment,
    };
  });
}

export function firstStepOf({ steps }: Site, [first]: HistoryEntry[]): SiteStep | undefined {
  return first && steps.get(first.step);
}
