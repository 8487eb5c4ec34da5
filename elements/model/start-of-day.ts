import { todayIn } from './dates.ts';

const QUARTER = 15 * 60_000;
const DAY = 96 * QUARTER;

/** When a day, given by its midnight in UTC, starts in a zone. Zones differ by whole quarters of an hour. */
export function startOfDay(utcMidnight: number, timeZone: string | undefined): number {
  const day = new Date(utcMidnight).toJSON().slice(0, 10);
  let [before, start] = [utcMidnight - DAY, utcMidnight + DAY];
  while (start - before > QUARTER) {
    const middle = before + Math.floor((start - before) / QUARTER / 2) * QUARTER;
    if (todayIn(timeZone, new Date(middle)) < day) before = middle;
    else start = middle;
  }
  return start;
}
