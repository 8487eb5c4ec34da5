import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { actions } from '../all-actions.ts';
import { checkConfig } from './check.ts';
import { acls, expectFindings, findingsOf } from './testing/findings.ts';

const patch = (attrs) => ({ merge_patch_parent_properties: attrs });
const when = (attrs) => ({ if: 'truthy', then: patch(attrs) });
const form = (attrs, more) => ({ a: { initialStep: true, attrs, ...more } });

test('one run reports every kind, though the shape of the config is wrong', () =>
  expectFindings(
    {
      ask: {
        initialStep: true,
        lables: { description: '{{ v.sn + }}' },
        attrs: {
          sn: { titel: 'Name', pattern: '[a-z', uiOptions: { row: 2 }, labels: { toltip: '' } },
          reason: { uiType: 'textaera' },
          a: { uiType: 'checkbox', ...when({ b: {} }) },
          b: { uiType: 'checkbox', ...when({ a: {} }) },
        },
        next: 'create',
      },
      create: {
        attrs: { sn: { readOnly: true, readOnly_ifNotEmpty: true } },
        notify: { added: 'Subject: {{#if}}\n\n.' },
        action_post: actions.createCompte,
        next: 'nowhere',
      },
      orphan: { labels: { titel: 'Orphan' } },
    },
    [
      'error config titel',
      'error config steps.ask.lables',
      'error config steps.orphan.labels.titel',
      ...['titel', 'pattern', 'uiOptions.row', 'labels.toltip'].map((at) => `error config steps.ask.attrs.sn.${at}`),
      'error config steps.ask.attrs.reason.uiType',
      'error config steps.ask.attrs',
      'error template steps.ask.labels.description',
      'error template steps.create.notify.added',
      'error broken-link steps.create.next',
      'error broken-link contexts.home.0',
      'error config contexts.home[1].sho',
      'warning unreachable steps.orphan',
      'warning mixed-lock steps.create.attrs.sn',
      'warning dropped-value steps.create.attrs.reason',
      'warning unguarded-write steps.create.action_post',
      /cycle: a → b → a/,
    ],
    { titel: 'Site', contexts: { home: ['aks', { step: 'ask', sho: {} }] } },
  ));

test('a misspelt key or name is reported once, and not through its effects', async () => {
  const moderate = { acls, action_post: actions.createCompte };
  await expectFindings({ a: { initialstep: true, nxt: 'moderate' }, moderate }, [
    'error config steps.a.initialstep',
    'error config steps.a.nxt',
  ]);
  await expectFindings({ a: { initialStep: true, next: 'moderat' }, moderate }, [
    'error broken-link steps.a.next',
    /Did you mean "moderate"\?/,
  ]);
  for (const wrong of [{ acl: acls }, { acls: ['moderators'] }, { acls: undefined }]) {
    const findings = await findingsOf(form({}, { ...wrong, action_post: actions.createCompte }));
    assert.deepEqual(
      findings.map(({ rule }) => rule),
      ['config'],
    );
  }
});

test('a misspelt ready-made hook, which is undefined', () =>
  expectFindings(form({}, { action_post: actions.createComte }), ['warning undefined-hook steps.a.action_post']));

test('the suggestion is set apart from the message', async () => {
  const [{ message, suggestion }] = await findingsOf(form({ sn: { readonly: true } }));
  assert.deepEqual([message, suggestion], ['Unknown option.', 'Did you mean "readOnly"?']);
});

test('a missing seed and a missing shared module are reported together', () =>
  expectFindings(form({}), ['error config ldap.seed', 'error config shared'], {
    ldap: { seed: 'none.ldif' },
    shared: './none.ts',
  }));

