// Who is in a group, by `member`, `uniqueMember` or `memberUid`. Groups inside groups are not followed.
import { type Directory, DirectoryError, type Entry, resultCodes, searchAll } from './directory.ts';
import { normalizeDn, withoutBitString } from './dn.ts';
import { combine, everything, filters } from './filters.ts';
import { inSlices } from './slices.ts';
import { foldText, textValues } from './text.ts';

export const memberAttributes = ['member', 'uniqueMember', 'memberUid'];

/** Normalised. */
export interface Members {
  dns: Set<string>;
  logins: Set<string>;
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
  return { dns, logins: new Set(textValues(memberUid).map(foldText)) };
}

export async function readMembers(directory: Directory, group: string): Promise<Members> {
  const [entry] = await searchAll(directory, {
    base: group,
    scope: 'base',
    filter: everything,
    attributes: memberAttributes,
  });
  // Treating it as empty would let its members into a step that excludes them.
  if (!entry) throw new DirectoryError(resultCodes.noSuchObject, `The group ${group} is gone.`);
  return membersIn(entry);
}

export function includes({ dns, logins }: Members, entry: MemberNames): boolean {
  return dns.has(normalizeDn(entry.dn) ?? '') || entry.logins.some((login) => logins.has(foldText(login)));
}

/** One filter for each member. The whole DN: its first part alone would also match a namesake in another branch. */
export function* memberFilters({ dns, logins }: Members, loginAttribute: string): Generator<string> {
  for (const dn of dns) yield filters.eq('entryDN', dn);
  for (const login of logins) yield filters.eq(loginAttribute, login);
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
