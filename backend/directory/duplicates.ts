// Finds the accounts that an applicant may already have.
import type { Values } from '../../elements/model/index.ts';
import { type Entry, searchAll } from './directory.ts';
import { filters, nothing } from './filters.ts';
import type { People } from './people.ts';
import { inSlices } from './slices.ts';
import { foldText } from './text.ts';
import { type KnownNames, namesMatcher } from './same-names.ts';

export interface Duplicate {
  login: string;
  /** `names` stands for the names and the birth date together. */
  reasons: ('mail' | 'names')[];
}

interface Scope {
  /** Who may be found: an LDAP filter, everyone or nobody. */
  reach?: string | boolean;
  /** What an earlier try of this request has made is not a duplicate of it. */
  requestId?: string;
}

/** The person's own addresses. A sponsor's is in `v` too, so not every attr with "mail" in its name will do. */
const kinds = {
  mail: /^(mail|mailAlternateAddress|mailLocalAddress|supannMailPerso|supannAutreMail)$/i,
  given: /^givenName$/i,
  family: /^(sn|birthName|supannNomDeNaissance)$/i,
  birthDay: /^(birthDay|schacDateOfBirth|supannOIDCDateDeNaissance)$/i,
};

type Kind = keyof typeof kinds;
type Facts = KnownNames & Record<Kind, string[]>;

const entriesAtOnce = 200;

/** The attrs whose own name, or whose LDAP attribute's name, is of this kind. */
function attrsOfKind(people: People, kind: Kind, attrNames: string[]): string[] {
  return attrNames.filter((name) => kinds[kind].test(name) || kinds[kind].test(people.attributeOf(name)));
}

function factsOf(people: People, attrNames: string[], read: (attrName: string) => unknown): Facts {
  const texts = (kind: Kind): string[] =>
    attrsOfKind(people, kind, attrNames)
      .flatMap(read)
      .filter((value): value is string => typeof value === 'string' && !!value.trim());
  return {
    mail: texts('mail').map(foldText),
    given: texts('given'),
    family: texts('family'),
    birthDay: texts('birthDay'),
  };
}

/** Keys to lock on: two requests that may be the same person's share at least one. */
export function duplicateKeys(people: People, v: Values): string[] {
  const { mail, birthDay } = factsOf(people, Object.keys(v), (name) => v[name]);
  return [...mail, ...birthDay];
}

/** Best first. A directory cannot ignore accents, so it is asked for a birth date, and names are compared here. */
export async function findDuplicates(
  people: People,
  v: Values,
  { reach = true, requestId }: Scope = {},
): Promise<Duplicate[]> {
  const stored = people.mappedAttrNames;
  const wanted = factsOf(people, Object.keys(v), (name) => v[name]);
  const anyOf = (kind: Kind): string[] =>
    attrsOfKind(people, kind, stored).flatMap((name) => wanted[kind].map((value) => people.attrFilter(name, value)));
  const alike = filters.or([...anyOf('mail'), ...anyOf('birthDay')]);
  if (reach === false || alike === nothing) return [];

  const compared = (Object.keys(kinds) as Kind[]).flatMap((kind) => attrsOfKind(people, kind, stored));
  const entries = await searchAll(people.directory, {
    base: people.base.people,
    filter: reach === true ? alike : filters.and([alike, reach]),
    attributes: [...new Set(['uid', ...compared].map(people.attributeOf))],
  });

  const hasNames = namesMatcher(wanted);
  const sought = { mail: new Set(wanted.mail), birthDay: new Set(wanted.birthDay) };

  function judge(entry: Entry): (Duplicate & { dn: string })[] {
    const held = factsOf(people, compared, (name) => people.allValues(entry, name));
    const shares = (kind: keyof typeof sought) => held[kind].some((value) => sought[kind].has(value));
    const reasons: Duplicate['reasons'] = [];
    if (shares('birthDay') && hasNames(held)) reasons.push('names');
    if (shares('mail')) reasons.push('mail');
    const [login] = people.allValues(entry, 'uid');
    return reasons.length && login ? [{ dn: entry.dn, login: String(login), reasons }] : [];
  }

  const found: ReturnType<typeof judge> = [];
  for await (const slice of inSlices(entries, entriesAtOnce)) found.push(...slice.flatMap(judge));
  const own = found.length && requestId ? (await people.search(people.requestFilter(requestId), [])).people : [];
  // A family can share an address, so names count for more.
  const weight = ({ reasons }: Duplicate) => reasons.length + Number(reasons.includes('names'));
  return found
    .filter(({ dn }) => !own.some((person) => person.dn === dn))
    .sort((a, b) => weight(b) - weight(a) || a.login.localeCompare(b.login))
    .map(({ login, reasons }) => ({ login, reasons }));
}
