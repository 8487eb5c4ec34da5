import { filters } from '../directory/filters.ts';
import type { People } from '../directory/people.ts';
import type { Acl } from '../step.ts';
import { codesIn } from './codes.ts';
import { define } from './define.ts';

export const isDn = (name: string): boolean => name.includes('=');

/** Matches the people whom these logins or DNs name. */
export function namedFilter(people: People, names: string[]): string {
  return filters.or(names.map((name) => (isDn(name) ? filters.eq('entryDN', name) : people.idFilter(name))));
}

/** The person whom an attr names, by their login or their DN: the sponsor of an account, or of a request. */
export function namedIn(attrName: string): Acl {
  return define({
    scopedBy: [attrName],
    moderatorsOf: (v, people) => namedFilter(people, codesIn(v[attrName]).map(String)),
    valuesOf: ({ id, dn }) => [{ [attrName]: [id, dn ?? []].flat() }],
  });
}
