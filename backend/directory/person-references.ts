// `converters.person` keeps a login in the form and a DN in the entry. Only the directory knows which DN: an account can
// be in any branch, and be named after its owner. So such an attr is mapped to `manager;x-login`, which is resolved here.
import { asLogins, isReference } from './converters.ts';
import {
  type Changes,
  type Directory,
  DirectoryError,
  type Entry,
  type EntryAttributes,
  resultCodes,
  searchAll,
  withOnly,
} from './directory.ts';
import { childDn, isWithin, normalizeDn, parseDn } from './dn.ts';
import { type Filter, parseFilter } from './filter-syntax.ts';
import { combine, filters, writeComparison } from './filters.ts';
import { flavourOf } from './flavours/flavour.ts';
import { readTexts } from './read-entry.ts';
import { inSlices } from './slices.ts';
import { textValues } from './text.ts';

type Stored = EntryAttributes[string];

const entriesAtOnce = 100;

const attributeOf = (name: string): string => (isReference(name) ? name.slice(0, -asLogins.length) : name);

export function withPersonReferences(directory: Directory, peopleBase: string, loginAttribute: string): Directory {
  const { personFilter, namesByLogin } = flavourOf(directory);
  const find = (filter: string): Promise<Entry[]> =>
    searchAll(directory, {
      base: peopleBase,
      filter: filters.and([filter, personFilter]),
      attributes: [loginAttribute],
    });

  /** The account's DN, then the one that it would have. A value that was read as a DN stays one. */
  async function dnsOf(login: string): Promise<string[]> {
    if (login.includes('=')) return [login];
    const found = (await find(filters.eq(loginAttribute, login))).map(({ dn }) => dn);
    return [
      ...(found.length === 1 ? found : []),
      ...(namesByLogin ? [childDn(loginAttribute, login, peopleBase)] : []),
    ];
  }

  /** The DNs that the entry has in this attribute, by login. One that stays must not be looked up again: its account may be gone. */
  async function heldDns(dn: string, attribute: string): Promise<Map<string | undefined, string>> {
    const dns = await readTexts(directory, dn, attribute);
    const logins = await loginsAt(dns);
    return new Map(dns.map((one) => [logins.get(normalizeDn(one)), one]));
  }

  /** `ownDn` is the entry that is being changed, if it exists. */
  async function resolved<Given extends Changes>(given: Given, ownDn?: string): Promise<Given> {
    const changes: Changes = {};
    for (const [name, change] of Object.entries(given)) {
      const attribute = attributeOf(name);
      const held = isReference(name) && ownDn ? await heldDns(ownDn, attribute) : undefined;
      async function toDns(logins: Stored = []): Promise<Stored> {
        const dns = await Promise.all(
          textValues(logins).map(async (login) => held?.get(login) ?? (await dnsOf(login))[0]),
        );
        if (dns.every((dn) => dn !== undefined)) return dns;
        throw new UnknownPersonError(attribute);
      }
      if (!isReference(name)) changes[name] = change;
      else if (Array.isArray(change)) changes[attribute] = await toDns(change);
      else changes[attribute] = { delete: await toDns(change.delete), add: await toDns(change.add) };
    }
    return changes as Given;
  }

  async function resolvedFilter(filter: Filter): Promise<string> {
    if ('filters' in filter) {
      return combine(filter.kind === 'and' ? '&' : '|', await Promise.all(filter.filters.map(resolvedFilter)));
    }
    if (filter.kind === 'not') return `(!${await resolvedFilter(filter.filter)})`;
    const attribute = attributeOf(filter.attribute);
    if (filter.kind !== '=' || !isReference(filter.attribute)) return writeComparison({ ...filter, attribute });
    return filters.or((await dnsOf(filter.value)).map((dn) => filters.eq(attribute, dn)));
  }

  /** By normalised DN. A DN that holds its login costs no search, and still gives it once the account is gone. */
  async function loginsAt(dns: string[]): Promise<Map<string | undefined, string>> {
    const logins = new Map<string | undefined, string>();
    const unknown = new Set<string>();
    for (const dn of dns.filter((one) => isWithin(one, peopleBase))) {
      const { attribute, value } = parseDn(dn)![0]![0]!;
      if (attribute.toLowerCase() === loginAttribute.toLowerCase()) logins.set(normalizeDn(dn), value);
      else unknown.add(dn);
    }
    for await (const some of inSlices(unknown, entriesAtOnce)) {
      for (const { dn, attributes } of await find(filters.or(some.map((one) => filters.eq('entryDN', one))))) {
        logins.set(normalizeDn(dn), textValues(attributes[loginAttribute])[0] ?? dn);
      }
    }
    return logins;
  }

  return {
    ...directory,
    add: async (dn, attributes) => directory.add(dn, await resolved(attributes)),
    modify: async (dn, changes) => directory.modify(dn, await resolved(changes, dn)),

    async search(query) {
      const references = query.attributes.filter(isReference);
      const filter = query.filter.includes(asLogins) ? await resolvedFilter(parseFilter(query.filter)) : query.filter;
      if (!references.length) return directory.search({ ...query, filter });

      const attributes = [...new Set(query.attributes.map(attributeOf))];
      const { entries, truncated } = await directory.search({ ...query, filter, attributes });
      const dnsIn = (entry: Entry, name: string): string[] => textValues(entry.attributes[attributeOf(name)]);
      const logins = await loginsAt(entries.flatMap((entry) => references.flatMap((name) => dnsIn(entry, name))));
      const withLogins = (entry: Entry): Entry => {
        const lists = references.map(
          (name) => [name, dnsIn(entry, name).map((dn) => logins.get(normalizeDn(dn)) ?? dn)] as const,
        );
        const all = { ...entry.attributes, ...Object.fromEntries(lists.filter(([, values]) => values.length)) };
        return withOnly(query.attributes, { ...entry, attributes: all });
      };
      return { entries: entries.map(withLogins), truncated };
    },
  };
}

export class UnknownPersonError extends DirectoryError {
  readonly attribute: string;

  constructor(attribute: string) {
    super(resultCodes.constraintViolation, `${attribute}: no account has this login`);
    this.attribute = attribute;
  }
}
