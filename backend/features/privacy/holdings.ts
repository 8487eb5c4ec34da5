// All that the store and the embedded mailbox hold on one person.
import type { Values } from '../../../elements/model/index.ts';
import { filters } from '../../directory/filters.ts';
import { groupsListing } from '../../directory/members.ts';
import { readMailbox } from '../../mail/mailbox.ts';
import { recipientsOf } from '../../mail/transport.ts';
import type { AuditEvent } from '../../store/audit.ts';
import { isWebhook, type Mail } from '../../store/outgoing.ts';
import type { HistoryEntry, StoredRequest } from '../../store/store.ts';
import { accountOf, loginsOf, only } from '../../values.ts';
import type { Site } from '../../workflow/site.ts';
import { attrsNaming, hasAddress, hasLogin, namesThem, ownAddressesIn, quotesThem, type Subject } from './subject.ts';

/** Without its text when it is confidential, or to someone else. */
type HeldMail = Pick<Mail, 'to' | 'cc'> &
  Partial<Pick<Mail, 'subject' | 'text'>> & {
    state: 'unsent' | 'given up' | 'in the mailbox';
    /** It waits to leave for someone else, who must still get it. */
    isOwedToOthers?: true;
  };

/** It holds no password, no link that is a key, and none of the values of someone else's request. */
export interface Holdings {
  logins: string[];
  addresses: string[];
  /** Their entry in the directory, as the mapped attrs show it. */
  account?: { dn: string; v: Values; groups: string[] };
  /** The logins of the accounts that name them, such as for their sponsor. */
  namedByAccounts: string[];
  /** Those that are about them. */
  requests: (Pick<StoredRequest, 'id' | 'status' | 'step' | 'v' | 'history' | 'account'> & { traces?: Values[] })[];
  /** What they did in other requests. */
  decisions: (HistoryEntry & { request: string; isWaiting?: true })[];
  /** The waiting requests of others that name them, such as for their sponsor. */
  namedIn: { request: string; step: string; attrs: string[] }[];
  /** The events of their account. */
  audit: AuditEvent[];
  /** The events of other accounts that name them. */
  auditMentions: Pick<AuditEvent, 'when' | 'account' | 'action' | 'step'>[];
  mails: HeldMail[];
}

/** The logins that a submit's stored answers gave. A row of an import has no other link to its account. */
async function answeredLogins({ store, keys }: Site, { id, receipts }: StoredRequest): Promise<unknown[]> {
  const sealed = await store.whole(
    id,
    receipts.map(({ sealedAnswer }) => sealedAnswer),
  );
  return sealed.flatMap((answer) => {
    try {
      return (keys.unseal(answer, id) as Values).login ?? [];
    } catch {
      // It was sealed with an earlier secret, and nobody can read it.
      return [];
    }
  });
}

/** Its account decides. Only a request that has none yet goes by its address. */
export async function isAbout(site: Site, subject: Subject, request: StoredRequest): Promise<boolean> {
  const { id, v, account, about, audit = [] } = request;
  const { various } = await site.store.whole(id, only(v, ['various']));
  const login = (account ?? accountOf({ various }))?.login ?? about;
  const logins = login ? [login] : [...audit.map((event) => event.account), ...(await answeredLogins(site, request))];
  if (logins.length > 0) return logins.every((one) => hasLogin(subject, one));
  const addresses = ownAddressesIn(site, v);
  return addresses.length > 0
    ? addresses.some((one) => hasAddress(subject, one))
    : loginsOf(v).some((one) => hasLogin(subject, one));
}

function mentions(subject: Subject, { author, decisions = [], values = {} }: AuditEvent): boolean {
  const authors = [author, ...decisions.map(({ who }) => who)];
  const isKept = Object.entries(values).some(([name, { from, to }]) => namesThem(subject, name, [...from, ...to]));
  return authors.some((who) => hasLogin(subject, who?.id)) || isKept;
}

const isTo = (subject: Subject, { to, cc }: Pick<Mail, 'to' | 'cc'>): boolean =>
  [...to, ...cc].some((one) => hasAddress(subject, one));

export const concerns = (subject: Subject, mail: Mail): boolean =>
  isTo(subject, mail) || quotesThem(subject, mail.text);

