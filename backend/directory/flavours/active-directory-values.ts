// How Active Directory spells times, flags, passwords and security identifiers.
import { todayIn } from '../../../elements/model/index.ts';
import { type AttributeConverter, converters, isBlank, isTicked, type Stored } from '../converters.ts';
import { filters } from '../filters.ts';

/** Bits of `userAccountControl`. */
export const normalAccount = 0x200;
export const accountDisabled = 0x2;

/** A time counts steps of 100 ns from 1601. */
const msFrom1601To1970 = 11_644_473_600_000n;
export const never = '9223372036854775807';
const hourMs = 3_600_000;

/** In milliseconds since 1970. Undefined for 0 and for the largest value, which both mean "never". */
export function readFileTime(value: Stored | undefined): number | undefined {
  if (typeof value !== 'string' || !/^[1-9]\d{0,17}$/.test(value)) return undefined;
  return Number(BigInt(value) / 10_000n - msFrom1601To1970);
}

export const toFileTime = (ms: number): string => String((BigInt(ms) + msFrom1601To1970) * 10_000n);

export const unicodePwd = (password: string): Buffer => Buffer.from(`"${password}"`, 'utf16le');

/** Every zone is a whole number of quarter hours from UTC, and at most 14 hours ahead. */
function startOfDay(day: string, timeZone: string): number {
  let ms = Date.parse(day) - 14 * hourMs;
  while (todayIn(timeZone, new Date(ms)) < day) ms += hourMs / 4;
  return ms;
}

/** Each of these converters has its attribute to itself. */
type SoleConverter = AttributeConverter & { ownsAttribute: true };

/** The first day without access, and the midnight at which it starts in the site's zone. */
export function accountExpiry(timeZone: string): SoleConverter {
  function read([held]: readonly Stored[]): string | undefined {
    const ms = readFileTime(held);
    // The nearest midnight: other tools write 23:59:59 of the day before, or the midnight of another zone.
    return ms === undefined ? undefined : todayIn(timeZone, new Date(ms + 12 * hourMs));
  }

  return {
    ownsAttribute: true,
    read,
    write(value, held) {
      // The attribute cannot be removed.
      if (isBlank(value)) return read(held) === undefined ? held : [never];
      if (value === read(held)) return held;
      const instant = converters.datetime.fromLdap(converters.datetime.toLdap(value)) as string;
      const isDay = typeof value === 'string' && value.length === 10;
      if (instant < '1700' || instant >= '4000') throw new TypeError('expected a date between 1700 and 3999');
      return [toFileTime(isDay ? startOfDay(value, timeZone) : Date.parse(instant))];
    },
  };
}

/** A checkbox for that one bit. The others stay as they are. */
export const disabledFlag: SoleConverter = {
  ownsAttribute: true,
  read: ([held]) => Boolean(Number(held) & accountDisabled),
  write(value, [held = String(normalAccount)]) {
    return [String(isTicked(value) ? Number(held) | accountDisabled : Number(held) & ~accountDisabled)];
  },
  filter(value, attribute) {
    // LDAP_MATCHING_RULE_BIT_AND
    const isSet = `(${attribute}:1.2.840.113556.1.4.803:=${accountDisabled})`;
    return isTicked(value) ? isSet : filters.not(isSet);
  },
};

/** As `S-1-5-21-…`: a revision, an authority of six bytes, then numbers of four. */
export function sidText(bytes: Uint8Array): string {
  const sid = Buffer.from(bytes);
  const numbers = Array.from({ length: sid[1]! }, (_, at) => sid.readUInt32LE(8 + 4 * at));
  return ['S', sid[0], sid.readUIntBE(2, 6), ...numbers].join('-');
}

/** The account's SID, with its last number replaced. Undefined on another kind of server. */
export function primaryGroupSid(objectSid?: Stored, primaryGroupID?: Stored): string | undefined {
  if (!(objectSid instanceof Uint8Array) || typeof primaryGroupID !== 'string') return undefined;
  return sidText(objectSid).replace(/\d+$/, primaryGroupID);
}
