import type { LdapConfig } from '../../directory/config.ts';
import type { Directory, Entry } from '../../directory/directory.ts';
import { childDn, escapeDnValue, normalizeDn, parseDn } from '../../directory/dn.ts';
import { filters } from '../../directory/filters.ts';
import type { People, Person } from '../../directory/people.ts';
import { isLockedForGood } from '../../directory/account-state.ts';
import { foldText, textValues } from '../../directory/text.ts';
import type { Filter, MayTry } from '../filter.ts';
import type { LdapOptions } from '../options.ts';
import { localUser, nameIn, outsider, userAttrNames, withoutEntry, type Attributes, type Claimant } from '../users.ts';

/** An entry whose password was right. */
interface Bound {
  dn: string;
  login: string;
  attributes: Attributes;
}

const fill = (pattern: string, escaped: string): string => pattern.split('{0}').join(escaped);

function textAttributes({ attributes }: Entry): Attributes {
  return Object.fromEntries(Object.entries(attributes).map(([name, values]) => [name, textValues(values)]));
}

async function openServer(options: LdapOptions, site: LdapConfig | undefined): Promise<Directory> {
  const { openLdapDirectory } = await import('../../directory/ldap/ldap.ts');
  const { serverOptions } = await import('./ldap-server.ts');
  return openLdapDirectory(serverOptions(options, site));
}

/** Whether an account's address stands for its login. With `dnPattern` or `search`, the site says what a name is. */
export const takesAddress = ({ dnPattern, search }: LdapOptions): boolean => !dnPattern && !search;

export function ldapFilter(
  options: LdapOptions,
  people: People,
  site: LdapConfig | undefined,
  addressAttrs: readonly string[] = [],
): Filter {
  const { uri, dnPattern, search, domain, userAttribute = people.attributeOf('uid') } = options;
  let ownServer: Promise<Directory> | undefined;
  const getDirectory = async (): Promise<Directory> =>
    uri ? (ownServer ??= openServer(options, site)) : people.directory;

  /** With no entry it still costs a bind, so that the delay does not tell which names exist. */
  async function isPasswordOf(dn: string | undefined, password: string, base = people.base.people): Promise<boolean> {
    const directory = await getDirectory();
    const nobody = childDn('cn', 'no such person', base);
    // Under a policy without `pwdLockout`, slapd lets wrong passwords write over an administrator's lock.
    const isLocked = !uri && (await isLockedForGood(directory, dn ?? nobody));
    return (await directory.checkPassword(dn && !isLocked ? dn : nobody, password)) && !isLocked;
  }

  /** By login, or else by an address that only one account has. */
  async function personNamed(name: string): Promise<Person | undefined> {
    const attributes = [...new Set(['mail', ...addressAttrs].map((attrName) => people.attributeOf(attrName)))];
    const holds = filters.or(attributes.map((attribute) => filters.eq(attribute, name)));
    const [byLogin, byAddress] = await Promise.all([
      people.get(name, userAttrNames),
      name.includes('@') ? people.search(holds, userAttrNames, 1) : undefined,
    ]);
    return byLogin ?? (byAddress?.truncated ? undefined : byAddress?.people[0]);
  }

  async function fastBind(pattern: string, name: string, password: string): Promise<Bound | undefined> {
    const dn = fill(pattern, escapeDnValue(name));
    const isRight = await isPasswordOf(dn, password);
    // No entry is read, and the server takes `Jo` for `jo`: one person must not have two ids.
    return isRight ? { dn, login: foldText(name), attributes: {} } : undefined;
  }

  async function searchThenBind(
    where: NonNullable<LdapOptions['search']>,
    name: string,
    password: string,
    mayTry: MayTry,
  ): Promise<Bound | undefined> {
    const directory = await getDirectory();
    const { base = people.base.people, scope } = where;
    const filter = filters.and([fill(where.filter, filters.escape(name))]);
    const { entries, truncated } = await directory.search({
      base,
      scope,
      filter,
      attributes: [userAttribute, ...userAttrNames],
      limit: 2,
    });
    const entry = entries.length === 1 && !truncated ? entries[0] : undefined;
    // The site's filter may take several names for one entry too.
    const isAllowed = await mayTry(textValues(entry?.attributes[userAttribute])[0] ?? name);
    const isRight = (await isPasswordOf(isAllowed ? entry?.dn : undefined, password, base)) && isAllowed;
    if (!entry || !isRight) return undefined;
    const attributes = textAttributes(entry);
    const naming = foldText(parseDn(entry.dn)?.[0]?.[0]?.value ?? '');
    const login =
      attributes[userAttribute]?.find((value) => foldText(value) === naming) ?? nameIn(attributes, userAttribute);
    return { dn: entry.dn, login, attributes };
  }

  async function toUser({ dn, login, attributes }: Bound): Promise<Claimant> {
    if (domain) return outsider(login, domain, attributes);
    const person = await people.get(login, userAttrNames);
    if (!person) return { ...withoutEntry(login, attributes), missingLogin: login };
    // In our own directory, the `jo` of another branch is not the `jo` among our people.
    const isSame = uri || normalizeDn(person.dn) === normalizeDn(dn);
    return isSame ? localUser(person) : withoutEntry(dn, attributes);
  }

  return {
    async checkPassword(name, password, mayTry) {
      if (takesAddress(options)) {
        const named = await personNamed(name);
        const person = (await mayTry(named?.id ?? name)) ? named : undefined;
        return (await isPasswordOf(person?.dn, password)) && person ? localUser(person) : undefined;
      }
      const bound = await (dnPattern
        ? fastBind(dnPattern, name, password)
        : search && searchThenBind(search, name, password, mayTry));
      return bound && toUser(bound);
    },
    close: async () => (await ownServer)?.close(),
  };
}
