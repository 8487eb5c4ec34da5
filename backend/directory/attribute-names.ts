// An entry may hold an attribute under another name than the one that was asked for (RFC 4512, section 2.5).
import type { Entry, EntryAttributes } from './directory.ts';

export interface Naming {
  /** A server answers `facsimileTelephoneNumber` to `fax`. Both in lower case. */
  primaryNameOf?(name: string): string;
  /** The attributes that the site maps, in lower case. `title;lang-fr` is then its own, and does not stand for `title`. */
  mapped?: ReadonlySet<string>;
}

export const typeOf = (description: string): string => description.split(';', 1)[0]!;

/** The attributes that were asked for, in the spelling of the question. `held` has every name in lower case. */
export function asAsked(
  dn: string,
  held: Map<string, EntryAttributes[string]>,
  asked: string[],
  naming: Naming,
): Entry {
  const { primaryNameOf = (name) => name, mapped } = naming;
  const entry: Entry = { dn, attributes: {} };
  const inLanguages = [...held.keys()].filter((name) => name.includes(';lang-') && !mapped?.has(name)).sort();
  for (const name of asked) {
    const wanted = name.toLowerCase();
    const own = held.has(wanted) ? wanted : wanted.replace(/^[^;]+/, primaryNameOf);
    const found = held.has(own) ? own : inLanguages.find((one) => typeOf(one) === own);
    if (!found) continue;
    entry.attributes[name] = held.get(found)!;
    if (found !== own) entry.heldAs = { ...entry.heldAs, [name]: found };
  }
  return entry;
}
