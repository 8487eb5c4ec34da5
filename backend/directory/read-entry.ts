// Reading one entry by its DN.
import { type Entry, searchAll, type Searcher } from './directory.ts';
import { everything } from './filters.ts';
import { textValues } from './text.ts';

/** Undefined when there is none, or the service account cannot see it. */
export async function readEntry(
  directory: Searcher,
  dn: string,
  attributes: string[] = [],
): Promise<Entry | undefined> {
  return (await searchAll(directory, { base: dn, scope: 'base', filter: everything, attributes }))[0];
}

export async function readTexts(directory: Searcher, dn: string, attribute: string): Promise<string[]> {
  return textValues((await readEntry(directory, dn, [attribute]))?.attributes[attribute]);
}
