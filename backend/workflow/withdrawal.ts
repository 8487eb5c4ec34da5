// An applicant ends their own request. It is stored as a rejection that is marked `withdrawn`.
import type { SubmitAnswer } from '../../elements/model/index.ts';
import { inLanguage } from '../language.ts';
import type { Sv } from '../step.ts';
import type { Outgoing } from '../store/outgoing.ts';
import { statusUrlAgain } from './decided.ts';
import { decide } from './decision.ts';
import { dropped } from './extension.ts';
import { runAction } from './hooks.ts';
import { notifyApplicant, notifyModerators, ordered } from './mails.ts';
import type { Site, SiteStep } from './site.ts';
import { firstStepOf } from './timeline.ts';
import type { Visit } from './visit.ts';

/** Only a correction link opens such a visit. A status link, which others may hold, gives no right. */
export function isByApplicant({ stored, step }: Visit): boolean {
  return Boolean(stored?.returnedFrom && !step.acls);
}

/** The step through which the request was returned, which may be `moderate:other`. */
function returningStep({ steps }: Site, { stored, history }: Visit): SiteStep | undefined {
  return steps.get(history.at(-1)?.step ?? '') ?? steps.get(stored?.returnedFrom ?? '');
}

/**
 * Runs one hook that undoes what the request has reserved, and answers what to send. Never the `action_rejected` of the
 * step that returned it: that one expects a moderator, and tells of a refusal.
 */
async function cleanUp(site: Site, visit: Visit, id: string, comment?: string): Promise<Outgoing[]> {
  const { step, history, req } = visit;
  const svAt = ({ name, attrs }: SiteStep): Sv => ({
    id,
    step: name,
    v: { ...visit.v },
    attrs,
    history,
    comment,
    withdrawn: true,
  });
  if (step.action_rejected) {
    const left = await runAction(step, 'action_rejected', req, svAt(step));
    return ordered(site, visit, { ...left, id, step, variables: { comment, withdrawn: true } });
  }
  const purging = [step, returningStep(site, visit)].find((at) => at?.action_before_purge);
  await purging?.action_before_purge?.(svAt(purging));
  return [];
}

export async function withdraw(site: Site, visit: Visit, comment?: string): Promise<SubmitAnswer> {
  const { step, v, history, caller, stored } = visit;
  await decide(site, visit, undefined, async (id) => {
    const mails = await cleanUp(site, visit, id, comment);
    const subject = { id, step, v, variables: { comment, withdrawn: true } };
    // Not the built-in mail of a `reject_reason`, which says that the request was not approved.
    if (step.notify_applicant?.rejected) mails.push(...(await notifyApplicant(site, visit, 'rejected', subject)));
    mails.push(...(await notifyModerators(site, visit, 'rejected', subject)));
    return { action: 'rejected', withdrawn: true, comment, mails };
  });
  await dropped(site, stored!, visit);

  const first = firstStepOf(site, history);
  const isPublic = first?.initialStep && !first.acls;
  return {
    success: true,
    withdrawn: true,
    status_url: statusUrlAgain(site, stored!, caller.texts),
    next_links: isPublic
      ? [
          {
            url: inLanguage(site, `${site.mainUrl}/${encodeURI(first.name)}`, caller.texts.lang),
            text: caller.texts.message('newRequest'),
          },
        ]
      : undefined,
  };
}
