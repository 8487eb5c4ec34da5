// Where the next number is kept: in an entry that other programs share, or in the store.
import { type Directory, isRefusal, resultCodes, WriteDeniedError } from '../../directory/directory.ts';
import { readEntry } from '../../directory/read-entry.ts';
import { textValues } from '../../directory/text.ts';
import { type ExpiringRecords, never } from '../../store/store.ts';

export interface Reading {
  /** No lower number may be given. */
  next: number;
  /** Takes a number from `next` up. False when someone else was faster: read again. */
  take(number: number): Promise<boolean>;
}

export type Counter = () => Promise<Reading>;

/** Deleting the old value and adding the new one is atomic (RFC 4511), so of several writers only one succeeds. */
export function entryCounter(directory: Directory, dn: string, attribute: string): Counter {
  return async () => {
    const entry = await readEntry(directory, dn, [attribute]);
    const [held = '', ...others] = textValues(entry?.attributes[attribute]);
    if (!/^\d{1,15}$/.test(held) || others.length) {
      const problem = entry ? `must have one ${attribute}, which is the next number` : 'is not in the directory';
      throw new WriteDeniedError(resultCodes.noSuchObject, `The counter ${dn} ${problem}.`);
    }
    return {
      next: Number(held),
      take: (number) =>
        directory.modify(dn, { [attribute]: { delete: [held], add: [String(number + 1)] } }).then(
          () => true,
          (error: unknown) => {
            if (isRefusal(error, resultCodes.noSuchValue, resultCodes.valueExists)) return false;
            throw error;
          },
        ),
    };
  };
}

/** Each number is a record that one holder gets for good. `first` is called until one has been taken. */
export function storeCounter(
  records: ExpiringRecords,
  { attribute, min, holder }: { attribute: string; min: number; holder: string },
  first: () => Promise<number>,
): Counter {
  // Only a place to start from: two instances can write it out of order.
  const hintKey = `number-next:${attribute}:${min}`;
  let passed = 0;
  return async () => ({
    next: Math.max(passed, Number((await records.get(hintKey)) ?? (passed || (await first())))),
    async take(number) {
      passed = number + 1;
      if (!(await records.acquire(`number:${attribute}:${number}`, holder, never))) return false;
      await records.put(hintKey, String(passed), never);
      return true;
    },
  });
}
