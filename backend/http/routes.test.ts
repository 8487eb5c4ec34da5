import assert from 'node:assert/strict';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { after, test } from 'node:test';
import { cases } from '../../bench/routes/cases.ts';
import { createApp } from '../app.ts';
import { converters } from '../directory/converters.ts';
import { conformanceTo, routesOf } from '../openapi/testing/conformance.ts';
import { byDepartment, onCampus, temporaryFolder } from '../testing/campus.ts';
import { builtElementsFolder } from './scripts.ts';

const mainUrl = 'https://accounts.example.org';
const attrs = { departmentNumber: { oneOf_async: () => [{ const: 'law' }] } };
const law = { departmentNumber: 'law' };
const steps = {
  guest: { initialStep: true, attrs, next: 'moderate' },
  moderate: {
    attrs: { ...attrs, twin: { uiType: 'homonym' } },
    acls: byDepartment,
    return_to: 'correct',
    notify_applicant: { to: () => 'a@example.org' },
  },
  correct: { attrs },
  guarded: { initialStep: true, attrs, challenge: true },
  invite: { initialStep: true, allow_many: true, attrs, acls: byDepartment },
};
const configDir = temporaryFolder({ 'shared.js': 'export default {};' });
const config = onCampus({
  ...{ mainUrl, steps, shared: 'shared.js', metrics: true },
  accounts: { filter: '(uid=gus)', acls: byDepartment },
  audit: { acls: byDepartment, keep_days: 1 },
  onStart: ({ people }) => people.create({ uid: 'gus', sn: 'Visiting', endDate: '2099-01-01', ...law }),
});
const ldap = { ...config.ldap, attributes: { endDate: { name: 'shadowExpire', converter: converters.days } } };
const { app, close } = await createApp(
  { ...config, ldap },
  {
    configDir,
    log: { write() {} },
  },
);
after(close);

const callers = { anonymous: undefined, 'signed in': 'sam', 'other department': 'max', 'right moderator': 'lea' };
const all = (status) => [status, status, status, status];
const moderatorOnly = [401, 403, 403, 200];
const form = (fields) => new URLSearchParams(fields);

/**
 * Each route, with calls to it and the status that each of `callers` gets. `{id}` is a fresh request for law.
 * Where `shows` is given, the answer holds that text for the right moderator, and for no other caller.
 */
const table = {
  'GET /healthz': [['/healthz', all(200)]],
  'GET /readyz': [['/readyz', all(200)]],
  'GET /elements/:name': [
    ['/elements/comptex.js', all(existsSync(join(builtElementsFolder(), 'comptex.js')) ? 200 : 404)],
  ],
  'GET /api/shared.js': [['/api/shared.js', all(200)]],
  'GET /api/openapi.json': [['/api/openapi.json', all(200)]],
  'GET /api/comptes': [['/api/comptes?limit=1000', [401, 200, 200, 200], { shows: '{id}' }]],
  'GET /api/inbox': [['/api/inbox?limit=1000', [401, 200, 200, 200], { shows: '{id}' }]],
  'GET /api/comptes/search/:step': [['/api/comptes/search/invite?token=sam', [401, 403, 200, 200], { shows: 'sam@' }]],
  'GET /api/comptes/:id/:step': [
    ['/api/comptes/new/guest', all(200)],
    ['/api/comptes/new/invite', [401, 403, 200, 200]],
    ['/api/comptes/new/moderate', [401, 404, 404, 404]],
    ['/api/comptes/{id}/moderate', moderatorOnly, { shows: 'law' }],
  ],
  'PUT /api/comptes/:id/:step': [
    ['/api/comptes/new/guest', all(200), { body: law }],
    ['/api/comptes/new/guarded', [403, 200, 200, 200], { body: law }],
    ['/api/comptes/new/invite', moderatorOnly, { body: law }],
    ['/api/comptes/new/moderate', [401, 404, 404, 404], { body: law }],
    ['/api/comptes/{id}/moderate', moderatorOnly, { body: law }],
  ],
  'GET /api/challenge/:step': [
    ['/api/challenge/guarded', all(200)],
    ['/api/challenge/guest', all(404)],
    ['/api/challenge/nowhere', all(404)],
  ],
  'DELETE /api/comptes/:id/:step': [
    ['/api/comptes/{id}/moderate', moderatorOnly],
    ['/api/comptes/{id}/guest', all(409)],
    ['/api/comptes/new/guest', all(404)],
  ],
  'GET /api/search/:step/:key': [
    ['/api/search/guest/departmentNumber', all(200)],
    ['/api/search/moderate/departmentNumber', [401, 403, 200, 200]],
    ['/api/search/moderate/departmentNumber?id={id}', moderatorOnly],
  ],
  'GET /api/steps/loggedUserInitialSteps': [['/api/steps/loggedUserInitialSteps', all(200)]],
  'GET /api/steps/texts': [['/api/steps/texts', all(200)]],
  'POST /api/comptes/:id/:step/return': [
    ['/api/comptes/{id}/moderate/return', moderatorOnly, { body: { comment: 'Fix it' } }],
  ],
  'POST /api/duplicates/:id/:step': [['/api/duplicates/{id}/moderate', moderatorOnly, { body: {} }]],
  'POST /api/homonymes/:id/:step': [['/api/homonymes/{id}/moderate', moderatorOnly, { body: {} }]],
  'POST /api/csv2json': [
    ['/api/csv2json', [401, 403, 200, 200], { body: form({ a: 'b' }) }],
    ['/api/csv2json?step=invite', [401, 403, 200, 200], { body: form({ a: 'b' }) }],
  ],
  'PUT /api/comptes/new_many/:step': [
    ['/api/comptes/new_many/invite', [401, 403, 200, 200], { body: [law], shows: '"success":true' }],
    ['/api/comptes/new_many/guest', all(403), { body: [law] }],
  ],
  'POST /api/comptes/new_many/:step/compare': [
    ['/api/comptes/new_many/invite/compare', [401, 403, 200, 200], { body: [{ line: 2, v: law }] }],
    ['/api/comptes/new_many/guest/compare', all(403), { body: [] }],
  ],
  'GET /api/accounts': [
    ['/api/accounts', [401, 200, 200, 200], { shows: 'Visiting' }],
    ['/api/accounts?view=all', [401, 403, 200, 200], { shows: 'Visiting' }],
  ],
  'GET /api/audit': [
    ['/api/audit?account=gus', moderatorOnly, { shows: 'created' }],
    ['/api/audit?account=gus&format=csv', moderatorOnly, { shows: 'created' }],
  ],
  'GET /accounts': [['/accounts', all(200)]],
  'GET /audit': [['/audit?account=gus', [200, 403, 200, 200], { shows: 'Created' }]],
  // These calls come from no address.
  'GET /metrics': [['/metrics', all(403)]],
  'GET /status/:token': [['/status/{id}', all(404)]],
  'GET /steps': [['/steps', all(200)]],
  'GET /login': [['/login', all(302)]],
  'GET /login/:kind': [
    ['/login/ldap', all(200)],
    ['/login/ldap?then=https://elsewhere.example.net/', all(400)],
  ],
  'POST /login/:kind': [
    ['/login/ldap', all(303), { body: form({ username: 'mia', password: 'mia-password' }) }],
    ['/login/ldap', all(403), { body: form({ username: 'cora', password: 'wrong' }) }],
  ],
  'GET /logout': [['/logout', all(200)]],
  'POST /logout': [['/logout', all(204)]],
  'GET /': [['/', all(200)]],
  'GET /:step': [['/invite', all(200)]],
  'GET /:step/:id': [['/moderate/{id}', all(200)]],
};

