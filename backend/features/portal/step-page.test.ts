import assert from 'node:assert/strict';
import { test } from 'node:test';
import { ComptexError, ServiceDownError } from '../../errors.ts';
import { central, createGate, startCampus } from '../../testing/campus.ts';

const attrs = { sn: { title: 'Name' } };
const echo = { initialStep: true, attrs, action_pre: (req) => ({ sn: req.query.name }) };
const failing = (error) => ({ initialStep: true, attrs, action_pre: () => Promise.reject(error) });

const carriedIn = ({ body }) => JSON.parse(/<script type="application\/json">(.*?)<\/script>/s.exec(body)[1]);

test('the page carries what the API answers, and runs action_pre once', async (t) => {
  const action_pre = t.mock.fn((req) => ({ sn: `${req.user.id} ${req.query.name} ${req.lang}` }));
  const site = await startCampus(t, { steps: { guest: { initialStep: true, attrs, action_pre } } });
  const options = { as: 'cora', headers: { 'Accept-Language': 'fr', Accept: 'application/json; messages=built-in' } };
  const page = await site.call('GET', '/guest?name=a+b', options);
  assert.equal(action_pre.mock.callCount(), 1);
  assert.equal(page.headers.get('Cache-Control').split(',')[0], 'no-store');
  const { body: answer } = await site.call('GET', '/api/comptes/new/guest?name=a+b', options);
  assert.equal(answer.v.sn, 'cora a b fr');
  assert.deepEqual(carriedIn(page), { status: 200, answer });
});

test('a HEAD runs no hook', async (t) => {
  const action_pre = t.mock.fn(() => ({}));
  const site = await startCampus(t, { steps: { guest: { initialStep: true, attrs, action_pre } } });
  assert.equal((await site.call('HEAD', '/guest')).status, 200);
  assert.equal(action_pre.mock.callCount(), 0);
});

test('a value stays text, whatever it holds', async (t) => {
  const site = await startCampus(t, { steps: { echo } });
  const name = '</script><!--<script><img src=x>&amp;\u2028"$&';
  const page = await site.call('GET', `/echo?${new URLSearchParams({ name })}`);
  assert.equal(carriedIn(page).answer.v.sn, name);
  assert.doesNotMatch(page.body, /<img|<!--/);
});

test('a refusal is carried as the API gives it, in a page of status 200', async (t) => {
  const steps = {
    invite: { initialStep: true, attrs, acls: central },
    closed: failing(new ComptexError(403, 'Closed in August.')),
    down: failing(new ServiceDownError('directory', new Error('refused'))),
  };
  const site = await startCampus(t, { steps });
  for (const [step, id, as, status] of [
    ['invite', 'new', undefined, 401],
    ['invite', 'new', 'cora:wrong', 401],
    ['invite', 'new', 'sam', 403],
    ['invite', 'unknown', 'cora', 404],
    ['closed', 'new', undefined, 403],
    ['down', 'new', undefined, 503],
  ]) {
    const page = await site.call('GET', `/${step}/${id}`, { as });
    assert.deepEqual([page.status, page.headers.get('WWW-Authenticate')], [200, null]);
    assert.deepEqual([site.logs.at(-1).route, site.logs.at(-1).status], ['/:step/:id', status]);
    const { body: error } = await site.call('GET', `/api/comptes/${id}/${step}`, { as });
    assert.deepEqual(carriedIn(page), { status, error });
  }
});

test('a hook that throws gives the log’s reference and no detail', async (t) => {
  const site = await startCampus(t, { steps: { guest: failing({ private: 'internal detail' }) } });
  const page = await site.call('GET', '/guest');
  assert.equal(carriedIn(page).error.errorId, site.logs.find(({ errorId }) => errorId).errorId);
  assert.doesNotMatch(page.body, /internal detail/);
});

test('a hook that never ends does not hold the page for ever', async (t) => {
  const gate = createGate();
  const action_pre = async () => (await gate.pass(), {});
  const site = await startCampus(t, { steps: { guest: { initialStep: true, attrs, action_pre } } });
  t.mock.timers.enable({ apis: ['setTimeout'] });
  const page = site.call('GET', '/guest');
  await gate.reached;
  t.mock.timers.tick(20_000);
  t.mock.timers.reset();
  assert.deepEqual(carriedIn(await page), { status: 0 });
  gate.open();
});

test('the page is compressed, unless another site could have put guesses in a signed-in person’s address', async (t) => {
  const site = await startCampus(t, { steps: { echo } });
  for (const [path, as, from, encoding] of [
    ['/echo?name=a', undefined, 'cross-site', 'gzip'],
    ['/echo', 'cora', 'cross-site', 'gzip'],
    ['/echo?name=a', 'cora', 'same-origin', 'gzip'],
    ['/echo?name=a', 'cora', 'none', 'gzip'],
    ['/echo?name=a', 'cora', 'cross-site', null],
    ['/echo?name=a', 'cora', 'same-site', null],
    ['/echo?name=a', 'cora', undefined, null],
    ['/echo/guess', 'cora', 'cross-site', null],
  ]) {
    const sent = { 'Accept-Encoding': 'gzip', ...(from && { 'Sec-Fetch-Site': from }) };
    const page = await site.call('GET', path, { as, headers: sent });
    assert.equal(page.headers.get('Content-Encoding'), encoding, `${path} as ${as} from ${from}`);
    assert.equal(page.headers.get('Cache-Control').includes('no-transform'), !encoding);
    assert.ok(carriedIn(page).status);
  }
  const plain = await site.call('GET', '/echo', { headers: { 'Accept-Encoding': 'identity' } });
  assert.deepEqual([plain.headers.get('Content-Encoding'), plain.headers.get('Vary')], [null, 'Accept-Encoding']);
});
