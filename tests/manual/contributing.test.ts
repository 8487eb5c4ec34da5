import assert from 'node:assert/strict';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { pathToFileURL } from 'node:url';
import { features } from '../../backend/app.ts';
import { startApp } from '../../backend/testing/app.ts';
import { temporaryFolder } from '../../backend/testing/campus.ts';
import { parsePage, root } from './pages.ts';

const text = readFileSync(join(root, 'CONTRIBUTING.md'), 'utf8');
const { links, blocks } = parsePage('CONTRIBUTING.md', text);

test('its links lead to files, and its commands are scripts of the package', () => {
  const paths = links.filter((link) => !/^(https:|#)/.test(link));
  assert.deepEqual(
    paths.filter((path) => !existsSync(join(root, path))),
    [],
  );
  const { scripts } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
  for (const [, name] of text.matchAll(/npm run ([\w:]+)/g)) assert.ok(scripts[name], name);
});

test('its feature runs once it is in the list', async (t) => {
  const place = pathToFileURL(join(root, 'backend/features/closing/index.ts'));
  const resolved = (name) => (name.startsWith('.') ? new URL(name, place) : import.meta.resolve(name));
  const code = blocks.find(({ lang }) => lang === 'ts').code.replace(/(?<=from ')[^']+/g, resolved);
  const steps = { guest: { initialStep: true } };
  const config = { steps, closed: 'Back on Monday.' };
  await assert.rejects(startApp(config), /closed: unknown key/);

  features.push((await import(join(temporaryFolder({ 'closing.mts': code }), 'closing.mts'))).closing);
  const [closed, open] = await Promise.all([startApp(config), startApp({ steps })]);
  t.after(() => Promise.all([closed.close(), open.close()]));
  assert.deepEqual((await closed.call('GET', '/api/closed')).body, { closed: true });
  assert.equal((await closed.call('PUT', '/api/comptes/new/guest', { body: {} })).body.error, 'Back on Monday.');
  assert.equal((await open.call('PUT', '/api/comptes/new/guest', { body: {} })).status, 200);
  await assert.rejects(startApp({ steps, closed: 1 }), /closed: expected string/);
});
