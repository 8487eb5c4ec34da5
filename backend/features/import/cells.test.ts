import assert from 'node:assert/strict';
import { test } from 'node:test';
import { createTexts } from '../../../elements/model/index.ts';
import { cellReader } from './cells.ts';
import { provenOrder } from './dates.ts';

const context = { texts: createTexts('en'), today: '2026-06-15', timeZone: 'Europe/Paris' };
const reader = (attr, order = 'unknown') => cellReader({ attr, wordings: [attr] }, order, context);
const date = { uiType: 'date' };

async function assertReads(read, expected) {
  for (const [text, value] of Object.entries(expected)) {
    assert.deepEqual(await read(text).catch(({ code }) => `!${code}`), value, text);
  }
}

const orderOf = (cells) => provenOrder([cells], (row) => row);

test('dates as people write them', async () => {
  for (const text of [
    '1981-04-21',
    '1981/4/21',
    '19810421',
    '21041981',
    '04211981',
    '21/04/1981',
    '21.4.1981',
    '21-04-1981',
    '4/21/1981',
    '21 April 1981',
    'April 21st, 1981',
    'Tuesday, 21st of April 1981',
    '21-Apr-1981',
    'mardi 21 avr. 1981',
    '1981年4月21日',
    '21/04/1981 00:00',
    '4/21/1981 12:00:00 AM',
    '1981-04-21T23:30:00-05:00',
  ])
    assert.equal(await reader(date)(text), '1981-04-21', text);
  await assertReads(reader(date), {
    '1er août 2026': '2026-08-01',
    'Mar 3 2026': '2026-03-03',
    '3/3/2026': '2026-03-03',
  });
});

test('a date that may be two days is refused, until the order is known', async () => {
  await assert.rejects(reader(date)('01/02/2026'), {
    code: 'ambiguousDate',
    params: { text: '01/02/2026', dayFirst: '1 February 2026', monthFirst: '2 January 2026' },
  });
  await assertReads(reader(date, 'dmy'), { '01/02/2026': '2026-02-01', '02/13/2026': '!notDate' });
  await assertReads(reader(date, 'mdy'), { '01/02/2026': '2026-01-02', '2026-02-01': '2026-02-01' });
  assert.equal(await orderOf(['01/02/2026', 'Jo', 3, '25/12/2026']), 'dmy');
  assert.equal(await orderOf(['12/25/26']), 'mdy');
  assert.equal(await orderOf(['12/25/2026', '25/12/2026']), 'unknown');
  assert.equal(await orderOf(['01/02/2026', '06 39 98 12 34', '2026-12-25']), 'unknown');
});

test('eight digits are a date when they read one way', async () => {
  await assertReads(reader(date), {
    20121981: '1981-12-20',
    19052001: '2001-05-19',
    20120519: '2012-05-19',
    '01022026': '!ambiguousDate',
    31022026: '!notDate',
    21040081: '!notDate',
    1041981: '!notDate',
  });
  await assertReads(reader(date, 'dmy'), { '01022026': '2026-02-01', 20260102: '2026-01-02' });
  await assertReads(reader(date, 'mdy'), { '01022026': '2026-01-02' });
  // A badge number may look like one.
  assert.equal(await orderOf(['25122026']), 'unknown');
});

test('what is no date is refused', async () => {
  for (const text of [
    '30/02/2026',
    '2026-13-01',
    '29677',
    'June 2026',
    '3 jui 2026',
    '1/2/345',
    'soon',
    '1 '.repeat(99) + 'x',
  ])
    await assert.rejects(reader(date)(text), { code: 'notDate' }, text);
});

test('a year of two digits is read only when the bounds tell its century', async () => {
  await assertReads(reader(date), { '21/04/81': '!shortYear' });
  const birth = reader({ ...date, minDate: '-120SY', maxDate: '+0D' });
  await assertReads(birth, { '21/04/81': '1981-04-21', '21/04/02': '2002-04-21', '21/04/10': '!shortYear' });
});

test("a time without a zone is the site's", async () => {
  await assertReads(reader({ uiType: 'datetime' }), {
    '21/07/2026 14h30': '2026-07-21T12:30:00.000Z',
    '2026-01-21 2:30 PM': '2026-01-21T13:30:00.000Z',
    '2026-01-21T14:30:00+05:00': '2026-01-21T09:30:00.000Z',
    // The clocks skip this one, and the next has no time: the model refuses both.
    '2026-03-29 02:30': '2026-03-29 02:30',
    '2026-03-29': '2026-03-29',
  });
});

test('choices by code or by title', async () => {
  const oneOf = [
    { const: 1, title: 'Génie civil' },
    { const: 'cs', title: 'C#' },
    { const: 'cpp', title: 'C++' },
  ];
  await assertReads(reader({ oneOf }), { 1: 1, 'GENIE CIVIL': 1, 'c#': 'cs', CPP: 'cpp', C: 'C', Law: 'Law' });
  const tokens = [];
  const searched = reader({ oneOf_async: (token) => (tokens.push(token), oneOf) });
  assert.deepEqual([await searched('c++'), await searched('c++'), tokens], ['cpp', 'cpp', ['c++']]);
  await assertReads(reader({ oneOf, items: {} }), { 'C#; génie civil |cpp\n': ['cs', 1, 'cpp'], '': [] });
});

test('boxes, numbers, and cells that a spreadsheet has spoilt', async () => {
  await assertReads(reader({ uiType: 'checkbox' }), { Oui: true, X: true, FALSE: false, '': '', maybe: '!notYesOrNo' });
  await assertReads(reader({ uiType: 'integer' }), { '1,000': '!ambiguousNumber', '1.000': '!ambiguousNumber' });
  await assertReads(reader({ uiType: 'number' }), {
    '1,234': '!ambiguousNumber',
    '1.234': '!ambiguousNumber',
    '1.2340': 1.234,
    '1.2505E+03': 1250.5,
    '１２': 12,
    '0,125': 0.125,
    '1,234.5': 1234.5,
    '1.234.567,5': 1234567.5,
    '1 500,250': 1500.25,
    '1234,567': 1234.567,
    '−1,500': '!ambiguousNumber',
    '80 %': '!ambiguousPercent',
  });
  await assertReads(reader({}), { '#N/A': '!spoiltCell', '3,56E+13': '!spoiltCell', '#1': '#1', '00123': '00123' });
});

test('yes and no are also read in the importer’s language', async () => {
  const attr = { uiType: 'checkbox' };
  const readerIn = (lang) =>
    cellReader({ attr, wordings: [attr] }, 'unknown', { ...context, texts: createTexts(lang) });
  await assertReads(readerIn('de'), { Ja: true, nein: false, oui: true, jein: '!notYesOrNo' });
  await assertReads(readerIn('es'), { Sí: true, SI: true, No: false, '?': '!notYesOrNo' });
});
