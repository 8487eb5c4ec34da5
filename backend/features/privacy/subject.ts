// Who a login or an address stands for, and how to know them in what is stored.
import type { Values } from '../../../elements/model/index.ts';
import { isReference } from '../../directory/converters.ts';
import { filters } from '../../directory/filters.ts';
import type { People, Person } from '../../directory/people.ts';
import { attrsOfKind } from '../../directory/person-facts.ts';
import { readEntry } from '../../directory/read-entry.ts';
import { foldText } from '../../directory/text.ts';
import { addressesIn, canonicalAddress } from '../../mail/address.ts';
import type { Site } from '../../workflow/site.ts';

export interface Subject {
  /** Folded. */
  logins: string[];
  /** Canonical. */
  addresses: string[];
  /** Those that other accounts have too, and by which nothing is found. */
  sharedAddresses: string[];
  account?: Person;
  /** The mapped attrs that hold no login. The login `martin` is not in a family name. */
  plainAttrs: string[];
}

export class AmbiguousSubjectError extends Error {}

const mostHolders = 10;

/** The attrs of a person's own addresses. A sponsor's is not among them. */
function addressAttrsAmong({ people, addressAttrs }: Site, names: string[]): string[] {
  return [...new Set([...attrsOfKind(people, 'mail', names), ...addressAttrs.filter((name) => names.includes(name))])];
}

export function ownAddressesIn(site: Site, v: Values): string[] {
  return addressAttrsAmong(site, Object.keys(v)).flatMap((name) => addressesIn(v[name]).map(canonicalAddress));
}

async function holdersOf(people: People, attrNames: string[], address: string): Promise<Person[]> {
  const filter = filters.or(attrNames.map((name) => people.attrFilter(name, address)));
  return (await people.search(filter, people.mappedAttrNames, mostHolders)).people;
}

export async function findSubject(site: Site, given: string, sponsorAttr = 'sponsor'): Promise<Subject> {
  const { people } = site;
  const plainAttrs = people.mappedAttrNames.filter(
    (name) => name !== 'uid' && name !== sponsorAttr && !isReference(people.attributeOf(name)),
  );
  const attrNames = addressAttrsAmong(site, people.mappedAttrNames);
  const isAddress = given.includes('@');
  let { people: found } = await people.search(people.idFilter(given), people.mappedAttrNames, mostHolders);
  if (found.length === 0 && isAddress) found = await holdersOf(people, attrNames, given);
  if (found.length > 1) {
    throw new AmbiguousSubjectError(
      `Several accounts have ${given}: ${found.map(({ id }) => id).join(', ')}. Give the login of one.`,
    );
  }
  const [account] = found;
  // Someone of another institution signs in as name@domain.
  if (!account)
    return {
      logins: [foldText(given)],
      addresses: isAddress ? [canonicalAddress(given)] : [],
      sharedAddresses: [],
      plainAttrs,
    };

  const entry = await readEntry(people.directory, account.dn, people.attributesToRead(['uid', ...attrNames]));
  const valuesOf = (name: string): string[] => addressesIn(entry ? people.allValues(entry, name) : []);
  const subject: Subject = {
    logins: valuesOf('uid').map(foldText),
    addresses: [],
    sharedAddresses: [],
    account,
    plainAttrs,
  };
  for (const address of new Set(attrNames.flatMap(valuesOf))) {
    const isShared = (await holdersOf(people, attrNames, address)).length > 1;
    (isShared ? subject.sharedAddresses : subject.addresses).push(canonicalAddress(address));
  }
  return subject;
}

export const hasLogin = ({ logins }: Subject, login: unknown): boolean =>
  typeof login === 'string' && logins.includes(foldText(login));

export const hasAddress = ({ addresses }: Subject, recipient: string): boolean =>
  addresses.includes(canonicalAddress(recipient));

/** The value is their login, DN or address, or a list that has one. */
export function namesThem(subject: Subject, attrName: string, value: unknown): boolean {
  const mayHoldLogin = !subject.plainAttrs.includes(attrName);
  const dn = subject.account?.dn.toLowerCase();
  return addressesIn(value).some(
    (text) => (mayHoldLogin && hasLogin(subject, text)) || hasAddress(subject, text) || text.toLowerCase() === dn,
  );
}

export const attrsNaming = (subject: Subject, v: Values): string[] =>
  Object.keys(v).filter((name) => namesThem(subject, name, v[name]));

/** By an address, or by their login with their name or in brackets: a login alone may be a common word. */
export function quotesThem({ addresses, logins, account }: Subject, text: string): boolean {
  const lower = text.toLowerCase();
  const words = new Set(lower.split(/[^\p{L}\p{N}@._+-]+/u).map((word) => word.replace(/\.+$/, '')));
  const name = String(account?.v.displayName ?? account?.v.cn ?? '').toLowerCase();
  return (
    addresses.some((one) => words.has(one)) ||
    logins.some((one) => lower.includes(`(${one})`)) ||
    (name !== '' && lower.includes(name) && logins.some((one) => words.has(one)))
  );
}
