import type { Values } from '../../elements/model/index.ts';
import type { Directory, Entry } from './directory.ts';
import type { KeyedLock } from './keyed-lock.ts';

export interface Person {
  dn: string;
  /** The login. Of several, the one that names the entry. */
  id: string;
  /** The attrs that were asked for, converted from their directory attributes. */
  v: Values;
}

/** A step's `account` key: how the accounts that it makes differ from the site's usual ones. */
export interface AccountRules {
  /** The DN of the branch that they go in. It is `base_people`, or under it. */
  branch?: string;
  /** In place of `ldap.objectClasses`. */
  objectClasses?: string[];
  /** Gives the login to try first. `usual` is made of the names, like `jdoe`. */
  login?: (v: Values, usual: string) => string;
}

/** The site's people and groups, in terms of attrs. Hooks get it as `req.people`. */
export interface People {
  readonly directory: Directory;
  readonly base: { root: string; people: string; groups: string };
  /** Whether the directory keeps `memberOf` on its people. */
  readonly hasMemberOf: boolean;
  /** `ldap.nestedGroups`: the members of a group that is in another are that one's members too. */
  readonly followsNestedGroups: boolean;
  /** The `account` key of the step whose hook this is. `create` and `update` follow it. */
  readonly accountRules?: AccountRules;
  /** Matches people, and no other entry under `base.people`. */
  readonly personFilter: string;
  /** `ldap.duplicates`: what the search for duplicates looks at. */
  readonly duplicateRules: { filter?: string; namesakes?: boolean };
  /** The attrs that have a place in an entry: those of inetOrgPerson, and those of `ldap.attributes`. */
  readonly mappedAttrNames: string[];
  /** Those of them that `update` can change: neither the login, nor what is only read. */
  readonly writableAttrNames: string[];
  /** The attr that holds an account's end: the one with `endsAccount`, else `endDate` if it has a place. */
  readonly endAttrName: string | undefined;
  /** The directory attribute that holds this attr. */
  attributeOf(attrName: string): string;
  /** The attributes that a search must ask for, so that `allValues` can read these attrs. */
  attributesToRead(attrNames: string[]): string[];
  /** The filter that matches the people whose attr has this value, converted as it would be written. */
  attrFilter(attrName: string, value: unknown): string;
  /** Every value that an entry has for this attr, where `v` may hold only the first. */
  allValues(entry: Entry, attrName: string): unknown[];
  /** The filter that matches the person with this login. */
  idFilter(id: string): string;
  /** The person with this login. Nobody, when two entries share it. */
  get(id: string, attrNames: string[]): Promise<Person | undefined>;
  search(filter: string, attrNames: string[], limit?: number): Promise<{ people: Person[]; truncated: boolean }>;
  /**
   * The first of these logins that no entry has now, in any branch. Only making the entry reserves it.
   * With `requestId`, it is the login of the account that this request has made, if there is one.
   */
  firstFreeLogin(logins: string[], requestId?: string): Promise<string | undefined>;
  /**
   * Makes an entry named by `v.uid`, with `v.userPassword` if any. It makes all of it, or nothing.
   * With `requestId`, an entry that this request has already made is completed instead, and keeps its login.
   * A value that the directory does not take throws `RefusedValueError`.
   */
  create(v: Values, requestId?: string, rules?: AccountRules): Promise<Person>;
  /** The filter that matches the account that `create` has made for this request. */
  requestFilter(requestId: string): string;
  /**
   * Gives these values to an account, in one write of the attributes that differ. An empty value removes its attr.
   * It never changes the login or the password. Answers the attrs that changed; undefined when there is no such account.
   */
  update(id: string, v: Values, rules?: AccountRules): Promise<string[] | undefined>;
  /**
   * A lock by key, for a search and the write that depends on it. LDAP has no transaction. It holds across
   * instances, and work that holds a key may ask for it again.
   */
  inTurn: KeyedLock;
  /** The person, when the login and password are right. */
  authenticate(id: string, password: string, attrNames: string[]): Promise<Person | undefined>;
}

export function withAccountRules(people: People, accountRules: AccountRules | undefined): People {
  if (!accountRules) return people;
  return {
    ...people,
    accountRules,
    create: (v, requestId, rules = accountRules) => people.create(v, requestId, rules),
    update: (id, v, rules = accountRules) => people.update(id, v, rules),
  };
}

export type Refusal = 'taken' | 'missing' | 'invalid';

/** In place of a server's message that would tell a person nothing. The message `reason.<key>` translates each. */
export const plainReasons = {
  format: 'wrong length or format',
  oneValue: 'one value only',
  noEntry: 'no such entry',
  noAccount: 'no such account',
  notDn: 'expected the DN of an entry',
  loginLength: 'at most 20 characters',
  loginCharacter: 'a character that a login cannot have',
} as const;

/** The directory does not take the value of this attr. The message is the directory's reason. */
export class RefusedValueError extends Error {
  override readonly name = 'RefusedValueError';
  readonly attrName: string;
  readonly refusal: Refusal;

  constructor(attrName: string, refusal: Refusal, message: string, options?: ErrorOptions) {
    super(message, options);
    this.attrName = attrName;
    this.refusal = refusal;
  }
}
