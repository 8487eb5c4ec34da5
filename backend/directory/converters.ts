import { childDn, normalizeDn, parseDn } from './dn.ts';
import { filters } from './filters.ts';
import { foldText } from './text.ts';

export type Stored = string | Uint8Array;

/** Translates one value between an attr and a directory attribute. */
export interface Converter {
  /** Throws when the value cannot be stored; the message says what was expected. */
  toLdap(value: unknown): string | Uint8Array;
  /** Undefined skips a value that is not of this kind. */
  fromLdap(value: string | Uint8Array): unknown;
  /** The attr is read, and never written. */
  readOnly?: boolean;
}

/** Translates between an attr and all the values of an attribute, which other attrs may share. */
export interface AttributeConverter {
  /** `held` is empty for an entry without the attribute. Undefined gives the attr no value. */
  read(held: readonly Stored[]): unknown;
  /** All the values that the attribute must have. It gets an empty value too. Throws as `toLdap` does. */
  write(value: unknown, held: readonly Stored[]): readonly Stored[];
  /** Matches the entries that read as this value. The default asks for what `write` gives a new entry. */
  filter?(value: unknown, attribute: string): string;
  /** The attr is read, and never written. */
  readOnly?: boolean;
}

export type AnyConverter = Converter | AttributeConverter;

/** One that has both pairs of functions is called for each value. */
export function isForEachValue(converter: AnyConverter): converter is Converter {
  return 'toLdap' in converter && 'fromLdap' in converter;
}

/** An option of our own: `manager;x-login` is `manager`, with logins in place of DNs. person-references.ts resolves it. */
export const asLogins = ';x-login';

export const isReference = (attribute: string): boolean => attribute.endsWith(asLogins);

/** Whether it is `converters.person`, or a read-only copy of it. */
export const namesPerson = (converter: AnyConverter | undefined): boolean => Object(converter).namesPerson === true;

/** Whether its attr stands for the whole attribute, which is then replaced and never shared. */
export const ownsAttribute = (converter: AnyConverter): boolean => Object(converter).ownsAttribute === true;

export function isBlank(value: unknown): boolean {
  return value == null || (typeof value === 'string' && !value.trim());
}

function toText(value: unknown): string {
  if (typeof value === 'boolean') return value ? 'TRUE' : 'FALSE';
  if (typeof value === 'string' || typeof value === 'number') return String(value);
  throw new TypeError('expected text, a number or a boolean');
}

function textual(toLdap: (text: string) => string, fromLdap: (text: string) => unknown): Converter {
  return {
    toLdap: (value) => toLdap(value instanceof Date ? value.toISOString() : toText(value)),
    fromLdap: (value) => (typeof value === 'string' ? fromLdap(value) : undefined),
  };
}

function isDay(day: string): boolean {
  // Date would roll 30 February over into March.
  return /^\d{4}-\d\d-\d\d$/.test(day) && new Date(day).toJSON()?.slice(0, 10) === day;
}

function toGeneralizedTime(text: string): string {
  const instant = /^.{10}(T.+(Z|[+-]\d\d:\d\d))?$/.test(text) && isDay(text.slice(0, 10)) && new Date(text).toJSON();
  if (!instant) throw new TypeError('expected a date such as 1981-04-01, or an ISO instant');
  return instant.replace(/[-:T]|\.000/g, '');
}

function readDay(time: string): string | undefined {
  const day = time.replace(/^(\d{4})(\d\d)(\d\d)[^]*/, '$1-$2-$3');
  return isDay(day) ? day : undefined;
}

function readInstant(time: string): string | undefined {
  const match = /^\d{8}(\d\d)(\d\d)?(\d\d)?(?:[.,](\d+))?(?:Z|([+-]\d\d)(\d\d)?)$/.exec(time);
  if (!match) return undefined;
  const [, hours, minutes, seconds, fraction = '0', zoneHours = '+00', zoneMinutes = '00'] = match;
  const whole = Date.parse(
    `${readDay(time)}T${hours}:${minutes ?? '00'}:${seconds ?? '00'}${zoneHours}:${zoneMinutes}`,
  );
  // The fraction is of the last unit that is written.
  const unit = seconds ? 1000 : minutes ? 60_000 : 3_600_000;
  return new Date(whole + Math.round(Number(`0.${fraction}`) * unit)).toJSON() ?? undefined;
}

const dayMilliseconds = 86_400_000;

function toDayCount(day: string): string {
  if (!isDay(day)) throw new TypeError('expected a date such as 1981-04-01');
  return String(Date.parse(day) / dayMilliseconds);
}

/** shadow(5) writes -1 for "never". */
function readDayCount(count: string): string | undefined {
  return /^\d{1,6}$/.test(count) ? new Date(Number(count) * dayMilliseconds).toISOString().slice(0, 10) : undefined;
}

function toBytes(value: unknown): Uint8Array {
  if (value instanceof Uint8Array) return value;
  const base64 = toText(value).replace(/^data:[^,]*;base64,/, '');
  if (!/^[A-Za-z\d+/]+={0,2}$/.test(base64)) throw new TypeError('expected a data URL, or base64');
  return Buffer.from(base64, 'base64');
}

const toBase64 = (value: string | Uint8Array): string => Buffer.from(value).toString('base64');

