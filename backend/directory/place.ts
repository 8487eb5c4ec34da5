// Reads and writes one attr among the values of its attribute, with either kind of converter.
import { type AnyConverter, type AttributeConverter, type Converter, type Stored } from './converters.ts';
import { converters, isBlank, isForEachValue, ownsAttribute, plain } from './converters.ts';
import { filters, nothing } from './filters.ts';
import { RefusedValueError } from './people.ts';
import { foldText, isPhoneAttribute, phoneDigits } from './text.ts';

export interface Place {
  attrName: string;
  /** The attribute. */
  name: string;
  converter: AnyConverter;
  multiple: boolean;
}

const wholeValued = [converters.date, converters.datetime, converters.days, converters.number, converters.boolean];

const unshared = [plain, converters.postalAddress, converters.photo, converters.base64, ...wholeValued];

/** Whether the attr may stand for a part of its attribute, whose other values are someone else's. */
export const isPartial = ({ converter }: Place): boolean =>
  !(unshared as AnyConverter[]).includes(converter) && !ownsAttribute(converter);

const filledIn = (value: unknown): unknown[] => [value].flat().filter((one) => !isBlank(one));

/** What a converter throws is about the value, and shows beside its field. */
function refusing<T>({ attrName }: Place, convert: () => T): T {
  try {
    return convert();
  } catch (cause) {
    throw new RefusedValueError(attrName, 'invalid', cause instanceof Error ? cause.message : String(cause), { cause });
  }
}

/** A wrong answer is the site's mistake, and not the person's. */
function wrongAnswer({ attrName }: Place, expected: string): TypeError {
  return new TypeError(`ldap.attributes.${attrName}: the converter's ${expected}.`);
}

function convertOne(place: Place, converter: Converter, value: unknown): Stored {
  const stored: unknown = refusing(place, () => converter.toLdap(value));
  if (stored == null || (stored instanceof Object && !(stored instanceof Uint8Array))) {
    throw wrongAnswer(place, 'toLdap must answer text or bytes. To add or remove values, write { read, write }');
  }
  return stored as Stored;
}

function convertAll(place: Place, converter: AttributeConverter, value: unknown, held: Stored[]): Stored[] {
  const stored: unknown = refusing(place, () => converter.write(value, [...held]));
  if (Array.isArray(stored) && stored.every((one) => typeof one === 'string' || one instanceof Uint8Array)) {
    return distinct(place, stored, held);
  }
  throw wrongAnswer(place, 'write must answer a list of texts or bytes');
}

/** A server refuses the whole entry for a value that is given twice. Two that it holds already are not the same to it. */
function distinct({ name }: Place, values: Stored[], held: Stored[] = []): Stored[] {
  const fold = isPhoneAttribute(name) ? phoneDigits : foldText;
  const [first, old] = [new Map<Stored, Stored>(), new Set(held)];
  return [...new Set(values)].filter((value) => {
    const key = typeof value === 'string' ? fold(value) : value;
    const earlier = first.get(key);
    if (earlier === undefined) first.set(key, value);
    return earlier === undefined || (old.has(earlier) && old.has(value));
  });
}

export function valuesIn({ converter }: Place, held: Stored[]): unknown[] {
  const values = isForEachValue(converter) ? held.map((one) => converter.fromLdap(one)) : [converter.read(held)].flat();
  return values.filter((value) => value !== undefined);
}

/** For a new entry, where `held` is what other attrs have given. */
export function added(place: Place, held: Stored[], value: unknown): Stored[] {
  const { converter } = place;
  if (!isForEachValue(converter)) return value === undefined ? held : convertAll(place, converter, value, held);
  return distinct(place, [...held, ...filledIn(value).map((one) => convertOne(place, converter, one))]);
}

export function replaced(place: Place, held: Stored[], value: unknown): Stored[] {
  const { converter, multiple } = place;
  if (!isForEachValue(converter)) return convertAll(place, converter, value, held);
  const own = held.filter((one) => converter.fromLdap(one) !== undefined);
  const shown = multiple || Array.isArray(value) ? own : own.slice(0, 1);
  // A value that stays keeps its spelling, which a converter may not give back: the hour of a date.
  const spellings = new Map(shown.toReversed().map((old) => [converter.fromLdap(old), old]));
  const written = filledIn(value).map((one) => {
    const stored = convertOne(place, converter, one);
    return spellings.get(converter.fromLdap(stored)) ?? stored;
  });
  const gone = new Set(shown);
  // A value that such a converter cannot read, as -1 for "never", is this attr's too, and is replaced.
  const kept =
    (wholeValued.includes(converter) || ownsAttribute(converter)) && !own.length && written.length
      ? []
      : held.filter((one) => !gone.has(one));
  return distinct(place, [...written, ...kept], held);
}

export function filterFor(place: Place, value: unknown): string {
  const { converter, name } = place;
  if (isBlank(value)) return nothing;
  const equal = (stored: Stored): string => (typeof stored === 'string' ? filters.eq(name, stored) : nothing);
  try {
    if (isForEachValue(converter)) return equal(convertOne(place, converter, value));
    if (converter.filter) return refusing(place, () => converter.filter!(value, name));
    const stored = convertAll(place, converter, value, []);
    return stored.length ? filters.and(stored.map(equal)) : nothing;
  } catch (error) {
    // No entry holds a value that cannot be written.
    if (error instanceof RefusedValueError) return nothing;
    throw error;
  }
}
