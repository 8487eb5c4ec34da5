// Reads what a call sends. What is malformed gets a 400 that names it.
import type { Context } from 'hono';
import { z } from 'zod';
import { longestSearchedText } from '../store/words.ts';
import type { Texts, Values } from '../../elements/model/index.ts';
import type { PendingQuery } from '../store/store.ts';
import type { Decline } from '../workflow/lifecycle.ts';
import type { Search } from '../workflow/lookups.ts';
import type { Target } from '../workflow/site.ts';
import { isPlainObject } from '../values.ts';
import { malformed, measureText, readJson } from './json-body.ts';

type Cursor = NonNullable<PendingQuery['after']>;

const longestKey = 255;
const longestEdited = 4000;
const longestCarried = 4000;
const longestToken = 1000;
const longestComment = 2000;

export function targetOf(stepName: string, id: string | undefined): Target {
  return { stepName, id: id === 'new' ? undefined : id || undefined };
}

export async function readValues(c: Context, texts: Texts): Promise<Values> {
  const body = await readJson(c, texts);
  if (!isPlainObject(body)) throw malformed(texts, 'bodyNotJson');
  measureText(body, texts);
  return body;
}

/** From a body `{ comment, address }`, which a rejection may leave out. */
export async function readDecline(c: Context, texts: Texts): Promise<Decline> {
  if ((await c.req.text().catch(() => undefined)) === '') return {};
  const { comment, address = null } = await readValues(c, texts);
  if (address !== null && typeof address !== 'string') throw malformed(texts, 'addressNotTaken');
  return { comment: cleanComment(comment ?? '', texts), address: address ?? undefined };
}

function cleanComment(text: unknown, texts: Texts): string | undefined {
  if (typeof text !== 'string') throw malformed(texts, 'badComment');
  // A decomposed letter takes up to four code units.
  if (text.trim().length > 4 * longestComment) throw malformed(texts, 'commentTooLong', { limit: longestComment });
  // Pasted text brings tabs, page breaks and the like.
  const clean = text
    .trim()
    .normalize()
    .replace(/\r\n?/g, '\n')
    .replace(/[^\P{Cc}\n]/gu, ' ')
    .trim();
  if (clean.length > longestComment) throw malformed(texts, 'commentTooLong', { limit: longestComment });
  return clean || undefined;
}

export function readIdempotencyKey(c: Context, texts: Texts): string | undefined {
  const key = c.req.header('Idempotency-Key');
  if (key === '' || (key && key.length > longestKey))
    throw malformed(texts, 'badIdempotencyKey', { limit: longestKey });
  return key;
}

/** The names of the attrs that the person changed. */
export function readEdited(c: Context, texts: Texts): string[] | undefined {
  const text = c.req.header('Comptex-Edited');
  if (text === undefined) return undefined;
  try {
    return z.array(z.string()).parse(JSON.parse(z.string().max(longestEdited).parse(text)));
  } catch {
    throw malformed(texts, 'badEditedHeader', { limit: longestEdited });
  }
}

/** The passwords of earlier browser steps. A header is read as Latin-1, so anything but ASCII must be escaped. */
export function readCarried(c: Context, texts: Texts): Record<string, string> | undefined {
  const text = c.req.header('Comptex-Carried');
  if (text === undefined) return undefined;
  try {
    const json = z
      .string()
      .max(longestCarried)
      .regex(/^[ -~]*$/)
      .parse(text);
    return z.record(z.string(), z.string()).parse(JSON.parse(json));
  } catch {
    // Without its cause, which would quote the password.
    throw malformed(texts, 'badCarriedHeader', { limit: longestCarried });
  }
}

export function readCount(c: Context, texts: Texts, name: string, range: { usual: number; most: number }): number {
  const text = c.req.query(name);
  if (!text) return range.usual;
  if (!/^[1-9]\d*$/.test(text) || Number(text) > range.most) {
    throw malformed(texts, 'badCount', { name, limit: range.most });
  }
  return Number(text);
}

export function readSearch(c: Context, texts: Texts, range: { usual: number; most: number }): Search {
  const token = c.req.query('token') ?? '';
  if (token.length > longestToken) throw malformed(texts, 'badToken', { limit: longestToken });
  return { token, limit: readCount(c, texts, 'maxRows', range) };
}

export function readSearchedText(c: Context, texts: Texts): string {
  const text = c.req.query('q') ?? '';
  if (text.length <= longestSearchedText) return text;
  throw malformed(texts, 'searchTooLong', { limit: longestSearchedText });
}

export function writeCursor({ modifyTimestamp, id }: Cursor): string {
  return `${Date.parse(modifyTimestamp)}_${id}`;
}

export function readCursor(c: Context, texts: Texts): Cursor | undefined {
  const text = c.req.query('after');
  if (text === undefined) return undefined;
  const [, milliseconds, id] = /^(\d{1,14})_([\w-]{1,64})$/.exec(text) ?? [];
  if (!id) throw malformed(texts, 'badCursor');
  return { id, modifyTimestamp: new Date(Number(milliseconds)).toISOString() };
}
