// The measured calls. backend/http/routes.test.ts fails when a route has none.
import { easyHeader } from '../../backend/features/challenge/testing/solve.ts';
import type { Values } from '../../backend/index.ts';
import { ask, csv, listOf, pdf, people, person, query, stackedMarks, table, words, xlsx } from './inputs.ts';
import { secret, type Call, type Site } from './site.ts';

export interface Case {
  route: string;
  /** What grows, and in which unit. */
  input: string;
  usual: number;
  /** The most that the default limits take. */
  limit?: number;
  /** What each size may answer. The default is 200 alone, so that a refusal cannot pass for a quick answer. */
  statuses?: number[];
  /** Runs before the measure. The call's method is the route's. */
  prepare(size: number, site: Site): Call | Promise<Call>;
}

type Shape = Pick<Case, 'input' | 'usual' | 'limit' | 'statuses'> & { values(size: number): Values };

const signedIn = true;
const guest = '/api/comptes/new/guest';
const waitingAt = async (site: Site, values?: Values): Promise<string> => `${(await ask(site, values)).id}/moderate`;
let imports = 0;

const forms: Record<string, Shape> = {
  text: {
    input: 'Characters of text',
    usual: 1000,
    limit: 990_000,
    values: (size) => ({ notes: listOf(size / 1000, (index) => `${index}${words(1000)}`.slice(0, 1000)) }),
  },
  list: { input: 'Rows of a list', usual: 10, limit: 1000, values: (size) => ({ guests: people(size) }) },
  file: { input: 'kB of PDF', usual: 500, limit: 11_000, values: (size) => ({ contract: pdf(size) }) },
};

const unknownKeys: Shape = {
  input: 'Unknown keys',
  usual: 100,
  limit: 199_000,
  values: (size) => Object.fromEntries(listOf(size, (index) => [`key${index}`, 'a'])),
};

/** For a route whose only input is its address. */
function withQuery(route: string, path: string | ((site: Site) => Promise<string>), statuses?: number[]): Case {
  return {
    ...{ route, statuses, input: 'Characters of query', usual: 100, limit: 15_000 },
    async prepare(size, site) {
      const headers = { 'Accept-Encoding': 'br, gzip' };
      return { path: `${typeof path === 'string' ? path : await path(site)}?${query(size)}`, headers, signedIn };
    },
  };
}

const opening = ({ values, ...shape }: Shape): Case => ({
  ...shape,
  route: 'GET /api/comptes/:id/:step',
  prepare: async (size, site) => ({ path: `/api/comptes/${await waitingAt(site, values(size))}`, signedIn }),
});

const submitting = ({ values, ...shape }: Shape): Case => ({
  ...shape,
  route: 'PUT /api/comptes/:id/:step',
  prepare: (size) => ({
    path: guest,
    body: { ...person(), ...values(size) },
    headers: { 'Idempotency-Key': crypto.randomUUID() },
  }),
});

const commenting = (route: string, suffix: string): Case => ({
  ...{ route, input: 'Characters of comment', usual: 100, limit: 2000 },
  async prepare(size, site) {
    return { path: `/api/comptes/${await waitingAt(site)}${suffix}`, body: { comment: words(size) }, signedIn };
  },
});

const searching = (route: string, path: string): Case => ({
  ...{ route, input: 'Characters of search', usual: 5, limit: 256 },
  prepare: (size) => ({ path: `${path}?${new URLSearchParams({ token: ''.padEnd(size, 'marie ba ') })}`, signedIn }),
});

const reading = (shape: Omit<Shape, 'values'>, file: (size: number) => Call['body']): Case => ({
  ...shape,
  route: 'POST /api/csv2json',
  prepare: (size) => ({ path: '/api/csv2json?step=invite', body: file(size), signedIn }),
});

const importing = (input: string, options: string): Case => ({
  ...{ route: 'PUT /api/comptes/new_many/:step', input, usual: 100, limit: 20_000 },
  prepare: (size) => ({
    path: `/api/comptes/new_many/invite?again=${++imports}${options}`,
    body: people(size),
    signedIn,
  }),
});

async function fillInbox(size: number, site: Site): Promise<void> {
  await site.json({ method: 'PUT', path: '/api/comptes/new_many/invite', body: people(size), signedIn });
}

