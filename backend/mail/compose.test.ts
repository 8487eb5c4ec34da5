import assert from 'node:assert/strict';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import fc from 'fast-check';
import { tempFolder } from '../store/testing/fixtures.ts';
import { fuzzText } from '../testing/growth.ts';
import { createComposer } from './compose.ts';

function composerWith(files = {}) {
  const configDir = tempFolder();
  mkdirSync(join(configDir, 'mails'));
  for (const [name, text] of Object.entries(files)) writeFileSync(join(configDir, 'mails', name), text);
  const site = { configDir, mainUrl: 'https://accounts.example.org', title: 'Example University' };
  const { compose, check } = createComposer({ from: 'Accounts <accounts@example.org>', templates: 'mails' }, site);
  return {
    check,
    mail: (template, variables = {}, more = {}) =>
      compose({ to: 'ada@example.org', template, variables, lang: 'en', ...more }),
  };
}

const { mail, check } = composerWith();
const textOf = async (body, variables) => (await mail(`Subject: S\n\n${body}`, variables)).text;

test('a template gives a subject, copies, a page and a text part', async () => {
  const url = `https://accounts.example.org/moderate/${'1'.repeat(90)}?a=1&b=2`;
  const template =
    'Subject: For {{v.sn}}\nCc: {{v.sponsor}}, Desk <desk@example.org>\n\n<h1>Hi {{v.sn}}</h1><a href="{{sv_url}}">Open</a>';
  const { messageId, html, ...rest } = await mail(template, {
    v: { sn: "N'Diaye & fils", sponsor: 'bo@example.org' },
    sv_url: url,
  });
  assert.deepEqual(rest, {
    from: 'Accounts <accounts@example.org>',
    to: ['ada@example.org'],
    cc: ['bo@example.org', 'Desk <desk@example.org>'],
    subject: "For N'Diaye & fils",
    text: `Hi N'Diaye & fils\n\nOpen <${url}>`,
  });
  assert.match(html, /^<!doctype html>\n<html lang="en">.*<h1>Hi N&#x27;Diaye &amp; fils<\/h1>/s);
  assert.match(messageId, /^<[0-9a-f-]{36}@example\.org>$/);
  assert.notEqual((await mail(template)).messageId, messageId);
});

test('blocks close with or without their name', async () => {
  const variables = { yes: true, list: ['a', 'b'], none: [], markup: '<b>bold</b>' };
  const cases = {
    '{{#if yes}}1{{^}}2{{/}}{{#if no}}3{{^}}4{{/if}}': '14',
    '{{#each list}}{{#if @first}}[{{else}},{{/}}{{this}}{{/}}]': '[a,b]',
    '{{#if no}}1{{else if yes}}2{{/}}': '2',
    '{{#unless no}} 1 {{~/~}} 2': '12',
    '{{^none}}empty{{/}}': 'empty',
    '{{#if yes}}{{!-- {{#if}} {{/}} --}}{{! /}}\\{{/}}{{/}}': '{{/}}',
    '{{markup}} {{{markup}}}': '<b>bold</b> bold',
    '[{{missing.deeper}}{{list.constructor}}{{list.__proto__}}]': '[]',
    '{{site_title}} {{site_url}}': 'Example University https://accounts.example.org',
  };
  for (const [body, expected] of Object.entries(cases)) assert.equal(await textOf(body, variables), expected, body);
});

test('a value adds no header, recipient, markup or template code', async () => {
  const piece = fc.constantFrom(
    '\r\n',
    '\n\n',
    '\0',
    '\u2028',
    ',',
    'Cc: ',
    'x@example.org',
    '<img>',
    '"',
    '{{secret}}',
    ' ',
  );
  const staysText = fc.asyncProperty(fc.array(piece), async (pieces) => {
    const x = pieces.join('');
    const sent = await mail(
      'Subject: {{x}}\nCc: {{x}}\n\n<p title="{{x}}">{{x}}</p>',
      { x, secret: 'leak' },
      { to: [x, 'a@example.org'] },
    );
    assert.ok(sent.to.length + sent.cc.length <= 2);
    assert.doesNotMatch([sent.subject, ...sent.to, ...sent.cc].join(), /[\p{Cc}\u2028]/u);
    assert.match(sent.html, /<body[^>]*>\n<p title="[^"<]*">[^<]*<\/p>\n<\/body>/);
    assert.doesNotMatch(JSON.stringify(sent), /leak/);
  });
  await fc.assert(staysText, { seed: 1, numRuns: 200 });
});

test('recipients are listed once, and a mail to nobody is not made', async () => {
  const template = 'Subject: S\nCc: {{#each list}}{{this}},{{/}}\n\nBody';
  const to = ['ada@example.org', 'Ada <ADA@example.org>', ' ', undefined];
  const sent = await mail(template, { list: ['ada@example.org', 'bo@example.org', 'cy@example.org'] }, { to });
  assert.deepEqual([sent.to, sent.cc], [['ada@example.org'], ['bo@example.org', 'cy@example.org']]);
  assert.equal(await mail(template, {}, { to: [] }), undefined);
});

test('a long subject is cut between characters', async () => {
  assert.equal((await mail('Subject: {{x}}\n\n', { x: '😀'.repeat(900) })).subject, '😀'.repeat(250));
});

test('files from Windows, indented texts and folded headers are read', async () => {
  const site = composerWith({ 'windows.html': '\ufeffsubject: Été\r\n  chaud\r\n\r\nBody' });
  assert.equal((await site.mail('windows.html')).subject, 'Été chaud');
  const { subject, cc, text } = await mail('\n    Subject: S\n    Cc: cy@example.org\n    \n    Body\n');
  assert.deepEqual([subject, cc, text], ['S', ['cy@example.org'], 'Body']);
});

test("the file in the reader's language wins, then the plain file, then the built-in", async () => {
  const site = composerWith({
    'hello.html': 'Subject: plain\n\n',
    'hello.fr.html': 'Subject: fr\n\n',
    'moderation_needed.de.html': 'Subject: de\n\n',
    'moderation_rejected.html': 'Subject: ours\n\n',
  });
  const cases = [
    ['hello.html', 'fr-CA', 'fr'],
    ['hello.html', 'en', 'plain'],
    ['hello.html', '/../hello.fr', 'plain'],
    ['moderation_needed.html', 'de', 'de'],
    ['moderation_needed.html', 'la', 'Request to review'],
    ['moderation_rejected.html', 'fr', 'ours'],
  ];
  for (const [name, lang, subject] of cases) assert.equal((await site.mail(name, {}, { lang })).subject, subject);
});

test('a faulty template is named with its fault, before any mail', () => {
  const cases = {
    'Hello\n\nBody': /must start with "Subject:"/,
    'Subject: S\n<p>Body</p>': /blank line/,
    'Subject:\n\nBody': /needs a "Subject:" line/,
    'Subject: S\nBcc: a@example.org\n\nBody': /not "Bcc: a@example.org"/,
    'Subject: S\nSubject: T\n\nBody': /two "Subject:" lines/,
    'Subject: S\n\n{{#if a}}': /\{\{#if\}\} is never closed/,
    'Subject: S\n\n{{/}}': /closes nothing/,
    'Subject: S\n\n{{#if a}}{{/each}}': /if doesn't match each/,
    'Subject: S\n\n{{#if}}{{/}}': /#if needs one value/,
    'Subject: S\n\n{{#each a b}}{{/}}': /#each needs one value/,
    'Subject: S\n\n{{shout a}}': /unknown helper shout/,
    'Subject: S\n\n{{> footer}}': /partial/,
    'Subject: S\n\nline 3\n{{a b=}}': /line 4/,
    'missing.html': /There is no mail template .*mails.missing\.html/,
    '../outside.html': /is outside/,
  };
  for (const [template, fault] of Object.entries(cases)) assert.throws(() => check(template), fault, template);
  const site = composerWith({
    'a.html': 'Subject: S\n\n',
    'a.fr.html': 'Sujet : S\n\n',
    'latin1.html': Buffer.from('Subject: Été\n\n', 'latin1'),
  });
  assert.throws(() => site.check('a.html'), /a\.fr\.html is not valid/);
  assert.throws(() => site.check('latin1.html'), /latin1\.html as UTF-8/);
});

test('the built-in templates speak English and French', async () => {
  const variables = {
    v: { givenName: 'Zoé', sn: 'Exemple' },
    step_title: '<b>Guests</b> &amp; visitors',
    sv_url: 'https://accounts.example.org/moderate/1',
    moderator: { id: 'mo', displayName: 'Mo Fictif' },
    response: { login: 'zexemple' },
    summary: [{ title: 'Reason', value: '<script>x</script>' }],
  };
  const cases = [
    ['needed', 'en', 'Request to review: ', /Review the request <https:\/\/accounts\.example\.org\/moderate\/1>/],
    ['needed', 'fr', 'Demande à examiner\u00a0: ', /Examiner la demande <https:/],
    ['accepted', 'en', 'Request approved: ', /approved by Mo Fictif\.\s+Login\nzexemple/],
    ['accepted', 'fr', 'Demande acceptée\u00a0: ', /acceptée par Mo Fictif\.\s+Identifiant\nzexemple/],
    ['rejected', 'en', 'Request rejected: ', /rejected by Mo Fictif\./],
    ['rejected', 'fr', 'Demande refusée\u00a0: ', /refusée par Mo Fictif\./],
  ];
  for (const [kind, lang, start, body] of cases) {
    const { subject, text, html } = await mail(`moderation_${kind}.html`, variables, { lang });
    assert.equal(subject, `${start}Guests & visitors (Zoé Exemple)`);
    assert.match(text, body);
    assert.match(text, /Reason\n<script>x<\/script>.*Example University/s);
    assert.doesNotMatch(html, /<script>/);
  }
  assert.match((await mail('moderation_rejected.html')).text, /This request was rejected\./);
});

test('a long value is cut in the summary, and a long page in the text part, each with a mark', async () => {
  const value = `a${'😀'.repeat(1e6)}`;
  const notice = await mail('moderation_needed.html', { summary: [{ title: 'Rows', value }] });
  assert.ok(notice.html.length < 15_000 && notice.text.isWellFormed());
  assert.match(notice.text, /😀 \[…\]/);

  const own = await mail('Subject: S\n\n<p>{{value}}</p>', { value });
  assert.ok(own.html.includes(value) && own.text.length < 200_010 && own.text.endsWith('😀\n[…]'));
  const photo = `data:image/jpeg;base64,${'A'.repeat(1e6)}`;
  assert.equal(await textOf('<img src="{{photo}}"><p>After</p>', { photo }), 'After');
});

test('composing is linear in a value, wherever the template puts it', async () => {
  const template =
    'Subject: {{x}}\nCc: {{x}}\n\n<table><tr><td>{{x}}</td></tr></table><pre><a href="{{x}}">{{x}}</a></pre>';
  await fuzzText('compose', (x) => mail(template, { x }, { to: x }), { runs: 10, size: 8000 });
});

test('the mail about a changed address says when it is not sure', async () => {
  const subject = async (lang, unsure) => (await mail('address_changed.html', { unsure }, { lang })).subject;
  assert.match(await subject('en', false), /was changed$/);
  assert.match(await subject('en', true), /may have been changed$/);
  assert.match(await subject('fr', true), /a peut-être été modifiée$/);
});
