// Under the form: its values, what a server would keep of them, and its errors.
import type { Accepted, FieldError, Form, Values } from 'comptex/model';
import { inBackground } from '../review/background.ts';
import type { GoodForm } from '../review/review.ts';
import { isRecord } from '../source/setup.ts';
import { byId, element } from './element.ts';

const MAX_SHOWN_LENGTH = 120;
const JSON_TOKEN = /("(?:\\.|[^"\\])*":?|-?\d[\d.e+-]*|true|false|null)/;

const submit = inBackground('submit');
let turn = 0;

/** A photo is a text of many kilobytes. */
function shorten(_key: string, value: unknown): unknown {
  if (typeof value !== 'string' || value.length <= MAX_SHOWN_LENGTH) return value;
  return `${value.slice(0, 48)}… (${value.length.toLocaleString('en')} characters)`;
}

function showJson(id: string, value: unknown): void {
  const pieces = JSON.stringify(value, shorten, 2).split(JSON_TOKEN);
  const kindOf = (token: string): string => (token.endsWith(':') ? 'key' : token[0] === '"' ? 'text' : 'literal');
  const code = element('code');
  pieces.forEach((piece, index) =>
    code.append(index % 2 ? element('span', { className: kindOf(piece) }, piece) : piece),
  );
  byId(id).replaceChildren(code);
}

function showErrors(rows: [name: string, message: string][], lang: string): void {
  const items = rows.map(([name, text]) =>
    element('li', {}, element('code', {}, name), ' ', element('span', { lang }, text)),
  );
  const none = element('p', { className: 'passes' }, 'The server would accept these values.');
  byId('errors').replaceChildren(items.length ? element('ul', {}, ...items) : none);
  Object.assign(byId('error-count'), { textContent: items.length, hidden: !items.length });
  byId('kept-note').textContent = items.length ? 'once the errors are fixed' : '';
}

/** Like `guests, 2, mail`. Rows count from 1, as in the form. */
function placeOf({ attrName, path = [] }: FieldError): string {
  return [attrName, ...path.map((key) => (typeof key === 'number' ? key + 1 : key))].join(', ');
}

/** `own`: the form's errors. Some never reach a server, such as two passwords that differ. */
function showAnswer(
  { v: { various, ...kept }, errors }: Accepted,
  own: FieldError[],
  { setup }: GoodForm,
  lang: string,
): void {
  // With nothing stored, `various.diff` only says each value again.
  showJson('kept', Object.keys(setup.values).length && isRecord(various) ? { ...kept, various } : kept);
  const places = new Set(own.map(placeOf));
  const all = [...own, ...errors.filter((error) => !places.has(placeOf(error)))];
  showErrors(
    all.map((error) => [placeOf(error), error.message]),
    lang,
  );
}

export async function inspect(form: GoodForm, current: Values, model: Form | undefined, lang: string): Promise<void> {
  const mine = ++turn;
  const isWithheld = ([name, value]: [string, unknown]): boolean =>
    form.withheld.includes(name) && JSON.stringify(value) === JSON.stringify(form.setup.values[name]);
  const v = Object.fromEntries(Object.entries(current).filter((entry) => !isWithheld(entry)));
  showJson('current', v);
  // With their blank rows, so that the server numbers the rows as the form does.
  const lists = Object.keys(v).flatMap((name) => {
    const input = model?.get(name)?.input;
    return Array.isArray(input) ? [[name, input]] : [];
  });
  const own = model?.errors() ?? [];
  try {
    const answer = await submit(form.setup, { ...v, ...Object.fromEntries(lists) }, lang);
    if (answer && mine === turn) showAnswer(answer, own, form, lang);
  } catch (error) {
    if (mine !== turn) return;
    byId('kept').replaceChildren();
    showErrors([['server', (error as Error).message]], 'en');
  }
}

export function clearInspector(): void {
  turn++;
  for (const id of ['current', 'kept', 'kept-note', 'errors']) byId(id).replaceChildren();
  byId('error-count').hidden = true;
}
