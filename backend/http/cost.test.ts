// What is small to send and long to check is refused by name, and the rest costs in proportion to its size.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { request } from 'node:http';
import { connect } from 'node:net';
import { test } from 'node:test';
import fc from 'fast-check';
import { createTexts } from '../../elements/model/index.ts';
import { eventually, startApp } from '../testing/app.ts';
import { central, createGate, startCampus } from '../testing/campus.ts';
import { assertLinear, fuzzText } from '../testing/growth.ts';
import { readJsonList } from './json-body.ts';
import { passedLimit } from './json-shape.ts';

const path = '/api/comptes/new/one';
const stacked = (count) => `a${'\u0301'.repeat(count / 2)}${'\u0323'.repeat(count / 2)}`;
const oneWith = (attrs, more?) => ({ steps: { one: { initialStep: true, attrs, ...more } } });

async function start(t, config) {
  const site = await startApp(config);
  t.after(site.close);
  return site;
}

function assertRefused({ status, body }, expected, words) {
  assert.equal(status, expected, JSON.stringify(body).slice(0, 200));
  assert.match(body.error, words);
}

test('stacked marks are refused before anything normalizes them, in a comment, a form or a query', async (t) => {
  const site = await start(t, oneWith({ a: {} }));
  for (const [method, url] of [
    ['DELETE', '/api/comptes/x/x'],
    ['POST', '/api/comptes/x/x/return'],
    ['POST', '/api/duplicates/new/one'],
    ['POST', '/api/homonymes/new/one'],
    ['PUT', path],
  ]) {
    for (const comment of [stacked(60_000), '\uff9e\u0301'.repeat(16), [{ deep: '\u{1d165}'.repeat(31) }]]) {
      assertRefused(await site.call(method, url, { body: { comment } }), 400, /more than 30 accents/);
    }
  }
  assertRefused(await site.call('PUT', path, { body: `{"a":"${'\\u0301'.repeat(31)}"}` }), 400, /30 accents/);
  for (const url of ['/api/search/one/a', '/one']) {
    assertRefused(await site.call('GET', `${url}?bad=%ff&token=${stacked(32)}`), 400, /30 accents/);
  }
  assert.equal((await site.call('PUT', path, { body: { a: stacked(30).repeat(3) } })).status, 200);
  const comment = 'a'.repeat(14_000_000);
  assertRefused(await site.call('DELETE', '/api/comptes/x/x', { body: { comment } }), 400, /2000 characters/);
});

test('a form’s text, its keys and its address have limits, and its files are not text', async (t) => {
  const site = await start(t, oneWith({ list: { items: {} }, scan: { uiType: 'fileUpload', optional: true } }));
  const list = Array(1000).fill('é'.repeat(1000));
  const scan = `data:application/pdf;base64,${btoa('%PDF-'.padEnd(2_000_000))}`;
  assert.equal((await site.call('PUT', path, { body: { list, scan } })).status, 200);
  assertRefused(await site.call('PUT', path, { body: { list, more: 'é' } }), 413, /1000000 characters/);
  assertRefused(await site.call('PUT', path, { body: { ['k'.repeat(10_001)]: 1 } }), 400, /10000 characters/);
  assert.equal((await site.call('GET', `${path}?a=${'b'.repeat(16_000)}`)).status, 200);
  assertRefused(await site.call('GET', `${path}?a=${'b'.repeat(16_384)}`), 414, /16384 characters/);
});

test('a pattern that backtracks is stopped, and its field says so', async (t) => {
  const pattern = '([a-z]+ ?)+';
  const site = await start(t, oneWith({ words: { pattern }, list: { optional: true, items: { pattern } } }));
  const send = async (body) => (await site.call('PUT', path, { body })).body;
  const hostile = (rank) => `${'a'.repeat(60)}!${rank}`;
  const { errors } = await send({ words: hostile(0), list: Array.from({ length: 1000 }, (_, rank) => hostile(rank)) });
  assert.deepEqual(new Set(errors.map(({ code }) => code)), new Set(['patternTooSlow']));
  assert.match(errors[0].message, /250 ms/);
  assert.equal((await send({ words: 'no!' })).errors[0].code, 'pattern');
  assert.equal((await send({ words: 'two words', list: ['three more words'] })).success, true);
});

test('a moderator approves 1,000 rows with one column changed, and each keeps its hidden cell', async (t) => {
  const shown = { code: { readOnly: true }, name: {}, room: {} };
  const rows = Array.from({ length: 1000 }, (_, n) => ({ code: `c${n}`, name: `n${n}`, room: 'a', key: `k${n}` }));
  let approved;
  const judge = {
    acls: central,
    attrs: { rows: { items: { properties: { ...shown, key: { hidden: true } } } } },
    action_post: (_req, { v }) => ((approved = v.rows), { v }),
  };
  const ask = { initialStep: true, attrs: { rows: { hidden: true } }, action_pre: () => ({ rows }), next: 'judge' };
  const site = await startCampus(t, { steps: { ask, judge } });
  const body = { rows: rows.map(({ code, name }) => ({ code, name, room: 'b' })).reverse() };
  const url = `/api/comptes/${await site.ask('ask', {})}/judge`;
  assert.equal((await site.call('PUT', url, { as: 'cora', body })).status, 200);
  assert.deepEqual(approved, rows.map((row) => ({ ...row, room: 'b' })).reverse());
});

