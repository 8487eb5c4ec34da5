import assert from 'node:assert/strict';
import { test } from 'node:test';
import { from, startGuarded } from './testing/site.ts';

/** What each hook of an opening and of a submit reads, for each of these headers. */
async function seenWith(t, trustedProxies, headers) {
  const seen = new Set();
  const keys = {
    action_pre: (req, { v }) => (seen.add(req.clientAddress), v),
    action_post: (req, sv) => (seen.add(req.clientAddress), sv),
  };
  const { call, submit } = await startGuarded(t, keys, { trustedProxies });
  const all = [];
  for (const one of headers) {
    seen.clear();
    await call('GET', '/api/comptes/new/guest', { headers: one });
    assert.equal((await submit(one)).status, 200);
    all.push(...seen);
  }
  return all;
}

test('hooks read the peer’s address, and not what the client claims', async (t) => {
  assert.deepEqual(await seenWith(t, [], [{}, from('192.0.2.1')]), ['127.0.0.1', '127.0.0.1']);
});

test('behind trusted proxies, they read the last address that is not one', async (t) => {
  const headers = ['192.0.2.1', '198.51.100.9, 192.0.2.2, 10.0.0.5', '[2001:DB8::1]:4711', 'hidden'].map(from);
  const expected = ['192.0.2.1', '192.0.2.2', '2001:db8::1', undefined];
  assert.deepEqual(await seenWith(t, ['127.0.0.1', '10.0.0.0/8'], headers), expected);
});
