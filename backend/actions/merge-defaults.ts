// Which of an account's values stay, in a merge where nobody has chosen.
import type { Values } from '../../elements/model/index.ts';
import { foldForSearch } from '../../elements/model/internal.ts';
import { namesIn } from '../directory/names.ts';
import type { People } from '../directory/people.ts';
import { attrsOfKind } from '../directory/person-facts.ts';
import { foldText } from '../directory/text.ts';
import { only } from '../values.ts';

/** Every value that an account has for each attr. */
export type HeldValues = Record<string, unknown[]>;

/** Longer values, such as photos, are not read as words. */
const longestText = 1000;

export const isEmpty = (value: unknown): boolean =>
  [value].flat().every((one) => one == null || (typeof one === 'string' && !one.trim()));

const isText = (value: unknown): value is string => typeof value === 'string' && value.length <= longestText;

/** Undefined when no account, or more than one, has this login. */
export async function heldValues(people: People, login: string, attrNames: string[]): Promise<HeldValues | undefined> {
  const attributes = people.attributesToRead(attrNames);
  const { entries } = await people.directory.search({
    base: people.base.people,
    filter: people.idFilter(login),
    attributes,
  });
  if (entries.length !== 1) return undefined;
  return Object.fromEntries(attrNames.map((name) => [name, people.allValues(entries[0]!, name)]));
}

/** The attrs that a merge can write. The applicant did not see the account, so a blank removes nothing from it. */
export function mergedAttrs(people: People, v: Values): string[] {
  return people.writableAttrNames.filter((name) => !isEmpty(v[name]));
}

function attrsOf(people: People, attribute: RegExp): string[] {
  return people.mappedAttrNames.filter((name) => attribute.test(people.attributeOf(name)));
}

const fullNameAttrs = (people: People): string[] => attrsOf(people, /^(cn|displayName)$/i);
const namePartAttrs = (people: People): string[] => attrsOf(people, /^(givenName|sn)$/i);

const wordsOf = (name: string): string[] => foldForSearch(name).match(/[\p{L}\p{M}\p{N}]+/gu) ?? [];

/** Case, accents, punctuation and the order of words aside. */
function isSameName(a: unknown, b: unknown): boolean {
  if (!isText(a) || !isText(b)) return false;
  const [these, those] = [wordsOf(a), wordsOf(b)];
  if (these.length === 0) return false;
  return these.join('') === those.join('') || these.toSorted().join(' ') === those.toSorted().join(' ');
}

function hasSwappedNames(people: People, v: Values, held: HeldValues): boolean {
  const [asked, known] = [namesIn(v, people), namesIn(held, people)];
  const isIn = (part: 'givenName' | 'sn', other: 'givenName' | 'sn'): boolean =>
    isSameName(asked[part], known[other]) && !isSameName(asked[part], known[part]);
  const isSameWhole = isSameName(`${asked.givenName} ${asked.sn}`, `${known.givenName} ${known.sn}`);
  return isSameWhole || isIn('givenName', 'sn') || isIn('sn', 'givenName');
}

/** The attrs of `held` that keep the account's value. */
export function keptByDefault(people: People, v: Values, held: HeldValues): string[] {
  const names = [...attrsOfKind(people, 'given'), ...attrsOfKind(people, 'family'), ...fullNameAttrs(people)];
  const addresses = attrsOfKind(people, 'mail');
  // A hook gives these with a new account in mind. Files and other services know the existing one by its own.
  const identity = attrsOf(people, /^([ug]idNumber|(unix)?homeDirectory|loginShell|userPrincipalName)$/i);
  const swapped = hasSwappedNames(people, v, held) ? namePartAttrs(people) : [];

  function isSame(name: string, a: unknown, b: unknown): boolean {
    // Order counts anywhere else: 2027-01-02 is not 2027-02-01.
    if (names.includes(name)) return isSameName(a, b);
    if (!isText(a) || !isText(b)) return a === b;
    // An accent makes another address.
    return addresses.includes(name)
      ? foldText(a) === foldText(b)
      : foldText(foldForSearch(a)) === foldText(foldForSearch(b));
  }

  function isKept(name: string, values: unknown[]): boolean {
    const wanted = v[name];
    // A week's visit must not close an account that runs for longer, or that has no end.
    if (name === people.endAttrName) return values.length === 0 || String(values[0]) >= String(wanted);
    if (swapped.includes(name) || identity.includes(name)) return values.length > 0;
    if (Array.isArray(wanted) && wanted.length !== values.length) return false;
    return [wanted].flat().every((one) => values.some((other) => isSame(name, one, other)));
  }

  return Object.keys(held).filter((name) => !isEmpty(v[name]) && isKept(name, held[name]!));
}

/** The full names that are made of the request's names, when the account keeps another name: they would contradict it. */
export function outdatedFullNames(people: People, v: Values, held: HeldValues, kept: string[]): string[] {
  const whole = (values: Values): string => Object.values(namesIn(values, people)).join(' ');
  const [asked, merged] = [whole(v), whole({ ...v, ...only(held, kept) })];
  return asked === merged ? [] : fullNameAttrs(people).filter((name) => isSameName(v[name], asked));
}

/** What `keptByDefault` must know of the account. */
export function attrsToCompare(people: People, v: Values): string[] {
  const isShort = (name: string): boolean => [v[name]].flat().every((one) => typeof one !== 'string' || isText(one));
  return [...new Set([...mergedAttrs(people, v).filter(isShort), ...namePartAttrs(people)])];
}
