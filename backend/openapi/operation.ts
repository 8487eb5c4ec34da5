// What the descriptions of the routes are made of.
import { ref, text, type Schema } from './json-schema.ts';

export interface Operation {
  operationId: string;
  tags: [string];
  summary: string;
  description?: string;
  /** Those of the path are added from the route's pattern. */
  parameters?: object[];
  requestBody?: object;
  responses: Record<number, object>;
  /** The default is that a call may be signed in or not. */
  security?: Record<string, []>[];
}

/** By method and path, as in `GET /api/comptes/{id}/{step}`. */
export type Operations = Record<string, Operation>;

export const signedIn: Operation['security'] = [{ basic: [] }, { bearer: [] }];

const parameterIn =
  (place: string) =>
  (name: string, description: string, schema: Schema = text()): object => ({ name, in: place, description, schema });

export const query = parameterIn('query');
export const header = parameterIn('header');

export const json = (schema: Schema): object => ({ 'application/json': { schema } });
export const html = { 'text/html': { schema: text() } };

/** `headers` are descriptions by name. */
export function answer(description: string, content?: object, headers?: Record<string, string>): object {
  const described = Object.entries(headers ?? {}).map(([name, about]) => [
    name,
    { description: about, schema: text() },
  ]);
  return { description, content, headers: headers && Object.fromEntries(described) };
}

const refusals = {
  400: [
    'BadRequest',
    '`invalid` values, a call that a hook has `refused`, or a `malformed` body, parameter or header. Some routes and hooks have codes of their own.',
  ],
  401: ['Unauthorized', '`signInNeeded`, credentials that are wrong, or a session that has ended.'],
  403: [
    'Forbidden',
    '`forbidden` to this caller, `samePerson` as at an earlier step, values that are `outOfScope`, `originRefused`, `challengeNeeded`, or a link that has ended.',
  ],
  404: [
    'NotFound',
    '`unknownStep`, `notInitialStep`, `unknownRequest`, `unknownChoices`, `unknownContext`, `noChallenge` or `unknownRoute`.',
  ],
  409: [
    'Conflict',
    '`decided`, `beingDecided`, `changedMeanwhile`, `keyReused`, `endDateMoved`, `historyFull` or `confirmationNeeded`.',
  ],
  413: ['TooLarge', '`tooLarge`: the body is above a limit.'],
  414: ['UrlTooLong', '`tooLarge`: the URL is above its limit.'],
  429: [
    'TooManyCalls',
    '`tooManyWrites`, `tooManyUploads` from this client, `tooManySubmits` at a step, `tooManyWaits` on the inbox, or `tooManyFailures` to sign in.',
  ],
  500: ['Unexpected', '`unexpected`: a fault, whose cause is in the log under `errorId`.'],
  503: [
    'ServiceDown',
    '`serviceDown`: `error` names the service that does not answer. `directoryDenies`: the directory forbids the write. Or `tooManyUploads` at once.',
  ],
} as const;

export const errorResponses = Object.fromEntries(
  Object.entries(refusals).map(([status, [name, description]]) => [
    name,
    answer(description, json(ref('Error')), {
      'X-Request-Id': 'Finds the call in the log.',
      ...(status === '401' && { 'WWW-Authenticate': 'Sent to programs, when a password would do.' }),
      ...(['429', '503'].includes(status) && { 'Retry-After': 'In seconds.' }),
    }),
  ]),
);

export function errors(...statuses: (keyof typeof refusals)[]): Operation['responses'] {
  return Object.fromEntries(
    statuses.map((status) => [status, { $ref: `#/components/responses/${refusals[status][0]}` }]),
  );
}

/** A route that reads credentials can refuse or throttle them, and needs a service to check them. */
export const callerErrors = errors(401, 403, 414, 429, 500, 503);
