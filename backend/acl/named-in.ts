import { filters } from '../directory/filters.ts';
import type { Acl } from '../step.ts';
import { codesIn } from './codes.ts';
import { define } from './define.ts';

/** The person whom an attr names, by their login or their DN: the sponsor of an account, or of a request. */
export function namedIn(attrName: string): Acl {
  return define({
    scopedBy: [attrName],
    moderatorsOf: (v, people) =>
      filters.or(
        codesIn(v[attrName]).map((name) =>
          String(name).includes('=') ? filters.eq('entryDN', String(name)) : people.idFilter(String(name)),
        ),
      ),
    valuesOf: ({ id, dn }) => [{ [attrName]: [id, dn ?? []].flat() }],
  });
}
