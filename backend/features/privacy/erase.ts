// Erases a person. What is about them goes, and in the records of others their name does.
import { removeAccount } from '../../directory/removal.ts';
import { removeFromMailbox } from '../../mail/mailbox.ts';
import { isBare } from '../../mail/queued-mail.ts';
import type { AuditEvent } from '../../store/audit.ts';
import { isWebhook } from '../../store/outgoing.ts';
import type { HistoryEntry, QueuedMail, StoredRequest } from '../../store/store.ts';
import { holderOf } from '../../workflow/claim.ts';
import type { Site } from '../../workflow/site.ts';
import { concerns, isAbout, isOwedToOthers } from './holdings.ts';
import { attrsNaming, hasAddress, hasLogin, namesThem, type Subject } from './subject.ts';

/** No login has brackets. */
const erased = '[erased]';

function unsigned<Entry extends Pick<HistoryEntry, 'who'>>(subject: Subject, entry: Entry): Entry {
  return hasLogin(subject, entry.who?.id) ? { ...entry, who: { id: erased } } : entry;
}

function eventWithout(subject: Subject, event: AuditEvent): AuditEvent {
  const { author, decisions, values } = event;
  const unnamed = (name: string, texts: string[]): string[] =>
    texts.map((text) => (namesThem(subject, name, text) ? erased : text));
  const changes = Object.entries(values ?? {}).map(([name, { from, to }]) => [
    name,
    { from: unnamed(name, from), to: unnamed(name, to) },
  ]);
  return {
    ...event,
    ...(hasLogin(subject, author?.id) && { author: { id: erased } }),
    ...(decisions && { decisions: decisions.map((entry) => unsigned(subject, entry)) }),
    ...(values && { values: Object.fromEntries(changes) }),
  };
}

/** A mail that has other recipients still goes to them: a sponsor's reminder may be about other guests too. */
function mailWithout(subject: Subject, queued: QueuedMail): QueuedMail[] {
  const { mail } = queued;
  if (isWebhook(mail) || mail.tally) return [queued];
  const others = (recipients: string[]): string[] => recipients.filter((one) => !hasAddress(subject, one));
  const { to, cc, remaining, unconfirmed, actor } = mail;
  if (concerns(subject, mail) && !isOwedToOthers(subject, mail, queued.due)) return [];
  const lists = {
    to: others(to),
    cc: others(cc),
    remaining: remaining && others(remaining),
    unconfirmed: unconfirmed && others(unconfirmed),
  };
  return [{ ...queued, mail: { ...mail, ...lists, actor: actor && others([actor])[0] } }];
}

/** A waiting request keeps its history, on which `different_person` rests. */
function requestWithout(subject: Subject, request: StoredRequest): StoredRequest {
  const { audit, traces, ...rest } = request;
  const events = audit
    ?.filter(({ account }) => !hasLogin(subject, account))
    .map((event) => eventWithout(subject, event));
  const kept = traces?.filter(({ v }) => attrsNaming(subject, v).length === 0);
  return {
    ...rest,
    history: request.status === 'pending' ? request.history : request.history.map((entry) => unsigned(subject, entry)),
    outbox: request.outbox.flatMap((queued) => mailWithout(subject, queued)),
    ...(events?.length && { audit: events }),
    ...(kept?.length && { traces: kept }),
  };
}

/** False when someone is deciding the request. */
async function eraseIn(site: Site, subject: Subject, id: string): Promise<boolean> {
  const { store } = site;
  for (;;) {
    const request = await store.peek(id);
    if (!request) return true;
    if (holderOf(request)) return false;
    const { revision } = request;
    const left = (await isAbout(site, subject, request))
      ? undefined
      : requestWithout(subject, { ...request, outbox: await store.whole(id, request.outbox) });
    if (await (!left || isBare(left) ? store.remove(id, revision) : store.replace({ ...left, revision: revision + 1 })))
      return true;
  }
}

/** The entry of an LDAP server is not Comptex's, and stays. Answers how many requests were being decided, and are left. */
export async function erasePerson(site: Site, subject: Subject, ids: string[], dataDir: string): Promise<number> {
  const { people, store } = site;
  let busy = 0;
  for (const id of ids) if (!(await eraseIn(site, subject, id))) busy++;
  await removeFromMailbox(dataDir, (mail) => concerns(subject, mail));
  // Last, and only if all else is gone: a second run needs the entry, to know their addresses.
  if (busy > 0 || !subject.account || !people.directory.isEmbedded) return busy;
  await removeAccount(people, store.expiring, subject.account.dn);
  // The deletion has just been recorded, on a site with `audit`.
  for (const { holder } of await store.listAudit({ account: subject.account.id, limit: 10_000 }))
    await eraseIn(site, subject, holder);
  return 0;
}
