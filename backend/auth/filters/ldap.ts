import type { LdapConfig } from '../../directory/config.ts';
import type { Directory, Entry } from '../../directory/directory.ts';
import { childDn, escapeDnValue, normalizeDn, parseDn } from '../../directory/dn.ts';
import { filters } from '../../directory/filters.ts';
import type { People } from '../../directory/people.ts';
import { isLockedForGood } from '../../directory/account-state.ts';
import { foldText, textValues } from '../../directory/text.ts';
import type { Filter } from '../filter.ts';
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

export function ldapFilter(options: LdapOptions, people: People, site: LdapConfig | undefined): Filter {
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
    const isRight = await isPasswordOf(entry?.dn, password, base);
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
    async checkPassword(name, password) {
      if (!dnPattern && !search) {
        const person = await people.get(name, userAttrNames);
        return (await isPasswordOf(person?.dn, password)) && person ? localUser(person) : undefined;
      }
      const bound = await (dnPattern
        ? fastBind(dnPattern, name, password)
        : search && searchThenBind(search, name, password));
      return bound && toUser(bound);
    },
    close: async () => (await ownServer)?.close(),
  };
}
