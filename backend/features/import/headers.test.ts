// Which row is the header, what it names, and which rows fit under it.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { preset } from '../../../elements/model/index.ts';
import { startCampus } from '../../testing/campus.ts';

const { givenName, sn, mail, birthDay } = preset;
const attrsByStep = {
  guests: { givenName, sn, mail, birthDay: { ...birthDay, optional: true } },
  titled: { mail, sponsor: { title: 'Email' }, a: { title: 'Surname' }, b: { title: 'Surname' }, sn },
  personal: { supannMailPerso: { title: 'Contact' }, lastName: {}, uid: {}, login: { hidden: true } },
};

test('headers', async (t) => {
  const steps = Object.entries(attrsByStep).map(([name, attrs]) => [
    name,
    { initialStep: true, allow_many: true, attrs },
  ]);
  const site = await startCampus(t, { steps: Object.fromEntries(steps), limits: { writesPerMinute: 1000 } });
  const read = async (body, query = 'step=guests') =>
    (await fetch(`${site.url}/api/csv2json?partial&${query}`, { method: 'POST', body })).json();
  const matches = async (header, step = 'guests') => (await read(header, `step=${step}`)).matches;
  async function layout(file, query) {
    const { headerLine, lineNumbers, problems } = await read(file, query);
    return { header: headerLine, rows: lineNumbers, ragged: problems.map(({ line }) => line) };
  }

  await t.test('the usual names match, with or without a remark', async () => {
    for (const header of [
      'First name;Last name;Email;Date of birth (optional)',
      'Forename *;SURNAME;E-mail (required);DOB',
      'Prénom(s);Nom de famille;Courriel;Date de naissance (facultatif)',
      'first_name;Nom;Adresse mail;Né(e) le (JJ/MM/AAAA)',
    ])
      assert.deepEqual(await matches(header), ['givenName', 'sn', 'mail', 'birthDay'], header);
    assert.deepEqual(await matches('Name;Email (sponsor);(optional)'), [null, null, null]);
  });

  await t.test('names and titles come before the usual names', async () => {
    assert.deepEqual(await matches('Email;mail'), [null, 'mail']);
    assert.deepEqual(await matches('Email;Courriel;Surname', 'titled'), ['sponsor', 'mail', null]);
    assert.deepEqual(await matches('E-mail;Surname;Login', 'personal'), ['supannMailPerso', 'lastName', null]);
  });

  await t.test('a title as wide as the header is skipped', async () => {
    const expected = { header: 2, rows: [3], ragged: [] };
    const row = '\nAl;Bu;a@example.org';
    for (const query of ['step=guests', ''])
      assert.deepEqual(await layout(`Course;Physics 101;2027\nFirst name;Last name;E-mail${row}`, query), expected);
    assert.deepEqual(await layout(`Course;Physics;Spring\nWho;Kin;E-mail${row}`), expected);
  });

  await t.test('a first row of values is not taken for the header', async () => {
    const expected = { header: 1, rows: [2, 3], ragged: [] };
    for (const top of ['Who;Kin;Where\nJo;Doe;none', 'Who;Email;2027\nJo;none;x'])
      assert.deepEqual(await layout(`${top}\nAl;a@example.org;x`), expected, top);
  });

  await t.test('a list of one column may have a title with a separator', async () => {
    for (const query of ['step=guests', ''])
      assert.deepEqual(await layout('Guests, May\nmail\na@example.org', query), { header: 2, rows: [3], ragged: [] });
  });

  await t.test('a list of one column keeps its commas and its faulty rows', async () => {
    assert.deepEqual((await read('Guests, May\nSurname\nDoe, Jr\nRoe')).lines, [
      { Surname: 'Doe, Jr' },
      { Surname: 'Roe' },
    ]);
    assert.deepEqual(await layout('Contact\nnone\na@example.org'), { header: 1, rows: [2, 3], ragged: [] });
  });

  await t.test('the caller may name the line of the header', async () => {
    const file = 'Course;Physics\n\nWho;Kin\nAl;Bu';
    assert.deepEqual(await layout(file, 'header_line=3'), { header: 3, rows: [4], ragged: [] });
    assert.equal((await read(file, 'header_line=2')).error, '“header_line” must be one of: 1, 3, 4.');
  });

  await t.test('empty cells too many are dropped when no cell can have moved', async () => {
    const top = 'First name;Last name;E-mail;Note\nJo;Doe;j@example.org;\nMo;Doe;m@example.org;x\n';
    for (const row of ['Al;Bu;b@example.org;;', 'Al;Bu;b@example.org;late;;', 'Al;;;;'])
      assert.deepEqual((await layout(top + row)).ragged, [], row);
    for (const row of ['Al;Van;Bu;b@example.org;', 'Al;Van;Bu;;', 'Al;Bu;b@example.org;;x'])
      assert.deepEqual((await layout(top + row)).ragged, [4], row);
    const twoDates = 'Name;From;To\nJo;2026-01-01;\nMo;;2026-01-01\nVan;Bu;2026-01-01;';
    assert.deepEqual((await layout(twoDates)).ragged, [4]);
  });

  await t.test("a ragged row's cells start under the first field", async () => {
    assert.deepEqual((await read(';sn;givenName;mail\n;Rag;Ged')).problems[0].cells, ['Rag', 'Ged']);
  });
});
