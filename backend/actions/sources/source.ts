// What the sources have in common.
import { z } from 'zod';
import { parseFilter } from '../../directory/filter-syntax.ts';
import type { People } from '../../directory/people.ts';

/** A misspelt or undefined `filter` would offer more entries than was meant. */
export function checkOptions<Options extends { filter?: string }>(
  owner: string,
  schema: z.ZodType<Options>,
  given: unknown,
): Options {
  const unset = Object.entries(given ?? {}).find(([, value]) => value === undefined);
  if (unset) throw new TypeError(`${owner}: ${unset[0]} is undefined.`);
  const { data, error } = schema.safeParse(given);
  if (error) throw new TypeError(`${owner}: ${z.prettifyError(error)}`);
  if (data.filter) parseFilter(data.filter);
  return data;
}

export function peopleIn(services: object | undefined): People {
  const { people } = (services ?? {}) as { people?: People };
  if (!people) throw new TypeError('A source needs the third argument that oneOf_async is called with: pass it on.');
  return people;
}

export function byTitle(a: { title?: string }, b: { title?: string }): number {
  return (a.title ?? '').localeCompare(b.title ?? '');
}
