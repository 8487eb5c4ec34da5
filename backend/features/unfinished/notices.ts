// What moderators and the log are told of such an account.
import { html } from 'hono/html';
import type { StepAnswer, Values } from '../../../elements/model/index.ts';
import { ComptexError, ServiceDownError } from '../../errors.ts';
import type { StoredRequest } from '../../store/store.ts';
import { isModerated } from '../../workflow/changes.ts';
import type { Site } from '../../workflow/site.ts';
import type { Visit } from '../../workflow/visit.ts';
import { isByApplicant } from '../../workflow/withdrawal.ts';
import { unfinishedLogin } from './tries.ts';

/** The search for duplicates leaves out the request's own account, so these would deny that it exists. */
const noAccountKeys = ['', '.mail', '.namesake', '.names', '.mail.namesake', '.mail.names'].map(
  (compared) => `homonymNone${compared}`,
);

const decides = (visit: Visit): boolean => isModerated(visit.step) && !isByApplicant(visit);

/** A template. It reads the login from the response, where it stays text. */
const rejectedLabel = ({ caller: { texts } }: Visit): string =>
  `${texts.message('rejected')}<p><b>{{ resp.accountLeft.message }}</b></p>`;

async function warningFor(site: Site, visit: Visit): Promise<string | undefined> {
  const login = visit.stored && decides(visit) && (await unfinishedLogin(site, visit.stored));
  return login ? visit.caller.texts.message('unfinishedAccount', { login }) : undefined;
}

/** Not after an outage, whose 503 would take twice as long, nor when the request is now someone else's to decide. */
export async function warningAfter(site: Site, visit: Visit, thrown: unknown): Promise<string | undefined> {
  if (thrown instanceof ServiceDownError || (thrown instanceof ComptexError && thrown.status === 409)) return undefined;
  // The hook's failure is the one to report.
  return warningFor(site, visit).catch(() => undefined);
}

export async function withWarning(site: Site, visit: Visit, answer: StepAnswer): Promise<StepAnswer> {
  const warning = await warningFor(site, visit);
  if (!warning) return answer;
  const noOther = visit.caller.texts.message('unfinishedNoOtherAccount');
  return {
    ...answer,
    public_description: `${html`<p class="cx-notice">${warning}</p>`}${answer.public_description ?? ''}`,
    messages: {
      ...answer.messages,
      ...Object.fromEntries(noAccountKeys.map((key) => [key, noOther])),
    },
  };
}

/** It looks once the hooks have run, since one of them may have removed the account. */
export async function reportLeftAccount(
  site: Site,
  request: StoredRequest,
  visit?: Visit,
): Promise<Values | undefined> {
  const logged = { request: request.id.slice(0, 8), step: request.step };
  const login = await unfinishedLogin(site, request).catch((err: unknown) => {
    const filter = site.people.requestFilter(request.id);
    site.log.warn({ ...logged, err, filter }, 'Could not check whether the request that ended has left an account');
  });
  if (!login) return undefined;
  site.log.warn({ ...logged, login }, 'The request has ended, but an unfinished try made an account, which remains');
  if (!visit || !decides(visit)) return undefined;
  const message = visit.caller.texts.message('unfinishedAccountLeft', { login });
  return { accountLeft: { login, message }, labels: { accepted: rejectedLabel(visit) } };
}