export const cases: Case[] = [
  withQuery('GET /api/comptes/:id/:step', guest),
  ...Object.values(forms).map(opening),
  ...[...Object.values(forms), unknownKeys].map(submitting),
  submitting({
    ...{ input: 'Stacked accents, refused', usual: 6000, limit: 7_000_000, statuses: [400, 413] },
    values: (size) => ({ sn: stackedMarks(size) }),
  }),
  submitting({
    ...{ input: 'Wrong rows in lists of lists', usual: 100, limit: 10_000, statuses: [400] },
    values: (size) => ({ teams: listOf(size / 100, () => listOf(100, (index) => ({ mail: `not one ${index}` }))) }),
  }),
  submitting({
    ...{ input: 'Letters against a pattern that backtracks', usual: 6, limit: 10_000, statuses: [400] },
    values: (size) => ({ code: `${'a'.repeat(size - 1)}!` }),
  }),
  {
    ...{ route: 'PUT /api/comptes/:id/:step', input: 'Texts approved, 30 accents a letter', usual: 1, limit: 1000 },
    async prepare(size: number, site: Site): Promise<Call> {
      const notes = (mark: string): string[] => listOf(size, (index) => index + mark + stackedMarks(30).repeat(31));
      const path = `/api/comptes/${await waitingAt(site, { notes: notes('a') })}`;
      return { path, body: { ...person(), notes: notes('b') }, signedIn };
    },
  },
  {
    ...{ route: 'PUT /api/comptes/:id/:step', input: 'Rows approved, a column changed', usual: 10, limit: 1000 },
    async prepare(size: number, site: Site): Promise<Call> {
      const path = `/api/comptes/${await waitingAt(site, { guests: people(size) })}`;
      return { path, body: { ...person(), guests: people(size).map((row) => ({ ...row, sn: 'Other' })) }, signedIn };
    },
  },
  {
    ...{ route: 'PUT /api/comptes/:id/:step', input: 'kB of PDF, approved', usual: 500, limit: 11_000 },
    async prepare(size: number, site: Site): Promise<Call> {
      const body = { ...person(), contract: pdf(size) };
      return { path: `/api/comptes/${await waitingAt(site, body)}`, body, signedIn };
    },
  },
  {
    ...{ route: 'PUT /api/comptes/:id/:step', input: 'Rows of a list, with both guards', usual: 10, limit: 1000 },
    async prepare(size: number): Promise<Call> {
      const headers = await easyHeader(secret, 'guarded');
      return { path: '/api/comptes/new/guarded', body: { ...person(), guests: people(size) }, headers };
    },
  },
  withQuery('GET /api/challenge/:step', '/api/challenge/guarded'),
  commenting('DELETE /api/comptes/:id/:step', ''),
  {
    ...{ route: 'DELETE /api/comptes/:id/:step', input: 'Stacked accents, refused', usual: 6000, limit: 7_000_000 },
    statuses: [400, 404, 413],
    prepare: (size) => ({ path: '/api/comptes/x/x', body: { comment: stackedMarks(size) } }),
  },
  commenting('POST /api/comptes/:id/:step/return', '/return'),
  {
    ...{ route: 'GET /api/comptes', input: 'Requests on the page', usual: 50, limit: 1000 },
    prepare: (size, site) => fillInbox(size, site).then(() => ({ path: `/api/comptes?limit=${size}`, signedIn })),
  },
  {
    ...{ route: 'GET /api/comptes', input: 'Characters of search', usual: 5, limit: 100 },
    async prepare(size: number, site: Site): Promise<Call> {
      await fillInbox(500, site);
      return { path: `/api/comptes?${new URLSearchParams({ q: ''.padEnd(size, 'marie ba do fi ') })}`, signedIn };
    },
  },
  {
    ...{ route: 'GET /api/inbox', input: 'Requests on the page', usual: 50, limit: 1000 },
    prepare: (size, site) => fillInbox(size, site).then(() => ({ path: `/api/inbox?limit=${size}`, signedIn })),
  },
  searching('GET /api/search/:step/:key', '/api/search/guest/sponsor'),
  searching('GET /api/comptes/search/:step', '/api/comptes/search/invite'),
  {
    ...{ route: 'POST /api/comptes/new_many/:step/compare', input: 'Rows of one name', usual: 100, limit: 20_000 },
    prepare: (size) => ({
      path: '/api/comptes/new_many/safe/compare',
      body: listOf(size, (line) => ({ line, v: { givenName: 'Wei', sn: 'Wang', mail: `wei${line}@example.org` } })),
      signedIn,
    }),
  },
  ...['duplicates', 'homonymes'].map((name) => ({
    ...{ route: `POST /api/${name}/:id/:step`, input: 'Characters of name', usual: 20, limit: 10_000 },
    async prepare(size: number, site: Site): Promise<Call> {
      const body = { ...person(), givenName: words(size), sn: words(size) };
      return { path: `/api/${name}/${await waitingAt(site)}`, body, signedIn };
    },
  })),
  reading({ input: 'Rows of CSV', usual: 100, limit: 20_000 }, (size) => csv(table(size))),
  reading({ input: 'Rows of a workbook', usual: 100, limit: 20_000 }, (size) => xlsx({ Guests: table(size) })),
  reading({ input: 'Rows under two headers of 10 kB', usual: 100, limit: 20_000, statuses: [200, 400, 413] }, (size) =>
    csv([['a'.repeat(10_000), 'b'.repeat(10_000)], ...listOf(size, () => ['a', 'a'])]),
  ),
  reading({ input: 'kB of CSV quotes', usual: 10, limit: 14_900, statuses: [200, 400, 413] }, (size) =>
    csv([
      ['sn', 'mail'],
      ['a', '"'.repeat(size * 1000)],
    ]),
  ),
  reading({ input: 'kB of empty lines', usual: 10, limit: 14_900, statuses: [200, 413] }, (size) =>
    csv(table(1)).padEnd(size * 1000, '\r'),
  ),
  reading({ input: 'Rows of 200 cells that unfold 18 times', usual: 2, limit: 200, statuses: [200, 400] }, (size) =>
    csv(listOf(size, () => listOf(200, () => '\ufdfa'.repeat(104)))),
  ),
  {
    ...{
      route: 'PUT /api/comptes/new_many/:step',
      input: 'Unknown keys in each of 5 rows',
      usual: 100,
      limit: 190_000,
    },
    prepare: (size: number): Call => ({
      path: '/api/comptes/new_many/invite?dry_run',
      body: listOf(5, (row) => Object.fromEntries(listOf(size, (index) => [`${row}k${index}`, 1]))),
      signedIn,
    }),
  },
  importing('Rows, dry run', '&dry_run'),
  importing('Rows', ''),
  withQuery('GET /api/steps/loggedUserInitialSteps', '/api/steps/loggedUserInitialSteps'),
  {
    ...{ route: 'GET /api/steps/texts', input: 'Languages accepted', usual: 5, limit: 1000 },
    prepare: (size) => ({
      path: '/api/steps/texts',
      headers: { 'Accept-Language': listOf(size, (index) => `x-${index};q=0.${index % 10}`).join() },
    }),
  },
  ...['/api/openapi.json', '/api/shared.js', '/healthz', '/readyz', '/', '/steps', '/logout'].map((path) =>
    withQuery(`GET ${path}`, path),
  ),
  ...['/api/accounts', '/accounts', '/metrics'].map((path) => withQuery(`GET ${path}`, path)),
  ...['/api/audit', '/audit'].map((path): Case => ({
    ...{ route: `GET ${path}`, input: 'Characters of query', usual: 100, limit: 15_000 },
    prepare: (size) => ({ path: `${path}?account=e0&${query(size)}`, signedIn }),
  })),
  withQuery('GET /elements/:name', '/elements/comptex.js'),
  withQuery('GET /:step', '/guest'),
  withQuery('GET /:step/:id', async (site) => `/moderate/${(await ask(site)).id}`),
  withQuery('GET /status/:token', async (site) => new URL((await ask(site)).status_url).pathname),
  withQuery('GET /login', '/login', [302]),
  withQuery('GET /login/:kind', '/login/ldap'),
  {
    ...{ route: 'POST /login/:kind', input: 'Characters of form', usual: 100, limit: 65_000, statuses: [303] },
    prepare: (size) => ({
      path: '/login/ldap',
      body: new URLSearchParams(`username=e0&password=e0-password&${query(size)}`),
    }),
  },
  {
    ...{ route: 'POST /login/:kind', input: 'Stacked accents, refused', usual: 30, limit: 10_000 },
    statuses: [400, 403, 413],
    prepare: (size) => ({
      path: '/login/ldap',
      body: new URLSearchParams({ username: `${crypto.randomUUID()}${stackedMarks(size)}`, password: 'wrong' }),
    }),
  },
  {
    ...{ route: 'POST /logout', input: 'Characters of cookies', usual: 100, limit: 14_000, statuses: [204] },
    prepare: (size) => ({ path: '/logout', headers: { Cookie: query(size).replaceAll('&', '; ') } }),
  },
];
