// What differs from one kind of directory to another. Passwords differ more, and ldap/passwords.ts chooses for them.
import type { LdapConfig } from '../config.ts';
import type { DirectoryError, EntryAttributes } from '../directory.ts';
import type { NamePart } from '../dn.ts';
import type { Refusal } from '../people.ts';
import { activeDirectory } from './active-directory.ts';
import { openLdap } from './openldap.ts';

export const directoryKinds = ['openldap', 'active-directory'] as const;

export type DirectoryKind = (typeof directoryKinds)[number];

export interface NewAccount {
  login: string;
  loginAttribute: string;
  /** Empty for someone who has given no name. */
  fullName: string;
}

/** What a server's message says is wrong with an entry. */
export interface ReadRefusal {
  refusal: Refusal;
  /** Absent when the message does not name it. */
  attribute?: string;
  /** For the person, when the message itself is not. */
  reason?: string;
}

export interface Flavour {
  /** The site's `ldap` key, with what goes without saying on this kind of server. It can be applied twice. */
  withDefaults(config: LdapConfig, timeZone: string): LdapConfig;
  /** Tells people from the other entries that have a login. */
  personFilter: string;
  /** Tells groups from the other entries under `base_groups`. */
  groupFilter: string;
  /** Of one that is generated. */
  longestLogin: number;
  /** Why no account can have this login, where the server would not say it clearly. */
  loginProblem?(login: string): string | undefined;
  /** Whether an account's DN can be told from its login. */
  namesByLogin: boolean;
  /** Where a new account goes, unless its step says. */
  usualBranch(peopleBase: string): string;
  /** The names that a new entry tries in turn. The last one holds the login. */
  namesOf(account: NewAccount): NamePart[];
  /** The attributes that hold a login in another form. They are unique too, and a person may sign in with one. */
  otherLogins(login: string, root: string): Record<string, string>;
  /** What a new entry has, unless its values say otherwise. */
  startingAttributes(): EntryAttributes;
  readRefusal(error: DirectoryError): ReadRefusal | undefined;
  /** The attribute that stands for `entryDN` (RFC 5020) in a filter. */
  dnAttribute: string;
  /** An answer with fewer entries was not cut by the server. With 0, the adapter finds out at each search. */
  leastSizeLimit: number;
  /** The code that RFC 4511 gives to this refusal of a modify. */
  standardCode(error: DirectoryError): number;
}

/** Of the `ldap` key, or of a directory. The embedded one is like OpenLDAP. */
export function flavourOf({ kind }: { kind?: DirectoryKind }): Flavour {
  return kind === 'active-directory' ? activeDirectory : openLdap;
}

/** The names of the flavour's `otherLogins`. */
export function otherLoginAttributes(of: { kind?: DirectoryKind }): string[] {
  return Object.keys(flavourOf(of).otherLogins('', ''));
}
