import { z } from 'zod';
import { subjectOf } from '../../actions/subject.ts';
import { requestMark } from '../../directory/account.ts';
import { resultCodes, searchAll, WriteDeniedError } from '../../directory/directory.ts';
import { parseDn } from '../../directory/dn.ts';
import { attributeNamePattern, filters } from '../../directory/filters.ts';
import { createKeyedLock } from '../../directory/keyed-lock.ts';
import type { People } from '../../directory/people.ts';
import type { Hook, HookRequest, Sv } from '../../step.ts';
import { type ExpiringRecords, never } from '../../store/store.ts';
import { type Counter, entryCounter, storeCounter } from './counters.ts';

export interface NumberOptions {
  /** The lowest number to give. It is required without `counter`. */
  min?: number;
  /** The highest. The default is 2,147,483,647. */
  max?: number;
  /**
   * The entry that holds the next number, where other programs take theirs too. Its attribute is the attr's, unless
   * you name another. Without it, the count is in the store.
   */
  counter?: string | { dn: string; attribute: string };
}

const dn = z.string().refine(parseDn, 'expected a DN');
const optionsSchema = z
  .strictObject({
    min: z.int().nonnegative().optional(),
    max: z
      .int()
      .positive()
      .default(2 ** 31 - 1),
    counter: z.union([dn, z.strictObject({ dn, attribute: z.string().regex(attributeNamePattern) })]).optional(),
  })
  .refine(({ min, counter }) => min !== undefined || counter, 'expected `min`, or a `counter`')
  .refine(({ min = 0, max }) => min <= max, 'expected `min` to be at most `max`');

/** On `req`, where a site's hooks do not see it. */
export const recordsKey = Symbol.for('comptex.numbers');

const numbersAtOnce = 50;
const mostUnmovedTurns = 5;
/** In one process, callers queue: racing would only make them read the counter again and again. */
const inTurn = createKeyedLock();

/** The numbers that entries matching this filter have, in any branch. */
async function numbersIn(people: People, attrName: string, filter: string): Promise<number[]> {
  const attributes = people.attributesToRead([attrName]);
  const entries = await searchAll(people.directory, { base: people.base.root, filter, attributes });
  return entries.flatMap((entry) => people.allValues(entry, attrName).map(Number)).filter(Number.isSafeInteger);
}

export function allocateNumber(attrName: string, given: NumberOptions): Hook {
  const { data: options, error } = optionsSchema.safeParse(given ?? {});
  if (typeof attrName !== 'string' || !attrName) throw new TypeError("actions.allocateNumber expects an attr's name.");
  if (error) throw new TypeError(`Wrong options of actions.allocateNumber: ${z.prettifyError(error)}`);
  const { min = 0, max, counter } = options;
  const shared = typeof counter === 'string' ? { dn: counter, attribute: undefined } : counter;

  /** The entry of a counter has the attribute too, but its number is not taken yet. */
  function inUse(people: People, numbers: number[]): Promise<number[]> {
    const hasOne = filters.or(numbers.map((number) => people.attrFilter(attrName, number)));
    return numbersIn(
      people,
      attrName,
      filters.and([hasOne, ...(shared ? [filters.not(filters.eq('entryDN', shared.dn))] : [])]),
    );
  }

  async function firstFree(people: People, from: number): Promise<number> {
    for (let start = Math.max(from, min); start <= max; start += numbersAtOnce) {
      const numbers = Array.from({ length: Math.min(numbersAtOnce, max - start + 1) }, (_, at) => start + at);
      const taken = await inUse(people, numbers);
      const free = numbers.find((number) => !taken.includes(number));
      if (free !== undefined) return free;
    }
    const message = `actions.allocateNumber has no ${attrName} left between ${min} and ${max}. Raise \`max\`.`;
    throw new WriteDeniedError(resultCodes.constraintViolation, message);
  }

  /** A gap may be a deleted account's number, and files may still have it. Not every attribute can be searched by order. */
  async function aboveHighest(people: People): Promise<number> {
    const held = await numbersIn(people, attrName, filters.present(people.attributeOf(attrName)));
    return held.reduce((next, number) => (number <= max ? Math.max(next, number + 1) : next), min);
  }

  function counterFor({ people, directory }: HookRequest, records: ExpiringRecords, holder: string): Counter {
    const attribute = people.attributeOf(attrName);
    if (shared) return entryCounter(directory, shared.dn, shared.attribute ?? attribute);
    return storeCounter(records, { attribute: attribute.toLowerCase(), min, holder }, () => aboveHighest(people));
  }

  async function take(people: People, read: Counter): Promise<number> {
    // Each turn but the last is lost to another writer, who has then moved the counter.
    for (let last, unmoved = 0; unmoved < mostUnmovedTurns;) {
      const reading = await read();
      const number = await firstFree(people, reading.next);
      if (await reading.take(number)) return number;
      [last, unmoved] = [reading.next, reading.next === last ? unmoved + 1 : 0];
    }
    const message = `The counter ${shared?.dn} is read with a value that cannot be deleted. Is this server a replica that lags?`;
    throw new WriteDeniedError(resultCodes.noSuchValue, message);
  }

  /** Of the account that the request is about, or that an earlier try has made. */
  async function heldByAccount({ people }: HookRequest, { id, v }: Sv): Promise<unknown> {
    const login = subjectOf(v)?.login;
    const filter = login ? people.idFilter(login) : id && people.requestFilter(id);
    return filter ? (await people.search(filter, [attrName])).people[0]?.v[attrName] : undefined;
  }

  return async (req, sv) => {
    const { people } = req;
    const records = (req as { [recordsKey]?: ExpiringRecords })[recordsKey];
    if (!records || !sv.id)
      throw new TypeError('actions.allocateNumber runs in a submit, with the `req` that it gives.');
    if (!people.writableAttrNames.includes(attrName)) {
      throw new Error(`steps.${sv.step}: actions.allocateNumber needs \`${attrName}: {}\` in ldap.attributes.`);
    }
    const held = await heldByAccount(req, sv);
    if (held !== undefined)
      return { v: { ...sv.v, [attrName]: /^[1-9]\d{0,14}$/.test(String(held)) ? Number(held) : held } };

    const holder = requestMark(sv.id);
    const key = `number-of:${attrName}:${holder}`;
    let number = Number(await records.get(key));
    // Since an earlier try, a program that ignores the counter may have given it to someone.
    if (!(number >= min && number <= max) || (await inUse(people, [number])).length > 0) {
      number = await inTurn([people.attributeOf(attrName)], () => take(people, counterFor(req, records, holder)));
      await records.put(key, String(number), never);
    }
    return { v: { ...sv.v, [attrName]: number } };
  };
}
