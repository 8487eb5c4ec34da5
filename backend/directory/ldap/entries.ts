// From the driver's entries to the port's.
import type * as ldap from 'ldapts';
import { asAsked, typeOf } from '../attribute-names.ts';
import { DirectoryError, type Entry, type EntryAttributes, resultCodes } from '../directory.ts';
import type { Connections } from './connection.ts';
import type { Schema } from './schema.ts';

type Held = Map<string, EntryAttributes[string]>;

export type EntryReader = (found: ldap.Entry[], asked: string[]) => Promise<Entry[]>;

/** Active Directory gives a long list in parts, as `member;range=0-1499`. The last one ends with `*`. */
const rangePattern = /^(.+);range=\d+-(\d+|\*)$/;

function heldIn({ dn, ...given }: ldap.Entry): Held {
  const lists = Object.entries(given).map(([name, values]) => [name.toLowerCase(), [values].flat()] as const);
  return new Map(lists.filter(([, values]) => values.length));
}

async function joinRanges(connections: Connections, dn: string, held: Held): Promise<void> {
  for (const [description, first] of [...held]) {
    const [, name, firstEnd] = rangePattern.exec(description) ?? [];
    if (!name) continue;
    let values = first;
    for (let end = firstEnd; end !== '*';) {
      const options = { scope: 'base' as const, attributes: [`${name};range=${Number(end) + 1}-*`] };
      const [entry] = (await connections.read((client) => client.search(dn, options))).searchEntries;
      const [part] = entry ? heldIn(entry) : [];
      const nextEnd = part && rangePattern.exec(part[0])?.[2];
      // Half a list of members must not pass for the whole.
      if (!nextEnd || Number(nextEnd) <= Number(end)) {
        throw new DirectoryError(resultCodes.sizeLimitExceeded, `${name} of ${dn} changed while it was read.`);
      }
      [values, end] = [values.concat(part[1]), nextEnd];
    }
    held.set(name, values);
  }
}

/** `schema` is called only once a server answers with a name that was not asked for. */
export function createEntryReader(
  connections: Connections,
  schema: () => Promise<Schema | undefined>,
  mapped?: ReadonlySet<string>,
): EntryReader {
  return async (found, asked) => {
    const all = found.map(heldIn);
    const types = new Set(asked.map((name) => typeOf(name).toLowerCase()));
    let hasOtherName = false;
    for (const [at, held] of all.entries()) {
      const names = [...held.keys()];
      if (names.some((name) => name.includes(';range='))) await joinRanges(connections, found[at]!.dn, held);
      hasOtherName ||= names.some((name) => !types.has(typeOf(name)));
    }
    const attributeTypes = hasOtherName ? (await schema())?.attributeTypes : undefined;
    const primaryNameOf = (name: string): string => attributeTypes?.get(name)?.names[0]?.toLowerCase() ?? name;
    return all.map((held, at) => asAsked(found[at]!.dn, held, asked, { primaryNameOf, mapped }));
  };
}
