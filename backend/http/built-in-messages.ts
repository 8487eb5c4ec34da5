// An element gets its language's built-in messages with its first answer, which saves it a round trip.
import type { Context, MiddlewareHandler } from 'hono';
import { compress } from 'hono/compress';
import { parseAccept } from 'hono/utils/accept';
import type { SiteTexts } from '../../elements/model/index.ts';
import { browserMessages } from '../../elements/model/internal.ts';

function asksForMessages(c: Context): boolean {
  return parseAccept(c.req.header('Accept') ?? '').some(({ params }) => params.messages === 'built-in');
}

export function withMessages<Answer extends SiteTexts>(answer: Answer): Answer {
  return { ...answer, builtInMessages: browserMessages(answer.lang) };
}

export function withMessagesIfAsked<Answer extends SiteTexts>(c: Context, answer: Answer): Answer {
  return asksForMessages(c) ? withMessages(answer) : answer;
}

const compressAnswer = compress();

/**
 * For the routes that can carry the messages. Another site can send a `SameSite=None` session along, and the compressed
 * length would tell it something of the person's values (BREACH), so such a call gets plain JSON.
 */
export const compressMessages: MiddlewareHandler = (c, next) => {
  const isExposed = c.req.header('Sec-Fetch-Site') === 'cross-site' && c.req.header('Cookie') !== undefined;
  return asksForMessages(c) && !isExposed ? compressAnswer(c, next) : next();
};
