// What the attr language has beyond plain fields, in an import.
import assert from 'node:assert/strict';
import { after, test } from 'node:test';
import { startCampus } from '../../testing/campus.ts';

const optional = true;
const attrs = {
  rules: { uiType: 'section', title: 'Rules', description: 'Read them.' },
  stay: {
    uiType: 'section',
    title: 'Stay',
    properties: {
      start: { uiType: 'date', optional },
      end: { uiType: 'date', minDate: { attr: 'start' }, optional },
    },
  },
  needs: {
    uiType: 'checkboxes',
    optional,
    oneOf: [
      { const: 'wifi', title: 'Wi-Fi' },
      { const: 'desk', title: 'Desk, with a screen' },
      { const: 'car', title: 'Parking', merge_patch_parent_properties: { plate: {} } },
    ],
  },
  mobile: { format: 'phone', optional },
  office: { format: 'phone', country: 'GB', optional },
  mail: { uiType: 'email', optional },
  home: { uiType: 'postalAddress', optional },
  size: { uiType: 'number', optional },
};
const site = await startCampus(
  { after },
  { country: 'CH', steps: { many: { initialStep: true, allow_many: true, attrs } } },
);

/** Each row's values, or the codes of its errors. */
async function outcomes(body, lang = 'en') {
  const headers = { 'Accept-Language': lang };
  const answer = await site.call('PUT', '/api/comptes/new_many/many?dry_run&date_order=dmy', { body, headers });
  return answer.body.map(({ v, errors }) => v ?? errors.map(({ attrName, code }) => `${attrName} ${code}`).join());
}

test('a section is no column, and its attrs are', async () => {
  const body = 'Rules,Stay,start,needs\na,b,c,d';
  const table = await (await fetch(`${site.url}/api/csv2json?step=many`, { method: 'POST', body })).json();
  assert.deepEqual(table.matches, [null, null, 'start', 'needs']);
  assert.deepEqual(table.attrs.map(({ name }) => name).slice(0, 4), ['start', 'end', 'needs', 'plate']);
});

test('a cell lists the boxes that are ticked', async () => {
  const cells = ['WIFI', 'Desk, with a screen; wifi; Wi-Fi', 'Wi-Fi, desk', 'wifi, pool', 'Parking'];
  const both = { needs: ['wifi', 'desk'] };
  assert.deepEqual(await outcomes(cells.map((needs) => ({ needs }))), [
    { needs: ['wifi'] },
    both,
    both,
    'needs oneOf',
    'plate required',
  ]);
});

test('a bound follows another cell of the row', async () => {
  const rows = ['02/03/2030', '28/02/2030', '02/03/30'].map((end) => ({ start: '01/03/2030', end }));
  assert.deepEqual(await outcomes(rows), [{ start: '2030-03-01', end: '2030-03-02' }, 'end minDate', 'end shortYear']);
});

test('a phone number is read by the country of its attr, or of the site', async () => {
  assert.deepEqual(await outcomes([{ mobile: '079 123 45 67', office: '020 7946 0958' }]), [
    { mobile: '+41 79 123 45 67', office: '+44 20 7946 0958' },
  ]);
});

test('a pasted address is cleaned as in the form', async () => {
  const cells = ['Ada Sample <ada@example.org>', '\u200bada@example.org', 'mailto:ada@example.org'];
  assert.deepEqual(await outcomes(cells.map((mail) => ({ mail }))), Array(3).fill({ mail: 'ada@example.org' }));
});

test('a number is read alike in every language, since the file has none', async () => {
  const ambiguous = 'size ambiguousNumber';
  const expected = {
    '1,500': ambiguous,
    '1.500': ambiguous,
    '1,5': 1.5,
    '1.5000': 1.5,
    '0,125': 0.125,
    '1234,567': 1234.567,
    '1,500.25': 1500.25,
    '1.500,25': 1500.25,
    '1 500': 1500,
    '1,500,000': 1500000,
    '1,50,0': 'size number',
    '(15)': 'size number',
  };
  for (const lang of ['en', 'fr', 'de', 'es']) {
    const found = await outcomes(
      Object.keys(expected).map((size) => ({ size })),
      lang,
    );
    assert.deepEqual(
      found.map((one) => one.size ?? one),
      Object.values(expected),
      lang,
    );
  }
});

test('a title with a comma is found among others', async () => {
  assert.deepEqual(await outcomes([{ needs: 'Desk, with a screen, Wi-Fi' }]), [{ needs: ['wifi', 'desk'] }]);
});

test("an address that names no country is in the site's", async () => {
  const homes = ['Weg 1\n8000 Zürich', '1 Sample Street\nLondon\nUnited Kingdom'];
  assert.deepEqual(await outcomes(homes.map((home) => ({ home }))), [
    { home: `${homes[0]}\nSwitzerland` },
    { home: homes[1] },
  ]);
});
