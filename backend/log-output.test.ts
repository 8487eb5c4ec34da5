import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, openSync, readFileSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { survivingFailures } from './log-output.ts';
import { redact } from './redact.ts';
import { eventually } from './testing/app.ts';
import { temporaryFolder } from './testing/campus.ts';
import { assertLinear, fuzzText } from './testing/growth.ts';

const server = `
import { serve } from ${JSON.stringify(new URL('cli/serve.ts', import.meta.url).href)};
const steps = { one: { initialStep: true, attrs: { a: {} } } };
const { url } = await serve(() => ({ steps }), { host: '127.0.0.1', port: 0, configDir: process.argv[2] });
process.send(url);
`;

test('a server whose log has no room goes on, and says what it lost once there is room again', async (t) => {
  const folder = temporaryFolder({ 'server.mjs': server, log: '' });
  const file = join(folder, 'log');
  // No file may pass 20,000 blocks, of 512 or 1,024 bytes, and the log starts beyond that.
  truncateSync(file, 30_000_000);
  const output = openSync(file, 'a');
  const command = [process.execPath, '--import', 'tsx', join(folder, 'server.mjs'), folder];
  const child = spawn('sh', ['-c', 'ulimit -f 20000 && exec "$@"', 'sh', ...command], {
    stdio: ['ignore', output, 'pipe', 'ipc'],
  });
  closeSync(output);
  t.after(() => child.kill('SIGKILL'));
  let errors = '';
  child.stderr.on('data', (text) => (errors += text));
  const [url] = await Promise.race([once(child, 'message'), once(child, 'close').then(() => assert.fail(errors))]);
  const submit = async () => (await fetch(`${url}/api/comptes/new/one`, { method: 'PUT', body: '{"a":"b"}' })).status;

  assert.deepEqual([await submit(), await submit()], [200, 200]);
  await eventually(() => errors.includes('cannot write its log (EFBIG)'));
  truncateSync(file, 0);
  assert.equal(await submit(), 200);
  const [notice, ...others] = readFileSync(file, 'utf8')
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  assert.deepEqual([notice.msg, notice.cause], ['Lines of the log were lost', 'EFBIG']);
  assert.ok(notice.lines >= 4);
  assert.deepEqual(
    others.map(({ msg }) => msg),
    ['Request submitted', 'Answered'],
  );
  assert.equal(errors.match(/cannot write/g).length, 1);
});

test('each lost line is counted once, and each outage is told once', () => {
  const [written, warnings] = [[], []];
  let isFull;
  function write(text, done) {
    if (isFull) throw Object.assign(new Error('No space left'), { code: 'ENOSPC' });
    written.push(JSON.parse(text).lines);
    done();
  }
  const output = survivingFailures(write, (text) => warnings.push(text));
  for (const batches of [['1\n', '2\n3\n'], ['4\n']]) {
    isFull = true;
    for (const text of batches) output.write(text);
    isFull = false;
    output.write('{}\n');
  }
  assert.deepEqual([written, warnings.length], [[3, undefined, 1, undefined], 2]);
});

test('a secret is hidden where the cut splits it, and where it overlaps another', () => {
  assert.equal(redact(`${'.'.repeat(1995)}my password, and more`, ['my password']), `${'.'.repeat(1995)}[hidden]…`);
  assert.equal(redact('is abcdef ok', ['abcd', 'cdef']), 'is [hidden] ok');
});

test('redaction is linear in the text, however many secrets there are', async () => {
  const fragments = ['eyJ-', '://a:', '?a=', ';base64,', 'v1.'];
  await fuzzText('redact', (text) => redact(text, [text.slice(1, 500), text]), { fragments });
  const build = (size) => ['a'.repeat(5000 * size), Array.from({ length: size }, (_, n) => `aaaa${n}`)];
  await assertLinear('redact', build, ([text, secrets]) => redact(text, secrets), { size: 160 });
});
