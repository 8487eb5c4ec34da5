import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { temporaryFolder } from '../testing/campus.ts';
import { startSmtp } from '../testing/smtp.ts';
import { outputOf, root } from './testing/command.ts';

const config = (more) => `import { actions } from 'comptex';
  export default { steps: { ask: { initialStep: true, action_post: actions.chain([actions.createCompte]), ${more} } } };`;

test('the demo is clean, and has a graph', async (t) => {
  const demo = join(root, 'demo/comptex.config.ts');
  assert.match(await outputOf(t, 0, 'check', demo), /^Checked \d+ steps: no problem \(1 ignored finding\)\.\n$/);
  assert.match(await outputOf(t, 0, 'graph', demo), /^flowchart TD\n[^]*"mailed link"/);
});

test('what init writes is clean, and check adds no file to it', async (t) => {
  const cwd = temporaryFolder();
  await outputOf(t, 0, 'init', { cwd });
  const files = readdirSync(cwd);
  assert.match(await outputOf(t, 0, 'check', '--services', { cwd }), /no problem\.\n$/);
  assert.deepEqual(readdirSync(cwd), files);
});

test('a warning fails the check until it is marked as intended', async (t) => {
  const cwd = temporaryFolder({
    'comptex.config.ts': config(''),
    'comptex.config.open.ts': "export default { steps: { ask: { check_ignore: ['unguarded-write'] } } };",
  });
  assert.match(
    await outputOf(t, 1, 'check', { cwd }),
    /^warning {2}steps.ask.action_post {2}\[unguarded-write\]\n[^]*check_ignore: \['unguarded-write'\][^]*1 warning\.\n$/,
  );
  const { ok, findings, ignored } = JSON.parse(await outputOf(t, 0, 'check', '--env', 'open', '--json', { cwd }));
  assert.deepEqual([ok, findings, ignored[0].rule], [true, [], 'unguarded-write']);
});

test('a config that does not load is a finding in JSON, and a wrong step has no graph', async (t) => {
  const cwd = temporaryFolder({ 'broken.ts': 'export default {', 'wrong.ts': config("next: 'nowhere'") });
  const { ok, findings } = JSON.parse(await outputOf(t, 1, 'check', 'broken.ts', '--json', { cwd }));
  assert.deepEqual([ok, findings.length, findings[0].severity], [false, 1, 'error']);
  assert.match(await outputOf(t, 1, 'graph', 'wrong.ts', { cwd }), /steps.ask.next: there is no step named/);
});

test('only --services calls a server, and one that refuses fails the check', async (t) => {
  let calls = 0;
  const smtp = await startSmtp({ onConnect: (_session, done) => done(new Error(`Call ${++calls} refused`)) });
  t.after(smtp.close);
  const cwd = temporaryFolder({
    'comptex.config.ts': `export default ${JSON.stringify({ steps: {}, mail: smtp.config })}`,
  });
  await outputOf(t, 0, 'check', { cwd });
  assert.match(
    await outputOf(t, 1, 'check', '--services', { cwd }),
    /failed {3}mail: SMTP[^]*Call 1 refused[^]*1 failed service/,
  );
});

test("the manual's example gives the output that it shows", async (t) => {
  const page = readFileSync(join(root, 'docs/check.md'), 'utf8');
  const block = (language) => page.split(`\`\`\`${language}\n`)[1].split('```')[0];
  const cwd = temporaryFolder({ 'comptex.config.ts': block('ts') });
  assert.equal(`$ npx comptex check\n${await outputOf(t, 1, 'check', { cwd })}`, block('console'));
  assert.equal(await outputOf(t, 0, 'graph', { cwd }), block('mermaid'));
});
