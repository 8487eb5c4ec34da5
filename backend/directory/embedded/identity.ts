// `entryUUID` (RFC 4530) tells an entry from a namesake that was made after it.
import { randomUUID } from 'node:crypto';
import { DirectoryError, type EntryAttributes, resultCodes } from '../directory.ts';
import { textValues } from '../text.ts';
import { valuesIn, withChanges } from './rows.ts';
import type { Row, TableFile } from './table.ts';

export function uuidOf(entry: { attributes: EntryAttributes } | undefined): string | undefined {
  return textValues(valuesIn(entry?.attributes ?? {}, 'entryUUID'))[0];
}

/** The row with its own UUID if it has one, else that of the row that it replaces, else a new one. */
export function withUuid(row: Row, replaced?: Row): Row {
  const uuid = uuidOf(row) ?? uuidOf(replaced) ?? randomUUID();
  return { ...row, attributes: withChanges(row.attributes, { entryUUID: [uuid.toLowerCase()] }) };
}

export function refuseUuid(attributes: EntryAttributes): void {
  if (!Object.keys(attributes).some((name) => /^entryUUID$/i.test(name))) return;
  throw new DirectoryError(resultCodes.constraintViolation, 'entryUUID: no user modification allowed');
}

/** For the entries that an earlier version has stored. */
export async function giveMissingUuids(file: TableFile): Promise<void> {
  const keys = await file.read((table) => table.keysWithout('entryUUID'));
  while (keys.length) {
    const batch = keys.splice(0, 200);
    await file.write((table) =>
      batch.flatMap((key) => table.get(key) ?? []).forEach((row) => table.put(withUuid(row))),
    );
  }
}
