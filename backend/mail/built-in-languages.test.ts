import assert from 'node:assert/strict';
import { test } from 'node:test';
import * as locales from '../../elements/locales/index.ts';
import { createTexts } from '../../elements/model/index.ts';
import { guestAccounts } from '../features/accounts/index.ts';
import { builtInTemplate } from './built-in.ts';
import { compileMailTemplate } from './template.ts';

const names = [
  ...['needed', 'reminder', 'escalated', 'accepted', 'rejected', 'digest'].map((event) => `moderation_${event}.html`),
  ...['received', 'rejected', 'returned', 'expired', 'merged'].map((event) => `request_${event}.html`),
  'address_changed.html',
  'warn_user_account_created.html',
  'validation.html',
  'account_welcome.html',
  'password_reset.html',
  'password_changed.html',
  ...guestAccounts.templates,
];

test('the built-in mails use every `mail.` message, and fill in each placeholder, in every language', () => {
  for (const lang of Object.keys(locales)) {
    const asked = new Set();
    const translate = (key) => (asked.add(key), key);
    const templates = names.map((name) => builtInTemplate(name, lang, translate));
    templates.forEach(compileMailTemplate);
    assert.doesNotMatch(templates.join(''), /&#123;|\bmail\.\w/);
    const keys = Object.keys(locales.en.server).filter((key) => /^mail\.(?!table\.)/.test(key));
    assert.deepEqual(
      keys.filter((key) => !asked.has(`comptex.${key}`)),
      [],
    );
  }
});

test('a mail is in the language asked for', () => {
  const subjectIn = (lang) =>
    compileMailTemplate(builtInTemplate('request_received.html', lang))({ step_title: 'X' }).subject;
  assert.deepEqual(['de-AT', 'es', 'la'].map(subjectIn), [
    'Antrag eingegangen: X',
    'Solicitud recibida: X',
    'Request received: X',
  ]);
});

test('a site’s wording of a mail stays text', () => {
  const la = {
    'comptex.mail.rejected.subject': 'No {{#if}}\nCc: x@example.org',
    'comptex.mail.rejected.leadBy': '<b>{{comment}}</b> \\{moderator}',
  };
  const template = builtInTemplate('moderation_rejected.html', 'la', createTexts('la', { la }).translate);
  const { subject, cc, html } = compileMailTemplate(template)({ moderator: { id: 'mia' } });
  assert.deepEqual([subject, cc], ['No #if Cc: x@example.org', []]);
  assert.ok(html.includes('&#60;b&#62;&#123;&#123;comment&#125;&#125;&#60;/b&#62; &#92;mia'));
});
