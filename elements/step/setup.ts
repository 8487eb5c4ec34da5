import type { Attrs } from '../model/attr.ts';
import { todayIn } from '../model/dates.ts';
import { needsOf } from '../model/needs.ts';
import type { CarriedAnswer, StepAnswer } from '../model/protocol.ts';
import type { CheckContext } from '../model/reader.ts';
import type { Texts } from '../model/texts.ts';
import { ApiError, onDemand, type Api } from '../session/api.ts';
import type { FormSetup, Target } from '../session/form-setup.ts';
import type { Session } from '../session/session.ts';
import { messagesHeader, textsOfAnswer } from '../session/language.ts';
import type { ChallengeSolver } from './challenge.ts';
import type { ModerationPanel } from './moderation.ts';
import { loadEssentials, loadNeeds } from './needs.ts';

/** With what the step needs beside its fields. */
export interface StepSetup extends FormSetup {
  /** Set for a request that has a history to show, or that can be declined. */
  moderationPanel?: ModerationPanel;
  /** Set when each submit needs a proof of work. */
  solver?: ChallengeSolver;
  /**
   * A hosted page shows its form at once. In a portal, the form waits for searched choices and duplicates, which would
   * move the page twice.
   */
  showsAtOnce?: boolean;
}

export type StepSession = Session<StepSetup>;

export function contextOf(texts: Texts, country?: string, timeZone?: string): CheckContext {
  return {
    texts,
    country,
    timeZone,
    localTimes: true,
    // A form can stay open past midnight.
    get today() {
      return todayIn(timeZone);
    },
  };
}

/** The attrs, with the functions of the site's `shared` module. */
async function withFunctions(attrs: Attrs, url: URL): Promise<Attrs> {
  try {
    const [{ sharedFunctions, withShared }, site] = await Promise.all([import('../model/shared.ts'), import(url.href)]);
    return withShared(attrs, sharedFunctions(site.default));
  } catch (error) {
    // The server still applies these functions, so the form stays usable.
    console.error(`comptex: ${url} could not be loaded.`, error);
    return attrs;
  }
}

export async function addSolver(setup: StepSetup): Promise<void> {
  setup.solver = new (await onDemand(import('./challenge.ts'))).ChallengeSolver(setup);
}

function unpack({ status, answer, error }: CarriedAnswer): StepAnswer {
  if (!answer) throw new ApiError(status, error);
  return answer;
}

/** With `carried`, a hosted page has made the call already. */
export async function fetchSetup(api: Api, target: Target, carried?: CarriedAnswer): Promise<StepSetup> {
  const { step, id, query, params } = target;
  const answer = carried
    ? unpack(carried)
    : await api.call<StepAnswer>(['comptes', id, step], {
        query: new URLSearchParams(query),
        headers: messagesHeader(),
      });
  const texts = await textsOfAnswer(answer);
  const setup: StepSetup = {
    attrs: answer.attrs,
    options: answer.step,
    opened: { ...answer.v_inactive, ...answer.v },
    context: contextOf(texts, answer.country, answer.timeZone),
    params: new URLSearchParams(params),
    id: id === 'new' ? undefined : id,
    backend: { api, target, answer },
    showsAtOnce: Boolean(carried),
    turn: answer.turn,
    directoryValues: answer.v_ldap,
    unmapped: answer.unmapped,
    viewer: answer.viewer,
    search: (key, token, limit) =>
      api.call(['search', step, key], { query: new URLSearchParams({ token, maxRows: String(limit), id, query }) }),
  };
  const needs = needsOf({ ...answer, id: setup.id });
  const code = loadNeeds(needs);
  const [attrs, moderationPanel] = await Promise.all([
    answer.shared ? withFunctions(answer.attrs, new URL(answer.shared, api.root)) : answer.attrs,
    needs.modules.includes('moderation')
      ? onDemand(import('./moderation.ts')).then(({ ModerationPanel }) => new ModerationPanel(texts, answer.moderation))
      : undefined,
    onDemand(loadEssentials(needs)),
    answer.challenge && addSolver(setup),
    setup.showsAtOnce && code,
  ]);
  return { ...setup, attrs, moderationPanel };
}
