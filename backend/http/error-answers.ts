// Turns whatever was thrown into an answer: JSON for programs, a page for a person who followed a link.
import type { Context, MiddlewareHandler } from 'hono';
import { html } from 'hono/html';
import type { ErrorAnswer } from '../../elements/model/index.ts';
import { ownSignIn } from '../auth/routes.ts';
import type { Challenge } from '../auth/sign-in.ts';
import { WriteDeniedError } from '../directory/directory.ts';
import { ComptexError, ServiceDownError, type ErrorStatus } from '../errors.ts';
import { currentRequestId } from '../log.ts';
import { basePathOf } from '../pages/pages.ts';
import { asRefusal } from '../workflow/thrown.ts';
import { newRequestId, routeOf } from './request-log.ts';
import type { Web } from './web.ts';

export interface Failure {
  status: ErrorStatus | 500;
  answer: ErrorAnswer;
}

const notesByCall = new WeakMap<Context, string[]>();

/** These sentences will come before the error of this call. */
export function noteFailure(c: Context, notes: string[]): void {
  notesByCall.set(c, notes);
}

/** Hono gives `onError` only instances of Error, and a hook may throw a string or a plain object. */
export function catchNonErrors(web: Web): MiddlewareHandler {
  return async (c, next) => {
    try {
      await next();
    } catch (thrown) {
      c.res = await answerError(web, c, thrown);
    }
  };
}

/** A name only ever selects one of the site's filters, so the address cannot lead anywhere else. */
function challengeFor({ signIn, site }: Web, c: Context, thrown: unknown, type: string | undefined): Challenge {
  const isFromHook = Object(thrown).code === 'Unauthorized';
  if (type && type !== ownSignIn) {
    const challenge = signIn.challenge(c, type);
    if (isFromHook && !challenge.authenticate.url) {
      site.log.warn(`A hook asks to sign in with "${type}", but no such filter of auth has a page for this client`);
    }
    return challenge;
  }
  const wanted = type ? [type] : isFromHook || thrown === 'Unauthorized' ? [c.req.query('idp')] : [];
  if (isFromHook) wanted.push(ownSignIn);
  const offers = wanted.flatMap((name) => (name ? signIn.challenge(c, name) : []));
  return offers.find(({ authenticate }) => authenticate.url) ?? signIn.challenge(c);
}

/** As `failureOf`, and a 401 also says how to sign in: in its answer, and in `headers` for programs. */
export function failureWithSignIn(
  web: Web,
  c: Context,
  thrown: unknown,
): Failure & { headers?: Record<string, string> } {
  const { status, answer } = failureOf(web, c, thrown);
  if (status !== 401) return { status, answer };
  const { authenticate, headers, reason } = challengeFor(web, c, thrown, answer.authenticate?.type);
  return { status, answer: { ...answer, ...reason, authenticate }, headers };
}

export async function answerError(web: Web, c: Context, thrown: unknown): Promise<Response> {
  const { status, answer, headers = {} } = failureWithSignIn(web, c, thrown);
  for (const [name, value] of Object.entries(headers)) c.header(name, value);
  // A program may compare a hook's refusal with the text that the hook threw. Only a form sends this header.
  const takesNotes = status >= 500 || c.req.header('Comptex-Edited') !== undefined;
  const error = [...((takesNotes && notesByCall.get(c)) || []), answer.error].join(' ');
  return wantsPage(c)
    ? errorPage(web, c, status, error)
    : c.json({ ...answer, error }, status, { 'Cache-Control': 'no-store' });
}

export function answerNotFound(web: Web, c: Context): Promise<Response> {
  return answerError(web, c, new ComptexError(404, web.texts(c).message('unknownRoute'), { code: 'unknownRoute' }));
}

export function failureOf(web: Web, c: Context, thrown: unknown): Failure {
  const texts = web.texts(c);
  const refusal = asRefusal(thrown, texts);
  if (refusal) return { status: refusal.status, answer: { error: refusal.message, ...refusal.details } };

  const logged = { err: thrown, method: c.req.method, route: routeOf(c) };
  if (thrown instanceof ServiceDownError) {
    web.site.log.error(logged, thrown.message);
    return { status: 503, answer: { error: texts.message(`serviceDown.${thrown.service}`), code: 'serviceDown' } };
  }
  if (thrown instanceof WriteDeniedError) {
    web.site.log.error(logged, thrown.message);
    return { status: 503, answer: { error: texts.message('directoryDenies'), code: 'directoryDenies' } };
  }
  const errorId = currentRequestId(web.site.log) ?? newRequestId();
  web.site.log.error({ ...logged, errorId }, 'Unexpected error');
  return { status: 500, answer: { error: texts.message('unexpectedError', { errorId }), code: 'unexpected', errorId } };
}

function wantsPage(c: Context): boolean {
  return (c.req.header('Accept') ?? '').includes('text/html') && !c.req.path.includes('/api/');
}

function errorPage(web: Web, c: Context, status: Failure['status'], error: string): Response | Promise<Response> {
  const { message } = web.texts(c);
  const title = message(status === 404 ? 'pageNotFoundTitle' : 'errorPageTitle');
  const body = html`<h1>${title}</h1>
    <p>${status === 404 ? message('pageNotFound') : error}</p>
    <p><a href="${basePathOf(web.site.mainUrl)}/">${message('backHome')}</a></p>`;
  return web.pages.render(c, { title, body, status });
}
