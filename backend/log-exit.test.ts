import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { test } from 'node:test';
import { temporaryFolder } from './testing/campus.ts';

/** What a process writes when it is ended in this way, by a hook or as soon as the app has answered. */
function linesBefore(ending: { inHook?: string; afterAnswer?: string }) {
  const program = `
    const { createApp } = await import(${JSON.stringify(import.meta.resolve('./app.ts'))});
    const one = { initialStep: true, action_post: (req, { v }) => { ${ending.inHook ?? ''}; return { v } } };
    const { app } = await createApp({ dataDir: process.argv[1], steps: { one } });
    await app.request('/api/comptes/new/one', { method: 'PUT', body: '{}' });
    ${ending.afterAnswer ?? ''}`;
  const words = ['--import', 'tsx', '--input-type=module', '--eval', program, temporaryFolder()];
  const { stdout } = spawnSync(process.execPath, words, { encoding: 'utf8', timeout: 120_000 });
  return [...stdout.matchAll(/"requestId".*"msg":"(.*)"/g)].map(([, message]) => message);
}

test('a process that is killed as it answers has logged that call', () => {
  const lines = linesBefore({ afterAnswer: "process.kill(process.pid, 'SIGKILL')" });
  assert.deepEqual(lines, ['Request submitted', 'Answered']);
});

test('a process that exits writes the lines that it holds', () => {
  assert.deepEqual(linesBefore({ inHook: 'setImmediate(() => process.exit())' }), ['Request submitted', 'Answered']);
});
