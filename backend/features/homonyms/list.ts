// The likely duplicates of a request, as a moderator may see them.
import { attrNames, openStep, type Attrs, type CheckContext, type Values } from '../../../elements/model/index.ts';
import { maskAccount, namesWithToUser, submittedFields, withLenientMasks } from '../../../elements/model/internal.ts';
import type { DuplicatesAnswer, Homonym } from '../../../elements/model/internal.ts';
import { attrsToCompare, heldValues, keptByDefault } from '../../actions/merge-defaults.ts';
import type { Duplicate } from '../../directory/duplicates.ts';
import type { People } from '../../directory/people.ts';
import { attrsOfKind, identifyingAttrs } from '../../directory/person-facts.ts';
import { inSlices } from '../../directory/slices.ts';
import { without } from '../../values.ts';
import { refusal } from '../../workflow/refusals.ts';
import { checkContext, type Caller, type Site, type Target } from '../../workflow/site.ts';
import { enter, type Visit } from '../../workflow/visit.ts';
import { hasHomonymField } from './field.ts';
import { among, searchDuplicates, type Field } from './search.ts';

/** A moderator's question: who may be the person of these values? */
export interface Question {
  visit: Visit;
  field: Field;
  v: Values;
  context: CheckContext;
}

export type Accounts = Omit<DuplicatesAnswer, 'waiting' | 'waitingElsewhere'>;

const mostListed = 10;
/** In characters of JSON. The list is asked for again at each correction, and a photo can weigh megabytes. */
const largestValue = 200_000;
/** Stands for a photo that is too large. It is not a valid image, so the page says that it cannot show it. */
const withheldPhoto = 'data:image/jpeg;base64,';

/** `body` has the form's values as they are now. Those that it leaves out, or that are not valid yet, are the request's. */
export async function readQuestion(site: Site, caller: Caller, target: Target, body: Values): Promise<Question> {
  const visit = await enter(site, caller, target);
  const { step, attrs, v: opened } = visit;
  const context = checkContext(site, caller.texts);
  // A step that is open to all, or that does not ask about duplicates, must not tell who has an account.
  if (!step.acls || !hasHomonymField(openStep(attrs, opened, context).attrs)) throw refusal(caller.texts, 'forbidden');

  const fields = submittedFields(attrs, opened, body, context);
  // A locked attr may have a value that the request lacks, such as its default. The decision will look at that too.
  const known = fields.filter(({ name, attr, locked, value, problems }) =>
    problems.length || attr.toUserOnly ? false : locked ? value !== undefined : Object.hasOwn(body, name),
  );
  const v = { ...opened, ...Object.fromEntries(known.map(({ name, value }) => [name, value])) };
  const asking = fields.filter(({ attr }) => attr.uiType === 'homonym');
  return { visit, field: asking.find(({ locked }) => !locked) ?? asking[0] ?? { name: '', attr: {} }, v, context };
}

export async function listAccounts(people: People, question: Question): Promise<Accounts> {
  const { visit, field, v } = question;
  const { duplicates, compared, incomplete } = await searchDuplicates(people, field, v, visit.stored?.id);
  const inReach = await among(people, duplicates, duplicates.length > 0 && (await visit.req.accountsInReach()));

  const accounts: Homonym[] = [];
  // One at a time, so that no more than one account's photo is in memory.
  for await (const [duplicate] of inSlices(inReach.slice(0, mostListed), 1))
    accounts.push(...(await describe(people, question, duplicate!)));
  return {
    accounts,
    outOfReach: duplicates.length - inReach.length,
    more: inReach.length - accounts.length,
    compared,
    incomplete,
    ...mergeFacts(people, question),
  };
}

function mergeFacts(
  people: People,
  { visit, context }: Question,
): Pick<Accounts, 'mergeable' | 'addressAttrs' | 'identifying' | 'endAttr'> {
  const shown = attrNames(openStep(visit.attrs, visit.v, context).attrs);
  const mergeable = shown.filter((name) => people.writableAttrNames.includes(name));
  const identifying = identifyingAttrs(people).filter((name) => mergeable.includes(name));
  return { mergeable, addressAttrs: attrsOfKind(people, 'mail', mergeable), identifying, endAttr: people.endAttrName };
}

async function describe(people: People, question: Question, { login, reasons }: Duplicate): Promise<Homonym[]> {
  const { attrs } = question.visit;
  const names = attrNames(attrs).filter((name) => people.mappedAttrNames.includes(name));
  const { endAttrName } = people;
  const person = await people.get(login, [...names, 'displayName', 'cn', ...(endAttrName ? [endAttrName] : [])]);
  if (!person) return [];
  const { displayName, cn } = maskAccount(attrs, person.v);
  const v = shownValues(attrs, names, person.v, question.context);

  const held = (await heldValues(people, login, attrsToCompare(people, question.v))) ?? {};
  // Or a moderator could test guesses against a value that is hidden or masked.
  const masked = namesWithToUser(attrs).filter((name) => name !== people.endAttrName);
  const keeps = keptByDefault(people, question.v, held).filter((name) => name in v && !masked.includes(name));
  // Also where the form has no end date: a hook may give one, and a merge would then reopen an account unseen.
  const isWithheld = (name: string): boolean =>
    (names.includes(name) && !(name in v)) || namesWithToUser(attrs).includes(name);
  const showsEnd = endAttrName && !isWithheld(endAttrName);
  const end = showsEnd ? ((person.v[endAttrName] as string | undefined) ?? null) : undefined;
  return [{ uid: login, name: String(displayName ?? cn ?? login), reasons, v, keeps, end }];
}

/** `names` are the attrs that have a place in an account. */
function shownValues(attrs: Attrs, names: string[], held: Values, context: CheckContext): Values {
  const large = names.filter((one) => (JSON.stringify(held[one]) ?? '').length > largestValue);
  const shown = openStep(withLenientMasks(attrs), without(held, large), context);
  // A null says that the account has a place for the attr, and nothing in it.
  const blanks = attrNames(shown.attrs)
    .filter((one) => names.includes(one) && !Object.hasOwn(held, one))
    .map((one) => [one, null]);
  const photos = attrNames(shown.attrs)
    .filter((one) => large.includes(one) && String(held[one]).startsWith(withheldPhoto))
    .map((one) => [one, withheldPhoto]);
  return { ...Object.fromEntries(blanks), ...shown.v_inactive, ...shown.v, ...Object.fromEntries(photos) };
}
