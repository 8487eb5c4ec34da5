// A server cuts an answer at its size limit, and slapd's default of 500 holds for paged searches too.
import type { Entry, Searcher, SearchQuery } from './directory.ts';
import { textValues } from './text.ts';

type Query = Omit<SearchQuery, 'limit'>;

/** Enough for 50,000 entries at 500 an answer. */
const mostParts = 500;

/**
 * Halves the search by `entryUUID`, which every entry has and which can be ordered (RFC 4530), until each part fits.
 * Undefined when that does not work on this server.
 */
export async function searchInParts(
  directory: Searcher,
  query: Query,
  sizeLimit: number,
): Promise<Entry[] | undefined> {
  if (sizeLimit < 4) return undefined;
  const attributes = [...new Set([...query.attributes, 'entryUUID'])];
  const [found, seenInCutAnswers] = [new Map<string, Entry>(), new Set<string>()];
  const given = query.filter.trim().startsWith('(') ? query.filter.trim() : `(${query.filter.trim()})`;

  const parts: { above?: string; to?: string }[] = [{}];
  for (const { above, to } of parts) {
    const filter = `(&${above ? `(!(entryUUID<=${above}))` : ''}${to ? `(entryUUID<=${to})` : ''}${given})`;
    // Under the server's own limit, one search tells whether there are more.
    const { entries, truncated } = await directory.search({ ...query, filter, attributes, limit: sizeLimit - 1 });
    if (!truncated) {
      for (const entry of entries) found.set(entry.dn, entry);
      continue;
    }
    const uuids = entries
      .flatMap((entry) => textValues(entry.attributes.entryUUID))
      .filter((uuid) => /^[\da-f-]+$/i.test(uuid))
      .sort();
    const middle = uuids[Math.floor((uuids.length - 1) / 2)];
    if (!middle || middle === to || parts.push({ above, to: middle }, { above: middle, to }) > mostParts)
      return undefined;
    for (const { dn } of entries) seenInCutAnswers.add(dn);
  }
  // A server that cannot order UUIDs silently finds nothing in either half. An entry that was seen but not
  // found shows that.
  for (const dn of seenInCutAnswers) {
    if (found.has(dn)) continue;
    const { entries } = await directory.search({ base: dn, scope: 'base', filter: query.filter, attributes: [] });
    if (entries.length) return undefined;
  }
  return [...found.values()];
}
