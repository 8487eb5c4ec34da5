// The routes around the API: health, scripts, sign-in and the hosted pages.
import { among, object, record, ref, text } from './json-schema.ts';
import { answer, errors, html, json, query, type Operation, type Operations } from './operation.ts';

const javascript = { 'text/javascript': { schema: text() } };
const unchanged = answer('The `If-None-Match` still holds.');
const then = query('then', 'Where to go afterwards: an address of this site, or of `allowedOrigins`.');
const redirect = (description: string): object => answer(description, undefined, { Location: 'Where to go.' });
const form = (fields: Record<string, ReturnType<typeof text>>): object => ({
  content: { 'application/x-www-form-urlencoded': { schema: object(fields) } },
});

/** A page when the call accepts HTML. Sign-in answers most refusals with a page whatever the call accepts. */
export function refusedPage(...statuses: number[]): Operation['responses'] {
  const refused = answer('The cause, as a page or as JSON.', { ...html, ...json(ref('Error')) });
  return Object.fromEntries([...statuses, 500, 503].map((status) => [status, refused]));
}

export function page(operationId: string, summary: string, parameters?: object[], ...refusals: number[]): Operation {
  return {
    operationId,
    tags: ['Pages'],
    summary,
    parameters,
    responses: { 200: answer('The page.', html), ...refusedPage(404, ...refusals) },
  };
}

export const siteOperations: Operations = {
  'GET /api/openapi.json': {
    operationId: 'getOpenApi',
    tags: ['Site'],
    summary: 'Get this document',
    security: [],
    responses: { 200: answer('An OpenAPI 3.1 document.', json(record(true))) },
  },
  'GET /healthz': {
    operationId: 'checkHealth',
    tags: ['Site'],
    summary: 'Check that the process answers',
    security: [],
    responses: { 200: answer('It does.', json(object({ status: among(['up']) }, ['status']))) },
  },
  'GET /readyz': {
    operationId: 'checkReadiness',
    tags: ['Site'],
    summary: 'Check the store, the directory and the mail server',
    security: [],
    responses: {
      200: answer('The store and the directory answer. Mails can wait.', json(ref('Readiness'))),
      503: answer('The store or the directory does not answer.', json(ref('Readiness'))),
    },
  },
  'GET /elements/{name}': {
    operationId: 'getElementsFile',
    tags: ['Site'],
    summary: 'Get the elements’ script, one of its chunks, or a source map',
    security: [],
    responses: {
      200: answer('Open to any origin.', { ...javascript, ...json(record(true)) }),
      304: unchanged,
      ...refusedPage(404),
    },
  },
  'GET /api/shared.js': {
    operationId: 'getSharedModule',
    tags: ['Site'],
    summary: 'Get the site’s `shared` module',
    security: [],
    responses: { 200: answer('Open to any origin.', javascript), 304: unchanged, ...errors(404) },
  },

  'GET /login': {
    operationId: 'chooseSignIn',
    tags: ['Sign-in'],
    summary: 'Go to the way to sign in that fits the caller',
    security: [],
    parameters: [then],
    responses: { 302: redirect('To `/login/{kind}`.'), ...refusedPage(400, 404) },
  },
  'GET /login/{kind}': {
    operationId: 'openSignIn',
    tags: ['Sign-in'],
    summary: 'Start to sign in, or come back from a sign-in server',
    security: [],
    parameters: [then],
    responses: {
      200: answer('The password form.', html),
      302: redirect('To the sign-in server, or to another host of the site.'),
      303: redirect('Signed in, with a session cookie.'),
      ...refusedPage(400, 403, 404, 429),
    },
  },
  'POST /login/{kind}': {
    operationId: 'signIn',
    tags: ['Sign-in'],
    summary: 'Sign in with a password, or receive a CAS server’s single logout',
    security: [],
    requestBody: form({ username: text(), password: text(), then: text(), logoutRequest: text() }),
    responses: {
      200: answer(
        'Signed in, with a page on a password that expires or on limited access. Or the single logout is done.',
      ),
      303: redirect('Signed in, with a session cookie.'),
      ...refusedPage(400, 403, 404, 413, 429),
    },
  },
  'GET /logout': {
    operationId: 'openSignOut',
    tags: ['Sign-in'],
    summary: 'Ask whether to sign out',
    security: [],
    parameters: [then],
    responses: { 200: answer('A form that posts to this address.', html), ...refusedPage(400) },
  },
  'POST /logout': {
    operationId: 'signOut',
    tags: ['Sign-in'],
    summary: 'End the session',
    security: [],
    parameters: [then],
    requestBody: form({ then: text() }),
    responses: {
      200: answer('A page that says so.', html),
      204: answer('Done, for a call that does not accept HTML.'),
      303: redirect('To `then`.'),
      ...refusedPage(400, 403, 413),
    },
  },

  'GET /': page('showHome', 'The steps that the visitor may start'),
  'GET /steps': page('showInbox', 'The inbox and the catalog', [query('context', 'A context of the config.')]),
  'GET /status/{token}': page('showStatus', 'Where a request stands, for its applicant'),
  'GET /{step}': page('showNewRequest', 'The form of an initial step'),
  'GET /{step}/{id}': page('showRequest', 'The form of a waiting request'),
};
