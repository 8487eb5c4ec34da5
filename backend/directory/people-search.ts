// A search matches only what its answer shows. Otherwise a caller could spell out the rest, letter by letter.
// The one exception is a whole address, which the caller must have already.
import { containsWithoutAccents, mayContain, withoutAccents } from './accents.ts';
import { combine, filters, nothing } from './filters.ts';
import type { People, Person } from './people.ts';
import { foldText, normalized } from './text.ts';

export interface PeopleQuery {
  /** What was typed: pieces of names, a login, or the start of a mail address. */
  token: string;
  /** Who may be found: an LDAP filter, everyone (`true`, the default) or nobody (`false`). */
  filter?: string | boolean;
  /**
   * What the caller is shown, beside the login. The names and `mail` among them are what the token is compared with.
   * `displayName` brings `cn` with it, for those who have none.
   */
  attrNames: string[];
  limit: number;
}

/** No name, login or address is longer. */
export const longestToken = 256;
const maxWords = 8;
/** Bounds of the search without accents: the words that go into its filter, and the entries that it reads. */
const maxSpeltWords = 3;
const maxCandidates = 300;
/** Extra entries to ask for: the server also matches values that are not shown, and those entries are dropped here. */
const spareCandidates = 20;

/** People who match every word, in any order. The one whose login or address is the token comes first. */
export async function searchPeople(
  people: People,
  { token, filter = true, attrNames, limit }: PeopleQuery,
): Promise<{ people: Person[]; truncated: boolean }> {
  const typed = token.length > longestToken ? '' : normalized(token, 'NFC').trim();
  const words = [...new Set(typed.split(/[\s,]+/).filter(Boolean))].slice(0, maxWords);
  if (!words.length || filter === false || filter === nothing) return { people: [], truncated: false };

  const scope = filter === true ? [] : [filter];
  const shown = shownBy(people, attrNames);
  const wanted = words.map(withoutAccents);
  const found = new Map<string, Person>();
  let truncated = false;

  async function find(parts: string[], most: number, isMatch: (person: Person) => boolean): Promise<void> {
    // The scope is last: a server stops at the first part that an entry fails, and a list of members is a long one.
    const answer = await people.search(filters.and([...parts, ...scope]), shown.read, most);
    const matching = answer.people.map(shown.person).filter(isMatch);
    for (const person of matching.sort((a, b) => a.id.localeCompare(b.id))) found.set(person.dn, person);
    truncated ||= answer.truncated || found.size > limit;
  }

  function hasWords(person: Person): boolean {
    const [texts, addresses] = [shown.texts(person).map(withoutAccents), shown.addresses(person).map(withoutAccents)];
    const has = (word: string) =>
      texts.some((text) => text.includes(word)) || addresses.some((text) => text.startsWith(word));
    return wanted.every((word, at) => has(word) || has(withoutAccents(withoutMarks(words[at]!))));
  }

  // The exact match has its own search, or a short login would be lost among the names that contain it.
  const isAddress = typed.includes('@');
  const exact = filters.or([
    people.idFilter(typed),
    isAddress ? filters.eq(people.attributeOf('mail'), typed) : nothing,
  ]);
  await find([exact], spareCandidates, ({ id }) => isAddress || foldText(id) === foldText(typed));
  await find(words.map(shown.asTyped), limit + spareCandidates, hasWords);
  // The search without accents costs the directory more, so it is skipped when the list is full already.
  if (!truncated) {
    const longest = words.toSorted((a, b) => b.length - a.length).slice(0, maxSpeltWords);
    await find(longest.map(shown.alike), maxCandidates, hasWords);
  }
  return { people: [...found.values()].slice(0, limit), truncated };
}

/** Many directories keep `cn` without accents. Not `foldAccents`: this goes to the server, which folds the case itself. */
function withoutMarks(word: string): string {
  return normalized(word, 'NFD').replace(/[\u0300-\u036f]/g, '') || word;
}

/** The part of an entry that these attrs show: as filters for the directory, and as texts to compare here. */
function shownBy(people: People, attrNames: string[]) {
  const spelt = people.directory.isEmbedded ? containsWithoutAccents : mayContain;
  const hasFullName = attrNames.includes('displayName');
  const nameAttrs = ['displayName', 'cn', 'givenName', 'sn'].filter((name) => attrNames.includes(name));
  const mailAttrs = attrNames.filter((name) => name === 'mail');
  const [names, mail] = [nameAttrs.map(people.attributeOf), mailAttrs.map(people.attributeOf)];
  const textsIn = ({ v }: Person, some: string[]) => some.flatMap((name) => v[name] ?? []).map(String);

  function inNames(filterOn: (attributes: string[]) => string): string {
    if (!hasFullName || nameAttrs.includes('cn')) return filterOn(names);
    const unnamed = filters.not(filters.present(people.attributeOf('displayName')));
    return combine('|', [filterOn(names), combine('&', [unnamed, filterOn([people.attributeOf('cn')])])]);
  }

  function asTyped(word: string): string {
    const contain = (attributes: string[]) =>
      combine(
        '|',
        [word, withoutMarks(word)].flatMap((text) => attributes.map((name) => filters.contains(name, text))),
      );
    const starts = mail.map((name) => filters.startsWith(name, word));
    return combine('|', [inNames(contain), contain([people.attributeOf('uid')]), ...starts]);
  }

  return {
    read: hasFullName ? [...attrNames, 'cn'] : attrNames,
    asTyped,
    alike: (word: string) => combine('|', [asTyped(word), inNames((attributes) => spelt(attributes, word))]),
    texts: (person: Person) => [person.id, ...textsIn(person, nameAttrs)],
    addresses: (person: Person) => textsIn(person, mailAttrs),
    person(person: Person): Person {
      const v = { displayName: person.v.cn, ...person.v };
      return {
        ...person,
        v: Object.fromEntries(
          Object.entries(v).filter(([name, value]) => attrNames.includes(name) && value !== undefined),
        ),
      };
    },
  };
}
