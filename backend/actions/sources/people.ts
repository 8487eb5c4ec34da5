import { z } from 'zod';
import type { Choice, ChoiceSearch, Values } from '../../../elements/model/index.ts';
import { groupsNamed, membersFilter } from '../../acl/groups.ts';
import { everything, filters } from '../../directory/filters.ts';
import { longestToken, searchPeople } from '../../directory/people-search.ts';
import type { People, Person } from '../../directory/people.ts';
import { foldText } from '../../directory/text.ts';
import { byTitle, checkOptions, peopleIn } from './source.ts';

export interface PeopleSourceOptions {
  /** Only the members of one of these groups, each named by its `cn` or its DN. */
  group?: string | string[];
  /** Only those who match this LDAP filter. */
  filter?: string;
  /** The attrs that follow the name, to tell namesakes apart. Whoever may open the step reads them. */
  details?: string[];
  /** Fewer characters find nobody, and the field asks for more. With 0, a `select` lists everyone. The default is 2. */
  minLength?: number;
}

const name = z.string().trim().min(1);
const schema = z.strictObject({
  group: z.union([name, z.array(name)]).optional(),
  filter: name.optional(),
  details: z.array(name).optional(),
  minLength: z.int().min(0).optional(),
});

/** However many the caller asks for: a search field must not hand over the directory in a few calls. */
const mostFound = 20;
/** With `minLength: 0`. A select asks for no more. */
const mostListed = 1000;

/** People by what their choice shows, or by their whole address. The value is the login. */
export function people(options: PeopleSourceOptions = {}): ChoiceSearch {
  const { group, filter = everything, details = [], minLength = 2 } = checkOptions('sources.people', schema, options);
  const attrNames = ['displayName', ...details];

  async function scopeIn(site: People): Promise<string> {
    if (!group) return filter;
    const groups = await Promise.all([group].flat().map((one) => groupsNamed(site, one)));
    return filters.and([filter, await membersFilter(site, groups.flat())]);
  }

  function titleOf(login: string, v: Values): string {
    const more = details.flatMap((attrName) => v[attrName] ?? []).join(', ');
    return `${v.displayName ?? v.cn ?? login}${more && ` (${more})`}`;
  }

  const toChoice = ({ id, v }: Person): Choice => ({ const: id, title: titleOf(id, v) });

  const search: ChoiceSearch = async (token, limit, services) => {
    const site = peopleIn(services);
    const typed = token.trim();
    if (typed.length > longestToken || (limit !== 1 && typed.length < minLength)) return [];
    const scope = await scopeIn(site);
    const list = async (wanted: string, most: number) => (await site.search(wanted, [...attrNames, 'cn'], most)).people;
    if (limit === 1) {
      const found = await list(filters.and([site.idFilter(typed), scope]), 1);
      // An entry can have further logins, which no choice shows.
      return found.filter(({ id }) => foldText(id) === foldText(typed)).map(toChoice);
    }
    if (!typed) return (await list(scope, Math.min(limit, mostListed))).map(toChoice).sort(byTitle);
    const query = { token: typed, filter: scope, attrNames, limit: Math.min(limit, mostFound) };
    return (await searchPeople(site, query)).people.map(toChoice);
  };
  return Object.assign(search, { minChars: minLength });
}
