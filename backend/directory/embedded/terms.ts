// What the index holds of an entry. A term is an attribute, a sign, and a value as it is compared.
import type { Entry } from '../directory.ts';
import { looseSpelling, matchedValues } from './matching.ts';

/** Of a longer value, only the start is in the index. */
export const longestIndexed = 200;

/** Every entry has this term once it is indexed as here. Earlier versions wrote the exact terms only. */
export const currentTerm = '#2';

/** In ASCII, since SQLite's JSON functions end a text at a NUL. */
export function encode(value: string): string {
  return encodeURIComponent(value.slice(0, longestIndexed).replace(/\p{Cs}/gu, '\uFFFD'));
}

export const exactTerm = (attribute: string, value: string): string => `${attribute.toLowerCase()}=${encode(value)}`;

/** A second term, for a value whose `looseSpelling` differs from it. */
const looseTerm = (attribute: string, spelling: string): string => `${attribute.toLowerCase()}~${encode(spelling)}`;

/** An entry has one of these for each value with this loose spelling. */
export function termsSpelt(attribute: string, spelling: string): string[] {
  return [exactTerm(attribute, spelling), looseTerm(attribute, spelling)];
}

/** Marks an entry that has more of this attribute than the index shows. */
export const overflowTerm = (attribute: string): string => `${attribute.toLowerCase()}+`;

export function termsOf({ dn, attributes }: Entry): string[] {
  const terms = [currentTerm];
  for (const [name, values] of Object.entries({ ...attributes, entryDN: [dn] })) {
    for (const value of matchedValues(name, values)) {
      const spelling = looseSpelling(name, value);
      terms.push(exactTerm(name, value));
      if (spelling !== value) terms.push(looseTerm(name, spelling));
      if (Math.max(value.length, spelling.length) > longestIndexed) terms.push(overflowTerm(name));
    }
  }
  return terms;
}
