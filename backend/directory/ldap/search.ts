import * as ldap from 'ldapts';
import { type Directory, DirectoryError, isRefusal, resultCodes, type SearchQuery } from '../directory.ts';
import { type Filter, parseFilter } from '../filter-syntax.ts';
import type { Flavour } from '../flavours/flavour.ts';
import { binaryAttributes, isBinary } from '../text.ts';
import type { Connections } from './connection.ts';
import type { EntryReader } from './entries.ts';

const pageSize = 500;
/** The largest size limit that the protocol can carry. */
const anySize = 2 ** 31 - 1;

interface Answer {
  found: ldap.Entry[];
  truncated: boolean;
}

export function createSearch(
  connections: Connections,
  flavour: Flavour,
  readEntries: EntryReader,
): Directory['search'] {
  return async (query) => {
    const { found, truncated } = await search(connections, flavour, query);
    return { entries: await readEntries(found, query.attributes), truncated };
  };
}

/**
 * Given a size limit, ldapts does not tell whether the server cut the answer at a lower limit of its own.
 * Given none, it tells, but drops the entries. So one search can take several LDAP operations.
 */
async function search(connections: Connections, flavour: Flavour, query: SearchQuery): Promise<Answer> {
  const { base, scope = 'sub', attributes, limit = Infinity } = query;
  const options: ldap.SearchOptions = {
    scope,
    // Left out, ldapts tells the server to give up after 10 seconds, whatever the client's own time-out.
    timeLimit: Math.ceil(connections.timeoutMs / 1000),
    filter: toDriverFilter(parseFilter(query.filter), flavour.dnAttribute),
    // An empty list would ask for every attribute.
    attributes: attributes.length ? attributes : ['1.1'],
    // The driver compares these with the server's spelling.
    explicitBufferAttributes: [...attributes.filter(isBinary), ...binaryAttributes],
  };
  const answer = (found: ldap.Entry[], isCut = false): Answer => ({
    found: found.slice(0, limit),
    truncated: isCut || found.length > limit,
  });

  async function ask(sizeLimit?: number): Promise<ldap.Entry[]> {
    return (await connections.read((client) => client.search(base, { ...options, sizeLimit }))).searchEntries;
  }

  /** Whether the server's size limit is higher. Any entries will do to show it, so a costly search is not made twice. */
  async function givesMoreThan(count: number): Promise<boolean> {
    if (scope === 'base' || count < flavour.leastSizeLimit) return true;
    const anyEntries = { scope, timeLimit: options.timeLimit, attributes: ['1.1'], sizeLimit: count + 1 };
    try {
      return (await connections.read((client) => client.search(base, anyEntries))).searchEntries.length > count;
    } catch (error) {
      if (error instanceof DirectoryError) return false;
      throw error;
    }
  }

  async function askByPages(): Promise<Answer> {
    const found: ldap.Entry[] = [];
    try {
      // OpenLDAP keeps one paged search per connection: two at once would spoil each other.
      await connections.dedicated(async (client) => {
        for await (const page of client.searchPaginated(base, { ...options, paged: { pageSize } })) {
          found.push(...page.searchEntries);
          if (found.length > limit) break;
        }
      });
      return answer(found);
    } catch (error) {
      if (!isRefusal(error, resultCodes.sizeLimitExceeded, resultCodes.adminLimitExceeded)) throw error;
      const unpaged = await ask(anySize);
      return answer(unpaged.length > found.length ? unpaged : found, true);
    }
  }

  try {
    if (limit < anySize) {
      const first = await ask(limit + 1);
      if (!first.length || first.length > limit || (await givesMoreThan(first.length))) return answer(first);
    }
    return await ask().then(answer, (error: unknown) => {
      if (!isRefusal(error, resultCodes.sizeLimitExceeded)) throw error;
      return askByPages();
    });
  } catch (error) {
    if (isRefusal(error, resultCodes.noSuchObject)) return answer([]);
    if (isRefusal(error, resultCodes.adminLimitExceeded)) return answer([], true);
    throw error;
  }
}

function toDriverFilter(filter: Filter, dnAttribute: string): ldap.Filter {
  const convert = (part: Filter): ldap.Filter => toDriverFilter(part, dnAttribute);
  switch (filter.kind) {
    case 'and':
      return new ldap.AndFilter({ filters: filter.filters.map(convert) });
    case 'or':
      return new ldap.OrFilter({ filters: filter.filters.map(convert) });
    case 'not':
      return new ldap.NotFilter({ filter: convert(filter.filter) });
    case 'present':
      return new ldap.PresenceFilter(filter);
    case '=':
      return new ldap.EqualityFilter(
        /^entryDN$/i.test(filter.attribute) ? { ...filter, attribute: dnAttribute } : filter,
      );
    case '>=':
      return new ldap.GreaterThanEqualsFilter(filter);
    case '<=':
      return new ldap.LessThanEqualsFilter(filter);
    case '~=':
      return new ldap.ApproximateFilter(filter);
    case 'substrings':
      return new ldap.SubstringFilter(filter);
    case 'extensible':
      return new ldap.ExtensibleFilter({ ...filter, matchType: filter.attribute, dnAttributes: filter.inDn });
  }
}
