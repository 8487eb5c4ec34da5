import type { LdapConfig } from '../../directory/config.ts';
import type { Directory, Entry, RightPassword } from '../../directory/directory.ts';
import { childDn, escapeDnValue, normalizeDn, parseDn } from '../../directory/dn.ts';
import { filters } from '../../directory/filters.ts';
import { otherLoginAttributes } from '../../directory/flavours/flavour.ts';
import { verifyPassword } from '../../directory/password-policy.ts';
import type { People, Person } from '../../directory/people.ts';
import { isLockedForGood } from '../../directory/account-state.ts';
import { foldText, textValues } from '../../directory/text.ts';
import type { Filter, MayTry } from '../filter.ts';
import type { LdapOptions } from '../options.ts';
import { refusalElsewhere } from '../password-standing.ts';
import { localUser, nameIn, outsider, userAttrNames, withoutEntry, type Attributes, type Claimant } from '../users.ts';
import { mayHoldLogin } from './ldap-logins.ts';

/** An entry whose password was right. */
interface Bound {
  dn: string;
  login: string;
  attributes: Attributes;
  right: RightPassword;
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
  earlier: Filter[] = [],
): Filter {
  const { uri, dnPattern, search, domain, userAttribute = people.attributeOf('uid') } = options;
  const mayHaveNamesakes = !options.samePeople && [uri ?? []].flat().some((one) => ![site?.uri].flat().includes(one));
  let ownServer: Promise<Directory> | undefined;
  const getDirectory = async (): Promise<Directory> =>
    uri ? (ownServer ??= openServer(options, site)) : people.directory;

  /** With no entry it still costs a bind, so that the delay does not tell which names exist. */
  async function verify(
    dn: string | undefined,
    password: string,
    base = people.base.people,
  ): Promise<RightPassword | undefined> {
    const directory = await getDirectory();
    const nobody = childDn('cn', 'no such person', base);
    // Under a policy without `pwdLockout`, slapd lets wrong passwords write over an administrator's lock.
    const isLocked = !uri && (await isLockedForGood(directory, dn ?? nobody));
    const right = await verifyPassword(directory, dn && !isLocked ? dn : nobody, password);
    return dn && !isLocked ? right : undefined;
  }

  async function onlyHolder(attributes: string[], name: string): Promise<Person | undefined> {
    if (!name.includes('@') || attributes.length === 0) return undefined;
    const holds = filters.or([...new Set(attributes)].map((attribute) => filters.eq(attribute, name)));
    const found = await people.search(holds, userAttrNames, 1);
    return found.truncated ? undefined : found.people[0];
  }

  /** By login, by principal name, or else by an address that only one account has. */
  async function personNamed(name: string): Promise<Person | undefined> {
    const found = await Promise.all([
      people.get(name, userAttrNames),
      onlyHolder(otherLoginAttributes(people.directory), name),
      onlyHolder(
        ['mail', ...addressAttrs].map((attrName) => people.attributeOf(attrName)),
        name,
      ),
    ]);
    return found.find(Boolean);
  }

  async function fastBind(pattern: string, name: string, password: string): Promise<Bound | undefined> {
    const dn = fill(pattern, escapeDnValue(name));
    const right = await verify(dn, password);
    // No entry is read, and the server takes `Jo` for `jo`: one person must not have two ids.
    return right && { dn, login: foldText(name), attributes: {}, right };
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
    const right = await verify(isAllowed ? entry?.dn : undefined, password, base);
    if (!entry || !right) return undefined;
    const attributes = textAttributes(entry);
    const naming = foldText(parseDn(entry.dn)?.[0]?.[0]?.value ?? '');
    const login =
      attributes[userAttribute]?.find((value) => foldText(value) === naming) ?? nameIn(attributes, userAttribute);
    return { dn: entry.dn, login, attributes, right };
  }

  async function toUser({ dn, login, attributes }: Bound): Promise<Claimant> {
    if (domain) return outsider(login, domain, attributes);
    for (const filter of mayHaveNamesakes ? earlier : []) {
      // Two servers of a cascade may each have a `jo`, and they are two people.
      if (await filter.mayHold?.(login)) return outsider(login, new URL([uri!].flat()[0]!).host, attributes);
    }
    const person = await people.get(login, userAttrNames);
    if (!person) return { ...withoutEntry(login, attributes), missingLogin: login };
    // In our own directory, the `jo` of another branch is not the `jo` among our people.
    const isSame = uri || normalizeDn(person.dn) === normalizeDn(dn);
    return isSame ? localUser(person) : withoutEntry(dn, attributes);
  }

  /** Another server has the account's own password if it has the same entry, as a replica does. */
  function withPassword(user: Claimant, { dn, right }: Bound): Claimant {
    const isOwn = user.dn !== undefined && normalizeDn(user.dn) === normalizeDn(dn);
    const typed = { ...right, isElsewhere: !isOwn || Boolean(uri && people.directory.isEmbedded) };
    // Refused here, so that the next filter of a cascade has its turn.
    if (typed.isElsewhere && !typed.accepted) throw refusalElsewhere(typed);
    return { ...user, typed };
  }

  return {
    async checkPassword(name, password, mayTry) {
      if (takesAddress(options)) {
        const named = await personNamed(name);
        const person = (await mayTry(named?.id ?? name)) ? named : undefined;
        const typed = await verify(person?.dn, password);
        return typed && person && { ...localUser(person), typed };
      }
      const bound = await (dnPattern
        ? fastBind(dnPattern, name, password)
        : search && searchThenBind(search, name, password, mayTry));
      return bound && withPassword(await toUser(bound), bound);
    },
    mayHold: async (login) => !domain && mayHoldLogin(await getDirectory(), people, options, login),
    close: async () => (await ownServer)?.close(),
  };
}
