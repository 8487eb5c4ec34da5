import assert from 'node:assert/strict';
import { once } from 'node:events';
import { request } from 'node:http';
import { test } from 'node:test';
import fc from 'fast-check';
import { toDocument } from '../store/mongo-document.ts';
import { eventually } from '../testing/app.ts';
import { central, startCampus } from '../testing/campus.ts';
import { startSmtp } from '../testing/smtp.ts';
import { passedLimit } from './json-shape.ts';

const one = { initialStep: true, allow_many: true, attrs: { a: {} } };
const path = '/api/comptes/new/one';
const many = '/api/comptes/new_many/one';

test('a body past the limit is refused before its end, announced or in chunks, on every route that reads one', async (t) => {
  const site = await startCampus(t, { steps: { one }, limits: { bodyBytes: 1000 } });
  for (const [method, url] of [
    ['PUT', path],
    ['PUT', many],
    ['POST', '/api/csv2json'],
    ['POST', '/api/duplicates/new/one'],
    ['POST', '/api/homonymes/new/one'],
    ['DELETE', '/api/comptes/abc/one'],
    ['POST', '/login/ldap'],
  ]) {
    for (const headers of [{ 'Content-Length': 1e9 }, { 'Transfer-Encoding': 'chunked' }]) {
      // The body never ends, so a server that waited for all of it would never answer.
      const sent = request(site.url + url, { method, headers, agent: false }).on('error', () => {});
      sent.write('x'.repeat(1001));
      const [response] = await once(sent, 'response');
      const [text] = await once(response, 'data');
      sent.destroy();
      assert.equal(response.statusCode, 413, url);
      assert.match(String(text), /limit is 1000 bytes/);
    }
  }
});

test('what is small to send and large to build is refused by name, before it is built', async (t) => {
  const site = await startCampus(t, { steps: { one } });
  for (const [method, url, body, status, words] of [
    // None of these is whole JSON: the parser would have called them malformed.
    ['PUT', path, `{"a":[${'{},'.repeat(200_000)}`, 413, /200000 values/],
    ['PUT', many, `[${'{},'.repeat(20_000)}`, 413, /20000 rows/],
    ['PUT', many, `[[${'0,'.repeat(1_000_000)}`, 413, /1000000 values/],
    ['PUT', many, `[{"a":${'['.repeat(31)}`, 400, /32 levels/],
    ['POST', '/api/csv2json', `a,b\n${','.repeat(2_000_000)}c`, 413, /2000000 cells/],
    ['POST', '/api/csv2json', `a,b\n${'\n'.repeat(2_000_000)}c,d`, 413, /2000000 cells/],
  ]) {
    const answer = await site.call(method, url, { body });
    assert.equal(answer.status, status, url);
    assert.match(answer.body.error, words);
  }
});

test('the measure of any JSON agrees with what it parses to', () => {
  const inner = (value) => (typeof value === 'object' && value !== null ? Object.values(value) : undefined);
  const depthOf = (value) => (inner(value) ? 1 + Math.max(0, ...inner(value).map(depthOf)) : 0);
  const countOf = (value) => inner(value)?.reduce((sum, item) => sum + 1 + countOf(item), 0) || (inner(value) ? 1 : 0);
  const stringUnit = fc.constantFrom(...'"\\[]{},a');
  fc.assert(
    fc.property(fc.array(fc.jsonValue({ stringUnit })), (list) => {
      const text = JSON.stringify(list);
      const exact = { depth: depthOf(list), values: countOf(list), items: list.length };
      assert.equal(passedLimit(text, exact), undefined);
      for (const name of ['depth', 'values', ...(list.length > 1 ? ['items'] : [])]) {
        assert.equal(passedLimit(text, { ...exact, [name]: exact[name] - 1 }), name);
      }
    }),
    { seed: 1, numRuns: 300 },
  );
});

test('the defaults take a class of 300 behind one address, each with a mistake first', async (t) => {
  const site = await startCampus(t, { steps: { one } });
  for (let student = 0; student < 300; student++) {
    const answers = await Promise.all([{}, { a: 'right' }].map((body) => site.call('PUT', path, { body })));
    assert.deepEqual(
      answers.map(({ status }) => status),
      [400, 200],
    );
  }
});