function call(method, path, { body, headers } = {}) {
  const sent = body instanceof URLSearchParams ? body : JSON.stringify(body);
  return app.request(mainUrl + path, { method, body: sent, headers: { Origin: mainUrl, ...headers } });
}

async function cookieOf(username) {
  if (!username) return '';
  const answer = await call('POST', '/login/ldap', { body: form({ username, password: `${username}-password` }) });
  return answer.headers
    .getSetCookie()
    .map((cookie) => cookie.split(';')[0])
    .join('; ');
}

const freshId = async () => (await (await call('PUT', '/api/comptes/new/guest', { body: law })).json()).id;
const cookies = await Promise.all(Object.values(callers).map(cookieOf));
const openApi = await (await call('GET', '/api/openapi.json')).json();
const assertConforms = conformanceTo(openApi);

test('the table has every route of the app', () => {
  // A handler for all methods that takes no `next` is a route too, and not a middleware.
  const routes = app.routes.filter(({ method, handler }) => method !== 'ALL' || handler.length < 2);
  assert.deepEqual(
    [...new Set(routes.map(({ method, path }) => `${method} ${path}`))].sort(),
    Object.keys(table).sort(),
  );
});

test('the OpenAPI document has the routes of the table, and no other', () => {
  assert.deepEqual(routesOf(openApi).sort(), Object.keys(table).sort());
});

test('the benchmark of the routes has a case for each', () => {
  assert.deepEqual([...new Set(cases.map(({ route }) => route))].sort(), Object.keys(table).sort());
});

for (const [route, calls] of Object.entries(table)) {
  const [method] = route.split(' ');
  for (const [path, statuses, { body, shows } = {}] of calls) {
    test(`${method} ${path} answers ${statuses.join(', ')}`, async () => {
      for (const [index, [who, login]] of Object.entries(callers).entries()) {
        const id = await freshId();
        // These routes end the session that they are given.
        const Cookie = method === 'POST' ? await cookieOf(login) : cookies[index];
        const answer = await call(method, path.replace('{id}', id), { body, headers: { Cookie } });
        assert.equal(answer.status, statuses[index], who);
        await assertConforms(route, answer);
        if (shows) assert.equal((await answer.text()).includes(shows.replace('{id}', id)), login === 'lea', who);
      }
    });
  }

  if (method === 'GET') continue;
  test(`${route} refuses the right moderator’s cookie when an unlisted origin sends it`, async () => {
    const [path, , { body } = {}] = calls[0];
    const headers = { Cookie: cookies.at(-1), Origin: 'https://elsewhere.example.net' };
    const answer = await call(method, path.replace('{id}', await freshId()), { body, headers });
    assert.equal(answer.status, 403);
    await assertConforms(route, answer);
  });
}
