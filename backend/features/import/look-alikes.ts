// Finds the rows of one file that look like one person. A call of its own, since a preview comes in batches.
import { toAscii } from '../../directory/ascii.ts';
import type { RowReport } from '../../../elements/model/internal.ts';
import { isStrong, personMatcher, wordsToSeek } from '../../directory/duplicates.ts';
import { factsOf, type Facts } from '../../directory/person-facts.ts';
import type { Values } from '../../../elements/model/index.ts';
import { measureText } from '../../http/json-body.ts';
import { createPace } from '../../pace.ts';
import type { Site } from '../../workflow/site.ts';
import { isPlainObject, only } from '../../values.ts';
import type { Visit } from '../../workflow/visit.ts';
import { ImportFault } from './fault.ts';
import { forecastOf } from './forecast.ts';
import { mostColumns } from './grid.ts';
import { reasonsText } from './likeness.ts';
import { remark } from './report.ts';

interface Line {
  line: number;
  /** As the dry run gave them. */
  v: Values;
  /** It waits or will wait for a decision, so it makes no account for a later row to meet. */
  waits: boolean;
}

/** Under one key. Without a limit, a file of one name would cost its length squared. */
const mostKept = 3;
/** No address or name is longer. */
const longestText = 320;
const mostItems = 10;

function readLine(given: unknown, { caller }: Visit): Line {
  const { line, v, waits } = isPlainObject(given) ? given : ({} as Values);
  if (typeof line !== 'number' || !isPlainObject(v) || Object.keys(v).length > mostColumns) {
    throw new ImportFault('notRow');
  }
  measureText(v, caller.texts);
  const isShort = (one: unknown): boolean => typeof one === 'string' && one.length <= longestText;
  const texts = Object.entries(v).map(([name, value]) => [name, [value].flat().filter(isShort).slice(0, mostItems)]);
  return { line, v: Object.fromEntries(texts), waits: waits === true };
}

/** Each word of the family name with each of the given name, in either order. `Le Gall` is also one word. */
function namePairs({ family, given }: Facts): string[] {
  const spellings = (names: string[]): Set<string> =>
    new Set([...wordsToSeek(names), names[0] ?? ''].map((word) => toAscii(word).replace(/[^a-z]/g, '')));
  const givenWords = [...spellings(given)];
  return [...spellings(family)].filter(Boolean).flatMap((one) => givenWords.map((two) => [one, two].sort().join(' ')));
}

/** The keys that a row is filed under, and those where its like may be. Two birth dates that differ never meet. */
function keysOf(facts: Facts): { filed: string[]; sought: string[] } {
  const [day] = facts.birthDay;
  const pairs = namePairs(facts);
  const keys = (...days: string[]): string[] => [
    ...facts.mail,
    ...pairs.flatMap((pair) => days.map((one) => `${pair} ${one}`)),
  ];
  return day
    ? { filed: keys(day, 'any'), sought: keys(day, 'none') }
    : { filed: keys('none', 'any'), sought: keys('any') };
}

/** For each row, the earlier one that it looks most like. It reads nothing but the rows. */
export async function compareRows(site: Site, visit: Visit, rows: unknown[]): Promise<RowReport[]> {
  const { people } = site;
  const { texts } = visit.caller;
  const forecast = forecastOf(site, visit.step);
  if (!forecast) return rows.map(() => ({}));

  function reportOn(row: Line, candidates: Line[]): RowReport {
    const reasonsFor = personMatcher(people, row.v);
    const alike = candidates.map((one) => ({ ...one, reasons: reasonsFor(one.v) })).filter(({ reasons }) => reasons[0]);
    const strong = alike.filter((one) => isStrong(people, one));
    // Hooks compare a row with what the directory has kept of the other.
    const holding = strong.find(
      ({ v, waits }) => !waits && isStrong(people, { reasons: reasonsFor(only(v, people.mappedAttrNames)) }),
    );
    const closest = holding ?? strong[0] ?? alike[0];
    if (!closest) return {};
    const remarks = [remark(texts, 'likeRow', { line: closest.line, reasons: reasonsText(texts, closest.reasons) })];
    if (strong.length === 0) return { remarks };

    // The site's filter may leave the new account out of the search.
    const willWait = forecast === 'willWait' && holding !== undefined && !people.duplicateRules.filter;
    if (willWait || forecast === 'willCreate') remarks.push(remark(texts, forecast));
    row.waits ||= willWait;
    return { state: 'duplicate', remarks };
  }

  const byKey = new Map<string, Line[]>();
  const pace = createPace();
  const reports: RowReport[] = [];
  for (const given of rows) {
    const row = readLine(given, visit);
    const { filed, sought } = keysOf(factsOf(people, row.v));
    const candidates = [...new Set(sought.flatMap((key) => byKey.get(key) ?? []))];
    reports.push(candidates.length > 0 ? reportOn(row, candidates) : {});
    for (const key of filed) byKey.set(key, [...(byKey.get(key) ?? []), row].slice(0, mostKept));
    await pace();
  }
  return reports;
}
