import assert from 'node:assert/strict';
import { test } from 'node:test';
import { deriveKeys } from './keys.ts';

test('a sealed value opens only unchanged, for its own request and under the same secret', () => {
  const keys = deriveKeys('one secret');
  const value = { userPassword: 'pässword 🔑' };
  const sealed = keys.seal(value, 'request');
  assert.deepEqual(deriveKeys('one secret').unseal(sealed, 'request'), value);
  assert.notEqual(keys.seal(value, 'request'), sealed);
  assert.throws(() => keys.unseal(sealed, 'another request'));
  assert.throws(() => keys.unseal(sealed.slice(0, -4), 'request'));
  assert.throws(() => deriveKeys('another secret').unseal(sealed, 'request'));
});
