// Reads the trail of one account, for someone whom the ACLs allow.
import type { Context } from 'hono';
import type { Texts } from '../../../elements/model/index.ts';
import { peopleFilter } from '../../acl/access.ts';
import { filters } from '../../directory/filters.ts';
import { longestToken } from '../../directory/people-search.ts';
import { readCursor, writeCursor } from '../../http/input.ts';
import { malformed } from '../../http/json-body.ts';
import type { AuditEvent, AuditQuery } from '../../store/audit.ts';
import { refusal } from '../../workflow/refusals.ts';
import { requireUser } from '../../workflow/rights.ts';
import type { Caller, Site } from '../../workflow/site.ts';
import type { AuditOptions } from './index.ts';

export interface TrailPage {
  account: string;
  /** Oldest first. */
  events: AuditEvent[];
  /** The `after` of the next page. */
  next?: string;
}

export function readAccountName(c: Context, texts: Texts): string {
  const login = c.req.query('account')?.trim() ?? '';
  if (!login || login.length > longestToken) throw malformed(texts, 'badAuditAccount', { limit: longestToken });
  return login;
}

export function readAfter(c: Context, texts: Texts): AuditQuery['after'] {
  const cursor = readCursor(c, texts);
  return cursor && { when: cursor.modifyTimestamp, id: cursor.id };
}

/** The accounts whose trail the caller may read: an LDAP filter, or all. It throws when there is none. */
export async function requireAuditor({ people }: Site, { acls }: AuditOptions, caller: Caller): Promise<string | true> {
  const reach = await peopleFilter(acls, requireUser(caller), people);
  if (!reach) throw refusal(caller.texts, 'forbidden');
  return reach;
}

/** The login that its events have. A deleted account matches no filter, so only those who may read all can read it. */
export async function accountWithin(
  { people }: Site,
  reach: string | true,
  login: string,
): Promise<string | undefined> {
  const filter = filters.and([people.idFilter(login), ...(reach === true ? [] : [reach])]);
  const [person] = (await people.search(filter, [], 1)).people;
  return person?.id ?? (reach === true ? login : undefined);
}

export async function readTrail({ store }: Site, query: AuditQuery & { account: string }): Promise<TrailPage> {
  const { account, limit } = query;
  const events = (await store.listAudit({ ...query, limit: limit + 1 })).map(({ event }) => event);
  const last = events.length > limit ? events[limit - 1] : undefined;
  return {
    account,
    events: events.slice(0, limit),
    next: last && writeCursor({ modifyTimestamp: last.when, id: last.id }),
  };
}
