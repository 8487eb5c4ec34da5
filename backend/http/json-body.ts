// Reads a JSON body: its shape is measured before it is parsed, and its text before any check reads it.
import type { Context } from 'hono';
import type { Texts } from '../../elements/model/index.ts';
import { ComptexError } from '../errors.ts';
import { createPace } from '../pace.ts';
import { hasStackedMarks, mostStackedMarks } from '../stacked-marks.ts';
import { passedLimit, type JsonLimits } from './json-shape.ts';

const formLimits = { depth: 32, values: 200_000, keyLength: 10_000 };
/** Checking a character costs a hundred times as much in a text as in a file. */
const mostCharacters = 1_000_000;
const shortestFile = 1000;

export function malformed(texts: Texts, key: string, params?: Record<string, string | number>): ComptexError {
  return new ComptexError(400, texts.message(key, params), { code: 'malformed' });
}

function tooLarge(texts: Texts, key: string, limit: number): ComptexError {
  return new ComptexError(413, texts.message(key, { limit }), { code: 'tooLarge' });
}

/** A body that is cut short is the caller's fault, like one that does not parse. */
const textOf = (c: Context): Promise<string> => c.req.text().catch(() => '');

const isJsonBlank = (text: string): boolean => !/[^ \t\r\n]/.test(text);

function refuseShape(passed: keyof JsonLimits, limits: JsonLimits, texts: Texts): never {
  if (passed === 'values') throw tooLarge(texts, 'bodyTooFull', limits.values);
  throw malformed(texts, passed === 'depth' ? 'bodyTooDeep' : 'keyTooLong', { limit: limits[passed]! });
}

function parseForm(text: string, texts: Texts): unknown {
  const passed = passedLimit(text, formLimits);
  if (passed) refuseShape(passed, formLimits, texts);
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** Undefined for what is not JSON. */
export async function readJson(c: Context, texts: Texts): Promise<unknown> {
  return parseForm(await textOf(c), texts);
}

/**
 * A list of forms, or undefined for anything else. `tooManyItems` makes the error for `items`.
 * The items are parsed one by one: all at once, a million different keys would hold the event loop for seconds.
 */
export async function readJsonList(
  c: Context,
  texts: Texts,
  { items, values }: { items: number; values: number },
  tooManyItems: () => Error,
): Promise<unknown[] | undefined> {
  const pace = createPace();
  const text = await textOf(c);
  const limits = { ...formLimits, items, values: Math.max(formLimits.values, values) };
  const cuts = [text.indexOf('[')];
  const passed = passedLimit(text, limits, (at) => cuts.push(at));
  if (passed === 'items') throw tooManyItems();
  if (passed) refuseShape(passed, limits, texts);
  cuts.push(text.lastIndexOf(']'));
  if (!isJsonBlank(text.slice(0, cuts[0])) || !isJsonBlank(text.slice(cuts.at(-1)! + 1)) || cuts.includes(-1))
    return undefined;

  const list = [];
  for (let at = 1; at < cuts.length; at++) {
    await pace();
    const written = text.slice(cuts[at - 1]! + 1, cuts[at]);
    const item = parseForm(written, texts);
    if (item === undefined) return cuts.length === 2 && isJsonBlank(written) ? [] : undefined;
    list.push(item);
  }
  return list;
}

function isFile(text: string): boolean {
  return text.length > shortestFile && !/[^A-Za-z\d+/=]/.test(text.replace(/^data:[ -~]{0,200};base64,/, ''));
}

/** Refuses the values of a form when checking their text would take too long. */
export function measureText(values: object, texts: Texts): void {
  let characters = 0;
  function measure(value: unknown): void {
    if (typeof value === 'object' && value !== null) return Object.values(value).forEach(measure);
    if (typeof value !== 'string' || isFile(value)) return;
    if ((characters += value.length) > mostCharacters) throw tooLarge(texts, 'tooMuchText', mostCharacters);
    if (hasStackedMarks(value)) throw malformed(texts, 'stackedMarks', { limit: mostStackedMarks });
  }
  measure(values);
}
