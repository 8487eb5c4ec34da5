import assert from 'node:assert/strict';
import { test } from 'node:test';
import { createTexts } from '../../../elements/model/index.ts';
import { ServiceDownError } from '../../errors.ts';
import { deriveKeys } from '../../keys.ts';
import { guardSubmit } from './guard.ts';
import { testGuardsAcrossInstances } from './testing/shared-contract.ts';
import { secret } from './testing/site.ts';
import { easyHeader } from './testing/solve.ts';

testGuardsAcrossInstances(() => ({}));

const down = () => Promise.reject(new ServiceDownError('store'));

async function guardWith(keys, expiring, submit = async () => assert.fail('The submit ran.'), warn = () => {}) {
  const steps = new Map([['guest', { name: 'guest', ...keys }]]);
  const site = { steps, keys: deriveKeys(secret), store: { expiring }, log: { warn } };
  const headers = await easyHeader(secret, 'guest');
  const caller = { header: (name) => headers[name], texts: createTexts('en'), clientAddress: '192.0.2.1' };
  return guardSubmit(site, caller, 'guest', submit);
}

test('when the store cannot read or cannot write, the submit does not run', async () => {
  await assert.rejects(guardWith({ challenge: true }, { count: down }), ServiceDownError);
  await assert.rejects(guardWith({ submits_per_hour: 5 }, { get: down }), ServiceDownError);
  await assert.rejects(guardWith({ submits_per_hour: 5 }, { get: async () => {}, count: down }), ServiceDownError);
});

test('a step without these keys asks nothing of the store', async () => {
  assert.equal(await guardWith({}, {}, async () => 'done'), 'done');
});

test('a client past the limit costs no write', async () => {
  const get = async (key) => (key.endsWith(':taken') ? '5' : undefined);
  await assert.rejects(guardWith({ submits_per_hour: 5 }, { get }), { status: 429 });
});

test('a submit that the store may have saved keeps its place, under a key that holds no address', async () => {
  const counted = [];
  const expiring = { get: async () => {}, count: async (key) => counted.push(key) };
  await assert.rejects(guardWith({ submits_per_hour: 5 }, expiring, down), ServiceDownError);
  assert.match(counted.join(), /^submits:[\da-f]{64}:taken$/);
});

test('a place that cannot be given back is logged, and the caller hears why the submit failed', async (t) => {
  const warn = t.mock.fn();
  const expiring = { get: async () => {}, count: async (key) => (key.endsWith(':taken') ? 1 : down()) };
  const refuse = () => Promise.reject(new Error('The first cause'));
  await assert.rejects(guardWith({ submits_per_hour: 5 }, expiring, refuse, warn), /The first cause/);
  assert.equal(warn.mock.callCount(), 1);
});
