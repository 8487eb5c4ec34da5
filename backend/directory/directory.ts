import { isPlainObject } from '../values.ts';
import type { EndLockSupport } from './end-lock.ts';
import type { DirectoryKind } from './flavours/flavour.ts';
import { searchInParts } from './search-in-parts.ts';
import { foldText, textValues } from './text.ts';

/** Values by attribute name. Text is a string; a binary attribute such as `jpegPhoto` is bytes. */
export type EntryAttributes = Record<string, (string | Uint8Array)[]>;

export interface Entry {
  dn: string;
  /** Keyed by the names as they were asked for. An attribute with no value is left out. */
  attributes: EntryAttributes;
  /** For an attribute that the entry has only in a language: `{ title: 'title;lang-fr' }`. */
  heldAs?: Record<string, string>;
}

/** The values of `delete` go, then those of `add` come. The others stay. */
export interface ValueChanges {
  add?: EntryAttributes[string];
  delete?: EntryAttributes[string];
}

/** By attribute name: all its new values, or those to delete and to add. */
export type Changes = Record<string, EntryAttributes[string] | ValueChanges>;

export interface SearchQuery {
  base: string;
  /** The default is `sub`. */
  scope?: 'base' | 'one' | 'sub';
  /** An RFC 4515 filter. Build it with `filters`, which escapes values. */
  filter: string;
  attributes: string[];
  limit?: number;
}

export interface SearchResult {
  entries: Entry[];
  /** More entries match than `limit`, or than the server is willing to give. */
  truncated: boolean;
}

/** What the directory says of a password that is right. */
export interface RightPassword {
  /** Whether the bind succeeded. */
  accepted: boolean;
  /** The password has expired or is a temporary one, or the account has ended. */
  obstacle?: 'expired' | 'reset' | 'ended';
  /** It has expired, and binds this many more times. */
  graceLogins?: number;
  /** In milliseconds, once the directory warns of it. */
  expiresAt?: number;
}

/**
 * The port for the directory. Adapters: LDAP, and embedded.
 * A refusal throws `DirectoryError`, and an outage `ServiceDownError`.
 */
export interface Directory {
  /** For the start-up log. Never holds a password. */
  readonly description: string;
  /** Such a directory can ignore accents, and takes thousands of terms in a filter at no great cost. */
  readonly isEmbedded?: boolean;
  /** `ldap.kind`. */
  readonly kind?: DirectoryKind;
  /** A base that does not exist gives no entries. */
  search(query: SearchQuery): Promise<SearchResult>;
  add(dn: string, attributes: EntryAttributes): Promise<void>;
  /**
   * Makes all the changes, or none. A list replaces its attribute, and an empty one removes it. It refuses to delete a
   * value that is not there (`noSuchValue`), and to add one that is (`valueExists`).
   */
  modify(dn: string, changes: Changes): Promise<void>;
  remove(dn: string): Promise<void>;
  /** The directory hashes the password, and applies its policy. With `current` it is the owner's change, else a reset. */
  setPassword(dn: string, password: string, current?: string): Promise<void>;
  /** Whether a bind succeeds. An empty password is always wrong. */
  checkPassword(dn: string, password: string): Promise<boolean>;
  /** For an adapter with a password policy: the same bind, told in full. Undefined for a wrong password. */
  verifyPassword?(dn: string, password: string): Promise<RightPassword | undefined>;
  /** For an adapter that keeps passwords where no filter sees them. */
  hasPassword?(dn: string): Promise<boolean>;
  /** Whether it refuses the bind of an account of this branch that has the lock of an ended one. */
  endLockSupport?(branch: string): Promise<EndLockSupport>;
  /** Whether a write ended in a `WriteDeniedError`, and none of its kind has gone well since. */
  deniesWrites?(): boolean;
  ping(): Promise<void>;
  close(): Promise<void>;
}

export type Searcher = Pick<Directory, 'search'>;

/** The codes of RFC 4511 that Comptex tells apart. `filterError` is the one that client libraries add. */
export const resultCodes = {
  protocolError: 2,
  timeLimitExceeded: 3,
  sizeLimitExceeded: 4,
  strongerAuthRequired: 8,
  referral: 10,
  adminLimitExceeded: 11,
  confidentialityRequired: 13,
  noSuchValue: 16,
  inappropriateMatching: 18,
  constraintViolation: 19,
  valueExists: 20,
  invalidSyntax: 21,
  noSuchObject: 32,
  invalidDn: 34,
  inappropriateAuthentication: 48,
  invalidCredentials: 49,
  insufficientAccess: 50,
  busy: 51,
  unavailable: 52,
  unwillingToPerform: 53,
  namingViolation: 64,
  objectClassViolation: 65,
  notAllowedOnNonLeaf: 66,
  alreadyExists: 68,
  filterError: 87,
} as const;

export class DirectoryError extends Error {
  override readonly name = 'DirectoryError';
  /** The result code of RFC 4511. */
  readonly resultCode: number;

  constructor(resultCode: number, message: string, options?: ErrorOptions) {
    super(message, options);
    this.resultCode = resultCode;
  }
}

/** The set-up of the server or of the service account forbids this write. The message says what to change. */
export class WriteDeniedError extends DirectoryError {}

export function isRefusal(error: unknown, ...codes: number[]): error is DirectoryError {
  return error instanceof DirectoryError && codes.includes(error.resultCode);
}

/** A config is often plain JavaScript, and a change of another shape would change nothing in silence. */
export function checkChanges(changes: Changes): void {
  const isListOfValues = ([key, values]: [string, unknown]): boolean =>
    (key === 'add' || key === 'delete') && (values === undefined || Array.isArray(values));
  for (const [name, change] of Object.entries(changes)) {
    if (Array.isArray(change) || (isPlainObject(change) && Object.entries(change).every(isListOfValues))) continue;
    throw new TypeError(`directory.modify: expected a list for ${name}, or { add, delete } with lists.`);
  }
}

export function withOnly(names: string[], entry: Entry): Entry {
  const attributes = Object.entries(entry.attributes).filter(([name]) => names.includes(name));
  return { ...entry, attributes: Object.fromEntries(attributes) };
}

/** The values of an attribute once this change is made. */
export function afterChange(held: EntryAttributes[string] = [], change: Changes[string]): EntryAttributes[string] {
  if (Array.isArray(change)) return change;
  const gone = textValues(change.delete).map(foldText);
  return [...held.filter((one) => typeof one !== 'string' || !gone.includes(foldText(one))), ...(change.add ?? [])];
}

/** For a search whose answer must be whole: a right or a login decided on half of it would be wrong. */
export async function searchAll(directory: Searcher, query: Omit<SearchQuery, 'limit'>): Promise<Entry[]> {
  const { entries, truncated } = await directory.search(query);
  if (!truncated) return entries;
  const gathered = await searchInParts(directory, query, entries.length);
  if (gathered) return gathered.map((entry) => withOnly(query.attributes, entry));
  throw new DirectoryError(
    resultCodes.sizeLimitExceeded,
    `The directory cut its answer to ${query.filter.slice(0, 200)} under ${query.base}. ` +
      "Raise the service account's limits, or index the attributes of this filter.",
  );
}

/** A server answers, and refuses the service account. To callers it is one cause of a `ServiceDownError`. */
export class BindRefusedError extends Error {}