function toHeldMail(subject: Subject, mail: Mail, state: HeldMail['state']): HeldMail {
  const { to, cc, sealed } = mail;
  const text = mail.text.replace(/https?:\/\/[^\s>\]]+/g, '[link]');
  return { state, to, cc, ...(!sealed && isTo(subject, mail) && { subject: mail.subject, text }) };
}

export const isOwedToOthers = (subject: Subject, mail: Mail, due: string | null): boolean =>
  due !== null && recipientsOf(mail).some((one) => !hasAddress(subject, one));

async function inDirectory({ people }: Site, subject: Subject): Promise<Pick<Holdings, 'account' | 'namedByAccounts'>> {
  const { account, logins, plainAttrs } = subject;
  const references = people.mappedAttrNames.filter((name) => name !== 'uid' && !plainAttrs.includes(name));
  const naming = filters.or(references.flatMap((name) => logins.map((login) => people.attrFilter(name, login))));
  const groups = account && (await groupsListing(people.directory, people.base.root, { dn: account.dn, logins }));
  return {
    account: groups && { dn: account.dn, v: account.v, groups },
    namedByAccounts: (await people.search(naming, [])).people.map(({ id }) => id).sort(),
  };
}

/** Also answers the ids of the requests that hold any of it. */
export async function gatherHoldings(
  site: Site,
  subject: Subject,
  dataDir: string,
): Promise<{ holdings: Holdings; ids: string[] }> {
  const { store } = site;
  const { logins, addresses } = subject;
  const holdings: Holdings = {
    ...{ logins, addresses, ...(await inDirectory(site, subject)) },
    ...{ requests: [], decisions: [], namedIn: [], audit: [], auditMentions: [], mails: [] },
  };
  const ids: string[] = [];
  const events = new Map<string, AuditEvent>();

  await store.forEach(async (request) => {
    const { id, status, step, history, traces = [], outbox, audit = [] } = request;
    const [shortId, isOwn] = [id.slice(0, 8), await isAbout(site, subject, request)];
    const decisions = isOwn ? [] : history.filter(({ who }) => hasLogin(subject, who?.id));
    const naming = isOwn ? [] : attrsNaming(subject, request.v);
    const own = audit.filter((event) => hasLogin(subject, event.account) || mentions(subject, event));
    const isInTrace = traces.some(({ v }) => attrsNaming(subject, v).length > 0);
    const mails = (await store.whole(id, outbox)).flatMap(({ mail, due }) =>
      !isWebhook(mail) && !mail.tally && (isOwn || concerns(subject, mail))
        ? {
            ...toHeldMail(subject, mail, due ? 'unsent' : 'given up'),
            ...(!isOwn &&
              isOwedToOthers(subject, mail, due) &&
              quotesThem(subject, mail.text) && { isOwedToOthers: true as const }),
          }
        : [],
    );

    if (isOwn && history.length > 0) {
      const kept = traces.map(({ v, shown }): Values => Object.assign({}, v, ...Object.values(shown)));
      const v = await store.whole(id, request.v);
      holdings.requests.push({
        id: shortId,
        status,
        step,
        v,
        history,
        account: request.account,
        ...(kept.length > 0 && { traces: kept }),
      });
    }
    holdings.decisions.push(
      ...decisions.map((entry) => ({
        ...entry,
        request: shortId,
        ...(status === 'pending' && { isWaiting: true as const }),
      })),
    );
    if (naming.length > 0) holdings.namedIn.push({ request: shortId, step, attrs: naming });
    for (const event of own) if (!events.has(event.id) || !event.outcome) events.set(event.id, event);
    holdings.mails.push(...mails);
    if (isOwn || isInTrace || decisions.length + own.length + mails.length > 0) ids.push(id);
  });

  for (const event of [...events.values()].sort((a, b) => a.when.localeCompare(b.when))) {
    const { when, account: login, action, step } = event;
    if (hasLogin(subject, login)) holdings.audit.push(event);
    else holdings.auditMentions.push({ when, account: login, action, step });
  }
  for (const mail of await readMailbox(dataDir)) {
    if (concerns(subject, mail)) holdings.mails.push(toHeldMail(subject, mail, 'in the mailbox'));
  }
  return { holdings, ids };
}
