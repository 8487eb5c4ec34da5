// What has become of a row that was sent, as far as the caller may know.
import { formatInstant, type Values } from '../../../elements/model/index.ts';
import { withoutMarkup, type Remark, type RowReport } from '../../../elements/model/internal.ts';
import { pendingFilter } from '../../acl/access.ts';
import { filters } from '../../directory/filters.ts';
import type { StoredRequest } from '../../store/store.ts';
import { requestsFor } from '../../workflow/rights.ts';
import type { Site } from '../../workflow/site.ts';
import type { Visit } from '../../workflow/visit.ts';
import type { Column } from './columns.ts';
import { forecastOf } from './forecast.ts';
import { accountsShown, type AccountSearch } from './likeness.ts';
import { remark, type RemarkCode } from './report.ts';
import { hasFailed, type Earlier } from './row-attempt.ts';

export interface FateReader {
  maySendAgain(earlier: Earlier): Promise<boolean>;
  /** `v` is the row's values. */
  reportOn(earlier: Earlier, v: Values): Promise<RowReport>;
  /** For a preview alone, since it costs a search. Undefined unless the row's account has been deleted. */
  reportOnLoss(earlier: Earlier): Promise<RowReport | undefined>;
}

const hasWaited = ({ history }: StoredRequest): boolean => history.length > 1;

/** The first answer's login holds only for a request that ended at once. */
function recordedLogin({ request, answer }: Earlier): string | undefined {
  const login = request.account?.login ?? (hasWaited(request) ? undefined : answer.login);
  return typeof login === 'string' ? login : undefined;
}

export function fateReader(site: Site, visit: Visit, columns: Column[], accounts: AccountSearch): FateReader {
  const { people, store } = site;
  const { user, texts } = visit.caller;
  const say = remark.bind(undefined, texts);
  const makesAccounts = Boolean(visit.step.acls && forecastOf(site, visit.step));

  async function mayOpen(request: StoredRequest): Promise<boolean> {
    const step = site.steps.get(request.step);
    if (!user || !step || request.status !== 'pending' || request.returnedFrom) return false;
    const filter = await requestsFor(site, user, step);
    return typeof filter === 'boolean' ? filter : store.matches(request, filter);
  }

  /** The request no longer has the values that ACLs ask about, so a colleague must have a right on every row. */
  async function mayFollow({ isOwn, request }: Earlier): Promise<boolean> {
    const { acls } = visit.step;
    if (isOwn || (acls && (await pendingFilter(acls, user, site.aclPeople ?? people)) === true)) return true;
    return mayOpen(request);
  }

  /** When the last decision was made, and the reason that its applicant was given. */
  function lastDecision({ history, modifyTimestamp }: StoredRequest, code: RemarkCode): RowReport {
    const { when = modifyTimestamp, comment } = history.at(-1) ?? {};
    const dated = say(code, { when: formatInstant(when, texts.lang, site.timeZone) });
    return { when, remarks: comment ? [dated, say('reason', { reason: comment })] : [dated] };
  }

  async function waiting(request: StoredRequest, v: Values): Promise<RowReport> {
    const { id, step } = request;
    const { when, remarks = [] } = lastDecision(request, 'waiting');
    const title = site.steps.get(step)?.fixedLabels.title;
    const likenesses = await accounts.whyWaiting(v, id);
    // Where no account explains the wait, the step's title may.
    const place =
      title && likenesses.length === 0 ? [say('waitsAt', { step: withoutMarkup(texts.translate(title)) })] : [];
    return {
      state: 'waiting',
      when,
      ...((await mayOpen(request)) && { url: `${site.mainUrl}/${encodeURI(step)}/${id}` }),
      remarks: [...likenesses, ...remarks.slice(0, 1), ...place],
    };
  }

  /** The account that a request ended with, if the caller may see it. */
  async function loginOf(earlier: Earlier): Promise<string | undefined> {
    const reach = await accountsShown(site, visit);
    if (!reach) return undefined;
    const login = recordedLogin(earlier);
    // A request that has no record of its account has left its mark on the one that it made.
    const account = login === undefined ? people.requestFilter(earlier.request.id) : people.idFilter(login);
    return (await people.search(reach === true ? account : filters.and([account, reach]), [], 1)).people[0]?.id;
  }

  /** Only for whoever sent the row, at a step that tells of accounts. */
  async function hasLostAccount(earlier: Earlier): Promise<boolean> {
    const { request, isOwn } = earlier;
    const login = recordedLogin(earlier);
    if (!isOwn || !makesAccounts || request.status !== 'finished' || login === undefined) return false;
    const exists = async (filter: string): Promise<boolean> => (await people.search(filter, [], 1)).people.length > 0;
    // By its mark too, since an account can be renamed.
    return !(await exists(people.idFilter(login))) && !(await exists(people.requestFilter(request.id)));
  }

  async function maySendAgain(earlier: Earlier): Promise<boolean> {
    return hasFailed(earlier.request) ? mayFollow(earlier) : hasLostAccount(earlier);
  }

  async function finished(earlier: Earlier): Promise<RowReport> {
    const { request, isOwn } = earlier;
    // The first answer says it all.
    if (isOwn && !hasWaited(request)) return {};
    const login = await loginOf(earlier);
    if (!hasWaited(request)) return { state: 'done', ...(login && { login }) };
    const code = request.history.at(-1)?.action === 'accepted' ? 'approved' : 'completed';
    const { when, remarks = [] } = lastDecision(request, code);
    if (login && request.account?.existed) remarks.push(say('merged'));
    return { state: 'done', when, ...(login && { login }), remarks };
  }

  function failed({ request, tries }: Earlier): RowReport {
    const state = request.history.at(-1)?.withdrawn
      ? 'withdrawn'
      : request.status === 'expired'
        ? 'expired'
        : 'rejected';
    return { state, ...lastDecision(request, state), resend: tries };
  }

  function unappliedValues({ newCommon }: Earlier): Remark[] {
    const titleOf = (attrName: string): string => columns.find(({ name }) => name === attrName)?.title ?? attrName;
    return newCommon?.map((name) => say('commonKept', { label: titleOf(name) }, name)) ?? [say('valuesKept')];
  }

  async function standing(earlier: Earlier, v: Values): Promise<RowReport> {
    const { request } = earlier;
    if (request.status === 'finished') return finished(earlier);
    return request.returnedFrom ? { state: 'returned', ...lastDecision(request, 'returned') } : waiting(request, v);
  }

  async function reportOn(earlier: Earlier, v: Values): Promise<RowReport> {
    // Which common values differ is not said: that would let a caller guess them.
    if (!(await mayFollow(earlier))) return { state: 'sent', remarks: [say('notShown'), say('valuesKept')] };
    if (hasFailed(earlier.request)) return failed(earlier);
    const report = await standing(earlier, v);
    return { ...report, remarks: [...(report.remarks ?? []), ...unappliedValues(earlier)] };
  }

  async function reportOnLoss(earlier: Earlier): Promise<RowReport | undefined> {
    if (!(await hasLostAccount(earlier))) return undefined;
    return { state: 'done', resend: earlier.tries, remarks: [say('accountGone')] };
  }

  return { maySendAgain, reportOn, reportOnLoss };
}
