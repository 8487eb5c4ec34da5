// How many entries the server gives in one search, as far as this directory's own can show it.
import { everything } from '../../directory/filters.ts';
import type { Finding } from '../finding.ts';
import type { Server } from './server.ts';

/** The most that Comptex asks for at once, when it does not need them all. */
const mostAsked = 2000;
/** slapd's default. Searches for people and for namesakes are made to fit in it. */
const usualLimit = 500;
const manyEntries = 1000;

export interface Size {
  /** Where the server cut the answer, if it did. */
  limit?: number;
  /** A search can be split by `entryUUID`. */
  canSplit: boolean;
  /** Reading every entry takes a while, or the server does not tell how many there are. */
  isLarge: boolean;
  /** slapd's `size.unchecked`: it refuses a search that no index narrows. */
  refusesScans: boolean;
}

export async function measure({ people, isActiveDirectory }: Server): Promise<Size> {
  const attributes = isActiveDirectory ? [] : ['entryUUID'];
  const { entries, truncated } = await people.directory.search({
    base: people.base.root,
    filter: everything,
    attributes,
    limit: mostAsked,
  });
  const count = entries.length;
  return {
    limit: truncated && count > 0 && count < mostAsked ? count : undefined,
    canSplit: count >= 4 && entries.every((entry) => entry.attributes.entryUUID),
    isLarge: count >= manyEntries || truncated,
    refusesScans: truncated && count === 0,
  };
}

export function findSizeLimit(
  { config, isActiveDirectory }: Server,
  { limit, canSplit, refusesScans }: Size,
): Finding[] {
  const who = config.dn ? `dn.exact="${config.dn}"` : 'anonymous';
  const lift = isActiveDirectory
    ? 'Let the account make paged searches.'
    : `Add this before the database's own limits, as docs/openldap.md shows:\nolcLimits: {0}${who} size=${usualLimit} size.prtotal=unlimited size.unchecked=unlimited`;
  const found = (severity: Finding['severity'], message: string): Finding[] => [
    { severity, rule: 'size-limit', path: 'ldap', message, suggestion: lift },
  ];
  if (refusesScans)
    return found('warning', 'The server refuses a search that no index narrows, as one for part of a name may be.');
  if (limit === undefined) return [];
  const cut = `The server ends a search at ${limit} entries, and holds more`;
  if (!canSplit)
    return found(
      'warning',
      `${cut}. A search for rights or duplicates that finds more fails: it cannot be split by entryUUID.`,
    );
  if (limit < usualLimit) return found('warning', `${cut}. Searches for people and for namesakes will miss some.`);
  return found('note', `${cut}. A search that must be complete is split, which is slower, and a hook's is truncated.`);
}
