import assert from 'node:assert/strict';
import { test } from 'node:test';
import {
  chooseLanguage,
  createTexts,
  Form,
  siteMessages,
  translateAttrs,
  translateLabels,
  withCatalog,
} from './index.ts';
import { context, when } from './testing/forms.ts';

test('messages are French for any French, else English, and parameters stay as they are', () => {
  const said = (lang) => createTexts(lang).message('min', { limit: '$& {limit}' });
  assert.deepEqual(['FR-ca', 'la'].map(said), ['Saisissez $& {limit} ou plus.', 'Enter $& {limit} or more.']);
});

test('a site rewords a message or adds a language, region first', () => {
  const translations = {
    gsw: { 'comptex.min': 'Ab {limit}.', 'comptex.yes': 'Ja', Name: 'Nachname' },
    'gsw-CH': { 'comptex.yes': 'Jo' },
  };
  const texts = createTexts('gsw-CH', translations);
  assert.deepEqual(
    [texts.message('min', { limit: 1 }), texts.message('yes'), texts.message('no')],
    ['Ab 1.', 'Jo', 'No'],
  );
  assert.deepEqual(['Name', 'Other', 'constructor', '__proto__'].map(texts.translate), [
    'Nachname',
    'Other',
    'constructor',
    '__proto__',
  ]);
  assert.deepEqual(siteMessages('gsw-CH', translations), { min: 'Ab {limit}.', yes: 'Jo' });
  assert.equal(siteMessages('fr', translations), undefined);
});

test('a catalog adds messages, which the site can reword too', () => {
  const texts = withCatalog(createTexts('fr', { fr: { 'comptex.bye': 'Salut' } }), {
    hi: ['Hello', 'Bonjour'],
    bye: ['Bye', 'Adieu'],
  });
  assert.deepEqual(
    ['hi', 'bye', 'yes', 'constructor'].map((key) => texts.message(key)),
    ['Bonjour', 'Salut', 'Oui', 'constructor'],
  );
});

test('the language is the first wanted one that is known', () => {
  const choose = (...wanted) => chooseLanguage(wanted, { 'pt-BR': {} }, 'fr');
  assert.deepEqual(
    [choose('de', 'EN-us', 'fr'), choose('pt-br'), choose('constructor', '*'), choose()],
    ['en', 'pt-BR', 'fr', 'fr'],
  );
});

test('every text of an attr is translated, at any depth, and no value', () => {
  const withText = (text) => {
    const attr = {
      title: text,
      description: text,
      uiPlaceholder: text,
      default: 'one',
      labels: { tooltip: text, custom_error_message: text },
      uiOptions: { readOnly__vue_template: text, date_todayButton: text, autofill_detail_tokens: 'one' },
      oneOf: [{ const: 'one', title: text, header: text }],
    };
    return {
      tab: { properties: { a: { ...attr, ...when('truthy', { b: { items: { properties: { c: attr } } } }) } } },
    };
  };
  const texts = createTexts('fr', { fr: { one: 'un' } });
  assert.deepEqual(JSON.parse(JSON.stringify(translateAttrs(withText('one'), texts))), withText('un'));
  assert.deepEqual(translateLabels({ title: 'one', okButton: '' }, texts), { title: 'un', okButton: '' });
});

test("the site's translations come before the attr's own, which also word a validator's message", () => {
  const texts = createTexts('fr', { fr: { Name: 'Du site' } });
  const a = {
    title: 'Name',
    default: 'x',
    validator: () => 'No.',
    translations: { fr: { Name: 'De l’attr', 'No.': 'Non.' } },
  };
  assert.equal(translateAttrs({ a }, texts).a.title, 'Du site');
  assert.equal(new Form({ a }, { context: { ...context, texts } }).errors()[0].message, 'Non.');
});
