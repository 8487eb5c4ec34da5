// Distinguished names, as RFC 4514 writes them.
import { decodeEscapes, foldText } from './text.ts';

export interface NamePart {
  attribute: string;
  value: string;
}

/** A name's levels, the entry's own first. A level has several parts in `cn=a+sn=b`. */
export type ParsedDn = NamePart[][];

/** A fast path: most DNs have nothing to escape, trim or sort, and a group ACL normalises that of every member. */
const plainDn = /^[A-Za-z]+=[\w.@-]+(,[A-Za-z]+=[\w.@-]+)*$/;

export function escapeDnValue(value: string): string {
  return value.replace(/^[ #]| $|["+,;<=>\\]/g, '\\$&').replaceAll('\0', '\\00');
}

export function childDn(attribute: string, value: string, parent: string): string {
  return `${attribute}=${escapeDnValue(value)},${parent}`;
}

/** Undefined when the text is not the name of an entry. */
export function parseDn(dn: string): ParsedDn | undefined {
  const part = / *([A-Za-z][\w-]*|\d[\d.]*) *=((?:\\[\da-fA-F]{2}|\\[ "#+,;<=>\\]|[^\\,+";<>\0])+)([,+]|$)/y;
  const levels: ParsedDn = [];
  let level: NamePart[] = [];
  for (let match; (match = part.exec(dn));) {
    const [, attribute = '', written = '', separator] = match;
    const value = decodeEscapes(withoutPadding(written));
    if (!value) return undefined;
    level.push({ attribute, value });
    if (separator === '+') continue;
    levels.push(level);
    if (!separator) return levels;
    level = [];
  }
  return undefined;
}

/** Spaces around a value are not part of it, unless they are escaped. */
function withoutPadding(written: string): string {
  if (!written.includes(' ')) return written;
  const characters = written.match(/\\.|[^]/g) ?? [];
  const first = characters.findIndex((character) => character !== ' ');
  return characters.slice(first, characters.findLastIndex((character) => character !== ' ') + 1).join('');
}

/** Each level in one spelling, so that two ways to write a name compare equal. */
export function normalLevels(dn: string): string[] | undefined {
  if (plainDn.test(dn)) return dn.toLowerCase().split(',');
  const spell = ({ attribute, value }: NamePart) => `${attribute.toLowerCase()}=${escapeDnValue(foldText(value))}`;
  return parseDn(dn)?.map((parts) => parts.map(spell).sort().join('+'));
}

export function normalizeDn(dn: string): string | undefined {
  return plainDn.test(dn) ? dn.toLowerCase() : normalLevels(dn)?.join(',');
}

/** A `uniqueMember` can end in a bit string that is not part of the DN. */
export function withoutBitString(name: string): string {
  return name.replace(/#'[01]*'B$/i, '');
}

/** True for the base itself too. */
export function isWithin(dn: string, base: string): boolean {
  const [levels, baseLevels] = [normalLevels(dn), normalLevels(base)];
  return !!levels && !!baseLevels && baseLevels.every((level, i) => level === levels.at(i - baseLevels.length));
}

/** As it is written, less its first level. */
export const parentOf = (dn: string): string => dn.replace(/^(\\.|[^,\\])*,/s, '');

/** `ou=people,dc=example,dc=org` gives `example` and `org`. */
export function domainLabels(dn: string): string[] {
  const parts = (parseDn(dn) ?? []).flat().filter(({ attribute }) => attribute.toLowerCase() === 'dc');
  return parts.map(({ value }) => value);
}

/** `ou=people,dc=example,dc=org` gives `DC=example,DC=org`. */
export function domainDn(dn: string): string {
  return domainLabels(dn)
    .map((label) => `DC=${label}`)
    .join(',');
}
