// Who a group lists, by `member`, `uniqueMember` or `memberUid`.
import { type Directory, DirectoryError, type Entry, resultCodes, searchAll } from './directory.ts';
import { normalizeDn, withoutBitString } from './dn.ts';
import { combine, filters } from './filters.ts';
import { readEntry } from './read-entry.ts';
import { inSlices } from './slices.ts';
import { foldText, textValues } from './text.ts';

export const memberAttributes = ['member', 'uniqueMember', 'memberUid'];

/** The attribute that lists the members, by the class of the group. `group` is Active Directory's. */
export const listsByClass = {
  groupOfNames: 'member',
  groupOfMembers: 'member',
  group: 'member',
  groupOfUniqueNames: 'uniqueMember',
  posixGroup: 'memberUid',
};

export const isGroup = filters.or(Object.keys(listsByClass).map((name) => filters.eq('objectClass', name)));

export interface Members {
  /** Normalised. */
  dns: Set<string>;
  /** As written. */
  logins: Set<string>;
  foldedLogins: Set<string>;
}

/**
 * `memberUid` is case-exact (RFC 2307), so `MIA` gives no right to `mia`. Where a group takes something away, `anyCase`
 * counts her in all the same.
 */
export interface Matching {
  anyCase?: boolean;
}

/** What a group can name an entry by. */
export interface MemberNames {
  dn: string;
  logins: string[];
}

export function countMembers({ attributes }: Entry): number {
  return memberAttributes.reduce((count, name) => count + (attributes[name]?.length ?? 0), 0);
}

export async function membersIn({
  attributes: { member = [], uniqueMember = [], memberUid },
}: Entry): Promise<Members> {
  const dns = new Set<string>();
  for await (const names of inSlices(textValues(member.concat(uniqueMember)), 2000)) {
    for (const dn of names.map((name) => normalizeDn(withoutBitString(name)))) if (dn) dns.add(dn);
  }
  const logins = textValues(memberUid);
  return { dns, logins: new Set(logins), foldedLogins: new Set(logins.map(foldText)) };
}

export async function readMembers(directory: Directory, group: string): Promise<Members> {
  const entry = await readEntry(directory, group, memberAttributes);
  // Treating it as empty would let its members into a step that excludes them.
  if (!entry) throw new DirectoryError(resultCodes.noSuchObject, `The group ${group} is gone.`);
  return membersIn(entry);
}

export function includes(members: Members, { dn, logins }: MemberNames, { anyCase }: Matching = {}): boolean {
  const isListed = (login: string): boolean =>
    anyCase ? members.foldedLogins.has(foldText(login)) : members.logins.has(login);
  return members.dns.has(normalizeDn(dn) ?? '') || logins.some(isListed);
}

/** One filter for each member. The whole DN: its first part alone would also match a namesake in another branch. */
export function* memberFilters(
  { dns, logins }: Members,
  loginAttribute: string,
  { anyCase }: Matching = {},
): Generator<string> {
  for (const dn of dns) yield filters.eq('entryDN', dn);
  for (const login of logins) {
    // The first term is the one that an index answers.
    const equal = filters.eq(loginAttribute, login);
    // Which of the two rules applies depends on the attribute's syntax.
    const exact = ['caseExactMatch', 'caseExactIA5Match'].map(
      (rule) => `(${loginAttribute}:${rule}:=${filters.escape(login)})`,
    );
    yield anyCase ? equal : `(&${equal}(|${exact.join('')}))`;
  }
}

/** Matches groups that hold this entry. A server compares more strictly than `includes`, so it can miss some. */
export function surelyHolds({ dn, logins }: MemberNames): string {
  const byLogin = logins.map((login) => filters.eq('memberUid', login));
  return combine('|', [filters.eq('member', dn), filters.eq('uniqueMember', dn), ...byLogin]);
}

/** Also matches those that write the login in another case, or a bit string after the DN. Their lists must confirm it. */
export function mayHold(entry: MemberNames): string {
  const byLogin = entry.logins.map((login) => `(memberUid:caseIgnoreIA5Match:=${filters.escape(login)})`);
  return combine('|', [surelyHolds(entry), `(uniqueMember~=${filters.escape(entry.dn)})`, ...byLogin]);
}

/** The DNs of the groups under `base` that list this entry. */
export async function groupsListing(directory: Directory, base: string, entry: MemberNames): Promise<string[]> {
  const find = async (filter: string): Promise<string[]> =>
    (await searchAll(directory, { base, filter: filters.and([isGroup, filter]), attributes: [] })).map(({ dn }) => dn);
  // A domain keeps DNs as references, which are always equal. Samba fails on an approximate match.
  if (directory.kind === 'active-directory') return find(surelyHolds(entry));
  const [sure, likely] = await Promise.all([find(surelyHolds(entry)), find(mayHold({ ...entry, logins: [] }))]);
  for (const dn of likely.filter((one) => !sure.includes(one))) {
    if (includes(await readMembers(directory, dn), entry)) sure.push(dn);
  }
  return sure;
}
