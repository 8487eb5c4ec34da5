// From what a sign-in server says to who the user is here.
import type { People, Person } from '../directory/people.ts';
import type { User } from '../step.ts';
import { matchesAny } from './criteria.ts';
import type { NamingOptions } from './options.ts';
import type { TypedPassword } from './password-standing.ts';
import { Refusal } from './refusal.ts';

export type Attributes = Record<string, string[]>;

/** Who a filter says someone is, before their account's state has been checked. */
export interface Claimant extends User {
  /** The login that the name stands for, when the directory has no such entry. */
  missingLogin?: string;
  /** For someone who has typed a directory password. */
  typed?: TypedPassword;
}

export const longestPassword = 1024;
/** A SAML persistent id holds two entity IDs beside the name. */
const longestOutsiderName = 1024;

export const userAttrNames = ['displayName', 'cn', 'mail'];

export function isUserName(name: string): boolean {
  return /^[^*\p{Cc}]{1,256}$/u.test(name) && name.trim() !== '';
}

/** Names ignore case, as they do in headers and in LDAP. */
export function valuesOf(attributes: Attributes, name: string): string[] {
  return Object.entries(attributes).find(([key]) => key.toLowerCase() === name.toLowerCase())?.[1] ?? [];
}

export function attributesOfClaims(claims: Record<string, unknown>): Attributes {
  const asText = (value: unknown): string => (typeof value === 'object' ? JSON.stringify(value) : String(value));
  const present = Object.entries(claims).filter(([, value]) => value != null);
  return Object.fromEntries(present.map(([name, value]) => [name, [value].flat().map(asText)]));
}

/** The one value that names the user. */
export function nameIn(attributes: Attributes, attribute: string): string {
  const [name, ...others] = new Set(valuesOf(attributes, attribute));
  if (!name || others.length) throw new Refusal(401, 'noIdentity', { attribute });
  return name;
}

function firstText(...values: unknown[]): string | undefined {
  return values.flat().find((value): value is string => typeof value === 'string' && value !== '');
}

export function localUser({ id, dn, v }: Person): User {
  return { id, dn, displayName: firstText(v.displayName, v.cn), mail: firstText(v.mail) };
}

export function withoutEntry(id: string, attributes: Attributes): User {
  const first = (...names: string[]): string | undefined =>
    firstText(...names.map((name) => valuesOf(attributes, name)));
  const fullName = [first('givenName', 'given_name'), first('sn', 'family_name')].filter(Boolean).join(' ');
  return {
    id,
    displayName: firstText(first('displayName', 'name', 'cn'), fullName),
    mail: first('mail', 'email'),
    attributes,
  };
}

/** Someone known only to the server that signed them in. Their name is never looked up in the directory. */
export function outsider(name: string, server: string, attributes: Attributes): User {
  if (name.length > longestOutsiderName) throw new Refusal(401, 'invalidUserName');
  return withoutEntry(`${name}@${server.replace(/^https?:\/\/|\/$/g, '')}`, attributes);
}

/** For a name from a server that may speak for our people. Without a domain, or in a local one, it is a login. */
export async function resolveUser(
  people: People,
  naming: NamingOptions,
  name: string,
  attributes: Attributes = {},
): Promise<Claimant> {
  if (!isUserName(name)) throw new Refusal(401, 'invalidUserName');
  const asserted = withoutEntry(name, attributes);
  const [, shortName = name, domain] = /^(.+)@([^@]*)$/su.exec(name) ?? [];
  if (domain !== undefined && !matchesAny(naming.localDomains ?? [], domain)) return asserted;

  const login = naming.rewrite ? naming.rewrite(name) : shortName;
  const person = await people.get(login, userAttrNames);
  if (!person) return { ...asserted, missingLogin: login };
  const { displayName = asserted.displayName, mail = asserted.mail, ...user } = localUser(person);
  return { ...user, displayName, mail, attributes };
}
