// SQLite answers on the event loop, so a search reads a few entries at a time and lets other calls in between.
import { asAsked } from '../attribute-names.ts';
import type { Entry, SearchQuery, SearchResult } from '../directory.ts';
import { isWithin } from '../dn.ts';
import { type Filter, parseFilter } from '../filter-syntax.ts';
import { inSlices } from '../slices.ts';
import { type Candidate, matchedValues, testFor } from './matching.ts';
import { keysThatMayMatch } from './narrowing.ts';
import { placeOf } from './rows.ts';
import { allKeys, type Row, type Table, type TableFile } from './table.ts';
import { exactTerm, longestIndexed } from './terms.ts';

const entriesAtOnce = 100;
/** Above this many values, as in a group's members, equality is tested through the index. */
const longList = 100;

export async function search(file: TableFile, query: SearchQuery, mapped?: ReadonlySet<string>): Promise<SearchResult> {
  const { base, scope = 'sub', attributes, limit = Infinity } = query;
  const filter = parseFilter(query.filter);
  const { key: baseKey } = placeOf(base);
  const matches = testFor(filter);
  const isInScope = (row: Row) =>
    scope === 'one' ? row.parent === baseKey : row.key === baseKey || isWithin(row.dn, base);

  function toEntry({ dn, valuesOf }: Candidate, row: Row): Entry {
    const withOptions = Object.keys(row.attributes).filter((name) => name.includes(';'));
    const held = [...attributes, ...withOptions].map(
      (name) => [name.toLowerCase(), valuesOf(name.toLowerCase())] as const,
    );
    return asAsked(dn, new Map(held.filter(([, values]) => values.length)), attributes, { mapped });
  }

  const found: Entry[] = [];
  for await (const keys of scope === 'base' ? [[baseKey]] : keysToRead(file, filter, baseKey)) {
    const matching = await file.read((table) =>
      table.getAll(keys).flatMap((row) => {
        const entry = toCandidate(table, row);
        return matches(entry) && isInScope(row) ? toEntry(entry, row) : [];
      }),
    );
    if (found.push(...matching) > limit) break;
  }
  return { entries: found.slice(0, limit), truncated: found.length > limit };
}

/** The first few come without a pause, so that a search by login or address takes no turn of the event loop. */
async function* keysToRead(file: TableFile, filter: Filter, baseKey: string): AsyncGenerator<string[]> {
  const narrowed = await keysThatMayMatch(file, filter);
  const suffix = `,${baseKey}`;
  for await (const page of narrowed ? [[...narrowed]] : allKeys(file)) {
    const keys = page.filter((key) => key === baseKey || key.endsWith(suffix));
    yield* inSlices(keys, entriesAtOnce);
  }
}

function toCandidate(table: Table, { key, dn, attributes }: Row): Candidate {
  const names = Object.keys(attributes);
  const known = new Map<string, string[]>();

  function valuesOf(attribute: string): (string | Uint8Array)[] {
    if (attribute === 'entrydn') return [dn];
    if (attribute === 'memberof') return groupsOf(table, key);
    return attributes[names.find((name) => name.toLowerCase() === attribute) ?? ''] ?? [];
  }

  function compared(attribute: string): string[] {
    if (!known.has(attribute)) known.set(attribute, matchedValues(attribute, valuesOf(attribute)));
    return known.get(attribute)!;
  }

  function holds(attribute: string, wanted: Set<string>): boolean {
    if (attribute === 'entrydn') return wanted.has(key);
    const isLong = attribute !== 'memberof' && valuesOf(attribute).length > longList;
    if (!isLong || [...wanted].some(({ length }) => length >= longestIndexed)) {
      return compared(attribute).some((value) => wanted.has(value));
    }
    return [...wanted].some((value) => table.hasTerm(key, exactTerm(attribute, value)));
  }

  return { dn, valuesOf, compared, holds };
}

/** From the index alone, unless the name is too long for it: a group's own row can be a megabyte. */
function groupsOf(table: Table, key: string): string[] {
  const lists = ['member', 'uniquemember'];
  const groups = table.holdersOf(lists.map((list) => exactTerm(list, key)));
  if (key.length < longestIndexed) return groups.map(({ dn }) => dn);
  const rows = table.getAll(groups.map((group) => group.key));
  return rows
    .filter((row) => lists.some((list) => toCandidate(table, row).compared(list).includes(key)))
    .map(({ dn }) => dn);
}
