// The JSON routes.
import { dateOrders } from '../features/import/dates.ts';
import { among, integer, list, object, record, ref, text, type Schema } from './json-schema.ts';
import { answer, callerErrors, errors, header, json, query, signedIn, type Operations } from './operation.ts';

const count = (usual: number, most: number): Record<string, unknown> =>
  integer(undefined, { minimum: 1, maximum: most, default: usual });
const token = query('token', 'What was typed.', text(undefined, { maxLength: 1000 }));
const file = text(undefined, { contentMediaType: 'application/octet-stream' });

const turn = header(
  'Comptex-Turn',
  'The `turn` of the opened step. The call is refused if the request has moved since.',
);
const confirmed = header(
  'Comptex-Confirmed',
  'The tokens of the questions that were answered yes, with commas between.',
);

const carried = header(
  'Comptex-Carried',
  'The passwords of earlier browser steps, for the hooks’ `req.carried`: a JSON object of texts, with `\\u` escapes for all but ASCII.',
  text(undefined, { maxLength: 4000 }),
);

const readErrors = { ...errors(400, 404, 409), ...callerErrors };
const writeErrors = { ...readErrors, ...errors(413) };

const inboxPage = (description: string, body: Schema): Omit<Operations[string], 'operationId' | 'summary'> => ({
  tags: ['Lists'],
  security: signedIn,
  parameters: [
    query('state', 'Which list. The default is `waiting`.', among(['waiting', 'returned', 'decided'])),
    query('step', 'Only the rows that have this `stepName`.'),
    query('q', 'Words to search for.', text(undefined, { maxLength: 100 })),
    query('limit', 'The size of the page.', count(50, 1000)),
    query('after', 'Where the page starts. The `Link` header of the previous page has it.'),
    query('poll', 'A `Comptex-Version`, or `true`: waits up to 25 seconds for the page to change.'),
  ],
  responses: {
    200: answer(description, json(body), {
      Link: 'The next page, with `rel="next"`, when there is one.',
      'Comptex-Version': 'Changes when this page does.',
    }),
    204: answer('The page still has the version that `poll` gave.'),
    ...errors(400),
    ...callerErrors,
  },
});

