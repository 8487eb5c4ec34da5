import { todayIn } from '../../elements/model/index.ts';

let last = { timeZone: '', minute: NaN, today: '' };

/** `todayIn`, remembered for the minute: each call asks several times, and formatting a date in a zone is slow. */
export function siteToday(timeZone: string): string {
  const minute = Math.floor(Date.now() / 60_000);
  if (last.minute !== minute || last.timeZone !== timeZone) {
    last = { timeZone, minute, today: todayIn(timeZone, new Date(minute * 60_000)) };
  }
  return last.today;
}
