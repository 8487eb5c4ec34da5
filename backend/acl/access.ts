// What a step's ACLs allow. They are alternatives, so an empty list allows nothing.
import { todayIn, type Values } from '../../elements/model/index.ts';
import { type Entry, searchAll } from '../directory/directory.ts';
import { isWithin } from '../directory/dn.ts';
import { everything, filters, nothing } from '../directory/filters.ts';
import { flavourOf } from '../directory/flavours/flavour.ts';
import type { People } from '../directory/people.ts';
import { inSlices } from '../directory/slices.ts';
import { lockedOrEnded, accountStateAttributes } from '../directory/account-state.ts';
import { textValues } from '../directory/text.ts';
import type { MongoFilter } from '../store/store.ts';
import type { Acl, User } from '../step.ts';
import { codesIn } from './codes.ts';
import { isLocal, ownEntry } from './own-entry.ts';

/** A site's own function that forgets to answer must not open anything. */
function wrongAnswer(name: keyof Acl, expected: string, answer: unknown): TypeError {
  return new TypeError(`An ACL's ${name} must answer ${expected}, not ${JSON.stringify(answer)}.`);
}

async function moderatorsFilter(acls: Acl[], v: Values, people: People): Promise<string> {
  const answers = await Promise.all(acls.map((acl) => acl.v_to_moderators_ldap_filter(v, people)));
  for (const answer of answers) {
    if (typeof answer !== 'string') throw wrongAnswer('v_to_moderators_ldap_filter', 'an LDAP filter', answer);
  }
  return filters.or(answers);
}

/** Someone with an entry is never an outsider, even if their id is spelt like one. */
function isNamedOutsider(acls: Acl[], user: User | undefined): boolean {
  return !!user && !user.dn && acls.some(({ outsiders }) => [outsiders].flat().includes(user.id));
}

/** Whether this person may open and decide a request with these values. */
export async function mayHandle(acls: Acl[], user: User | undefined, v: Values, people: People): Promise<boolean> {
  if (!isLocal(user, people)) return isNamedOutsider(acls, user);
  return !!(await ownEntry(people, user, await moderatorsFilter(acls, v, people)));
}

/** The pending requests that this person may handle: a filter on `v.*`, all (`true`) or none (`false`). */
export async function pendingFilter(
  acls: Acl[],
  user: User | undefined,
  people: People,
): Promise<MongoFilter | boolean> {
  if (!isLocal(user, people)) return isNamedOutsider(acls, user);
  const answers = await Promise.all(acls.map((acl) => acl.loggedUser_to_mongo_filter(user, people)));
  for (const answer of answers) {
    if (typeof answer === 'boolean' || (answer && typeof answer === 'object' && !Array.isArray(answer))) continue;
    throw wrongAnswer('loggedUser_to_mongo_filter', 'a MongoDB filter or a boolean', answer);
  }
  const parts = answers.filter((answer) => typeof answer === 'object');
  return answers.includes(true) || (parts.length > 1 ? { $or: parts } : (parts[0] ?? false));
}

/** The accounts that this person may handle: an LDAP filter, all (`true`) or none (`false`). */
export async function peopleFilter(acls: Acl[], user: User | undefined, people: People): Promise<string | boolean> {
  if (!isLocal(user, people)) return isNamedOutsider(acls, user);
  const answers = await Promise.all(acls.map((acl) => acl.loggedUser_to_ldap_filter(user, people)));
  for (const answer of answers) {
    if (typeof answer === 'boolean' || typeof answer === 'string') continue;
    throw wrongAnswer('loggedUser_to_ldap_filter', 'an LDAP filter or a boolean', answer);
  }
  const filter = filters.or(answers.filter((answer) => typeof answer === 'string'));
  return answers.includes(true) || (filter !== nothing && filter);
}

/** Whether there is anything that this person may handle. */
export async function mayStart(acls: Acl[], user: User | undefined, people: People): Promise<boolean> {
  return (await peopleFilter(acls, user, people)) !== false;
}

/**
 * Whether this person may open a new request that starts with these values. A blank form is in no department
 * yet, so it is open to whoever handles any. What they submit must then pass `mayHandle`.
 */
export async function mayStartWith(acls: Acl[], user: User | undefined, v: Values, people: People): Promise<boolean> {
  if (await mayHandle(acls, user, v, people)) return true;
  if (codesIn(v.uid).length) return false;
  for (const acl of acls) {
    const scope = await pendingFilter([acl], user, people);
    const isBlank = attrsIn(scope).every((name) => !codesIn(v[name]).length);
    if (scope && isBlank && (await mayStart([acl], user, people))) return true;
  }
  return false;
}

function attrsIn(filter: unknown): string[] {
  if (!filter || typeof filter !== 'object') return [];
  return Object.entries(filter).flatMap(([key, part]) => /^v\.([^.]+)/.exec(key)?.[1] ?? attrsIn(part));
}

interface RecipientOptions {
  /** Matching entries outside the people's branch, such as a help desk's mailbox, get the mail in their place. */
  preferNonPeopleMailAddresses?: boolean;
  /** The step lets in accounts that have ended. */
  allowEnded?: boolean;
  /** The site's, like 2026-06-15. */
  today?: string;
  /** The logins of those who get no mail. */
  except?: string[];
}

/** The addresses of those who may handle a request with these values, except those who can no longer sign in. */
export async function moderatorAddresses(
  acls: Acl[],
  v: Values,
  people: People,
  { preferNonPeopleMailAddresses, allowEnded, today = todayIn('UTC'), except = [] }: RecipientOptions = {},
): Promise<string[]> {
  const mail = people.attributeOf('mail');
  const others = except.map((login) => filters.not(people.idFilter(login)));
  const filter = filters.and([await moderatorsFilter(acls, v, people), filters.present(mail), ...others]);
  if (filter === nothing) return [];
  const find = (base: string, kind: string, attributes: string[]): Promise<Entry[]> =>
    searchAll(people.directory, { base, filter: filters.and([filter, kind]), attributes });
  const { personFilter } = flavourOf(people.directory);
  const attributes = [mail, ...accountStateAttributes(people)];
  const entries = await (preferNonPeopleMailAddresses
    ? find(people.base.root, everything, attributes)
    : find(people.base.people, personFilter, attributes));
  // Active Directory keeps contacts and groups among its people.
  const hasOthers = preferNonPeopleMailAddresses && personFilter !== everything;
  const notPeople = hasOthers ? await find(people.base.people, filters.not(personFilter), []) : [];
  const isMailbox = ({ dn }: Entry): boolean =>
    !isWithin(dn, people.base.people) || notPeople.some((one) => one.dn === dn);

  const [ofPeople, ofMailboxes] = [new Map<string, string>(), new Map<string, string>()];
  for await (const slice of inSlices(entries, 1000)) {
    for (const entry of slice) {
      const [address] = textValues(entry.attributes[mail]);
      if (!address) continue;
      const { locked, ended } = lockedOrEnded(people, entry, today);
      // Nobody signs in as a shared mailbox, so its entry is often locked.
      if (isMailbox(entry)) ofMailboxes.set(address.toLowerCase(), address);
      else if (!locked && (!ended || allowEnded)) ofPeople.set(address.toLowerCase(), address);
    }
  }
  return [...(ofMailboxes.size ? ofMailboxes : ofPeople).values()].sort();
}
