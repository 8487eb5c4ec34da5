// The server's schema, as it publishes it (RFC 4512, section 4.1).
import type { Searcher } from '../directory.ts';
import { readTexts } from '../read-entry.ts';
import { textValues } from '../text.ts';

/** An attribute type or an object class. */
export interface Definition {
  oid: string;
  /** The first is the one that the server answers with. */
  names: string[];
  /** By keyword, such as `SUP`, `MUST` or `EQUALITY`. One that stands alone, such as `SINGLE-VALUE`, has no values. */
  fields: Record<string, string[]>;
}

/** Each definition is there under all its names, in lower case. */
export type Schema = Record<'attributeTypes' | 'objectClasses', Map<string, Definition>>;

const standAlone = /^(OBSOLETE|SINGLE-VALUE|COLLECTIVE|NO-USER-MODIFICATION|ABSTRACT|STRUCTURAL|AUXILIARY)$/;

export function parseDefinition(text: string): Definition {
  const [, oid = '', ...tokens] = text.match(/'[^']*'|[()]|[^\s()$']+/g) ?? [];
  const fields: Definition['fields'] = {};
  // The last token closes the definition.
  while (tokens.length > 1) {
    const keyword = tokens.shift()!;
    const count = standAlone.test(keyword) ? 0 : tokens[0] === '(' ? tokens.indexOf(')') + 1 : 1;
    const values = tokens.splice(0, count).filter((token) => token !== '(' && token !== ')');
    fields[keyword] = values.map((value) => value.replaceAll("'", ''));
  }
  return { oid, names: fields.NAME ?? [], fields };
}

/** Empty when the account may not read it. */
export async function readSchema(directory: Searcher): Promise<Schema> {
  const [base = 'cn=Subschema'] = await readTexts(directory, '', 'subschemaSubentry');
  const attributes = ['attributeTypes', 'objectClasses'];
  const filter = '(objectClass=subschema)';
  const [entry] = (await directory.search({ base, scope: 'base', filter, attributes })).entries;
  function byName(kind: keyof Schema): Map<string, Definition> {
    const definitions = textValues(entry?.attributes[kind]).map(parseDefinition);
    return new Map(definitions.flatMap((one) => one.names.map((name) => [name.toLowerCase(), one] as const)));
  }
  return { attributeTypes: byName('attributeTypes'), objectClasses: byName('objectClasses') };
}
