// What a template may say of a request.
import type { Attrs, CheckContext, Values } from '../../elements/model/index.ts';
import { withLineBreaks } from '../mail/handlebars.ts';
import { printing } from '../mail/html.ts';
import type { User } from '../step.ts';
import type { HistoryEntry } from '../store/store.ts';
import { isPlainObject, variousOf, without } from '../values.ts';
import { displayOf, summaryOf } from './display.ts';
import { statusUrl } from './links.ts';
import type { Site, SiteStep } from './site.ts';

export interface Described {
  /** Absent before a new request's submit. */
  id?: string;
  /** The step that links lead to. */
  step?: SiteStep;
  /** From `forTemplates`. */
  v: Values;
  attrs: Attrs;
  /** Those of the form that was submitted. */
  submittedAttrs: Attrs;
  history: HistoryEntry[];
  user?: User;
  /** The caller will read it, so the tables list no hidden attr. */
  masked?: boolean;
}

/** The values without their secrets, be it in `various.diff`: a hook can add to it, and a later step can make one secret. */
export function forTemplates(v: Values, secrets: readonly string[]): Values {
  const { diff, ...various } = variousOf(v);
  return { ...without(v, secrets), various: { ...various, diff: isPlainObject(diff) ? without(diff, secrets) : {} } };
}

async function historyOf(site: Site, history: HistoryEntry[], { texts }: CheckContext): Promise<Values[]> {
  const titles = new Map<string, string>();
  for (const name of new Set(history.map(({ step }) => step))) {
    titles.set(name, await site.composer.plainText(texts.translate(site.steps.get(name)?.fixedLabels.title ?? name)));
  }
  return history.map((entry) => ({
    ...entry,
    // Always there, or a template would find the mail's own `comment`, in the enclosing block.
    comment: withLineBreaks(entry.comment ?? ''),
    step: printing({ id: entry.step, title: titles.get(entry.step) }, entry.step),
    rejected: entry.action === 'rejected',
  }));
}

/** What costs look-ups is made only if the template's `source` has its name. */
export async function variablesOf(
  site: Site,
  { id, step, v, attrs, submittedAttrs, history, user, masked }: Described,
  source: string,
  context: CheckContext,
): Promise<Values> {
  const { texts } = context;
  const displayed = { v, attrs, submittedAttrs, masked, withChanges: source.includes('diff') };
  const stored = { ...v, various: without(variousOf(v), ['diff']) };
  return {
    v,
    v_display: source.includes('v_display') ? await displayOf(displayed, site.display ?? {}, context) : undefined,
    summary: source.includes('summary') ? await summaryOf(attrs, stored, context) : undefined,
    id,
    step: step?.name,
    step_title: step && texts.translate(step.fixedLabels.title ?? step.name),
    history: source.includes('history') ? await historyOf(site, history, context) : undefined,
    sv_url: id && step && `${site.mainUrl}/${encodeURI(step.name)}/${id}`,
    status_url: id && statusUrl(site, id),
    moderator: user,
  };
}
