// Finds in the index the entries that a filter may match. It can name too many, never too few.
import { setImmediate as nextTurn } from 'node:timers/promises';
import { accentFreeRule } from '../accents.ts';
import type { Filter } from '../filter-syntax.ts';
import { comparable, comparablePiece, looseSpelling, matchedValues, personClasses } from './matching.ts';
import { valuesIn } from './rows.ts';
import type { Table, TableFile } from './table.ts';
import { encode, exactTerm, overflowTerm, termsSpelt } from './terms.ts';

type Lookup =
  | { kind: 'terms'; terms: string[] }
  | { kind: 'piece'; attribute: string; text: string; atStart: boolean }
  | { kind: 'members'; group: string }
  | { kind: 'and' | 'or'; parts: Lookup[] };

/** Reading so few entries costs less than narrowing them further. */
const fewKeys = 300;
/** The most parts of an `and` to look up. Each can scan every value of several attributes. */
const mostPartsUsed = 3;

/** Undefined when the index cannot tell. */
export async function keysThatMayMatch(file: TableFile, filter: Filter): Promise<Set<string> | undefined> {
  const lookup = lookupFor(filter);
  return lookup && keysOf(file, lookup);
}

function lookupFor(filter: Filter): Lookup | undefined {
  switch (filter.kind) {
    case 'and': {
      const parts = filter.filters.flatMap((part) => lookupFor(part) ?? []).sort((a, b) => costOf(a) - costOf(b));
      return parts.length > 1 ? { kind: 'and', parts: parts.slice(0, mostPartsUsed) } : parts[0];
    }
    case 'or': {
      const parts = filter.filters.map(lookupFor);
      return parts.every((part) => part !== undefined) ? anyOf(parts) : undefined;
    }
    case 'not':
    case 'present':
    case '>=':
    case '<=':
      return undefined;
  }
  const attribute = filter.attribute.toLowerCase();
  // memberOf is worked out from the groups, and has no terms.
  if (attribute === 'memberof') {
    return filter.kind === '=' ? { kind: 'members', group: comparable(attribute, filter.value) } : undefined;
  }
  if (filter.kind === 'substrings') return pieceOf(attribute, [filter.initial, ...filter.any, filter.final]);
  if (filter.kind === 'extensible' && filter.rule === accentFreeRule) return pieceOf(attribute, ['', filter.value]);
  const value = comparable(attribute, filter.value);
  if (attribute === 'objectclass' && personClasses.includes(value)) return undefined;
  if (filter.kind === '=') return { kind: 'terms', terms: [exactTerm(attribute, value)] };
  if (filter.kind === 'extensible' && filter.inDn) return undefined;
  return { kind: 'terms', terms: termsSpelt(attribute, looseSpelling(attribute, value)) };
}

/** The longest piece, without its accents. The first is the one that a value starts with. */
function pieceOf(attribute: string, written: string[]): Lookup | undefined {
  const pieces = written.map((piece) => looseSpelling('', comparablePiece(attribute, piece)).trim());
  const text = pieces.reduce((longest, piece) => (piece.length > longest.length ? piece : longest));
  return text ? { kind: 'piece', attribute, text, atStart: text === pieces[0] } : undefined;
}

function anyOf(given: Lookup[]): Lookup {
  const parts = given.flatMap((part) => (part.kind === 'or' ? part.parts : part));
  const terms = parts.flatMap((part) => (part.kind === 'terms' ? part.terms : []));
  const others = new Map(parts.filter(({ kind }) => kind !== 'terms').map((part) => [JSON.stringify(part), part]));
  return others.size ? { kind: 'or', parts: [{ kind: 'terms', terms }, ...others.values()] } : { kind: 'terms', terms };
}

/** Only for ranking: a short piece is in many values. */
function costOf(lookup: Lookup): number {
  switch (lookup.kind) {
    case 'terms':
      return lookup.terms.length / 1000;
    case 'piece':
      return (lookup.atStart ? 10 : 100) / lookup.text.length;
    case 'members':
      return 200;
    case 'and':
      return costOf(lookup.parts[0]!);
    case 'or':
      return lookup.parts.reduce((sum, part) => sum + costOf(part), 0);
  }
}

async function keysOf(file: TableFile, lookup: Lookup): Promise<Set<string>> {
  if (lookup.kind === 'terms') return new Set(await file.read((table) => table.keysWith(lookup.terms)));
  if (lookup.kind === 'piece' || lookup.kind === 'members') {
    await nextTurn();
    return new Set(await file.read((table) => manyKeys(table, lookup)));
  }
  let keys = await keysOf(file, lookup.parts[0]!);
  for (const part of lookup.parts.slice(1)) {
    if (lookup.kind === 'and' && keys.size <= fewKeys) break;
    const more = await keysOf(file, part);
    if (keys.size + more.size > 10 * fewKeys) await nextTurn();
    const before = keys.size;
    if (lookup.kind === 'or') for (const key of more) keys.add(key);
    else keys = new Set([...keys].filter((key) => more.has(key)));
    // Stops once a part narrows little, as a few vowels do: reading the entries is then quicker.
    if (lookup.kind === 'and' && keys.size > before / 2) break;
  }
  return keys;
}

function manyKeys(table: Table, lookup: Lookup & { kind: 'piece' | 'members' }): string[] {
  if (lookup.kind === 'members') {
    const attributes = table.get(lookup.group)?.attributes ?? {};
    return ['member', 'uniqueMember'].flatMap((name) => matchedValues(name, valuesIn(attributes, name)));
  }
  const { attribute, text, atStart } = lookup;
  const starts = termsSpelt(attribute, atStart ? text : '');
  const found = starts.flatMap((start) => table.keysWithTermLike(start, atStart ? '' : encode(text)));
  return found.concat(table.keysWith([overflowTerm(attribute)]));
}
