import { createAccountMaker, isRequestMark, requestMark } from './account.ts';
import { basesOf, type LdapConfig } from './config.ts';
import type { Directory, Entry } from './directory.ts';
import { childDn, parseDn } from './dn.ts';
import { type Fence, fencedDirectory } from './fence.ts';
import { filters } from './filters.ts';
import { flavourOf } from './flavours/flavour.ts';
import { createLogins } from './logins.ts';
import { createMapping, type Mapping } from './mapping.ts';
import { withMemberTerms } from './member-terms.ts';
import type { People, Person } from './people.ts';
import { withPersonReferences } from './person-references.ts';
import type { SharedLock } from './shared-lock.ts';
import { foldText, textValues } from './text.ts';
import { createKeyedLock, type KeyedLock } from './keyed-lock.ts';
import { createAccountUpdater } from './update.ts';

export interface SitePeople extends People {
  /** The same people, with fencing: hooks stop writing once their lease on the request has gone to someone else. */
  fencedBy(fence: Fence): People;
  /** The same people, for one call with many rows: a login that was found taken is not asked for again. */
  forImport(): SitePeople;
}

/** The people of a directory, as the `ldap` config lays them out. Without `lock`, `inTurn` holds in this process only. */
export function createPeople(adapter: Directory, config: LdapConfig, lock?: SharedLock): SitePeople {
  const mapping = createMapping(config.attributes);
  const loginAttribute = mapping.attributeOf('uid');
  const fenced = lock ? fencedDirectory(adapter, lock.fence) : adapter;
  const directory = withPersonReferences(
    withMemberTerms(fenced, loginAttribute),
    basesOf(config).people,
    loginAttribute,
  );
  const inTurn = lock?.inTurn ?? createKeyedLock();
  const sitePeople = (seenLogins?: Set<string>): SitePeople => ({
    ...peopleOn(directory, config, mapping, inTurn, seenLogins),
    fencedBy: (fence) => peopleOn(fencedDirectory(directory, fence), config, mapping, inTurn, seenLogins),
    forImport: () => sitePeople(new Set()),
  });
  return sitePeople();
}

/** Of several logins, the one that names the entry. Empty when it has none. */
export function loginOf({ dn, attributes }: Entry, loginAttribute: string): string {
  const held = textValues(attributes[loginAttribute]);
  const naming = foldText(parseDn(dn)?.[0]?.[0]?.value ?? '');
  return held.find((login) => foldText(login) === naming) ?? held[0] ?? '';
}

function peopleOn(
  directory: Directory,
  config: LdapConfig,
  mapping: Mapping,
  inTurn: KeyedLock,
  seenLogins?: Set<string>,
): People {
  const base = basesOf(config);
  const loginAttribute = mapping.attributeOf('uid');
  const personFilter = filters.and([filters.present(loginAttribute), flavourOf(config).personFilter]);
  const idFilter = (id: string) => filters.and([filters.eq(loginAttribute, id), flavourOf(config).personFilter]);

  function toPerson({ dn, attributes }: Entry, attrNames: string[]): Person {
    const id = loginOf({ dn, attributes }, loginAttribute);
    const shown = Object.entries(attributes).map(([name, values]) => [name, values.filter((x) => !isRequestMark(x))]);
    return { dn, id, v: mapping.toValues({ ...Object.fromEntries(shown), [loginAttribute]: [id] }, attrNames) };
  }

  const search: People['search'] = async (filter, attrNames, limit) => {
    const { entries, truncated } = await directory.search({
      base: base.people,
      filter: filters.and([filter, personFilter]),
      attributes: mapping.attributesToRead(['uid', ...attrNames]),
      limit,
    });
    return { people: entries.map((entry) => toPerson(entry, attrNames)), truncated };
  };

  const get: People['get'] = async (id, attrNames) => {
    const { people, truncated } = await search(idFilter(id), attrNames);
    return people.length === 1 && !truncated ? people[0] : undefined;
  };

  const logins = createLogins(directory, mapping, config, seenLogins);
  const makeAccount = createAccountMaker(directory, mapping, config, logins);

  return {
    directory,
    base,
    hasMemberOf: config.memberOf ?? false,
    followsNestedGroups: config.nestedGroups ?? false,
    personFilter,
    duplicateRules: config.duplicates ?? {},
    mappedAttrNames: mapping.mappedAttrNames,
    writableAttrNames: mapping.writableAttrNames,
    endAttrName: mapping.endAttrName,
    attributeOf: mapping.attributeOf,
    attributesToRead: mapping.attributesToRead,
    attrFilter: mapping.attrFilter,
    allValues: ({ attributes }, attrName) => mapping.allValues(attributes, attrName),
    idFilter,
    get,
    search,
    firstFreeLogin: (wanted, requestId) => logins.firstFree(wanted, requestId && requestMark(requestId)),

    async create(v, requestId, rules) {
      const entry = await makeAccount(v, requestId, rules);
      return toPerson(entry, mapping.attrsToWrite({ ...v, cn: '', displayName: '' }));
    },

    requestFilter: (requestId) => filters.eq(config.requestAttribute ?? 'description', requestMark(requestId)),
    inTurn,
    update: createAccountUpdater(directory, mapping, config),

    async authenticate(id, password, attrNames) {
      const person = await get(id, attrNames);
      // An unknown login costs a bind too, so that the delay does not tell which logins exist.
      const dn = person?.dn ?? childDn(loginAttribute, 'no such person', base.people);
      return (await directory.checkPassword(dn, password)) ? person : undefined;
    },
  };
}
