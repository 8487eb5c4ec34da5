import type { Values } from '../../elements/model/index.ts';
import type { LdapConfig } from './config.ts';
import { asLogins, type Converter, converters, isForEachValue, namesPerson, plain, type Stored } from './converters.ts';
import type { EntryAttributes } from './directory.ts';
import { attributeNamePattern, filters, nothing } from './filters.ts';
import { added, filterFor, isPartial, type Place, replaced, valuesIn } from './place.ts';

/** What inetOrgPerson allows (RFC 2798, RFC 4519), less the password and what no form can hold. */
const inetOrgPerson = `businessCategory carLicense cn departmentNumber description displayName employeeNumber
  employeeType facsimileTelephoneNumber givenName homePhone homePostalAddress initials jpegPhoto l labeledURI mail
  manager mobile o ou pager physicalDeliveryOfficeName postalAddress postalCode postOfficeBox preferredLanguage
  registeredAddress roomNumber secretary seeAlso sn st street telephoneNumber title uid`.split(/\s+/);

export const passwordPattern = /^(userPassword|authPassword|unicodePwd|pwdHistory|samba(NT|LM)Password)(;|$)/i;

function usualConverter(attribute: string): Converter {
  if (/^jpegPhoto$/i.test(attribute)) return converters.photo;
  return /^(postal|homePostal|registered)Address$/i.test(attribute) ? converters.postalAddress : plain;
}

/** Between the attrs of a form and the attributes of an entry. */
export interface Mapping {
  mappedAttrNames: string[];
  writableAttrNames: string[];
  endAttrName: string | undefined;
  attributeOf(attrName: string): string;
  attrFilter(attrName: string, value: unknown): string;
  allValues(attributes: EntryAttributes, attrName: string): unknown[];
  /** The attributes to ask for. Never a password. */
  attributesToRead(attrNames: string[]): string[];
  toValues(attributes: EntryAttributes, attrNames: string[]): Values;
  /** The attrs of `v` that have a place in an entry. Others, such as the reason for a request, do not. */
  attrsToWrite(v: Values): string[];
  /** Whether the attr may stand for a part of its attribute, as a tagged value does. */
  isPartial(attrName: string): boolean;
  /** An empty attr gives an empty list. */
  toAttributes(v: Values): EntryAttributes;
  /** An attribute's values once this attr has this value. Those that the attr does not show are kept. */
  replace(held: Stored[], attrName: string, value: unknown): Stored[];
}

export function createMapping(config: LdapConfig['attributes'] = {}): Mapping {
  const declared = new Map(
    Object.entries(config).map(([attrName, given]) => {
      const options = typeof given === 'string' ? { name: given } : given;
      return [attrName, { ...options, name: options.name ?? attrName }];
    }),
  );
  // Attrs that share an attribute must spell it alike, or the write of one would undo the other's.
  const spellings = new Map([...declared.values()].toReversed().map(({ name }) => [name.toLowerCase(), name]));

  function placeOf(attrName: string): Place {
    const given = declared.get(attrName);
    const name = given ? spellings.get(given.name.toLowerCase())! : attrName;
    return {
      attrName,
      name: namesPerson(given?.converter) ? name + asLogins : name,
      converter: given?.converter ?? usualConverter(name),
      multiple: given?.multiple ?? /^(memberOf|objectClass)$/i.test(name),
    };
  }

  /** The attr's own attribute, then those that it is read from in an entry without that one. */
  const sourcesOf = (attrName: string): string[] => [
    placeOf(attrName).name,
    ...(declared.get(attrName)?.fallback ?? []).map((name) =>
      namesPerson(placeOf(attrName).converter) ? name + asLogins : name,
    ),
  ];

  function isMapped(attrName: string): boolean {
    const { name } = placeOf(attrName);
    return attributeNamePattern.test(name) && !passwordPattern.test(name);
  }

  // Once a site gives an attribute to an attr of its own, the attr of the same name no longer writes to it.
  const writers = [...declared.values()].filter(({ converter }) => !converter?.readOnly);
  const claimed = new Set(writers.map(({ name }) => name.toLowerCase()));
  const usual = inetOrgPerson.filter((name) => !claimed.has(name.toLowerCase()));
  const mappedAttrNames = [...new Set([...usual, ...declared.keys()])].filter(isMapped);
  const writable = new Set(mappedAttrNames.filter((name) => !placeOf(name).converter.readOnly));
  const partial = new Set(mappedAttrNames.filter((name) => isPartial(placeOf(name))));

  function attrsToWrite(v: Values): string[] {
    const names = Object.keys(v).filter((name) => writable.has(name));
    // A part is written after the whole, which would undo it.
    return names.sort((a, b) => Number(partial.has(a)) - Number(partial.has(b)));
  }

  function heldFor(attributes: EntryAttributes, attrName: string): Stored[] {
    const source = sourcesOf(attrName).find((name) => Object.hasOwn(attributes, name) && attributes[name]?.length);
    return source ? attributes[source]! : [];
  }

  return {
    mappedAttrNames,
    writableAttrNames: [...writable].filter((name) => placeOf(name).name !== placeOf('uid').name),
    endAttrName:
      mappedAttrNames.find((name) => declared.get(name)?.endsAccount) ??
      mappedAttrNames.find((name) => name === 'endDate' && declared.get(name)?.endsAccount !== false),
    attributeOf: (attrName) => placeOf(attrName).name,
    attributesToRead: (attrNames) => [...new Set(attrNames.filter(isMapped).flatMap(sourcesOf))],
    attrsToWrite,
    isPartial: (attrName) => partial.has(attrName),
    allValues: (attributes, attrName) => valuesIn(placeOf(attrName), heldFor(attributes, attrName)),

    attrFilter(attrName, value) {
      if (!isMapped(attrName)) return nothing;
      const [place, sources] = [placeOf(attrName), sourcesOf(attrName)];
      if (sources.length === 1) return filterFor(place, value);
      // The first source that the entry has decides. With none, the last one is read as empty.
      return sources.reduceRight((others, name, at) => {
        const [own, present] = [filterFor({ ...place, name }, value), filters.present(name)];
        if (at === sources.length - 1) return own;
        return filters.or([filters.and([present, own]), filters.and([filters.not(present), others])]);
      }, nothing);
    },

    toValues(attributes, attrNames) {
      const v: Values = {};
      for (const attrName of attrNames.filter(isMapped)) {
        const [place, held] = [placeOf(attrName), heldFor(attributes, attrName)];
        const values = valuesIn(place, held);
        if (!values.length) continue;
        if (place.multiple) v[attrName] = values;
        else v[attrName] = isForEachValue(place.converter) ? values[0] : place.converter.read(held);
      }
      return v;
    },

    toAttributes(v) {
      const attributes: EntryAttributes = {};
      for (const attrName of attrsToWrite(v)) {
        const place = placeOf(attrName);
        attributes[place.name] = added(place, attributes[place.name] ?? [], v[attrName]);
      }
      return attributes;
    },

    replace: (held, attrName, value) => replaced(placeOf(attrName), held, value),
  };
}
