// A decided request loses its values, but for a few days it keeps a trace: enough to name it, and to tell whose it was.
import { setImmediate as nextTurn } from 'node:timers/promises';
import { createTexts, type Values } from '../../../elements/model/index.ts';
import type { User } from '../../step.ts';
import type { Job } from '../../store/jobs.ts';
import type { Instant, StoredRequest, Trace } from '../../store/store.ts';
import { traceTest } from '../../store/traces.ts';
import { updateRequest } from '../../store/update.ts';
import { only, variousOf } from '../../values.ts';
import type { Amendment, Extension } from '../../workflow/extension.ts';
import { afterEdit } from '../../workflow/rights.ts';
import { checkContext, stepsOpenedBy, type Caller, type Site, type SiteStep } from '../../workflow/site.ts';
import type { Visit } from '../../workflow/visit.ts';
import { scopeOf } from './decided-scope.ts';
import { nameIn, namingValues, rowValues } from './inbox-row.ts';
import { rightsFilter, sourcesOf, type InboxSource } from './inbox-sources.ts';

export interface InboxSite extends Site {
  /** For how long a decided request is listed, and keeps its trace. */
  decidedDays: number;
}

const dayMs = 86_400_000;
const eraseEveryMs = 3_600_000;
const erasedPerRound = 20;

export function decidedSince({ decidedDays }: Pick<InboxSite, 'decidedDays'>): Instant {
  return new Date(Date.now() - decidedDays * dayMs).toISOString();
}

export function decidedExtension(decidedDays: number): Extension {
  const edits = new WeakMap<Visit, Values>();
  return {
    async accept(visit, v) {
      if (visit.stored) edits.set(visit, only(afterEdit({}, v), Object.keys(variousOf(v).diff ?? {})));
      return v;
    },
    amend: async (site, waiting, visit) =>
      decidedDays > 0 ? leaveTrace(site, waiting, visit, visit && edits.get(visit)) : undefined,
    lookBack: (site, caller, step, request) => lookBack({ ...site, decidedDays }, caller, step, request),
  };
}

/** With a moderator's `edits`, so that a name which they have corrected is listed as corrected. */
async function leaveTrace(
  site: Site,
  waiting: StoredRequest,
  visit?: Visit,
  edits?: Values,
): Promise<Amendment | undefined> {
  // A returned request that ends is news to those who returned it.
  const place = waiting.returnedFrom ?? waiting.step;
  const steps = [...site.steps.values()].filter(({ name, acls }) => acls && stepsOpenedBy(name).includes(place));
  if (steps.length === 0) return undefined;

  // A visit holds the files too, which a row does not read.
  const light = (visit && (await site.store.peek(waiting.id))) ?? waiting;
  const context = checkContext(site, createTexts(site.locale, site.translations));
  const shown: Trace['shown'] = {};
  for (const step of steps) {
    const v = { ...(await rowValues(site, light, step, context.texts)), ...edits };
    // A step whose attrs throw on this request must not keep another from deciding it.
    try {
      shown[step.name] = namingValues(v, step, context);
    } catch (err) {
      site.log.warn({ err, step: step.name }, 'A decided request will be listed without its name');
    }
  }
  const scope = await scopeOf(site, steps, waiting.v, visit?.caller.user);

  return (decided) => {
    const { action, when } = decided.history.at(-1)!;
    if (action === 'returned' || action === 'corrected') return decided;
    const { history, escalated, traces = [] } = decided;
    const trace = { step: place, turn: history.length - 1, when, ...(escalated && { escalated }), ...scope, shown };
    return { ...decided, traces: [...traces.filter(({ step }) => step !== place), trace] };
  };
}

async function lookBack(
  site: InboxSite,
  { user, texts }: Caller,
  step: SiteStep,
  request: StoredRequest,
): Promise<{ name?: string } | undefined> {
  if (!user) return undefined;
  const context = checkContext(site, texts);
  for (const source of await sourcesOf(site, user, [step])) {
    const filter = rightsFilter(source);
    if (request.returnedFrom === source.place) {
      if (!(await site.store.matches(request, filter))) continue;
      const v = await rowValues(site, request, step, texts);
      return { name: await nameIn(namingValues(v, step, context), step, context) };
    }
    const trace = request.traces?.find((one) => one.step === source.place && one.when > decidedSince(site));
    if (trace ? (await traceTest(filter))({ ...request, trace }) : await wasSurelyTheirs(request, source, user))
      return { name: trace && (await nameIn(trace.shown[step.name] ?? {}, step, context)) };
  }
  return undefined;
}

/** Without a trace, only two things tell: they decided it, or their right depends on no value. */
async function wasSurelyTheirs(
  { id, history, escalated }: StoredRequest,
  source: InboxSource,
  user: User,
): Promise<boolean> {
  const turn = history.findLastIndex(
    ({ step, action }) =>
      action !== 'submitted' && action !== 'corrected' && stepsOpenedBy(step).includes(source.place),
  );
  const entry = history[turn];
  if (!entry) return false;
  const blank = { step: source.place, turn, when: entry.when, escalated, v: {}, known: [], shown: {} };
  return entry.who?.id === user.id || (await traceTest(rightsFilter(source)))({ id, history, trace: blank });
}

/** A site that makes no traces erases once those that an earlier config has left. */
export function eraseJob(site: InboxSite): Job {
  const { store, steps, decidedDays } = site;
  const makesTraces = decidedDays > 0 && [...steps.values()].some(({ acls }) => acls);

  async function run(signal: AbortSignal): Promise<void> {
    const before = decidedSince({ decidedDays: makesTraces ? decidedDays : 0 });
    function withoutOld({ traces = [], ...request }: StoredRequest): StoredRequest | undefined {
      const kept = traces.filter(({ when }) => when >= before);
      return kept.length < traces.length ? { ...request, ...(kept.length > 0 && { traces: kept }) } : undefined;
    }
    for (let hasErased = true; hasErased && !signal.aborted; await nextTurn()) {
      const ids = new Set(await store.listOldTraces(before, erasedPerRound));
      hasErased = (await Promise.all([...ids].map((id) => updateRequest(store, id, withoutOld)))).some(Boolean);
    }
  }
  return { name: 'erase-traces', everyMs: makesTraces ? eraseEveryMs : undefined, run };
}