test('no config, however malformed, makes the check itself fail', async () => {
  const keys = ['attrs', 'labels', 'next', 'acls', 'notify', 'initialStep', 'action_post', 'return_to', 'check_ignore'];
  const options = ['oneOf', 'then', 'if', 'items', 'properties', 'uiOptions', 'uiType', 'readOnly', 'translations'];
  const inner = ['merge_patch_parent_properties', 'merge_patch_options', 'const', 'description', 'a', 'b'];
  const leaf = fc.constantFrom(null, undefined, true, 1, '', 'a', 'b', 'truthy', '{{', () => 'a', {}, []);
  const { value } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 5 },
      leaf,
      fc.array(tie('value'), { maxLength: 2 }),
      fc.dictionary(fc.constantFrom(...options, ...inner), tie('value'), { maxKeys: 4, noNullPrototype: true }),
    ),
  }));
  const named = (names, one) => fc.dictionary(fc.constantFrom(...names), one, { noNullPrototype: true });
  const step = fc.tuple(named(keys, value), named(['a', 'b'], named(options, value)));
  const steps = named(
    ['a', 'b', 'a:b'],
    step.map(([rest, attrs]) => ({ attrs, ...rest })),
  );
  const rest = named(['contexts', 'mail', 'ldap', 'translations'], value);
  await fc.assert(
    fc.asyncProperty(steps, rest, async (steps, rest) => void (await findingsOf(steps, rest))),
    { seed: 7, numRuns: 80 },
  );
});

const locked = { readOnly: true };
const choices = (one, other) => ({
  oneOf: [
    { const: 1, ...patch(one) },
    { const: 2, ...patch(other) },
  ],
});
const entries = 'merge_patch_parent_properties';

test('an attr that is both read-only and editable', async () => {
  const cases = [
    [{ one: { properties: { sn: locked } }, two: { properties: { sn: {} } } }, 'one.properties.sn'],
    [{ one: { ...locked, properties: { sn: {} } }, sn: {} }, 'one.properties.sn'],
    [{ kind: choices({ sn: locked }, { sn: {} }) }, `kind.oneOf.0.${entries}.sn`],
    [{ sn: locked, edit: when({ sn: { readOnly: false } }) }, 'sn'],
    [{ sn: {}, lock: when({ sn: locked }) }, `lock.then.${entries}.sn`],
  ];
  for (const [attrs, path] of cases) await expectFindings(form(attrs), [`warning mixed-lock steps.a.attrs.${path}`]);
});

test('a lock that holds, or that a stored value decides, is no finding', async () => {
  const rewords = { ...patch({ sn: { title: 'Name' } }), merge_patch_options: { newRootProperties: 'ignore' } };
  const cases = [
    { sn: locked, other: when({ sn: { title: 'Name' } }) },
    { kind: { ...locked, ...choices({ sn: locked }, { sn: {} }) } },
    { sn: { hidden: true }, show: when({ sn: { hidden: false } }) },
    { outer: when({ sn: locked, inner: when({ sn: { title: 'Name' } }) }) },
    { outer: when({ sn: locked }), other: { if: 'truthy', then: rewords } },
    { sn: {}, rows: { items: { properties: { sn: locked } } } },
  ];
  for (const attrs of cases) await expectFindings(form(attrs), []);
});

test("a uiType that is near a built-in one is a warning, and a site's own is a note", () =>
  expectFindings(form({ a: { uiType: 'chekbx' }, b: { uiType: 'tel' }, c: { uiType: 'colour' } }), [
    'warning unknown-uitype steps.a.attrs.a.uiType',
    'warning unknown-uitype steps.a.attrs.b.uiType',
    'note unknown-uitype steps.a.attrs.c.uiType',
    /"checkbox"[^]*"phone"/,
  ]));

