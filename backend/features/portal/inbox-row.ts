// What the inbox tells of one request. Nothing here asks the directory.
import type { InboxDecision, InboxRow } from '../../../elements/model/internal.ts';
import { Form, openStep, summarize, translateLabels } from '../../../elements/model/index.ts';
import type { Attrs, CheckContext, StepLabels, Texts, Values } from '../../../elements/model/index.ts';
import { inventoryOf, patchesOf, withLenientMasks } from '../../../elements/model/internal.ts';
import { MissingValueError, Placeholder } from '../../store/placeholder.ts';
import type { HistoryEntry, StoredRequest, Traced } from '../../store/store.ts';
import { isSearched } from '../../store/words.ts';
import { outlineOf } from '../../workflow/outline.ts';
import { publicInfoOf } from '../../workflow/public-info.ts';
import type { Site, SiteStep } from '../../workflow/site.ts';
import { only, secretsIn, without } from '../../values.ts';
import type { PendingState } from './inbox-sources.ts';
import { withAccount } from '../../workflow/timeline.ts';

const summaryValues = 6;
const names = ['displayName', 'givenName', 'sn'];

/** A row shows no large value, so those are not read, unless a condition on one can hide other values. */
export async function rowValues(site: Site, { id, v }: StoredRequest, step: SiteStep, texts: Texts): Promise<Values> {
  const { declarations } = inventoryOf(step.attrs);
  const hasConditions = (name: string): boolean =>
    declarations.get(name)?.some((attr) => patchesOf(attr).length > 0) ?? false;
  const needless = Object.keys(v).filter((name) => v[name] instanceof Placeholder && !hasConditions(name));
  try {
    return await outlineOf(site, { id, v: without(v, needless) }, texts);
  } catch (error) {
    // The request has just been decided and its large values removed. They may have hidden others, so show none.
    if (error instanceof MissingValueError) return {};
    throw error;
  }
}

/** The short values that the step shows, names first. `v` is from `rowValues`. */
export function listedValues(v: Values, step: SiteStep, context: CheckContext): Values {
  const secrets = secretsIn(step.attrs);
  const short = Object.entries(openStep(withLenientMasks(step.attrs), v, context).v).filter(
    ([name, value]) => !secrets.includes(name) && isSearched(value),
  );
  const others = short.filter(([name]) => !names.includes(name));
  // An `attrs_override` may hide any value from this caller, and is too costly to run for each row.
  return Object.fromEntries([
    ...short.filter(([name]) => names.includes(name)),
    ...(step.attrs_override ? [] : others),
  ]);
}

const rowsKept = 2000;
const keptMs = 60_000;
const recentRows = new WeakMap<SiteStep, Map<string, InboxRow>>();

/** Rows are cached: any change sends a whole page again to each open inbox, and most of its rows are unchanged. */
async function rowOf(site: Site, request: StoredRequest, step: SiteStep, context: CheckContext): Promise<InboxRow> {
  let rows = recentRows.get(step);
  if (!rows) {
    recentRows.set(step, (rows = new Map()));
    // The values of a decided request must not stay in memory.
    setTimeout(() => recentRows.delete(step), keptMs).unref();
  }
  const key = `${request.id} ${request.revision} ${request.modifyTimestamp} ${context.texts.lang} ${context.today}`;
  const row = rows.get(key) ?? (await wordRow(site, request, step, context));
  if (rows.size < rowsKept) rows.set(key, row);
  return row;
}

async function wordRow(site: Site, request: StoredRequest, step: SiteStep, context: CheckContext): Promise<InboxRow> {
  const all = await rowValues(site, request, step, context.texts);
  const v = Object.fromEntries(Object.entries(listedValues(all, step, context)).slice(0, summaryValues));
  return {
    id: request.id,
    stepName: step.name,
    step: { labels: titlesOf(step, context.texts) },
    modifyTimestamp: request.modifyTimestamp,
    turn: request.history.length,
    v,
    summary: await summarize(displayAttrs(all, step, context, v), v, context),
    public_title: (await publicInfoOf(site, request, context.texts)).title_in_list,
  };
}