export const apiOperations: Operations = {
  'GET /api/comptes/{id}/{step}': {
    operationId: 'openStep',
    tags: ['Requests'],
    summary: 'Open a step',
    description: 'Changes nothing. Query parameters reach the step’s hooks as `req.query`.',
    parameters: [confirmed, carried],
    responses: { 200: answer('The form and its values.', json(ref('OpenedStep'))), ...readErrors },
  },
  'PUT /api/comptes/{id}/{step}': {
    operationId: 'submitStep',
    tags: ['Requests'],
    summary: 'Submit a step',
    description: 'Starts a request, or approves one. Query parameters reach the step’s hooks as `req.query`.',
    parameters: [
      header(
        'Idempotency-Key',
        'A random text. A repeat of a call that succeeded gets the first answer, and runs no hook.',
        text(undefined, { minLength: 1, maxLength: 255 }),
      ),
      header(
        'Comptex-Edited',
        'A JSON list of the attrs that the person changed. The others keep their current values.',
      ),
      header(
        'Comptex-Challenge',
        'When the opened step has `challenge`: `{ challenge, solution: { counter, derivedKey } }`, as JSON in base64. It serves once.',
      ),
      turn,
      confirmed,
      carried,
    ],
    requestBody: { required: true, content: json(ref('Values')) },
    responses: { 200: answer('The step is done.', json(ref('Submitted'))), ...writeErrors },
  },
  'GET /api/challenge/{step}': {
    operationId: 'getChallenge',
    tags: ['Requests'],
    summary: 'Get a proof of work to solve, for one submit of a step with `challenge`',
    description: 'Stores nothing. Callers who are signed in need none.',
    security: [],
    responses: { 200: answer('It lasts 30 minutes.', json(ref('Challenge'))), ...errors(404) },
  },
  'DELETE /api/comptes/{id}/{step}': {
    operationId: 'rejectRequest',
    tags: ['Requests'],
    summary: 'Reject a waiting request',
    description:
      'The body gives the reason, at a step with `reject_reason`. With the token of a correction link as `id`, it is a withdrawal. 400 has `reasonNeeded`, `reasonNotTaken` and `addressNotTaken`.',
    parameters: [turn, confirmed],
    requestBody: { required: false, content: json(ref('Comment')) },
    responses: { 200: answer('It is rejected, or withdrawn.', json(ref('Rejected'))), ...writeErrors },
  },
  'POST /api/comptes/{id}/{step}/return': {
    operationId: 'returnRequest',
    tags: ['Requests'],
    summary: 'Return a request to its applicant for correction',
    description:
      'At a step with `return_to`. 400 has `commentNeeded`, `notReturnable`, `noApplicantAddress` and `addressNotTaken`.',
    parameters: [turn],
    requestBody: { required: true, content: json(ref('Comment')) },
    responses: { 200: answer('The applicant is mailed a link.', json(ref('Done'))), ...writeErrors },
  },

  'GET /api/comptes': {
    operationId: 'listWaitingRequests',
    summary: 'List the requests that wait for the caller, or that were returned or decided',
    ...inboxPage('Oldest first, but newest first for `decided`.', list(ref('InboxRow'))),
  },
  'GET /api/inbox': {
    operationId: 'getInbox',
    summary: 'Get the same list, with the totals of each state and step',
    ...inboxPage('The version also changes with the totals.', ref('Inbox')),
  },
  'GET /api/steps/loggedUserInitialSteps': {
    operationId: 'listStartableSteps',
    tags: ['Lists'],
    summary: 'List the steps that the caller may start',
    parameters: [query('context', 'A context of the config. The default is every initial step.')],
    responses: {
      200: answer('In the order of the context, or else of the config.', json(list(ref('StartableStep')))),
      ...errors(400, 404),
      ...callerErrors,
    },
  },
  'GET /api/steps/texts': {
    operationId: 'getLanguage',
    tags: ['Lists'],
    summary: 'Get the language of the lists, and the site’s own wording',
    security: [],
    responses: { 200: answer('For the caller’s `Accept-Language`.', json(ref('Language'))) },
  },

  'GET /api/search/{step}/{key}': {
    operationId: 'searchChoices',
    tags: ['Searches'],
    summary: 'Search the choices of an attr',
    parameters: [
      token,
      carried,
      query('maxRows', 'The most choices to give. `1` looks a `const` up.', count(10, 10_000)),
      query('id', 'The request. It is needed at a later step without `acls`.'),
      query('query', 'The page’s query string, for the step’s `action_pre` and `attrs_override`.'),
    ],
    responses: { 200: answer('What the attr’s `oneOf_async` found.', json(list(ref('Choice')))), ...readErrors },
  },
  'GET /api/comptes/search/{step}': {
    operationId: 'searchPeople',
    tags: ['Searches'],
    summary: 'Search the people within a step’s reach',
    security: signedIn,
    parameters: [token, query('maxRows', 'The most people to give.', count(10, 100))],
    responses: {
      200: answer('Within the step’s `acls` and `search_filter`.', json(list(ref('Person'))), {
        'Comptex-Truncated': '`true` when more people match.',
      }),
      ...errors(400, 404),
      ...callerErrors,
    },
  },
  'POST /api/duplicates/{id}/{step}': {
    operationId: 'checkDuplicates',
    parameters: [carried],
    tags: ['Searches'],
    summary: 'Find the accounts and the waiting requests that may be the applicant’s',
    description:
      'Changes nothing. A value that is left out, locked or not valid is the request’s. A submit answers with `$shown`, `$unlisted` and `$merge` in its body.',
    security: signedIn,
    requestBody: { required: true, content: json(ref('Values')) },
    responses: { 200: answer('What was compared, and what was found.', json(ref('Duplicates'))), ...writeErrors },
  },
  'POST /api/homonymes/{id}/{step}': {
    operationId: 'findDuplicates',
    parameters: [carried],
    tags: ['Searches'],
    summary: 'Find the accounts that the applicant may already have',
    description: 'Changes nothing. A value that is left out, locked or not valid is the request’s.',
    security: signedIn,
    requestBody: { required: true, content: json(ref('Values')) },
    responses: {
      200: answer('Those that the caller may open.', json(list(ref('Duplicate'))), {
        'Comptex-Out-Of-Reach': 'The number of likely duplicates that the caller may not open, if there are any.',
      }),
      ...writeErrors,
    },
  },

  'POST /api/csv2json': {
    operationId: 'readTable',
    tags: ['Import'],
    summary: 'Read a CSV or xlsx file',
    description:
      'Stores nothing. It is for those whom a step with `allow_many` admits: 403 `noImport` on a site with none.',
    parameters: [
      query('step', 'Checks this step’s ACLs, applies its `forced_headers`, and uses its attrs to find the header.'),
      query('partial', 'Whatever its value: ragged rows go in `problems`, instead of refusing the file.'),
      query('encoding', 'The code page of a file that is not Unicode, such as `macintosh`.'),
      query('header_line', 'The header’s line.', integer(undefined, { minimum: 1 })),
      query('sheet', 'The sheet to read, by name.'),
      query('skip_hidden', 'Whatever its value: leaves out the rows that a workbook hides.'),
      query(
        'match',
        'With `step`: the attr of each field in order, or an empty text, in place of `matches`.',
        list(text()),
      ),
    ],
    requestBody: {
      required: true,
      content: {
        'application/octet-stream': { schema: file },
        'multipart/form-data': { schema: object({ file }, ['file']) },
      },
    },
    responses: { 200: answer('The rows, as texts.', json(ref('Table'))), ...errors(400, 404, 413), ...callerErrors },
  },
  'PUT /api/comptes/new_many/{step}': {
    operationId: 'importRows',
    tags: ['Import'],
    summary: 'Submit many rows to a step with `allow_many`',
    description:
      'A row that was imported before is not imported again. Once the results are as large as a body may be, the other rows get `tooLarge`. At a step with `challenge`, the caller must be signed in. Other parameters go to the hooks.',
    parameters: [
      carried,
      query('dry_run', 'Whatever its value: checks the rows and makes nothing.'),
      query('date_order', 'The default is what the rows of this call prove.', among(dateOrders)),
      query('common', 'The attrs whose value is not the row’s own, and does not tell rows apart.', list(text())),
      query(
        'exact_names',
        'Whatever its value: a dry run finds only the namesakes who are spelt the same, and is faster.',
      ),
      query('again', 'A label under which rows count as new.'),
    ],
    requestBody: {
      required: true,
      content: json(list(record(true), 'Keys are matched as headers are. `$resend` sends a row again.')),
    },
    responses: {
      200: answer('One result for each row, in order.', json(list({ oneOf: [ref('ImportedRow'), ref('RefusedRow')] }))),
      ...errors(400, 404, 413),
      ...callerErrors,
    },
  },
  'POST /api/comptes/new_many/{step}/compare': {
    operationId: 'compareRows',
    tags: ['Import'],
    summary: 'Find the rows of a file that look like one person',
    description: 'It reads nothing but the rows, and stores nothing.',
    parameters: [carried],
    requestBody: { required: true, content: json(list(ref('ComparedRow'))) },
    responses: {
      200: answer('One report for each row, in order.', json(list(ref('RowReport')))),
      ...errors(400, 404, 413),
      ...callerErrors,
    },
  },
};
