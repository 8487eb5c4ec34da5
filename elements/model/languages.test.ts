import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { test } from 'node:test';
import * as locales from '../locales/index.ts';
import { chooseLanguage, createTexts, preset, translateAttrs } from './index.ts';
import { builtInMessages, pluralCategories } from './languages.ts';

const english = builtInMessages('en').wordings;
const formsOf = (wording) => (typeof wording === 'string' ? [wording] : Object.values(wording));
const placeholdersOf = (text) => [...new Set(text.match(/\{[^}]*\}/g))].sort();

test('every language’s file is listed', () => {
  const files = readdirSync(new URL('../locales', import.meta.url)).filter((name) => /^[a-z]{2,3}\.ts$/.test(name));
  assert.deepEqual(
    files.sort(),
    Object.keys(locales)
      .map((lang) => `${lang}.ts`)
      .sort(),
  );
});

test('no key is in two sections, or reads as another key’s plural form', () => {
  const { start, checks, elements, server } = locales.en;
  const keys = [start, checks, elements, server].flatMap(Object.keys);
  assert.deepEqual(
    keys.filter((key, index) => keys.indexOf(key) !== index),
    [],
  );
  assert.deepEqual(
    keys.filter((key) => keys.includes(/^(.*)\.(zero|one|two|few|many|other)$/.exec(key)?.[1])),
    [],
  );
});

test('each key that the code spells out is in a section that reaches that code', () => {
  const { start, checks, elements } = locales.en;
  for (const [folder, known] of Object.entries({ elements: { ...start, ...checks, ...elements }, backend: english })) {
    const root = new URL(`../../${folder}/`, import.meta.url);
    const sources = readdirSync(root, { recursive: true }).filter((path) => /(?<!\.test)\.ts$/.test(path));
    const code = sources.map((path) => readFileSync(new URL(path, root), 'utf8')).join('');
    const keys = [...code.matchAll(/\bmessage\('([\w.-]+)'/g)].map(([, key]) => key);
    assert.ok(keys.length > 20);
    assert.deepEqual(
      keys.filter((key) => !(key in known)),
      [],
    );
  }
});

for (const lang of Object.keys(locales)) {
  const { wordings } = builtInMessages(lang);

  test(`${lang} has the keys and the placeholders of English`, () => {
    assert.deepEqual(Object.keys(wordings).sort(), Object.keys(english).sort());
    for (const [key, wording] of Object.entries(wordings)) {
      for (const form of formsOf(wording)) {
        assert.ok(form.trim(), key);
        // A singular may say "the last day", with no figure.
        const counted = form === wording.one && !form.includes('{count}') && wording.other.includes('{count}');
        assert.deepEqual(
          placeholdersOf(counted ? `${form} {count}` : form),
          placeholdersOf(formsOf(english[key]).at(-1)),
          key,
        );
      }
    }
  });

  test(`${lang} has each plural form that its rules ask for, and no other`, () => {
    const { pluralCategories: all } = new Intl.PluralRules(lang).resolvedOptions();
    for (const [key, wording] of Object.entries(wordings)) {
      if (typeof wording === 'string') continue;
      assert.match(wording.other, /\{(count|limit)\}/, key);
      const needed = typeof english[key] === 'string' ? [] : pluralCategories(english[key], lang);
      for (const category of needed) assert.ok(wording[category], `${key}.${category}`);
      for (const category of Object.keys(wording)) assert.ok(all.includes(category), `${key}.${category}`);
    }
  });

  if (lang === 'en') continue;
  test(`${lang} has left no sentence in English`, () => {
    const isSentence = (text) => /\b[a-z]+ [a-z]+ [a-z]+\b/i.test(text);
    const left = Object.keys(wordings).filter((key) =>
      formsOf(wordings[key]).some((form) => isSentence(form) && formsOf(english[key]).includes(form)),
    );
    assert.deepEqual(left, []);
  });
}

test('a message that counts follows the language’s rules', () => {
  const said = (lang, limit) => createTexts(lang).message('maxItems', { limit });
  assert.deepEqual(
    [said('en', 1), said('en', 0), said('fr', 0), said('de-AT', 2), said('es', 1_000_000)],
    [
      'Give at most 1 entry.',
      'Give at most 0 entries.',
      'Donnez au plus 0 entrée.',
      'Geben Sie höchstens 2 Einträge an.',
      'Indique como máximo 1000000 elementos.',
    ],
  );
  // English wording takes English rules, though 21 is "one" in Russian.
  assert.equal(said('ru', 21), 'Give at most 21 entries.');
});

test('a site’s wording may be one text, or have plural forms', () => {
  const said = (table, count) => createTexts('pl', { pl: table }).message('inboxMany', { count });
  const forms = { 'comptex.inboxMany.few': '{count} wnioski', 'comptex.inboxMany.other': '{count} wniosków' };
  assert.deepEqual(
    [22, 25].map((count) => said(forms, count)),
    ['22 wnioski', '25 wniosków'],
  );
  assert.equal(said({ 'comptex.inboxMany': 'Wnioski: {count}' }, 2), 'Wnioski: 2');
  assert.equal(createTexts('en', { en: { 'comptex.minlength': 'Short' } }).message('minlength', { limit: 1 }), 'Short');
  assert.equal(createTexts('not a tag').message('minlength', { limit: 2 }), 'Use at least 2 characters.');
});

test('one key of the site rewords both messages that share it, unless it gives the second too', () => {
  const pairs = { signInPageTitle: 'signInTitle', passwordLocked: 'accountLocked', namedAccountGone: 'accountGone' };
  for (const [key, shared] of Object.entries(pairs)) {
    const said = (table) => [key, shared].map((one) => createTexts('en', { en: table }).message(one));
    assert.deepEqual(said({}), [english[key], english[shared]]);
    assert.deepEqual(said({ [`comptex.${shared}`]: 'A' }), ['A', 'A']);
    assert.deepEqual(said({ [`comptex.${shared}`]: 'A', [`comptex.${key}`]: 'B' }), ['B', 'A']);
  }
});

test('German and Spanish are offered only by a site that asks for them', () => {
  assert.equal(chooseLanguage(['de-DE', 'es', 'en'], undefined, 'fr'), 'en');
  assert.equal(chooseLanguage(['de'], { fr: {} }, 'fr'), 'fr');
  assert.equal(chooseLanguage(['de-DE', 'en'], { de: {} }, 'fr'), 'de');
  assert.equal(chooseLanguage(['es-MX', 'en'], undefined, 'es'), 'es');
  assert.equal(chooseLanguage(['de-DE', 'en'], { 'de-CH': {} }, 'de-CH'), 'de-CH');
  assert.equal(chooseLanguage(['la', 'en'], undefined, 'la'), 'en');
});

test('the preset is titled in every built-in language', () => {
  const titles = ['en', 'fr', 'de', 'es-MX'].map((lang) => translateAttrs(preset, createTexts(lang)).givenName.title);
  assert.deepEqual(titles, ['Given name', 'Prénom', 'Vorname', 'Nombre']);
});