/** For an attr that names no converter. */
export const plain: Converter = {
  toLdap: (value) => (value instanceof Uint8Array ? value : toText(value)),
  fromLdap: (value) => (typeof value === 'string' ? value : toBase64(value)),
};

export function isTicked(value: unknown): boolean {
  if (isBlank(value) || /^(false|0)$/i.test(String(value))) return false;
  if (/^(true|1)$/i.test(String(value))) return true;
  throw new TypeError('expected true or false');
}

function hasValue(text: string): AttributeConverter {
  if (typeof text !== 'string' || isBlank(text)) throw new TypeError('This converter expects the value to look for.');
  const isOwn = (one: Stored): boolean => typeof one === 'string' && foldText(one) === foldText(text);
  return {
    read: (held) => held.some(isOwn),
    write(value, held) {
      if (!isTicked(value)) return held.filter((one) => !isOwn(one));
      return held.some(isOwn) ? held : [...held, text];
    },
    filter: (value, attribute) =>
      isTicked(value) ? filters.eq(attribute, text) : filters.not(filters.eq(attribute, text)),
  };
}

function nested(outer: AnyConverter, inner: Converter): AnyConverter {
  if (!isForEachValue(inner)) throw new TypeError('The second converter must be { toLdap, fromLdap }.');
  if (namesPerson(inner) || namesPerson(outer))
    throw new TypeError('Inside another converter, use converters.dn(attribute, parent).');
  const readOnly = outer.readOnly || inner.readOnly;
  const each = (value: unknown, change: (one: unknown) => unknown): unknown =>
    Array.isArray(value) ? value.map(change).filter((one) => one !== undefined) : change(value);
  const read = (value: unknown): unknown =>
    each(value, (one) => (one === undefined ? one : inner.fromLdap(one instanceof Uint8Array ? one : toText(one))));
  const write = (value: unknown): unknown => each(value, (one) => (isBlank(one) ? one : inner.toLdap(one)));
  if (isForEachValue(outer)) {
    return { readOnly, toLdap: (value) => outer.toLdap(write(value)), fromLdap: (one) => read(outer.fromLdap(one)) };
  }
  return {
    readOnly,
    read: (held) => read(outer.read(held)),
    write: (value, held) => outer.write(write(value), held),
    ...(outer.filter && { filter: (value, attribute) => outer.filter!(write(value), attribute) }),
  };
}

function tagged(tag: string): Converter {
  const converter = textual(
    (text) => `{${tag}}${text}`,
    (text) => (text.startsWith(`{${tag}}`) ? text.slice(tag.length + 2) : undefined),
  );
  // For `comptex check`.
  return Object.assign(converter, { tag });
}

const person: Converter = Object.assign(
  textual(
    (login) => {
      if (login.includes('=')) throw new TypeError('expected a login');
      return login;
    },
    // What is still a DN names no account.
    (login) => (login.includes('=') ? undefined : login),
  ),
  { namesPerson: true, ownsAttribute: true },
);

export const converters = {
  /** `1981-04-01` and `19810401000000Z`. The day is read as it is written, whatever the zone after it. */
  date: textual(toGeneralizedTime, readDay),
  /** `2026-06-15T08:30:00.000Z` and `20260615083000Z`. */
  datetime: textual(toGeneralizedTime, readInstant),
  /** `2026-06-15` and `20619`, the days since 1970, as in `shadowExpire`. */
  days: textual(toDayCount, readDayCount),
  number: textual(
    (text) => text,
    (text) => (/^-?\d+(\.\d+)?$/.test(text) ? Number(text) : undefined),
  ),
  boolean: textual(
    (text) => text,
    (text) => (/^(TRUE|FALSE)$/i.test(text) ? /^TRUE$/i.test(text) : undefined),
  ),
  /** Lines, and the `$` form of RFC 4517, which has no empty line. */
  postalAddress: textual(
    (text) =>
      text
        .split(/\r?\n/)
        .filter((line) => line.trim())
        .map((line) => line.replaceAll('\\', '\\5C').replaceAll('$', '\\24'))
        .join('$'),
    (text) => text.replace(/\$|\\24|\\5c/gi, (mark) => (mark === '$' ? '\n' : mark === '\\24' ? '$' : '\\')),
  ),
  /** A JPEG data URL, and bytes. */
  photo: { toLdap: toBytes, fromLdap: (value) => `data:image/jpeg;base64,${toBase64(value)}` } as Converter,
  /** Bare base64, and bytes. */
  base64: { toLdap: toBytes, fromLdap: toBase64 } as Converter,
  /** `jdoe`, and `uid=jdoe,<parent>`. */
  dn: (attribute: string, parent: string): Converter =>
    textual(
      (text) => childDn(attribute, text, parent),
      (dn) => {
        const value = parseDn(dn)?.[0]?.[0]?.value;
        return value && normalizeDn(childDn(attribute, value, parent)) === normalizeDn(dn) ? value : undefined;
      },
    ),
  /** `jdoe`, and the DN of that account, wherever it is under `base_people`. */
  person,
  /** `123`, and `{TAG}123`. Several attrs can share one attribute, each with its tag. */
  tagged,
  /** A box that is ticked when the attribute holds this value. It adds or removes only that one. */
  hasValue,
  /** `inner` converts what `outer` reads, as for a date behind a tag. */
  nested,
  /** Reads as the converter does, and never writes. */
  readOnly: (converter: AnyConverter = plain): AnyConverter => ({ ...converter, readOnly: true }),
};