test('the defaults take 10,000 rows, with the million empty ones that a spreadsheet may add', async (t) => {
  const site = await startCampus(t, { steps: { one } });
  const rows = Array.from({ length: 10_000 }, (_, n) => `person ${n};${n}@example.org;law\n`);
  const body = `a;mail;unit\n${rows.join('')}${';;\n'.repeat(1_000_000)}`;
  const { lines } = (await site.call('POST', '/api/csv2json', { body })).body;
  const results = (await site.call('PUT', `${many}?dry_run`, { body: lines.map(({ a }) => ({ a })) })).body;
  assert.equal(results.filter(({ success }) => success).length, 10_000);
});

test('the defaults take a 10 MiB PDF from the form to the last hook, and MongoDB could hold it', async (t) => {
  const attrs = { scan: { uiType: 'fileUpload' } };
  const scan = `data:application/pdf;base64,${Buffer.from('%PDF-1.7\n'.padEnd(10 * 2 ** 20)).toString('base64')}`;
  const action_post = (_req, { v }) => ({ v, response: { isWhole: v.scan === scan } });
  const moderate = { acls: central, attrs, notify: { added: 'moderation_needed.html' }, action_post };
  const site = await startCampus(t, { steps: { ask: { initialStep: true, attrs, next: 'moderate' }, moderate } });
  const id = await site.ask('ask', { scan });
  assert.doesNotThrow(toDocument.bind(null, await site.store.get(id)));
  const { html } = await eventually(async () => (await site.mails())[0]);
  assert.ok(html.length < 20_000);
  assert.deepEqual((await site.call('GET', '/api/comptes', { as: 'cora' })).body[0].v, {});

  const url = `/api/comptes/${id}/moderate`;
  const { v } = (await site.call('GET', url, { as: 'cora' })).body;
  assert.equal((await site.call('PUT', url, { as: 'cora', body: v })).body.isWhole, true);
  assert.ok(JSON.stringify(await site.store.get(id)).length < 2000);
});

test('__proto__ and operators in a body reach neither the store nor a prototype', async (t) => {
  const attrs = { a: {}, rows: { optional: true, items: { properties: { b: {} } } } };
  const steps = { one: { ...one, attrs, next: 'two' }, two: { acls: central, attrs } };
  const site = await startCampus(t, { steps });
  const odd = '"__proto__":{"admin":true},"constructor":{"prototype":{"admin":true}},"$where":"1","a.b":1';
  const body = `{"a":"x","rows":[{"b":"y",${odd}}],"various":{${odd}},${odd}}`;
  assert.equal((await site.call('PUT', path, { body })).status, 200);
  assert.equal((await site.call('PUT', many, { body: `[{"a":"z",${odd}}]` })).body[0].success, true);
  for (const value of ['{"$where":"1"}', '{"__proto__":"x"}', '[{"$ne":1}]']) {
    assert.equal((await site.call('PUT', path, { body: `{"a":${value}}` })).status, 400);
    assert.equal((await site.call('PUT', many, { body: `[{"a":${value}}]` })).body[0].success, false);
  }
  const stored = await site.pending();
  assert.equal(stored.length, 2);
  assert.doesNotMatch(JSON.stringify(stored.map(({ v }) => v)), /proto|\$where|admin|a\.b/);
  assert.equal({}.admin, undefined);
});

test('a silent mail server leaves /readyz at 200, without waiting for its time-out', async (t) => {
  const smtp = await startSmtp({ onConnect() {} });
  t.after(smtp.close);
  const transport = { ...smtp.config.transport, greetingTimeout: 3_600_000, socketTimeout: 3_600_000 };
  const site = await startCampus(t, { steps: { one }, mail: { ...smtp.config, transport } });
  const { status, body } = await site.call('GET', '/readyz');
  assert.deepEqual([status, body], [200, { store: 'up', directory: 'up', mail: 'down' }]);
});
