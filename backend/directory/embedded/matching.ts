// Evaluates filters with the matching rules that the standard schemas give to the usual attributes.
import { accentFreeRule, plainLetter } from '../accents.ts';
import { normalizeDn, parseDn, withoutBitString } from '../dn.ts';
import type { Filter } from '../filter-syntax.ts';
import { foldPiece, foldText, isAscii, isPhoneAttribute, normalized, phoneDigits, textValues } from '../text.ts';

const dnAttribute = /^(entryDN|member|memberOf|uniqueMember|manager|owner|secretary|seeAlso|roleOccupant)$/i;

/** An inetOrgPerson is a person, whether or not its entry says so. */
export const personClasses = ['inetorgperson', 'organizationalperson', 'person', 'top'];

/** Attributes are named in lower case. */
export interface Candidate {
  dn: string;
  valuesOf(attribute: string): (string | Uint8Array)[];
  /** The `matchedValues` of the attribute. */
  compared(attribute: string): string[];
  /** Whether `compared` has one of these, which a long list can tell without being read. */
  holds(attribute: string, wanted: Set<string>): boolean;
}

export type Test = (entry: Candidate) => boolean;

/** Two values of an attribute are equal when this gives the same for both. */
export function comparable(attribute: string, value: string): string {
  if (dnAttribute.test(attribute)) return normalizeDn(value) ?? value;
  return attribute.toLowerCase() === 'memberuid' ? value : comparablePiece(attribute, value).trim();
}

export function comparablePiece(attribute: string, piece: string): string {
  return isPhoneAttribute(attribute) ? phoneDigits(piece) : foldPiece(piece);
}

/**
 * A comparable value, less what `~=` ignores: case, accents, and the bit string of a `uniqueMember`.
 * Not `foldAccents`: it must agree with `withoutAccents` on ł or ø, and the stored index of terms holds its results.
 */
export function looseSpelling(attribute: string, value: string): string {
  const text = (attribute.toLowerCase() === 'uniquemember' ? withoutBitString(value) : value).toLowerCase();
  return isAscii(text)
    ? text
    : normalized(text, 'NFD')
        .replace(/\p{M}/gu, '')
        .replace(/[^\0-\x7f]/g, plainLetter);
}

export function matchedValues(attribute: string, values: (string | Uint8Array)[]): string[] {
  const texts = textValues(values).map((value) => comparable(attribute, value));
  if (attribute.toLowerCase() !== 'objectclass') return texts;
  return [...texts, ...personClasses.slice(personClasses.findIndex((name) => texts.includes(name)))];
}

/** The filter's own values are prepared once, whatever the number of entries. */
export function testFor(filter: Filter): Test {
  switch (filter.kind) {
    case 'and': {
      const tests = filter.filters.map(testFor);
      return (entry) => tests.every((test) => test(entry));
    }
    case 'or':
      return testForAny(filter.filters);
    case 'not': {
      const test = testFor(filter.filter);
      return (entry) => !test(entry);
    }
    case '=':
      return testForAny([filter]);
    case 'extensible':
      return filter.rule === accentFreeRule ? testWithoutAccents(filter) : (entry) => matchesExtensible(filter, entry);
  }
  const attribute = filter.attribute.toLowerCase();
  if (filter.kind === 'present') return (entry) => entry.valuesOf(attribute).length > 0;
  const accepts = filter.kind === 'substrings' ? hasPieces(filter) : isLike(attribute, filter.kind, filter.value);
  return (entry) => entry.compared(attribute).some(accepts);
}

/** The equalities of one attribute, such as a group's members, are one look-up. */
function testForAny(parts: Filter[]): Test {
  const wanted = new Map<string, Set<string>>();
  const tests: Test[] = [];
  for (const part of parts) {
    if (part.kind !== '=') tests.push(testFor(part));
    else {
      const attribute = part.attribute.toLowerCase();
      wanted.set(attribute, (wanted.get(attribute) ?? new Set<string>()).add(comparable(attribute, part.value)));
    }
  }
  for (const [attribute, values] of wanted) tests.unshift((entry) => entry.holds(attribute, values));
  return (entry) => tests.some((test) => test(entry));
}

function testWithoutAccents({ attribute, value }: Filter & { kind: 'extensible' }): Test {
  const name = attribute.toLowerCase();
  const piece = looseSpelling('', comparablePiece(name, value));
  return (entry) => entry.compared(name).some((held) => looseSpelling(name, held).includes(piece));
}

function isLike(attribute: string, kind: string, given: string): (value: string) => boolean {
  const wanted = comparable(attribute, given);
  if (kind === '>=') return (value) => isAtLeast(value, wanted);
  if (kind === '<=') return (value) => isAtLeast(wanted, value);
  const spelling = looseSpelling(attribute, wanted);
  return (value) => looseSpelling(attribute, value) === spelling;
}

function hasPieces({ attribute, initial, any, final }: Filter & { kind: 'substrings' }): (value: string) => boolean {
  const start = comparablePiece(attribute, initial).trimStart();
  const end = comparablePiece(attribute, final).trimEnd();
  const pieces = any.map((text) => comparablePiece(attribute, text));
  return (value) => {
    let at = start.length;
    for (const piece of pieces) {
      at = value.indexOf(piece, at);
      if (at < 0) return false;
      at += piece.length;
    }
    return at <= value.length - end.length && value.startsWith(start) && value.endsWith(end);
  };
}

function isAtLeast(a: string, b: string): boolean {
  return [a, b].every((text) => /^-?\d{1,100}$/.test(text)) ? BigInt(a) >= BigInt(b) : a >= b;
}

function matchesExtensible(
  { attribute, inDn, rule, value }: Filter & { kind: 'extensible' },
  entry: Candidate,
): boolean {
  const inName = (inDn ? (parseDn(entry.dn) ?? []) : [])
    .flat()
    .filter((part) => part.attribute.toLowerCase() === attribute.toLowerCase());
  const values = [...textValues(entry.valuesOf(attribute.toLowerCase())), ...inName.map((part) => part.value)];
  if (!rule) return values.some((held) => comparable(attribute, held) === comparable(attribute, value));
  if (/^(caseExactMatch|2\.5\.13\.5)$/i.test(rule)) return values.includes(value);
  return /^(caseIgnore(IA5)?Match|2\.5\.13\.2)$/i.test(rule) && values.map(foldText).includes(foldText(value));
}
