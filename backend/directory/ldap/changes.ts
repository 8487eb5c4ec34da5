// From the port's attributes and changes to the driver's.
import { Attribute, Change } from 'ldapts';
import type { Changes, EntryAttributes } from '../directory.ts';

export function toAttribute(type: string, values: EntryAttributes[string]): Attribute {
  return new Attribute({ type, values: values.map((value) => Buffer.from(value)) });
}

export function change(operation: Change['operation'], type: string, values: EntryAttributes[string] = []): Change {
  return new Change({ operation, modification: toAttribute(type, values) });
}

export function toChanges(changes: Changes): Change[] {
  return Object.entries(changes).flatMap(([name, given]) => {
    if (Array.isArray(given)) return change('replace', name, given);
    return (['delete', 'add'] as const).flatMap((operation) => {
      const values = given[operation] ?? [];
      // A delete without values would remove them all.
      return values.length ? change(operation, name, values) : [];
    });
  });
}
