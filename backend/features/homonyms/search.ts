// The likely duplicates that a `homonym` field offers: ours, or those of the attr's own `homonyms`.
import type { Attr, Values } from '../../../elements/model/index.ts';
import { subjectOf } from '../../actions/subject.ts';
import { likelyDuplicates, type Duplicate, type LikelyDuplicates } from '../../directory/duplicates.ts';
import { filters } from '../../directory/filters.ts';
import type { People } from '../../directory/people.ts';
import { foldText } from '../../directory/text.ts';
import { loginsOf } from '../../values.ts';

export interface Field {
  name: string;
  attr: Attr;
}

/** `compared` is absent for an attr's own search, of which nothing is known. */
export type Found = Pick<LikelyDuplicates, 'duplicates' | 'incomplete'> & Partial<Pick<LikelyDuplicates, 'compared'>>;

const loginsAtOnce = 100;

async function ownLogins(people: People, { name, attr }: Field, v: Values): Promise<string[]> {
  const found: unknown = await attr.homonyms!(v, { people });
  const wrong = (): Error =>
    new Error(`The homonyms of "${name}" must give a list of logins, or of values with a uid.`);
  if (!Array.isArray(found)) throw wrong();
  const logins = found.map((one) => loginsOf(typeof one === 'object' && one ? one : { uid: one })[0]);
  if (logins.includes(undefined)) throw wrong();
  return [...new Set((logins as string[]).map(foldText))];
}

/** Those of these accounts that match the filter, in the same order, under the logins as the directory spells them. */
export async function among(people: People, duplicates: Duplicate[], filter: string | boolean): Promise<Duplicate[]> {
  if (typeof filter === 'boolean') return filter ? duplicates : [];
  const held = new Map<string, string>();
  for (let at = 0; at < duplicates.length; at += loginsAtOnce) {
    const named = filters.or(duplicates.slice(at, at + loginsAtOnce).map(({ login }) => people.idFilter(login)));
    for (const { id } of (await people.search(filters.and([named, filter]), [])).people) held.set(foldText(id), id);
  }
  return duplicates.flatMap((one) => {
    const login = held.get(foldText(one.login));
    return login ? { ...one, login } : [];
  });
}

async function ownSearch(people: People, field: Field, v: Values, requestId?: string): Promise<Found> {
  const named = (await ownLogins(people, field, v)).map((login) => ({ login, reasons: [] }));
  const conditions = [people.duplicateRules.filter, requestId && filters.not(people.requestFilter(requestId))];
  const scope = filters.and(conditions.filter((one) => typeof one === 'string'));
  return { duplicates: await among(people, named, scope), incomplete: false };
}

/** Among everyone, best first. The account that the request has opened or made is not a duplicate of itself. */
export async function searchDuplicates(people: People, field: Field, v: Values, requestId?: string): Promise<Found> {
  const found = await (field.attr.homonyms
    ? ownSearch(people, field, v, requestId)
    : likelyDuplicates(people, v, { requestId }));
  const subject = subjectOf(v);
  const own = subject && !subject.duplicate ? foldText(subject.login) : undefined;
  return { ...found, duplicates: found.duplicates.filter(({ login }) => foldText(login) !== own) };
}
