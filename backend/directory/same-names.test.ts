import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { assertLinear, fuzzText } from '../testing/growth.ts';
import { namesMatcher } from './same-names.ts';

const namesMatch = (a, b) => namesMatcher(a)(b);

/** `Given|Family|Birth name` */
function names(text) {
  const [given, ...family] = text.split('|');
  return { given: [given], family };
}

test('one person, written in two ways', () => {
  for (const [a, b] of [
    ['Éloïse|Dvořák', 'eloise|DVORAK'],
    ['Éloïse|Cœur'.normalize('NFD'), 'Eloise|Coeur'],
    ['Jean-Pierre|Le Gall', 'Jean Pierre|Legall'],
    ['Jean‑Pierre|Doe', 'Jeanpierre|Doe'],
    ['Awa|N’Diaye', 'Awa|Ndiaye'],
    ['Awa|N’Diaye', 'Awa|N Diaye'],
    ['Łucja|Weiß', 'Lucja|Weiss'],
    ['Thị Minh|Nguyễn', 'Nguyen|Thi Minh'],
    ['Thị Minh|Nguyễn', 'Minh|Nguyen Thi'],
    ['Ana María|García López', 'Ana|Garcia'],
    ['Ada|Married|Born', 'Ada|Born'],
    ['Ada|First|Born', 'Ada|Second|Born'],
    ['Иван|Петров', 'Ivan|Petrov'],
    ['明|王', '王|明'],
    ['|Sukarno', 'Sukarno|'],
  ]) {
    assert.ok(namesMatch(names(a), names(b)) && namesMatch(names(b), names(a)), `${a} and ${b}`);
  }
});

test('two people', () => {
  for (const [a, b] of [
    ['Ada|Twin', 'Eve|Twin'],
    ['Ada|Doe', 'Ada|Roe'],
    ['Jean-Pierre|Doe', 'Jean-Paul|Doe'],
    ['Anna|van der Biest', 'Anna|van der Berg'],
    ['Ann|Martin', 'Anna|Martinez'],
    ['Paul|Martin', 'Martin|Durand'],
    ['|', '|'],
    ['***|???', 'Ada|Doe'],
  ]) {
    assert.ok(!namesMatch(names(a), names(b)) && !namesMatch(names(b), names(a)), `${a} and ${b}`);
  }
});

test('case, accents and the order of the two names never count', () => {
  const name = fc.stringMatching(/^[a-zéèçøñ]{1,8}([ -][a-zéèçøñ]{1,8})?$/);
  const plain = (text) => text.normalize('NFD').replace(/\p{M}/gu, '').toUpperCase();
  const holds = (given, family) => namesMatch(names(`${given}|${family}`), names(`${plain(family)}|${plain(given)}`));
  fc.assert(fc.property(name, name, holds), { seed: 1, numRuns: 300 });
});

test('long names cost in proportion', async () => {
  const twice = (name) => namesMatch({ given: ['Jo'], family: [name] }, { given: ['Jo'], family: [`${name} x`] });
  await fuzzText('namesMatcher', twice, { size: 10_000, runs: 20 });
  const word = (i) => [...i.toString(10)].map((digit) => 'abcdefghij'[digit]).join('');
  await assertLinear('many words', (size) => Array.from({ length: size }, (_, i) => word(i)).join(' '), twice);
});