test('headers that name 250 groups are taken, and past the limit a 431 names it and is logged', async (t) => {
  const action_pre = (req) => ({ a: req.header('isMemberOf').split(';').length });
  const site = await start(t, oneWith({ a: {} }, { action_pre }));
  const group = (n) => `cn=applications.teaching.platform.course-${n}.teachers,ou=groups,dc=example,dc=org`;
  const member = (length) => ({ headers: { isMemberOf: Array.from({ length }, (_, n) => group(n)).join(';') } });
  assert.equal((await site.call('GET', path, member(250))).body.v.a, 250);
  assertRefused(await site.call('GET', path, member(2500)), 431, /65536 bytes/);
  assert.deepEqual(
    site.logs.filter(({ status }) => status === 431).map(({ limit }) => limit),
    [65_536],
  );

  const socket = connect(Number(new URL(site.url).port), '127.0.0.1');
  socket.write('NOT HTTP\r\n\r\n');
  assert.match(String(await once(socket, 'data')), /^HTTP\/1.1 400 /);
  socket.destroy();
});

test('large bodies share a bounded room, which small ones do not need, and give it back', async (t) => {
  const gate = createGate();
  let held = 0;
  async function action_post(_req, { v }) {
    if (v.a === 'hold') await (held++, gate.pass());
    return { v };
  }
  const site = await start(t, { ...oneWith({ a: {} }, { action_post }), trustedProxies: ['127.0.0.1'] });
  const padding = ' '.repeat(14_000_000);
  const send = (from, a, pad = padding) =>
    site.call('PUT', path, { body: `{"a":"${a}"}${pad}`, headers: { 'X-Forwarded-For': from } });
  /** Never ends its body, so the answer cannot be lost to a reset. */
  async function refusalFor(from) {
    const headers = { 'X-Forwarded-For': from, 'Content-Length': 15_000_000 };
    const sent = request(site.url + path, { method: 'PUT', headers, agent: false }).on('error', () => {});
    sent.write(padding);
    const [response] = await once(sent, 'response');
    const [text] = await once(response, 'data');
    sent.destroy();
    assert.equal(response.headers['retry-after'], '5');
    return { status: response.statusCode, body: JSON.parse(text) };
  }

  const holding = [1, 2, 3, 4].map((host) => send(`2001:db8::${host}`, 'hold'));
  await eventually(() => held === 4);
  assertRefused(await refusalFor('2001:db8::5'), 429, /60000000 bytes/);
  holding.push(...[1, 2, 3, 4].map(() => send('192.0.2.1', 'hold')));
  await eventually(() => held === 8);
  assertRefused(await refusalFor('192.0.2.2'), 503, /120000000 bytes/);
  assert.equal((await send('192.0.2.1', 'small', '')).status, 200);
  gate.open();
  for (const { status } of await Promise.all(holding)) assert.equal(status, 200);
  assert.equal((await send('192.0.2.1', 'large')).status, 200);
});

test('a list that is parsed item by item is what JSON.parse gives, or no list', async () => {
  const read = (text) => readJsonList({ req: { text: async () => text } }, createTexts('en'), { items: 99, values: 0 });
  const soup = fc.array(fc.constantFrom(...'[[]]{},,: 1"\\\u00a0\ufeff\n', '"a"'), { maxLength: 8 });
  const texts = fc.oneof(
    fc.array(fc.jsonValue()).map((list) => ` ${JSON.stringify(list, null, 1)}\n`),
    soup.map((parts) => parts.join('')),
    soup.map((parts) => `[${parts.join('')}]`),
  );
  for (const text of fc.sample(texts, { seed: 2, numRuns: 3000 })) {
    const parsed = await Promise.resolve(text).then(JSON.parse).catch(String);
    assert.deepEqual(await read(text), Array.isArray(parsed) ? parsed : undefined, text);
  }
});

test('JSON is measured in linear time', async () => {
  const limits = { depth: Infinity, values: Infinity, keyLength: 10_000 };
  await fuzzText('passedLimit', (text) => passedLimit(text, limits), { prefixes: ['["'], fragments: ['\\"', '":'] });
});

test('no header or query costs more than its length', async (t) => {
  const site = await start(t, { ...oneWith({ a: {} }), trustedProxies: ['127.0.0.1'] });
  const names = [
    'Accept',
    'Accept-Language',
    'Accept-Encoding',
    'Cookie',
    'Authorization',
    'Origin',
    'X-Forwarded-For',
  ];
  const fragments = [',', ';', ' ', '"', 'a,', 'a;q=0.1,', 'a=b;', '\\"', '%', '127.0.0.1,'];
  async function get(url, headers?) {
    assert.ok((await site.call('GET', url, { headers })).status < 500);
  }
  for (const fragment of fragments) {
    const build = (size) => `a${fragment.repeat(size / fragment.length)}!`;
    for (const name of names) {
      const url = name === 'Accept-Encoding' ? '/elements/comptex.js' : path;
      await assertLinear(`${name}: ${fragment}`, build, (text) => get(url, { [name]: text }), { size: 60_000 });
    }
  }
  for (const fragment of ['&', 'a&', '%', '/', '+']) {
    const build = (size) => fragment.repeat(size / fragment.length);
    for (const start of [`${path}?`, '/one?', '/a']) {
      await assertLinear(start + fragment, build, (text) => get(start + text), { size: 16_000 });
    }
  }
});
