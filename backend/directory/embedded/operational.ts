// The attributes that the directory writes itself. `entryUUID` (RFC 4530) tells an entry from a later namesake.
import { randomUUID } from 'node:crypto';
import { type Changes, DirectoryError, type EntryAttributes, resultCodes } from '../directory.ts';
import { inSlices } from '../slices.ts';
import { generalizedTime, textValues } from '../text.ts';
import { valuesIn, withChanges } from './rows.ts';
import type { Row, TableFile } from './table.ts';

const rowsAtOnce = 200;

const now = (): string => generalizedTime(Date.now());

function firstIn(entry: { attributes: EntryAttributes } | undefined, name: string): string | undefined {
  return textValues(valuesIn(entry?.attributes ?? {}, name))[0];
}

export function uuidOf(entry: { attributes: EntryAttributes } | undefined): string | undefined {
  return firstIn(entry, 'entryUUID')?.toLowerCase();
}

/** A row that replaces another is the same entry, unless it has a UUID of its own that says otherwise. */
export function withIdentity(row: Row, replaced?: Row): Row {
  const uuid = uuidOf(row) ?? uuidOf(replaced) ?? randomUUID();
  const isSame = replaced && (uuidOf(replaced) ?? uuid) === uuid;
  const created = firstIn(row, 'createTimestamp') ?? (isSame ? firstIn(replaced, 'createTimestamp') : now());
  const identity = { entryUUID: [uuid], createTimestamp: created ? [created] : [] };
  return { ...row, attributes: withChanges(row.attributes, identity) };
}

export function withPassword(row: Row, password: string): Row {
  return { ...row, password, attributes: withChanges(row.attributes, { pwdChangedTime: [now()] }) };
}

export function refuseOperational(attributes: Changes): void {
  const name = Object.keys(attributes).find((one) => /^(entryUUID|createTimestamp)$/i.test(one));
  if (name) throw new DirectoryError(resultCodes.constraintViolation, `${name}: no user modification allowed`);
}

/** What an earlier version has stored gets its UUID, and the terms that it lacks. */
export async function upgradeRows(file: TableFile): Promise<void> {
  const keys = await file.read((table) => table.outdatedKeys());
  for await (const slice of inSlices(keys, rowsAtOnce)) {
    await file.write((table) => table.getAll(slice).forEach((row) => table.put(withIdentity(row, row))));
  }
}
