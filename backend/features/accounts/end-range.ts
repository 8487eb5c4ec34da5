// Filters on a range of end dates, so that the directory answers only the accounts that are due.
import { parseFilter } from '../../directory/filter-syntax.ts';
import { filters } from '../../directory/filters.ts';
import type { People } from '../../directory/people.ts';
import { dayText } from './days.ts';

export interface EndRange {
  /** Otherwise `between` matches every account that has an end date. */
  isOrdered: boolean;
  /** Matches the accounts that end on these days or between them, and maybe some of the days around. */
  between(first?: number, last?: number): string;
}

/** Makes the filter of the values before this one, and of the others. */
type Ordering = (attribute: string, value: string) => { before: string; from: string };

const byRule =
  (rule: string): Ordering =>
  (attribute, value) => {
    const before = `(${attribute}:${rule}:=${value})`;
    return { before, from: filters.not(before) };
  };

/** The standard schema gives `shadowExpire` no ordering, so `<=` silently matches nothing. A filter can name a rule. */
const orderings: Ordering[] = [
  (attribute, value) => ({ before: `(${attribute}<=${value})`, from: `(${attribute}>=${value})` }),
  byRule('integerOrderingMatch'),
  byRule('generalizedTimeOrderingMatch'),
];

/** Of days that differ in their year, month or day. */
const testDays = [19_722, 19_723, 19_753, 19_754, 19_755];
/** Some converters cannot write a later one. */
const lastDay = 700_000;

export function hasEndDate(people: People): string {
  return filters.or(people.attributesToRead([people.endAttrName!]).map(filters.present));
}

/** The day as the directory holds it, if that is one number or one time. */
function storedDay(people: People, day: number): string | undefined {
  const filter = parseFilter(people.attrFilter(people.endAttrName!, dayText(Math.min(Math.max(day, 0), lastDay))));
  return filter.kind === '=' && /^\d+Z?$/.test(filter.value) ? filter.value : undefined;
}

function keepsOrder(people: People): boolean {
  const stored = testDays.map((day) => storedDay(people, day)?.replace('Z', ''));
  return stored.every((value, at) => value && (at === 0 || BigInt(stored[at - 1] ?? value) < BigInt(value)));
}

/** Tries each ordering on one account. Undefined while there is none to try. */
export async function findEndRange(people: People, filter: string): Promise<EndRange | undefined> {
  const present = hasEndDate(people);
  const attribute = people.attributeOf(people.endAttrName!);
  const [sample] = (await people.search(filters.and([filter, present]), [], 1)).people;
  if (!sample) return undefined;

  for (const ordering of keepsOrder(people) ? orderings : []) {
    const at = (day: number) => ordering(attribute, storedDay(people, day)!);
    const { before, from } = at(testDays[0]!);
    const probe = { base: sample.dn, scope: 'base' as const, filter: filters.or([before, from]), attributes: [] };
    if ((await people.directory.search(probe)).entries.length === 0) continue;
    // A time may be of another zone than the site's, and so of the day before or after.
    const margin = storedDay(people, testDays[0]!)!.length > 8 ? 1 : 0;
    return {
      isOrdered: true,
      // Without `first`, it still leaves out the -1 of `shadowExpire` and the 0 of `accountExpires`, which mean "never".
      between: (first = 0, last = Infinity) =>
        filters.and([present, at(first - 2 * margin).from, ...(last < lastDay ? [at(last + 1 + margin).before] : [])]),
    };
  }
  return unordered(people);
}

export const unordered = (people: People): EndRange => ({ isOrdered: false, between: () => hasEndDate(people) });
