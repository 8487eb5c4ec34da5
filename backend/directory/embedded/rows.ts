// What an entry must be like to be stored: the few rules of an LDAP server that hold without a schema.
import { type Changes, DirectoryError, type EntryAttributes, resultCodes } from '../directory.ts';
import { normalLevels, parseDn } from '../dn.ts';
import { comparable, matchedValues } from './matching.ts';
import { hashPassword, schemeOf } from './passwords.ts';
import type { Row } from './table.ts';

export function placeOf(dn: string): Pick<Row, 'key' | 'parent'> {
  const levels = normalLevels(dn);
  if (!levels) throw new DirectoryError(resultCodes.invalidDn, `"${dn}" is not a DN`);
  return { key: levels.join(','), parent: levels.slice(1).join(',') };
}

export function valuesIn(attributes: EntryAttributes, name: string): (string | Uint8Array)[] {
  const wanted = name.toLowerCase();
  return Object.entries(attributes).find(([other]) => other.toLowerCase() === wanted)?.[1] ?? [];
}

/** Each named attribute is replaced, and goes when its list is empty. */
export function withChanges(attributes: EntryAttributes, changes: EntryAttributes): EntryAttributes {
  const changed = new Set(Object.keys(changes).map((name) => name.toLowerCase()));
  const kept = Object.entries(attributes).filter(([name]) => !changed.has(name.toLowerCase()));
  const given = Object.entries(changes).filter(([name, values]) => values.length && !/^userPassword$/i.test(name));
  return Object.fromEntries([...kept, ...given]);
}

/** All the values that each changed attribute will have. */
export function toReplacements(held: EntryAttributes, changes: Changes): EntryAttributes {
  const lists = Object.entries(changes).map(([name, change]) => {
    if (Array.isArray(change)) return [name, change];
    const keyOf = (value: string | Uint8Array): string =>
      typeof value === 'string' ? comparable(name, value) : Buffer.from(value).toString('base64');
    const values = new Map(valuesIn(held, name).map((value) => [keyOf(value), value]));
    for (const value of change.delete ?? []) {
      if (!values.delete(keyOf(value))) throw new DirectoryError(resultCodes.noSuchValue, `${name}: no such value`);
    }
    for (const value of change.add ?? []) {
      if (values.has(keyOf(value))) throw new DirectoryError(resultCodes.valueExists, `${name}: the value exists`);
      values.set(keyOf(value), value);
    }
    return [name, [...values.values()]];
  });
  return Object.fromEntries(lists);
}

/** The hash to store for a `userPassword` attribute. Undefined when there is no such attribute. */
export async function passwordIn(changes: Changes): Promise<string | undefined> {
  const [, values] = Object.entries(changes).find(([name]) => /^userPassword$/i.test(name)) ?? [];
  if (!values) return undefined;
  if (!Array.isArray(values)) {
    throw new DirectoryError(resultCodes.unwillingToPerform, 'userPassword can only be replaced');
  }
  const given = Buffer.from(values[0] ?? '').toString();
  return !given || schemeOf(given) ? given : hashPassword(given);
}

export async function newRow(dn: string, given: EntryAttributes): Promise<Row> {
  const place = placeOf(dn);
  let attributes = withChanges({}, given);
  for (const { attribute, value } of missingNames(dn, attributes)) {
    attributes = withChanges(attributes, { [attribute]: [...valuesIn(attributes, attribute), value] });
  }
  checkEntry(dn, attributes);
  return { ...place, dn, attributes, password: (await passwordIn(given)) ?? '', seeded: '' };
}

function missingNames(dn: string, attributes: EntryAttributes) {
  return (parseDn(dn)?.[0] ?? []).filter(
    ({ attribute, value }) =>
      !matchedValues(attribute, valuesIn(attributes, attribute)).includes(comparable(attribute, value)),
  );
}

export function checkEntry(dn: string, attributes: EntryAttributes): void {
  const [unnamed] = missingNames(dn, attributes);
  if (unnamed) throw new DirectoryError(resultCodes.namingViolation, `${unnamed.attribute} names the entry`);

  const isPerson = matchedValues('objectClass', valuesIn(attributes, 'objectClass')).includes('person');
  const missing = ['objectClass', ...(isPerson ? ['sn', 'cn'] : [])].find((name) => !valuesIn(attributes, name).length);
  if (missing) throw new DirectoryError(resultCodes.objectClassViolation, `the entry requires attribute '${missing}'`);
}
