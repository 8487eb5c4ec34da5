// Where a request stands, from what is stored. status.ts puts it into words.
import { tagsWithin } from '../../hook-tags.ts';
import { isWebhook, type Mail } from '../../store/outgoing.ts';
import type { HistoryEntry, Instant, StoredRequest } from '../../store/store.ts';
import { isModerated } from '../../workflow/changes.ts';
import { expiryOf } from '../../workflow/extension.ts';
import { findSentProof, type SentProof } from '../../workflow/sent-proofs.ts';
import type { Site, SiteStep } from '../../workflow/site.ts';

/** `linkEnded`, `codeEnded` and `undelivered` are requests that still wait, for what will not come. */
export type Progress =
  | 'waiting'
  | 'returned'
  | 'linkEnded'
  | 'codeEnded'
  | 'undelivered'
  | 'approved'
  | 'finished'
  | 'rejected'
  | 'withdrawn'
  | 'expired';

export interface Facts {
  progress: Progress;
  /** What the step where it waits takes from whoever goes on. */
  needs?: SentProof['kind'];
  /** The link or code that it waits for, or the one that was sent as it finished. */
  sent?: SentProof;
  /** When it stops waiting, if that is known. */
  until?: Instant;
  /** What became of the latest mails to the applicant, unless they left. */
  mail?: 'failed' | 'delayed';
}

/** No link or code lasts longer. */
const longestProofMs = 30 * 86_400_000;

/** Undefined too when a function of the site's own hides the hook. */
export function proofNeededAt(step: SiteStep | undefined): SentProof['kind'] | undefined {
  const hooks = [step?.action_pre, step?.action_post].flatMap(tagsWithin).map(({ origin }) => origin?.name);
  return hooks.includes('requireLink') ? 'link' : hooks.includes('requireCode') ? 'code' : undefined;
}

/** At a step that opens by its link, a moderator's agreement is stored as any submit is. */
export function isAgreement({ steps }: Site, history: HistoryEntry[], index: number): boolean {
  const entry = history[index];
  const step = entry && steps.get(entry.step);
  return entry?.action === 'accepted' || (entry?.action === 'submitted' && index > 0 && !!step && isModerated(step));
}

/** The mails of the last decision that the server has refused, for good or for now. A copy does not count. */
function refusedMails({ outbox, history }: StoredRequest): { mail: Mail; isGivenUp: boolean }[] {
  return outbox.flatMap(({ mail, due, lastError }) => {
    if (isWebhook(mail) || lastError === undefined) return [];
    // An older version marked no mail. The confidential one of a first submit holds its link.
    if ((mail.turn ?? (mail.sealed && 1)) !== history.length) return [];
    const readers = mail.to.length > 0 ? mail.to : mail.cc;
    const reachedNobody = readers.every((reader) => mail.remaining?.includes(reader) ?? true);
    return reachedNobody ? [{ mail, isGivenUp: due === null }] : [];
  });
}

export async function factsOf(site: Site, request: StoredRequest): Promise<Facts> {
  const { id, status, history, returnedFrom, modifyTimestamp } = request;
  const refused = refusedMails(request);
  const failed = refused.filter(({ isGivenUp }) => isGivenUp).map(({ mail }) => mail);
  const mail = failed.length > 0 ? 'failed' : refused.length > 0 ? 'delayed' : undefined;
  const last = history.at(-1);
  if (status === 'expired') return { progress: status };
  if (status === 'rejected') return { progress: last?.withdrawn ? 'withdrawn' : status, mail };
  if (status !== 'pending') {
    return {
      progress: isAgreement(site, history, history.length - 1) ? 'approved' : 'finished',
      sent: await findSentProof(site, id),
      mail,
    };
  }

  const step = site.steps.get(request.step);
  const sent = returnedFrom ? undefined : await findSentProof(site, id, request.step);
  const needs = returnedFrom ? undefined : (sent?.kind ?? proofNeededAt(step));
  // At a step without `acls`, a link with the request's id is a key too.
  const holdsKey = ({ sealed, text }: Mail): boolean =>
    sealed ? Boolean(returnedFrom ?? needs) : !step?.acls && String(text).includes(id);
  if (failed.some(holdsKey)) return { progress: 'undelivered', sent };

  const now = new Date().toISOString();
  const proofEnd = sent?.until ?? new Date(Date.parse(modifyTimestamp) + longestProofMs).toISOString();
  if (needs && proofEnd <= now) return { progress: `${needs}Ended`, sent };
  const ends = [sent?.until, expiryOf(site, request)].filter((end) => end !== undefined && end > now);
  // Without its note, a link may end well before the request does.
  const until = needs && !sent ? undefined : ends.sort()[0];
  return { progress: returnedFrom ? 'returned' : 'waiting', needs, sent, until, mail };
}
