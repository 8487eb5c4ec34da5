// What tells one person from another, in a request or in an account.
import type { Values } from '../../elements/model/index.ts';
import type { DuplicateReason } from '../../elements/model/internal.ts';
import type { Entry } from './directory.ts';
import type { People } from './people.ts';
import { type KnownNames, namesMatcher } from './same-names.ts';
import { foldText } from './text.ts';

/** The person's own addresses. A sponsor's is in `v` too, so not every attr with "mail" in its name will do. */
const kinds = {
  mail: /^(mail|mailAlternateAddress|mailLocalAddress|supannMailPerso|supannAutreMail)$/i,
  given: /^givenName$/i,
  family: /^(sn|birthName|supannNomDeNaissance)$/i,
  birthDay: /^(birthDay|schacDateOfBirth|supannOIDCDateDeNaissance)$/i,
};

export type Kind = keyof typeof kinds;
export type Facts = KnownNames & Record<Kind, string[]>;

export type Reason = DuplicateReason;

/** The attrs whose own name, or whose LDAP attribute's name, is of this kind. */
export function attrsOfKind(people: People, kind: Kind, attrNames: string[] = people.mappedAttrNames): string[] {
  return attrNames.filter((name) => kinds[kind].test(name) || kinds[kind].test(people.attributeOf(name)));
}

export function identifyingAttrs(people: People): string[] {
  return (Object.keys(kinds) as Kind[]).flatMap((kind) => attrsOfKind(people, kind));
}

function readFacts(people: People, attrNames: string[], read: (attrName: string) => unknown): Facts {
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

export function factsOf(people: People, v: Values): Facts {
  return readFacts(people, Object.keys(v), (name) => v[name]);
}

/** `attrNames` is from `identifyingAttrs`. */
export function factsInEntry(people: People, attrNames: string[], entry: Entry): Facts {
  return readFacts(people, attrNames, (name) => people.allValues(entry, name));
}

/** Gives the reasons to think that other facts are this person's. None when they are not. */
export function factsMatcher(wanted: Facts): (held: Facts) => Reason[] {
  const hasNames = namesMatcher(wanted);
  const sought = { mail: new Set(wanted.mail), birthDay: new Set(wanted.birthDay) };
  return (held) => {
    const shares = (kind: keyof typeof sought): boolean => held[kind].some((value) => sought[kind].has(value));
    const lacksDate = !wanted.birthDay.length || !held.birthDay.length;
    const reasons: Reason[] = [];
    if ((lacksDate || shares('birthDay')) && hasNames(held)) reasons.push(lacksDate ? 'namesake' : 'names');
    if (shares('mail')) reasons.push('mail');
    return reasons;
  };
}
