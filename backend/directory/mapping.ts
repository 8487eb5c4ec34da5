import type { Values } from '../../elements/model/index.ts';
import type { LdapConfig } from './config.ts';
import { type Converter, converters, plain } from './converters.ts';
import type { EntryAttributes } from './directory.ts';
import { attributeNamePattern, filters, nothing } from './filters.ts';
import { RefusedValueError } from './people.ts';
import { foldText } from './text.ts';

/** What inetOrgPerson allows (RFC 2798, RFC 4519), less the password and what no form can hold. */
const inetOrgPerson = `businessCategory carLicense cn departmentNumber description displayName employeeNumber
  employeeType facsimileTelephoneNumber givenName homePhone homePostalAddress initials jpegPhoto l labeledURI mail
  manager mobile o ou pager physicalDeliveryOfficeName postalAddress postalCode postOfficeBox preferredLanguage
  registeredAddress roomNumber secretary seeAlso sn st street telephoneNumber title uid`.split(/\s+/);

export const passwordPattern = /^(userPassword|authPassword|unicodePwd|pwdHistory|samba(NT|LM)Password)(;|$)/i;

const wholeValued = [converters.date, converters.datetime, converters.days, converters.number, converters.boolean];

function usualConverter(attribute: string): Converter {
  if (/^jpegPhoto$/i.test(attribute)) return converters.photo;
  return /^(postal|homePostal|registered)Address$/i.test(attribute) ? converters.postalAddress : plain;
}

type Stored = string | Uint8Array;

/** Between the attrs of a form and the attributes of an entry. */
export interface Mapping {
  mappedAttrNames: string[];
  attributeOf(attrName: string): string;
  attrFilter(attrName: string, value: unknown): string;
  allValues(attributes: EntryAttributes, attrName: string): unknown[];
  /** The attributes to ask for. Never a password. */
  attributesToRead(attrNames: string[]): string[];
  toValues(attributes: EntryAttributes, attrNames: string[]): Values;
  /** The attrs of `v` that have a place in an entry. Others, such as the reason for a request, do not. */
  attrsToWrite(v: Values): string[];
  /** An empty attr gives an empty list. */
  toAttributes(v: Values): EntryAttributes;
  /** An attribute's values once this attr has this value. Those that the attr does not show are kept. */
  replace(held: Stored[], attrName: string, value: unknown): Stored[];
}

export function createMapping(config: LdapConfig['attributes'] = {}): Mapping {
  const declared = new Map(Object.entries(config));

  function placeOf(attrName: string) {
    const given = declared.get(attrName) ?? {};
    const { name = attrName, converter, multiple } = typeof given === 'string' ? { name: given } : given;
    return {
      name,
      converter: converter ?? usualConverter(name),
      multiple: multiple ?? /^(memberOf|objectClass)$/i.test(name),
    };
  }

  function isMapped(attrName: string): boolean {
    const { name } = placeOf(attrName);
    return attributeNamePattern.test(name) && !passwordPattern.test(name);
  }

  // Once a site gives an attribute to an attr of its own, the attr of the same name no longer writes to it.
  const claimed = new Set([...declared.keys()].map((attrName) => placeOf(attrName).name.toLowerCase()));
  const usual = inetOrgPerson.filter((name) => !claimed.has(name.toLowerCase()));
  const mappedAttrNames = [...new Set([...usual, ...declared.keys()])].filter(isMapped);
  const attrsToWrite = (v: Values) => Object.keys(v).filter((name) => mappedAttrNames.includes(name));

  function convert(attrName: string, value: unknown): string | Uint8Array {
    try {
      return placeOf(attrName).converter.toLdap(value);
    } catch (cause) {
      throw new RefusedValueError(attrName, 'invalid', cause instanceof Error ? cause.message : String(cause), {
        cause,
      });
    }
  }

  function allValues(attributes: EntryAttributes, attrName: string): unknown[] {
    const { name, converter } = placeOf(attrName);
    const stored = (Object.hasOwn(attributes, name) && attributes[name]) || [];
    return stored.map((value) => converter.fromLdap(value)).filter((value) => value !== undefined);
  }

  return {
    mappedAttrNames,
    attributeOf: (attrName) => placeOf(attrName).name,
    attributesToRead: (attrNames) => [...new Set(attrNames.filter(isMapped).map((name) => placeOf(name).name))],
    attrsToWrite,
    allValues,

    attrFilter(attrName, value) {
      if (!isMapped(attrName) || isBlank(value)) return nothing;
      try {
        const stored = convert(attrName, value);
        return typeof stored === 'string' ? filters.eq(placeOf(attrName).name, stored) : nothing;
      } catch {
        // No entry holds a value that cannot be written.
        return nothing;
      }
    },

    toValues(attributes, attrNames) {
      const v: Values = {};
      for (const attrName of attrNames.filter(isMapped)) {
        const values = allValues(attributes, attrName);
        if (values.length) v[attrName] = placeOf(attrName).multiple ? values : values[0];
      }
      return v;
    },

    toAttributes(v) {
      const attributes: EntryAttributes = {};
      for (const attrName of attrsToWrite(v)) {
        const { name } = placeOf(attrName);
        const filled = [v[attrName]].flat().filter((value) => value != null && !isBlank(value));
        attributes[name] = distinct([...(attributes[name] ?? []), ...filled.map((value) => convert(attrName, value))]);
      }
      return attributes;
    },

    replace(held, attrName, value) {
      const { converter, multiple } = placeOf(attrName);
      const own = held.filter((one) => converter.fromLdap(one) !== undefined);
      const shown = multiple || Array.isArray(value) ? own : own.slice(0, 1);
      const filled = [value].flat().filter((one) => one != null && !isBlank(one));
      // A value that stays keeps its spelling, which a converter may not give back: the hour of a date.
      const spellings = new Map(shown.toReversed().map((old) => [converter.fromLdap(old), old]));
      const written = filled.map((one) => {
        const stored = convert(attrName, one);
        return spellings.get(converter.fromLdap(stored)) ?? stored;
      });
      const replaced = new Set(shown);
      // A value that a date or number converter cannot read, such as -1 for "never", is this attr's too, and
      // is replaced.
      const kept =
        wholeValued.includes(converter) && !own.length && written.length
          ? []
          : held.filter((one) => !replaced.has(one));
      return distinct([...written, ...kept]);
    },
  };
}

function isBlank(value: unknown): boolean {
  return typeof value === 'string' && !value.trim();
}

/** A server refuses the whole entry for a value that is given twice. */
function distinct(values: (string | Uint8Array)[]): (string | Uint8Array)[] {
  const seen = new Set<string | Uint8Array>();
  return values.filter((value) => {
    const key = typeof value === 'string' ? foldText(value) : value;
    return !seen.has(key) && seen.add(key);
  });
}
