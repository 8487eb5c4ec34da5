import { type Filter, parseFilter } from './filter-syntax.ts';

export const everything = '(objectClass=*)';
/** `(|)` would say the same, but not every server takes it. */
export const nothing = '(!(objectClass=*))';

export const attributeNamePattern = /^[A-Za-z][\w-]*(;[\w-]+)*$/;

const plainEquality = /\([A-Za-z][\w-]*=[^()*\\\0]+\)/.source;
/** Common filters, such as a list of a group's members, are recognised as well formed without the parser. */
const plainFilter = new RegExp(`^(?:${plainEquality}|\\([&|](?:${plainEquality})+\\))$`);

function escape(value: string | number): string {
  return String(value).replace(
    /[*()\\\0]/g,
    (character) => `\\${character.charCodeAt(0).toString(16).padStart(2, '0')}`,
  );
}

function comparison(attribute: string, written: string): string {
  if (!attributeNamePattern.test(attribute)) throw new TypeError(`"${attribute}" is not an LDAP attribute name.`);
  return `(${attribute}=${written})`;
}

/** Each part must be one whole filter: half of one could close the `(&` that it is put into. */
function whole(filter: string): string {
  if (plainFilter.test(filter)) return filter;
  parseFilter(filter);
  return filter.trim().startsWith('(') ? filter.trim() : `(${filter.trim()})`;
}

/** For parts that are known to be whole filters. */
export function combine(operator: '&' | '|', parts: string[]): string {
  const [neutral, decisive] = operator === '&' ? [everything, nothing] : [nothing, everything];
  const kept = [...new Set(parts)].filter((part) => part !== neutral);
  if (kept.includes(decisive)) return decisive;
  return kept.length > 1 ? `(${operator}${kept.join('')})` : (kept[0] ?? neutral);
}

/** Builds LDAP filters. Values are escaped, so they stay text whoever typed them. */
export const filters = {
  /** An empty value matches nothing. */
  eq: (attribute: string, value: string | number): string =>
    value === '' ? nothing : comparison(attribute, escape(value)),
  startsWith: (attribute: string, start: string): string => comparison(attribute, `${escape(start)}*`),
  contains: (attribute: string, piece: string): string => comparison(attribute, piece ? `*${escape(piece)}*` : '*'),
  present: (attribute: string): string => comparison(attribute, '*'),
  /** An empty list matches everything. */
  and: (parts: string[]): string => combine('&', parts.map(whole)),
  /** An empty list matches nothing. */
  or: (parts: string[]): string => combine('|', parts.map(whole)),
  not: (filter: string): string => `(!${whole(filter)})`,
  /** For a value inside a filter that is written out. */
  escape,
};

/** One comparison of a parsed filter, as text again. */
export function writeComparison(filter: Exclude<Filter, { kind: 'and' | 'or' | 'not' }>): string {
  switch (filter.kind) {
    case 'present':
      return `(${filter.attribute}=*)`;
    case 'substrings':
      return `(${filter.attribute}=${[filter.initial, ...filter.any, filter.final].map(escape).join('*')})`;
    case 'extensible':
      return `(${filter.attribute}${filter.inDn ? ':dn' : ''}${filter.rule ? `:${filter.rule}` : ''}:=${escape(filter.value)})`;
    default:
      return `(${filter.attribute}${filter.kind}${escape(filter.value)})`;
  }
}
