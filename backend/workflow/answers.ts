// What the caller is told.
import type { Attrs, Moderation, StepAnswer, SubmitAnswer, Values } from '../../elements/model/index.ts';
import { attrNames, needsSharedModule, openStep, secretNames } from '../../elements/model/index.ts';
import { siteMessages, translateLabels } from '../../elements/model/index.ts';
import { namesWithToUser, withLenientMasks } from '../../elements/model/internal.ts';
import { filters } from '../directory/filters.ts';
import { inLanguage } from '../language.ts';
import { asksForTimeline, onceForEach } from './attrs.ts';
import { isModerated } from './changes.ts';
import { statusUrlAgain } from './decided.ts';
import { previewDecline } from './decline-preview.ts';
import { chooseNextPage, runActionPre, withStepPath } from './hooks.ts';
import { statusUrl } from './links.ts';
import { submitsItself } from './no-interaction.ts';
import { publicInfoIn } from './public-info.ts';
import { accountsInReach } from './rights.ts';
import { secretsOf } from './secrets.ts';
import { checkContext, stepsOpenedBy, type Site, type SiteStep, type Target } from './site.ts';
import { marksOf, timelineOf, titlesOf } from './timeline.ts';
import { loginsOf, without } from '../values.ts';
import type { Visit } from './visit.ts';
import { isByApplicant } from './withdrawal.ts';

/** Relative to the API's root. */
export const sharedModulePath = 'shared.js';

const needsSharedOnce = onceForEach(needsSharedModule);

export async function stepAnswer(site: Site, visit: Visit, target: Target): Promise<StepAnswer> {
  const { step, attrs } = visit;
  const { texts, user } = visit.caller;
  const { allow_many, if_no_modification, logout_on_idle, tabs_as_pages } = step;
  const opened = shown(site, visit, visit.v);
  const sent = { ...opened.v_inactive, ...opened.v };
  const masked = namesWithToUser(attrs).filter((name) => Object.hasOwn(sent, name));
  const v_ldap = step.acls && (await directoryValues(site, visit));
  const isUnmapped = (name: string): boolean =>
    !Object.hasOwn(v_ldap!, name) && !site.people.mappedAttrNames.includes(name);
  const unmapped = v_ldap ? attrNames(opened.attrs).filter(isUnmapped) : [];
  let answer: StepAnswer = {
    // As the caller gave it: the holder of a correction link must not learn the request's id.
    id: target.id,
    stepName: step.name,
    step: {
      labels: {
        ...(isByApplicant(visit) && { cancelButton: texts.message('withdrawButton') }),
        ...translateLabels(step.fixedLabels, texts),
      },
      allow_many,
      if_no_modification,
      logout_on_idle,
      tabs_as_pages,
    },
    attrs: opened.attrs,
    v: opened.v,
    v_inactive: opened.v_inactive,
    masked: masked.length ? masked : undefined,
    v_ldap,
    unmapped: unmapped.length ? unmapped : undefined,
    public_description: publicInfoIn(visit.v).description,
    moderation: await moderationOf(site, visit, opened.attrs),
    noInteraction: submitsItself(visit) || undefined,
    conf: { mainUrl: site.mainUrl, title: texts.translate(site.title) },
    turn: visit.stored?.history.length,
    viewer: user && site.keys.digest('viewer', user.id).slice(0, 16),
    lang: texts.lang,
    timeZone: site.timeZone,
    country: site.country,
    messages: siteMessages(texts.lang, site.translations),
    shared: needsSharedOnce(site.shared) && needsSharedOnce(attrs) ? sharedModulePath : undefined,
  };
  for (const extension of site.extensions ?? []) answer = (await extension.answer?.(site, visit, answer)) ?? answer;
  return answer;
}