test('check_ignore silences a rule or one name, at its own step only', async () => {
  const steps = (check_ignore) => ({
    a: { initialStep: true, attrs: { x: {}, y: {} }, next: 'b' },
    b: { acls, check_ignore },
    c: {},
  });
  const unreachable = 'warning unreachable steps.c';
  await expectFindings(steps(['dropped-value:x']), [unreachable, 'warning dropped-value steps.b.attrs.y']);
  await expectFindings(steps(['dropped-value', 'unreachable', 'droped-value', 'template']), [
    unreachable,
    'note unused-ignore steps.b.check_ignore.1',
    'error config steps.b.check_ignore.2',
    'error config steps.b.check_ignore.3',
  ]);
  const { ignored } = await checkConfig({ steps: steps(['dropped-value']) }, '.');
  assert.deepEqual(
    ignored.map(({ ignore }) => ignore.mark),
    ['dropped-value:x', 'dropped-value:y'],
  );
});

test('templates are checked wherever the browser runs one, in each language', () =>
  expectFindings(
    form(
      {
        givenName: { description: '{{ not a template', uiOptions: { readOnly__vue_template: '{{ valeu }}' } },
        kind: { uiOptions: { texts_are_vue_template: true }, oneOf: [{ const: 1, title: '<b v-iff="1"></b>' }] },
        rows: { items: { properties: { cell: { description: '{{ value.push(1) }}' } } } },
      },
      {
        labels: {
          title: '{{ not a template',
          description: 'Hello',
          accepted: '{{ givenName }} {{ v.givenNme }} {{ v.fromHook }}',
        },
        action_post: actions.sendMail('Subject: Hello\n\n{{v.givenname}} {{{v_display}}}'),
      },
    ),
    [
      'error template steps.a.attrs.givenName.uiOptions.readOnly__vue_template',
      'error template steps.a.attrs.kind.oneOf.0.title',
      'error template steps.a.attrs.rows.items.properties.cell.description',
      'error template steps.a.labels.description',
      'error template steps.a.labels.accepted',
      'warning unknown-value steps.a.labels.accepted',
      'warning unknown-value steps.a.action_post',
      /Did you mean "value"/,
      /Did you mean "v.givenName"/,
      /"fr" translation: {{ v.sn: The closing/,
    ],
    { translations: { fr: { Hello: 'Bonjour {{ v.sn' } } },
  ));

test('a pattern that is written with the slashes of a literal', () =>
  expectFindings(
    form({
      zip: { pattern: '/^[0-9]{5}$/' },
      code: { pattern: '/[a-z]+/i', allowedChars: '/[a-z]/' },
      home: { pattern: '/home/[a-z]+/' },
      share: { pattern: '/[a-z]+/[a-z]+' },
    }),
    [
      'warning slashed-pattern steps.a.attrs.zip.pattern',
      'warning slashed-pattern steps.a.attrs.code.pattern',
      'warning slashed-pattern steps.a.attrs.code.allowedChars',
      /Write "\^\[0-9\]\{5\}\$"/,
    ],
  ));

test('a tag in a label that is not a template', () =>
  expectFindings(
    form(
      {
        sn: { description: 'Was {{ v.sn }}', title: 'Write {{name}} for a blank' },
        o: { description: 'Of {{ v.sn }}', uiOptions: { texts_are_vue_template: true } },
      },
      { labels: { title: 'Hello {{v.sn}}', description: 'Hello {{v.sn}}' } },
    ),
    [
      'warning not-a-template steps.a.labels.title',
      'warning not-a-template steps.a.attrs.sn.description',
      /texts_are_vue_template: true/,
    ],
  ));

test('a mail that reads a value without its v', async () => {
  const send = (text, options) =>
    form(
      { sn: {}, comment: {}, rows: {} },
      { action_post: actions.sendMail(`Subject: Hello\n\n${text} {{{v_display}}}`, options) },
    );
  await expectFindings(send('{{sn}} {{comment}}'), ['warning unknown-value steps.a.action_post', /"v\.sn"/]);
  await expectFindings(send('{{#each v.rows}}{{sn}}{{/}}'), []);
  await expectFindings(send('{{sn}}', { variables: { sn: 'Doe' } }), []);
});