export async function pendingRow(
  site: Site,
  request: StoredRequest,
  step: SiteStep,
  state: PendingState,
  context: CheckContext,
): Promise<InboxRow> {
  const row = await rowOf(site, request, step, context);
  if (state === 'returned') {
    const entry = request.history.findLast(({ action }) => action === 'returned');
    return { ...row, decision: entry && decisionOf(entry, context.texts) };
  }
  const { okButton, cancelButton } = translateLabels(step.fixedLabels, context.texts);
  return { ...row, step: { labels: { ...row.step.labels, okButton, cancelButton } }, rejectReason: step.reject_reason };
}

export async function decidedRow(
  { id, history, trace, account }: Traced,
  step: SiteStep,
  context: CheckContext,
): Promise<InboxRow> {
  const v = trace.shown[step.name] ?? {};
  const decision = decisionOf(history[trace.turn]!, context.texts);
  if (trace.turn === history.length - 1) decision.text = withAccount(decision.text, { account }, context.texts);
  return {
    id,
    stepName: step.name,
    step: { labels: titlesOf(step, context.texts) },
    modifyTimestamp: trace.when,
    turn: history.length,
    v,
    summary: await summarize(displayAttrs(v, step, context, v), v, context),
    decision,
  };
}

export function titlesOf({ name, fixedLabels: { title = name, title_in_list } }: SiteStep, texts: Texts): StepLabels {
  return translateLabels({ title, ...(title_in_list && { title_in_list }) }, texts);
}

function decisionOf(entry: HistoryEntry, texts: Texts): InboxDecision {
  const { when, comment, withdrawn } = entry;
  // A step without ACLs may open the same requests as one with them, and it records a submit.
  const isPassedOn = entry.action === 'submitted' || entry.action === 'corrected';
  const action = withdrawn ? 'withdrawn' : isPassedOn ? 'accepted' : (entry.action as InboxDecision['action']);
  const who = entry.who && (entry.who.name ?? entry.who.id);
  const what = texts.message(`timeline.${action}`);
  const text = who && !withdrawn ? texts.message('timeline.by', { what, who }) : what;
  return { action, when, who, text, comment };
}

/** The values that name a row: the person's names, or else the first value that it shows. */
export function namingValues(v: Values, step: SiteStep, context: CheckContext): Values {
  const listed = listedValues(v, step, context);
  const named = only(listed, names);
  if (Object.values(named).some(Boolean)) return named;
  const summarized = Object.keys(displayAttrs(v, step, context, listed)).filter((name) => listed[name] !== '');
  return only(listed, summarized.slice(0, 1));
}

/** `v` is from `namingValues`. */
export async function nameIn(v: Values, step: SiteStep, context: CheckContext): Promise<string | undefined> {
  const name = v.displayName || [v.givenName, v.sn].filter(Boolean).join(' ');
  return name ? String(name) : (await summarize(displayAttrs(v, step, context, v), v, context))[0]?.value;
}

/** The titles of the choices among the listed values, as a row words them. */
export async function choiceTitles(
  v: Values,
  listed: Values,
  step: SiteStep,
  context: CheckContext,
): Promise<string[]> {
  const choices = Object.entries(displayAttrs(v, step, context, listed)).filter(([, { oneOf }]) => oneOf?.length);
  if (choices.length === 0) return [];
  return (await summarize(Object.fromEntries(choices), listed, context)).map(({ value }) => value);
}

/**
 * The attrs, reduced to what formats a value: no condition, and no `oneOf_async`, which would be one look-up for each
 * row.
 */
function displayAttrs(v: Values, step: SiteStep, context: CheckContext, listed: Values): Attrs {
  const fields = new Form(step.attrs, { context, opened: v })
    .fields()
    .filter(({ name, attr }) => Object.hasOwn(listed, name) && attr.uiHidden !== true);
  return Object.fromEntries(
    fields.map(({ name, attr: { title, uiType, format, uiOptions, oneOf, translations } }) => {
      const chosen = oneOf?.filter((choice) => String(choice.const) === String(listed[name]));
      const choices = chosen?.map((choice) => ({ const: choice.const, title: choice.title }));
      return [name, { title, format, uiOptions, translations, ...(uiType !== 'tab' && { uiType }), oneOf: choices }];
    }),
  );
}
