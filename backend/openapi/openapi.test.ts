// backend/http/routes.test.ts holds the document against the app's routes, and against each answer of its table.
import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { after, test } from 'node:test';
import { Validator } from '@seriousme/openapi-schema-validator';
import { actions } from '../all-actions.ts';
import { createApp } from '../app.ts';
import { ServiceDownError } from '../errors.ts';
import { central, onCampus, temporaryFolder } from '../testing/campus.ts';
import { conformanceTo, routesOf } from './testing/conformance.ts';

const mainUrl = 'https://www.example.org/accounts';
const person = { givenName: { title: 'Given name' }, sn: {}, mail: { uiType: 'email' } };
const sam = { givenName: 'Sam', sn: 'Example', mail: 'sam@example.org' };
const steps = {
  guest: {
    initialStep: true,
    labels: { title: 'Guest', okButton: 'Ask' },
    attrs: { ...person, phones: { optional: true, items: { uiType: 'digits' } } },
    logout_on_idle: { minutes: 5 },
    status_link: true,
    nextBrowserStep: '/sure',
    next: 'moderate',
  },
  moderate: {
    labels: { added: 'Sent' },
    attrs: { ...person, twin: { uiType: 'homonym', optional: true } },
    acls: central,
    reject_reason: 'required',
    return_to: 'correct',
  },
  correct: { attrs: person },
  many: { initialStep: true, allow_many: true, attrs: person, acls: central },
  about: { initialStep: true, acls: central, attrs: { uid: { uiType: 'queryParamForActionPre', title: 'Person' } } },
  sure: { initialStep: true, action_post: actions.ask_confirmation('Sure?') },
  broken: { initialStep: true, action_pre: () => Promise.reject(new Error('Broken')) },
  down: { initialStep: true, action_pre: () => Promise.reject(new ServiceDownError('directory')) },
};

async function start(config = {}) {
  const translations = { en: { 'comptex.signInNeeded': 'Who is there?' } };
  const options = { configDir: temporaryFolder(), log: { write() {} } };
  const { app, close } = await createApp(onCampus({ mainUrl, steps, translations, ...config }), options);
  after(close);
  return app;
}

const app = await start();
const tight = await start({ limits: { bodyBytes: 10, writesPerMinute: 1 } });
const document = await (await app.request('/api/openapi.json')).json();
const assertConforms = conformanceTo(document);

/** Checks the answer's status, and that the document describes it. */
async function call(route, status, { params = [], query = '', body, as = 'cora', on = app } = {}) {
  const [method, pattern] = route.split(' ');
  const left = [...params];
  const response = await on.request(`${pattern.replace(/:\w+/g, () => left.shift())}?${query}`, {
    method,
    body: typeof body === 'string' || body instanceof FormData ? body : JSON.stringify(body),
    headers: as ? { Authorization: `Basic ${btoa(as.includes(':') ? as : `${as}:${as}-password`)}` } : {},
  });
  assert.equal(response.status, status, await response.clone().text());
  await assertConforms(route, response);
  return { headers: response.headers, body: status === 204 ? undefined : await response.json() };
}

const [open, submit, reject] = ['GET', 'PUT', 'DELETE'].map((method) => `${method} /api/comptes/:id/:step`);
const ask = async () => (await call(submit, 200, { params: ['new', 'guest'], body: sam, as: '' })).body;

test('a validator accepts the document, and each reference leads somewhere', async () => {
  const validator = new Validator();
  assert.deepEqual(await validator.validate(structuredClone(document)), { valid: true });
  assert.equal(validator.version, '3.1');
  assert.doesNotMatch(JSON.stringify(validator.resolveRefs()), /"\$ref"/);
  assert.equal((await validator.validate({ ...document, paths: { '/': { get: { responses: 1 } } } })).valid, false);
});

test('operations have distinct ids and known tags, and path parameters a description', () => {
  const items = Object.values(document.paths);
  const operations = items.flatMap(({ parameters, ...methods }) => Object.values(methods));
  assert.equal(new Set(operations.map(({ operationId }) => operationId)).size, operations.length);
  assert.deepEqual(new Set(operations.flatMap(({ tags }) => tags)), new Set(document.tags.map(({ name }) => name)));
  for (const { name, description } of items.flatMap(({ parameters }) => parameters)) assert.ok(description, name);
});

test('its server is mainUrl, path included, and it names no step', async () => {
  assert.deepEqual(document.servers, [{ url: mainUrl }]);
  const other = await start({ mainUrl: `${mainUrl}/`, steps: { other: { initialStep: true } } });
  assert.deepEqual(await (await other.request('/api/openapi.json')).json(), document);
});

