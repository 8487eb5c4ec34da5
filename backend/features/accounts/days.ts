// Days are counted from 1970 here, so that they can be compared and added.
import { siteToday } from '../../workflow/today.ts';

export const dayMs = 86_400_000;

export const dayNumber = (day: string): number => Date.parse(day) / dayMs;

/** Like 2026-06-15. */
export const dayText = (day: number): string => new Date(day * dayMs).toISOString().slice(0, 10);

export const todayAt = ({ timeZone }: { timeZone: string }): number => dayNumber(siteToday(timeZone));
