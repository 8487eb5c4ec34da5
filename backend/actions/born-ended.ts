// A request can wait past its end date. The account that it would then make could never be used.
import { todayIn, type Attr, type Attrs } from '../../elements/model/index.ts';
import { formatDay, inventoryOf, readDay, readInstant, textsOf } from '../../elements/model/internal.ts';
import { accountStateOfLogin } from '../directory/account-state.ts';
import { ComptexError } from '../errors.ts';
import type { HookRequest, Sv } from '../step.ts';
import { subjectOf } from './subject.ts';

const declarationsOf = (attrs: Attrs, name: string): Attr[] => inventoryOf(attrs).declarations.get(name) ?? [];

export function canEditEnd(attrs: Attrs, name: string): boolean {
  return declarationsOf(attrs, name).some((attr) => !attr.readOnly && !attr.hidden && !attr.toUserOnly);
}

/** The day, in words, from which an account with this end has no access. */
export function endInWords(end: string, lang: string, timeZone: string): string {
  return formatDay(readDay(end) ?? todayIn(timeZone, new Date(end)), lang);
}

/**
 * Refuses an end date that has come. One that had come already when the request was first sent is taken as meant,
 * as in an import of former members, unless the step's `minDate` asks for a day to come.
 */
export async function refuseBornEnded(req: HookRequest, { v, attrs = {}, history = [] }: Sv): Promise<void> {
  const name = req.people.endAttrName;
  const [day, instant] = name ? [readDay(v[name]), readInstant(v[name])] : [];
  if (!name || !(day ? day <= req.today : instant && Date.parse(instant) <= Date.now())) return;

  const { timeZone } = req.site;
  const sent = history[0] && new Date(history[0].when);
  const cameMeanwhile = sent && (day ? day > todayIn(timeZone, sent) : new Date(instant!) > sent);
  if (!cameMeanwhile && !declarationsOf(attrs, name).some(({ minDate }) => /^\+?\d+D$/.test(String(minDate)))) return;
  // A merge never shortens an account, which may well be open.
  const subject = subjectOf(v);
  if (subject?.duplicate && !(await accountStateOfLogin(req.people, subject.login, req.today))?.ended) return;

  const code = 'endDatePast';
  const isEditable = canEditEnd(attrs, name);
  const date = endInWords((day ?? instant)!, req.lang, timeZone);
  const message = textsOf(req).message(isEditable ? 'endCame' : 'endCameFixed', { date });
  const onField = isEditable && { attrName: name, errors: [{ attrName: name, code, message }] };
  throw new ComptexError(400, message, { code, ...onField });
}