test('it has each Comptex header that the backend reads or writes, and no other', () => {
  const folder = join(import.meta.dirname, '..');
  const sources = readdirSync(folder, { recursive: true }).filter(
    // A webhook's headers are not the API's.
    (name) => name.endsWith('.ts') && !/\.test\.ts$|testing|^openapi|webhook/.test(name),
  );
  const namesIn = (text) => new Set(text.match(/(?<=['"])Comptex-[\w-]+(?=['"])/g));
  const code = sources.map((name) => readFileSync(join(folder, name), 'utf8')).join('');
  assert.deepEqual(namesIn(JSON.stringify(document)), namesIn(code));
});

test('docs/api.md lists each route of the API, and no other', () => {
  const page = readFileSync(new URL('../../docs/api.md', import.meta.url), 'utf8');
  const listed = new Set(page.match(/(?<=^\| `)[A-Z]+ \/api\/[^`]+/gm));
  assert.deepEqual(listed, new Set(routesOf(document).filter((route) => route.includes(' /api/'))));
});

test('it describes the answers along a request’s life', async () => {
  await call(open, 200, { params: ['new', 'guest'], as: '' });
  const { id, status_url, nextBrowserStep } = await ask();
  assert.ok(status_url && nextBrowserStep);
  const params = [id, 'moderate'];
  assert.ok((await call(open, 200, { params })).body.moderation.timeline.length > 0);
  assert.equal((await call('POST /api/duplicates/:id/:step', 200, { params, body: {} })).body.accounts[0].uid, 'sam');
  assert.equal((await call('POST /api/homonymes/:id/:step', 200, { params, body: {} })).body[0].uid, 'sam');
  assert.equal((await call(reject, 400, { params })).body.code, 'reasonNeeded');
  await call(reject, 200, { params, body: { comment: 'No' } });
  assert.equal((await call(open, 409, { params })).body.decision.action, 'rejected');
  const returned = { params: [(await ask()).id, 'moderate'], body: { comment: 'Your name?' } };
  await call('POST /api/comptes/:id/:step/return', 200, returned);
});

test('it describes the lists', async () => {
  await Promise.all([ask(), ask()]);
  const { headers, body } = await call('GET /api/comptes', 200, { query: 'limit=1&q=sam' });
  assert.ok(headers.has('Link') && body[0].summary.length > 0);
  await call(reject, 200, { params: [body[0].id, 'moderate'], body: { comment: 'No' } });
  assert.ok((await call('GET /api/inbox', 200, { query: 'state=decided' })).body.rows[0].decision.comment);
  assert.ok((await call('GET /api/steps/loggedUserInitialSteps', 200)).body.some(({ person }) => person));
  await call('GET /api/steps/loggedUserInitialSteps', 404, { query: 'context=none' });
  assert.ok((await call('GET /api/steps/texts', 200)).body.messages);
  const people = await call('GET /api/comptes/search/:step', 200, {
    params: ['about'],
    query: 'token=example&maxRows=1',
  });
  assert.equal(people.headers.get('Comptex-Truncated'), 'true');
});

test('it describes an import', async () => {
  const form = new FormData();
  form.set(
    'file',
    new File(['givenName,sn,mail\nAda,Sample,ada@example.org\nBo,Sample,bo\nToo,many,cells,here\n'], 'a.csv'),
  );
  const { body: table } = await call('POST /api/csv2json', 200, { body: form, query: 'step=many&partial' });
  assert.equal(table.problems.length, 1);
  await call('POST /api/csv2json', 400, { body: '' });
  for (const query of ['dry_run', '', 'date_order=dmy']) {
    const { body } = await call('PUT /api/comptes/new_many/:step', 200, { params: ['many'], query, body: table.lines });
    assert.deepEqual(
      body.map(({ success }) => success),
      [true, false],
    );
  }
  const body = table.lines.map((v, line) => ({ line, v }));
  await call('POST /api/comptes/new_many/:step/compare', 200, { params: ['many'], body });
});

test('it describes each kind of error', async () => {
  const params = ['new', 'guest'];
  const invalid = await call(submit, 400, { params, body: { ...sam, phones: ['x'] } });
  assert.deepEqual(invalid.body.errors[0].path, [0]);
  await call(submit, 400, { params, body: '{' });
  assert.ok((await call('GET /api/comptes', 401, { as: '' })).body.authenticate.url);
  await call(open, 401, { params, as: 'lea:wrong' });
  await call(open, 403, { params: ['new', 'many'], as: 'sam' });
  await call('GET /api/search/:step/:key', 404, { params: ['guest', 'sn'] });
  await call('GET /api/shared.js', 404);
  await call('GET /:step', 404, { params: ['nowhere'] });
  assert.ok((await call(submit, 409, { params: ['new', 'sure'], body: {} })).body.confirmation);
  await call(submit, 413, { params, body: sam, on: tight });
  await call(submit, 429, { params, body: {}, on: tight });
  assert.ok((await call(open, 500, { params: ['new', 'broken'] })).body.errorId);
  await call(open, 503, { params: ['new', 'down'] });
});

test('the bounds that it gives a parameter are those that the route applies', async () => {
  const routes = {
    'GET /api/comptes': [],
    'GET /api/comptes/search/:step': ['about'],
    'GET /api/search/:step/:key': ['search', 'town'],
  };
  const on = await start({
    steps: { ...steps, search: { initialStep: true, attrs: { town: { oneOf_async: () => [{ const: 1 }] } } } },
  });
  for (const [route, params] of Object.entries(routes)) {
    const { parameters } = document.paths[route.slice(4).replace(/:(\w+)/g, '{$1}')].get;
    const bounded = parameters.filter((one) => one.in === 'query' && (one.schema.maximum ?? one.schema.maxLength));
    assert.equal(bounded.length, 2);
    for (const { name, schema } of bounded) {
      const query = (more) => `${name}=${schema.maximum ? schema.maximum + more : 'a'.repeat(schema.maxLength + more)}`;
      await call(route, 200, { params, on, query: query(0) });
      await call(route, 400, { params, on, query: query(1) });
    }
  }
});

test('an answer that the document does not describe is caught', async () => {
  const done = (body, init) => assertConforms(reject, Response.json(body, init));
  await done({ success: true });
  await assert.rejects(done({ success: true, more: 1 }), /additionalProperties/);
  await assert.rejects(done({}), /required/);
  await assert.rejects(done({ success: true }, { status: 201 }), /status/);
  await assert.rejects(done({ success: true }, { headers: { 'Comptex-New': '1' } }), /header/);
});
