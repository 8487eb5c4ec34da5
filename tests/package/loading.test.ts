// Which dependencies the built `comptex serve` loads. It needs `npm run build`.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { callerOf, eventually } from '../../backend/testing/app.ts';
import { temporaryFolder } from '../../backend/testing/campus.ts';

const root = join(import.meta.dirname, '../..');
const manifest = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
const dependencies = Object.keys({ ...manifest.dependencies, ...manifest.optionalDependencies }).sort();

/** The server, the config's checks, the log and the embedded services. Any other must load on demand. */
const core = ['@hono/node-server', 'any-ascii', 'hono', 'libsql', 'pino', 'zod'];

/** Serves the config, submits its step `one`, stops, and answers the dependencies that V8 has seen. */
async function loadedBy(t, options: string, otherSteps = ''): Promise<string[]> {
  const config = `import { acl, actions } from 'comptex';
    export default { steps: { one: { initialStep: true, attrs: { mail: {} }, ${options} }, ${otherSteps} } };`;
  const [site, coverage] = [temporaryFolder({ 'comptex.config.mjs': config }), temporaryFolder()];
  const words = [join(root, 'bin/comptex.js'), 'serve', join(site, 'comptex.config.mjs'), '--port', '0'];
  const server = spawn(process.execPath, words, { env: { ...process.env, NODE_V8_COVERAGE: coverage } });
  t.after(() => server.kill('SIGKILL'));
  let output = '';
  for (const stream of [server.stdout, server.stderr]) stream.on('data', (text) => (output += text));

  const url = await eventually(() => /Listening on (http:[^"\s]+)/.exec(output)?.[1], 'the server listens', 150_000);
  const call = callerOf(url);
  assert.equal((await call('GET', '/api/comptes/new/one')).status, 200, output);
  assert.equal((await call('PUT', '/api/comptes/new/one', { body: { mail: 'a@example.org' } })).status, 200, output);
  server.kill();
  await once(server, 'close');

  const urls = readdirSync(coverage).flatMap((name) =>
    JSON.parse(readFileSync(join(coverage, name), 'utf8')).result.map(({ url }) => url),
  );
  return dependencies.filter((name) => urls.some((one) => one.includes(`/node_modules/${name}/`)));
}

test('a minimal site loads no driver, parser or template engine that it does not use', async (t) => {
  assert.deepEqual(await loadedBy(t, ''), core);
});

test('a site that sends a mail loads what writes it, and no SMTP client without a server', async (t) => {
  const loaded = await loadedBy(t, `action_post: actions.sendMail('Subject: Hello\\n\\n<p>Hello</p>')`);
  assert.deepEqual(loaded, [...core, 'handlebars', 'html-to-text'].sort());
});

test('a site with a moderated step loads the filter engine before its first inbox', async (t) => {
  const loaded = await loadedBy(t, `next: 'two'`, `two: { acls: [acl.user_id('cora')] }`);
  assert.deepEqual(loaded, [...core, 'mingo'].sort());
});
