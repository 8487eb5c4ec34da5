// What the holder of a status link may know: where the request stands and what comes next, and none of its values.
// The holder may be the applicant or their sponsor, so each sentence must be true for both.
import type { Texts, TimelineEntry } from '../../../elements/model/index.ts';
import type { HistoryEntry, Instant, StoredRequest } from '../../store/store.ts';
import { isModerated } from '../../workflow/changes.ts';
import { readStatusToken } from '../../workflow/links.ts';
import type { Site, SiteStep } from '../../workflow/site.ts';
import { firstStepOf, timelineOf } from '../../workflow/timeline.ts';
import { zonedTime } from '../../zoned-time.ts';
import { factsOf, isAgreement, proofNeededAt, type Facts, type Progress } from './status-facts.ts';

export interface NextSteps {
  sentences: string[];
  /** `path` is under the site's root. */
  link?: { path: string; text: string };
  /** The request has ended with an account, whose password may be chosen by now. */
  offersSignIn?: boolean;
}

export interface Status {
  progress: Progress;
  /** The title of the step where the request began, in HTML. */
  title?: string;
  mail?: Facts['mail'];
  awaited?: string;
  until?: { when: Instant; time: string };
  next: NextSteps;
  timeline: TimelineEntry[];
}

interface Story extends Facts {
  site: Site;
  texts: Texts;
  request: StoredRequest;
  /** Where the request began, and where it is. The config may no longer have either. */
  first?: SiteStep;
  step?: SiteStep;
}

export async function findStatus(site: Site, texts: Texts, token: string): Promise<Status | undefined> {
  const id = readStatusToken(site, token);
  const request = id && (await site.store.peek(id));
  if (!request || request.status === 'draft') return undefined;

  const first = firstStepOf(site, request.history);
  const facts = await factsOf(site, request);
  const story = { ...facts, site, texts, request, first, step: site.steps.get(request.step) };
  const { progress, mail, until } = facts;
  const title = first?.fixedLabels.title;
  return {
    progress,
    title: title && texts.translate(title),
    mail,
    awaited: progress === 'waiting' || progress === 'returned' ? awaitedIn(story) : undefined,
    until: until ? { when: until, time: zonedTime(until, texts.lang, site.timeZone) } : undefined,
    next: nextSteps(story),
    timeline: historyOf(story),
  };
}

function awaitedIn({ progress, needs, step, first, texts }: Story): string {
  const label = step?.fixedLabels.awaited;
  // The step of a correction may be the first form too, whose label is not about corrections.
  if (progress === 'returned') return texts.message('status.awaited.correction');
  if (label) return texts.translate(label);
  if (!needs) return texts.message(step && isModerated(step) ? 'status.awaited.moderator' : 'status.awaited.form');
  if (needs === 'code') return texts.message('status.awaited.code');
  return texts.message(first?.acls ? 'status.awaited.invited' : 'status.awaited.confirmation');
}

function nextSteps(story: Story): NextSteps {
  const { progress, needs, step, until, mail, texts } = story;
  const say = (...keys: (string | false | undefined)[]): string[] =>
    keys.flatMap((key) => (key ? texts.message(`status.next.${key}`) : []));

  function startAgain(...keys: (string | false)[]): NextSteps {
    const from = story.site.steps.get(story.sent?.renewAt ?? '') ?? story.first;
    const path = pathToStart(from);
    if (!path) return { sentences: say(...keys, 'contact') };
    const sentences = say(...keys, from?.acls ? 'againBySender' : 'again');
    return { sentences, link: { path, text: texts.message('statusAskAgain') } };
  }

  switch (progress) {
    case 'waiting':
    case 'returned': {
      const what = progress === 'returned' ? 'correct' : (needs ?? (step && isModerated(step) ? 'wait' : 'form'));
      const trouble = mail === 'failed' ? ['checkAddress', 'contact'] : [];
      return { sentences: say(what, until && !needs && 'expires', ...trouble) };
    }
    case 'linkEnded':
    case 'codeEnded':
      return startAgain('stuck');
    case 'undelivered':
      return startAgain('stuck', 'checkAddress');
    case 'rejected':
    case 'withdrawn':
    case 'expired':
      return startAgain(progress === 'rejected' && 'closed');
    case 'approved':
    case 'finished':
      return afterTheEnd(story);
  }
}

/** Undefined for a step that nobody can start by its address. */
function pathToStart(step: SiteStep | undefined): string | undefined {
  if (!step?.initialStep || proofNeededAt(step) === 'link') return undefined;
  // Picking a person takes the catalog.
  const needsPerson = Object.values(step.attrs).some(
    ({ uiType, optional }) => uiType === 'queryParamForActionPre' && !optional,
  );
  return needsPerson ? 'steps' : encodeURI(step.name);
}

/** Nothing tells whether the last link was used, so the words hold either way. */
function afterTheEnd({ site, texts, request, sent, mail }: Story): NextSteps {
  const { message } = texts;
  const path = sent?.renewAt && pathToStart(site.steps.get(sent.renewAt));
  const link = path ? { path, text: message('statusRenew') } : undefined;
  if (mail === 'failed') {
    return {
      sentences: [message('status.next.fixAddress'), ...(link ? [message('status.next.thenRenew')] : [])],
      link,
    };
  }
  const merged = request.account?.existed ? [message('status.next.merged')] : [];
  const offersSignIn = Boolean(sent?.isForPassword || merged.length);
  if (!sent) return { sentences: [...merged, message('status.next.done')], offersSignIn };

  const until = zonedTime(sent.until, texts.lang, site.timeZone);
  const what = `status.next.${sent.isForPassword ? 'passwordLink' : 'lastLink'}`;
  if (sent.until > new Date().toISOString()) return { sentences: [...merged, message(what, { until })], offersSignIn };
  const contact = link ? [] : [message('status.next.contact')];
  return { sentences: [...merged, message(`${what}Ended`, { until }), ...contact], link, offersSignIn };
}

function historyOf({ site, texts, request, progress }: Story): TimelineEntry[] {
  // Field names are left out: that a conditional field was shown gives away the answer that it depends on.
  const history = request.history.map(({ changed, ...entry }) => entry);

  function ownWords({ step, action, who }: HistoryEntry, index: number): string | undefined {
    const label = (action === 'submitted' || action === 'accepted') && site.steps.get(step)?.fixedLabels.done;
    if (label) {
      const what = texts.translate(label);
      return who?.name ? texts.message('status.doneBy', { what, who: who.name }) : what;
    }
    // An agreement on the way must not read as the answer.
    const isFinal = progress === 'approved' && index === history.length - 1;
    if (!isAgreement(site, history, index) || isFinal) return undefined;
    const what = texts.message('status.passedOn');
    return who?.name ? texts.message('timeline.by', { what, who: who.name }) : what;
  }

  // The titles of later steps are written for their moderators.
  return timelineOf(site, history, texts, { showsLogins: false }).map(({ stepTitle, ...event }, index) => ({
    ...event,
    text: ownWords(history[index]!, index) ?? event.text,
  }));
}
