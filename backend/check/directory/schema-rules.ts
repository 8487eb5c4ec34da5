// What a server's schema allows in an entry, and what it requires.
import { DirectoryError } from '../../directory/directory.ts';
import { type Definition, parseDefinition, readSchema, type Schema } from '../../directory/ldap/schema.ts';
import { readTexts } from '../../directory/read-entry.ts';
import type { Server } from './server.ts';

export interface SchemaRules extends Schema {
  /** False when the account may not read it. */
  isKnown: boolean;
  attribute(name: string): Definition | undefined;
  objectClass(name: string): Definition | undefined;
  /** These classes, and those that they derive from. */
  lineage(classes: string[]): Definition[];
  required(classes: string[]): Definition[];
  allows(classes: string[], attribute: Definition): boolean;
}

/** Active Directory lists there what its built-in auxiliary classes add to a class. */
async function readContentRules({ people, isActiveDirectory }: Server): Promise<Definition[]> {
  if (!isActiveDirectory) return [];
  const [dn] = await readTexts(people.directory, '', 'subschemaSubentry');
  return dn ? (await readTexts(people.directory, dn, 'dITContentRules')).map(parseDefinition) : [];
}

export async function readSchemaRules(server: Server): Promise<SchemaRules> {
  const schema = await readSchema(server.people.directory).catch((cause: unknown): Schema => {
    if (!(cause instanceof DirectoryError)) throw cause;
    return { attributeTypes: new Map(), objectClasses: new Map() };
  });
  const contentRules = await readContentRules(server);
  const attribute = (name: string): Definition | undefined => schema.attributeTypes.get(name.toLowerCase());
  const objectClass = (name: string): Definition | undefined => schema.objectClasses.get(name.toLowerCase());

  function lineage(classes: string[]): Definition[] {
    const all = new Set(classes.flatMap((name) => objectClass(name) ?? []));
    for (const { fields } of all)
      for (const parent of (fields.SUP ?? []).flatMap((name) => objectClass(name) ?? [])) all.add(parent);
    return [...all];
  }

  function listed(classes: string[], keyword: 'MUST' | 'MAY'): Definition[] {
    const own = lineage(classes);
    const rules = contentRules.filter((rule) => own.some(({ oid }) => oid === rule.oid));
    const names = [...own, ...rules].flatMap(({ fields }) => fields[keyword] ?? []);
    return [...new Set(names.flatMap((name) => attribute(name) ?? []))];
  }

  return {
    ...{ ...schema, attribute, objectClass, lineage },
    isKnown: schema.attributeTypes.size > 0 && schema.objectClasses.size > 0,
    required: (classes) => listed(classes, 'MUST'),
    allows: (classes, wanted) =>
      // An operational attribute, such as `pwdEndTime`, belongs to no class.
      /Operation$/.test(wanted.fields.USAGE?.[0] ?? '') ||
      classes.some((name) => /^extensibleObject$/i.test(name)) ||
      [...listed(classes, 'MUST'), ...listed(classes, 'MAY')].includes(wanted),
  };
}
