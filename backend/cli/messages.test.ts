import assert from 'node:assert/strict';
import { test } from 'node:test';
import { builtInMessages } from '../../elements/model/internal.ts';
import { temporaryFolder } from '../testing/campus.ts';
import { outputOf } from './testing/command.ts';

const config = (translations: string) => `import { actions } from 'comptex';
import { preset } from 'comptex/model';
export default {
  title: 'Accounts',
  shared: './shared.js',
  translations: { fr: { 'Too late.': 'Trop tard.', 'comptex.send': 'Valider' },\n${translations}\n},
  steps: {
    ask: {
      initialStep: true,
      labels: { title: 'A "guest"\\naccount', okButton: '' },
      attrs: {
        sn: preset.sn,
        code: {},
        kind: { oneOf: [{ const: 'a', title: 'Staff', merge_patch_parent_properties: { room: { title: 'Room' } } }] },
      },
      action_post: actions.chain([
        actions.ask_confirmation('Sure?', { okButton: 'Go' }),
        actions.sendMail('welcome.html'),
      ]),
    },
  },
};`;

const site = (translations = '', files = {}) => ({
  cwd: temporaryFolder({
    'comptex.config.ts': config(translations),
    'shared.js': `export default { code: { title: 'Code', validator() {}, translations: { fr: { 'No.': 'Non.' } } } };`,
    'welcome.html': 'Subject: Welcome\n\nHello',
    ...files,
  }),
});

const parse = (output: string) => new Function(`return {${output}}`)();

test('a built-in language leaves the site’s own texts and templates', async (t) => {
  const output = await outputOf(t, 0, 'messages', 'DE', site('', { 'request_expired.html': 'Subject: Late\n\n' }));
  const texts = ['Accounts', 'A "guest"\naccount', 'Code', 'Staff', 'Room', 'Sure?', 'Go', 'Too late.'];
  assert.deepEqual(
    Object.entries(parse(output).de),
    texts.map((text) => [text, text]),
  );
  assert.deepEqual(output.trim().split('\n').slice(-3), [
    '// steps.ask.attrs.code: translate "No." in its own translations.',
    '// Mail template welcome.html: write welcome.de.html beside it.',
    '// Mail template request_expired.html: write request_expired.de.html beside it.',
  ]);
});

test('another language also gets every message, in its own plural forms, and pasting leaves nothing', async (t) => {
  const output = await outputOf(t, 0, 'messages', 'pl', site());
  const keys = Object.keys(parse(output).pl);
  const formsOf = (key) => keys.filter((one) => one.startsWith(`comptex.${key}.`)).map((one) => one.split('.').at(-1));
  assert.deepEqual(
    [formsOf('minlength'), formsOf('inboxMany')],
    [
      ['one', 'few', 'many'],
      ['few', 'many'],
    ],
  );
  assert.ok(keys.includes('Family name'));
  for (const key of Object.keys(builtInMessages('en').wordings))
    assert.ok(keys.includes(`comptex.${key}`) || formsOf(key).length, key);

  const done = site(output, { 'welcome.pl.html': 'Subject: Witamy\n\n', 'shared.js': 'export default {};' });
  assert.equal(await outputOf(t, 0, 'messages', 'pl', done), '// Nothing is left to translate into pl.\n');
});

test('a site that has the table gets entries for it, less what the language’s table gives a region', async (t) => {
  const place = site(`pt: { Room: 'Sala', 'comptex.maxlength': 'x' }, 'pt-br': { 'comptex.minlength.one': 'y' }`);
  const output = await outputOf(t, 0, 'messages', 'pt-BR', place);
  assert.match(output, /^\/\/ Add to the table "pt-br" of translations:/);
  const keys = Object.keys(parse(output));
  assert.deepEqual(
    keys.filter((key) => /^(Room|Staff|comptex\.m..length.*)$/.test(key)),
    ['Staff', 'comptex.minlength.other'],
  );
});

test('a template that is written in the config is pointed out', async (t) => {
  const cwd = temporaryFolder({
    'comptex.config.ts': `import { actions } from 'comptex';
      export default { steps: { ask: { initialStep: true, action_post: actions.sendMail('Subject: S\\n\\nHi') } } };`,
  });
  assert.match(await outputOf(t, 0, 'messages', 'es', { cwd }), /\/\/ steps\.ask\.action_post: move its mail template/);
});

test('a wrong tag or a wrong config is refused, with its cause', async (t) => {
  assert.match(await outputOf(t, 2, 'messages'), /^Give <lang>\./);
  assert.match(await outputOf(t, 2, 'messages', 'german'), /^"german" is not a language tag\. Give one such as de/);
  assert.match(await outputOf(t, 2, 'messages', 'pt_BR.UTF-8'), /Did you mean pt-BR\?/);
  assert.match(await outputOf(t, 1, 'messages', 'de', site('de: { Room: 3 }')), /translations\.de\.Room/);
});
