import assert from 'node:assert/strict';
import { test } from 'node:test';
import { preset } from '../../../elements/model/index.ts';
import { aRequest, atSecond } from '../../store/testing/fixtures.ts';
import { byDepartment, startCampus } from '../../testing/campus.ts';

const attrs = { givenName: {}, sn: {}, mail: {}, departmentNumber: {}, code: { hidden: true } };

async function startWith(t, values, moderate = {}, config = {}) {
  const site = await startCampus(t, { steps: { moderate: { attrs, acls: byDepartment, ...moderate } }, ...config });
  for (const [n, v] of values.entries()) {
    await site.store.insert(aRequest({ v: { departmentNumber: 'law', ...v }, modifyTimestamp: atSecond(n) }));
  }
  const search = async (q) =>
    (await site.call('GET', `/api/comptes?${new URLSearchParams({ q })}`, { as: 'lea' })).body.map(({ v }) => v.sn);
  return { site, search };
}

test('a search minds neither accents, case, punctuation nor the order of words', async (t) => {
  const { search } = await startWith(t, [
    { givenName: 'Thị', sn: 'Nguyễn' },
    { givenName: 'Antonín', sn: 'Dvořák', mail: 'a.dvorak@example.org' },
    { givenName: 'Marie-Ève', sn: 'Cœur' },
    { givenName: 'Awa', sn: 'N’Diaye' },
    { givenName: 'Σοφία', sn: 'Κώστας' },
    { givenName: '花子', sn: '山田' },
    { givenName: 'Thi', sn: 'Nguyen', departmentNumber: 'maths' },
  ]);
  for (const [q, expected] of [
    ['NGUYEN thi', ['Nguyễn']],
    ['Nguyễn'.normalize('NFD'), ['Nguyễn']],
    ['a.dvorak@example.org', ['Dvořák']],
    ['coeur eve', ['Cœur']],
    ['márie', ['Cœur']],
    ["n'dia", ['N’Diaye']],
    ['ndiaye', ['N’Diaye']],
    ['ΚΩΣ', ['Κώστας']],
    ['山', ['山田']],
    ['coeur awa', []],
    ['z.* OR $where', []],
  ]) {
    assert.deepEqual(await search(q), expected, q);
  }
  assert.equal((await search(' * ')).length, 6);
});

test('a search tells nothing of a value that the caller may not read', async (t) => {
  const values = [{ sn: 'Plain', code: 'walnut', undeclared: 'hazel', mail: 'pecan@example.org' }];
  const { search } = await startWith(t, values);
  assert.deepEqual([await search('walnut'), await search('hazel'), await search('pecan')], [[], [], ['Plain']]);
  const overridden = await startWith(t, values, { attrs_override: () => ({}) });
  assert.deepEqual([await overridden.search('pecan'), await overridden.search('plain')], [[], ['Plain']]);
});

test('a search fills its pages past hidden matches, and its Link keeps the words', async (t) => {
  const values = Array.from({ length: 15 }, (_, n) => (n % 5 === 4 ? { sn: `Lévy ${n}` } : { sn: 'X', code: 'levy' }));
  const { site } = await startWith(t, values);
  const pages = [];
  for (let url = '/api/comptes?limit=2&q=levy'; url;) {
    const { body, headers } = await site.call('GET', url, { as: 'lea' });
    pages.push(body.map(({ v }) => v.sn));
    url = /^<(.*)>; rel="next"$/.exec(headers.get('Link'))?.[1];
  }
  assert.deepEqual(pages, [['Lévy 4', 'Lévy 9'], ['Lévy 14']]);

  const { status, body } = await site.call('GET', `/api/comptes?q=${'a'.repeat(101)}`, { as: 'lea' });
  assert.deepEqual([status, body.error], [400, 'Search for 100 characters at most.']);
});

test('a summary words its values in the caller’s language, and looks nothing up', async (t) => {
  const shown = {
    departmentNumber: { title: 'Department', oneOf: [{ const: 'law', title: 'Law' }] },
    lastDay: { title: 'Last day', uiType: 'date' },
    sponsor: { title: 'Sponsor', oneOf_async: () => assert.fail('looked up') },
    unseen: { readOnly: true, uiHidden: true },
    sn: { title: 'Name' },
  };
  const v = { sn: 'Roe', lastDay: '2030-04-01', sponsor: 'sam', unseen: 'x' };
  const { site } = await startWith(t, [v], { attrs: shown }, { translations: { fr: { Law: 'Droit', Name: 'Nom' } } });
  const [row] = (await site.call('GET', '/api/comptes', { as: 'lea', headers: { 'Accept-Language': 'fr' } })).body;
  assert.deepEqual(
    row.summary.map(({ title, value }) => `${title}: ${value}`),
    ['Department: Droit', 'Last day: 1 avril 2030', 'Sponsor: sam', 'Nom: Roe'],
  );
});

test('a summary uses the translations that an attr brings, for its title and its choices', async (t) => {
  const translations = { fr: { Department: 'Composante', Law: 'Droit' } };
  const departmentNumber = { title: 'Department', oneOf: [{ const: 'law', title: 'Law' }], translations };
  const { site } = await startWith(t, [{ givenName: 'Ada' }], {
    attrs: { givenName: preset.givenName, departmentNumber },
  });
  const [row] = (await site.call('GET', '/api/comptes', { as: 'lea', headers: { 'Accept-Language': 'fr' } })).body;
  assert.deepEqual(
    row.summary.map(({ title, value }) => `${title}: ${value}`),
    ['Prénom: Ada', 'Composante: Droit'],
  );
});