export async function submitAnswer(
  site: Site,
  visit: Visit,
  { id, next, v, response, hasMails }: { id: string; next?: SiteStep; v: Values; response: Values; hasMails?: boolean },
): Promise<SubmitAnswer> {
  const { step, caller, stored } = visit;
  const { added } = next?.fixedLabels ?? {};
  const { accepted } = step.fixedLabels;
  const url = await chooseNextPage(step, v, id);
  // A last mail can still bounce. An anonymous caller must not learn whether one was sent.
  const canBeFollowed = next ?? stored ?? (step.acls && hasMails);
  const ownLink = canBeFollowed && step.status_link && inLanguage(site, statusUrl(site, id), caller.texts.lang);
  const answer: SubmitAnswer = {
    id: next && !stored?.returnedFrom && isGuarded(site, next) ? id : undefined,
    step: next?.name,
    labels: added || accepted ? translateLabels(added ? { added } : { accepted }, caller.texts) : undefined,
    nextBrowserStep: url ? { url } : undefined,
    status_url: ownLink || (isByApplicant(visit) ? statusUrlAgain(site, stored!, caller.texts) : undefined),
    ...response,
    success: true,
  };
  const isStep = (name: string): boolean => site.steps.has(name);
  // A response may not claim that the request waits where it does not.
  if (isStep(answer.step!)) answer.step = next?.name;
  if (typeof answer.nextBrowserStep?.url === 'string') {
    answer.nextBrowserStep = { ...answer.nextBrowserStep, url: withStepPath(answer.nextBrowserStep.url, isStep) };
  }
  // A response that is not JSON must fail now, while the request can still stay as it was.
  return JSON.parse(JSON.stringify(answer)) as SubmitAnswer;
}

/** `published` are the attrs that this caller is shown. */
async function moderationOf(site: Site, visit: Visit, published: Attrs): Promise<Moderation | undefined> {
  const { stored, step, attrs, caller } = visit;
  if (!stored) return undefined;
  const { history, returnedFrom } = stored;
  const { acls, reject_reason, return_to, fixedLabels } = step;
  const showsTimeline = isModerated(step) || asksForTimeline(attrs);
  if (!showsTimeline && !returnedFrom) return undefined;
  const reader = { showsLogins: Boolean(acls), titles: titlesOf(published) };
  const decides = isModerated(step) && !isByApplicant(visit);
  return {
    timeline: showsTimeline ? timelineOf(site, history, caller.texts, reader) : undefined,
    changes: showsTimeline ? marksOf(history, caller.texts, reader) : undefined,
    decides: decides || undefined,
    rejectReason: reject_reason,
    canReturn: return_to && !returnedFrom ? true : undefined,
    toCorrect: returnedFrom && history.at(-1)?.comment,
    canWithdraw: (isByApplicant(visit) && fixedLabels.cancelButton !== '') || undefined,
    ...(decides && !returnedFrom && (await previewDecline(site, visit))),
  };
}

/**
 * Whether knowing the id is not enough to open the request: every step that opens it, `moderate:other` too, has ACLs.
 */
function isGuarded(site: Site, waitingAt: SiteStep): boolean {
  return [...site.steps.values()].every(({ name, acls }) => acls || !stepsOpenedBy(name).includes(waitingAt.name));
}

/** The model holds back what the attrs call a password. The rest of what is secret is held back here. */
function shown(
  site: Site,
  visit: Visit,
  v: Values,
  attrs = visit.attrs,
): Pick<StepAnswer, 'attrs' | 'v' | 'v_inactive'> {
  const knownToModel = secretNames(attrs);
  const otherSecrets = secretsOf(visit).filter((name) => !knownToModel.includes(name));
  return openStep(attrs, without(v, otherSecrets), checkContext(site, visit.caller.texts));
}

/** What the directory holds today. An applicant can type any `uid`, so it must be one that the moderator may open. */
async function directoryValues(site: Site, visit: Visit): Promise<Values | undefined> {
  const [login] = loginsOf(visit.v);
  const reach = login && (await accountsInReach(site, visit.caller, visit.step));
  if (!reach) return undefined;

  const account = site.people.idFilter(login);
  const secrets = secretsOf(visit);
  const names = attrNames(visit.attrs).filter((name) => !secrets.includes(name));
  const [person] = (await site.people.search(reach === true ? account : filters.and([account, reach]), names, 1))
    .people;
  if (!person) return undefined;
  const { stored, step, attrs, history, req } = visit;
  const sv = { id: stored?.id, step: step.name, v: person.v, attrs, history };
  const v = await runActionPre(step, req, sv, 'action_pre_v_ldap');
  return shown(site, visit, v, withLenientMasks(attrs)).v;
}
