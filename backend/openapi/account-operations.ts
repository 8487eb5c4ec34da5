// The routes of a site that has `accounts`, `audit` or `metrics`. On any other, they are a 404.
import type { AccountAction, AccountRow, AccountsAnswer, AccountSponsor } from '../../elements/model/internal.ts';
import { auditActions, type AuditEvent } from '../store/audit.ts';
import { among, instant, integer, list, object, record, ref, text, type Schema } from './json-schema.ts';
import { answer, callerErrors, errors, json, query, signedIn, type Operations } from './operation.ts';
import { page, refusedPage } from './site-operations.ts';

const day = (description: string): Schema => text(description, { format: 'date' });
const marked = (description: string): Schema => ({ const: true, description });
const view = among(['mine', 'all', 'ended', 'unsponsored']);
const who = object({ id: text(), name: text() }, ['id']);
const hasAcls = marked('The step was for those whom its ACLs admit.');
const count = (usual: number, maximum: number): Schema => integer(undefined, { minimum: 1, maximum, default: usual });

export const accountSchemas: Record<string, Schema> = {
  AccountRow: object<AccountRow>(
    {
      login: text(),
      name: text(),
      mail: text(),
      endDate: day('The first day without access.'),
      lastDay: day('The day before.'),
      state: among(['active', 'ending', 'ended'], '`ending`: its first reminder is due.'),
      locked: marked('By an administrator.'),
      deletionDay: day('For an account that has ended.'),
      sponsors: list(
        object<AccountSponsor>({ name: text(), hasLeft: marked('Their account is gone, locked or ended.') }, ['name']),
      ),
      actions: list(
        object<AccountAction>({ kind: among(['renew', 'end', 'handOver']), step: text(), query: text() }, [
          'kind',
          'step',
          'query',
        ]),
        'The steps that the caller may open for it.',
      ),
      links: list(object({ title: text(), url: text() }, ['title', 'url']), 'Hosted pages about it.'),
    },
    ['login', 'name', 'endDate', 'lastDay', 'state', 'sponsors', 'actions', 'links'],
  ),
  Accounts: object<AccountsAnswer>(
    {
      view,
      views: list(view, 'Those that the caller has.'),
      rows: list(ref('AccountRow')),
      next: text('The `after` of the next page. A page of `unsponsored` can be short, or empty, and still have one.'),
      truncated: marked('`q` matches more than 200 accounts, and the others are left out.'),
      held: integer('For a manager: how many accounts a stopped round would lock or delete.'),
      today: day('In the site’s time zone.'),
    },
    ['view', 'views', 'rows', 'today'],
  ),
  AuditEvent: object<AuditEvent>(
    {
      id: text(),
      when: instant(),
      account: text(),
      action: among(auditActions),
      author: who,
      request: text('The start of the request’s id, as in the log.'),
      step: text(),
      hasAcls,
      decisions: list(
        object(
          {
            ...{ when: instant(), step: text(), action: text(), who, hasAcls },
            superseded: marked('A correction has since asked for it again.'),
            confirmedAddress: marked('It only confirmed a mail address.'),
          },
          ['when', 'step', 'action'],
        ),
        'The request’s earlier decisions.',
      ),
      attrs: list(text(), 'The names of those that were written.'),
      values: record(
        object({ from: list(text()), to: list(text()) }, ['from', 'to']),
        'Of the attrs in `audit.values`.',
      ),
      group: text('The DN that was `joined` or `left`.'),
      outcome: among(['unknown', 'unsaved'], 'The try was cut short, or its decision failed after this was done.'),
    },
    ['id', 'when', 'account', 'action'],
  ),
};

export const accountOperations: Operations = {
  'GET /api/accounts': {
    operationId: 'listAccounts',
    tags: ['Accounts'],
    summary: 'List guests by end date',
    security: signedIn,
    parameters: [
      query('view', 'The default is the first that the caller has.', view),
      query('q', 'Pieces of a name or a login, or the start of an address.'),
      query('limit', 'How many rows.', count(20, 200)),
      query('after', 'The `next` of the page before.'),
    ],
    responses: { 200: answer('One page.', json(ref('Accounts'))), ...errors(400, 404), ...callerErrors },
  },
  'GET /api/audit': {
    operationId: 'getAuditTrail',
    tags: ['Accounts'],
    summary: 'Get what was done to an account, oldest first',
    security: signedIn,
    parameters: [
      { ...query('account', 'Its login.'), required: true },
      query('format', 'A CSV file has every event.', among(['json', 'csv'])),
      query('limit', 'How many events.', count(200, 1000)),
      query('after', 'From the `Link` of the page before.'),
    ],
    responses: {
      200: answer(
        'Its events.',
        {
          ...json(object({ account: text(), events: list(ref('AuditEvent')) }, ['account', 'events'])),
          'text/csv': { schema: text() },
        },
        { Link: 'The next page, if there is one.' },
      ),
      ...errors(400, 404),
      ...callerErrors,
    },
  },
  'GET /accounts': page('showAccounts', 'A sponsor’s guests, or all of them for a manager'),
  'GET /audit': page(
    'showAudit',
    'Who approved an account, and what has changed since',
    [query('account', 'Its login.')],
    400,
    403,
  ),
  'GET /metrics': {
    operationId: 'getMetrics',
    tags: ['Site'],
    summary: 'Get the metrics, for Prometheus',
    security: [],
    responses: {
      200: answer('For the addresses that the site allows.', { 'text/plain': { schema: text() } }),
      ...refusedPage(403, 404),
    },
  },
};
