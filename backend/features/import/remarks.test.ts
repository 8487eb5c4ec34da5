// What the preview says of a row that it does not refuse.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { actions } from '../../all-actions.ts';
import { actions as original } from '../../original/index.ts';
import { attrs, guest, importing, open, remarkCodes, said, startGuests } from './testing/guests.ts';

const born = { birthDay: '1990-05-02' };
const outcomes = (results) => results.map(({ login, step, code }) => login ?? step ?? code);

test('the preview names likely duplicates and why; a namesake alone is a remark, and holds no row back', async (t) => {
  const site = await startGuests(t);
  await site.send([guest('Jo', born), guest('Éloïse', { sn: 'Dvořák', mail: 'e@example.org' })]);
  const rows = [
    guest('Al'),
    guest('Bo', { mail: 'SAM@example.org' }),
    guest('JO', { ...born, mail: 'other@example.org' }),
    guest('Eloise', { sn: 'Dvorak' }),
  ];
  const results = await site.preview(rows);
  const waits = 'It will wait for a decision, and makes no account until then.';
  assert.deepEqual(results.map(said), [
    [],
    ['Looks like the account sam: same email address.', waits],
    ['Looks like the account jdoe: similar name and same birth date.', waits],
    ['Looks like the account edvorak: similar name, with no birth date to compare.'],
  ]);
  assert.deepEqual(
    results.map(({ $row }) => $row?.state),
    [undefined, 'duplicate', 'duplicate', undefined],
  );
  const hurried = await site.preview([rows[2], rows[3], guest('Jo', { mail: 'j@example.org' })], {
    query: 'exact_names',
  });
  assert.deepEqual(hurried.map(remarkCodes), [['likeAccount', 'willWait'], [], ['likeAccount']]);
  assert.ok(hurried.every(({ $row }) => $row.exactNames));
  assert.deepEqual(outcomes(await site.send(rows)), ['adoe', 'check', 'check', 'edvorak2']);
});

test('it says what will come of a duplicate only where the hooks are sure to do it', async (t) => {
  const { chain, if_v, genLogin, createCompte, createCompteSafe, mutate_v } = actions;
  const cases = {
    chained: [chain([genLogin, createCompteSafe]), ['likeAccount', 'willWait']],
    plain: [createCompte, ['likeAccount', 'willCreate']],
    conditional: [if_v(() => false, createCompteSafe, createCompte), ['likeAccount']],
    changed: [chain([mutate_v((v) => void delete v.mail), createCompteSafe]), ['likeAccount']],
    merging: [original.createCompteSafe([], []), ['likeAccount']],
    later: [undefined, ['likeAccount']],
  };
  const steps = Object.fromEntries(
    Object.entries(cases).map(([name, [action_post]]) => [name, { ...importing, action_post }]),
  );
  const site = await startGuests(t, {
    ...steps,
    other: { ...importing, action_post: (_, { v }) => ({ v }), next: undefined },
  });
  for (const [step, [, codes]] of Object.entries({ ...cases, other: [undefined, []] })) {
    const [result] = await site.preview([guest('Bo', { mail: 'sam@example.org' })], { step });
    assert.deepEqual(remarkCodes(result), codes, step);
  }
});

test('it tells nothing of an account that the caller may not see, and of none on an open step', async (t) => {
  const site = await startGuests(t, {
    open,
    narrow: { ...importing, exclude_groups: 'moderators-maths' },
  });
  const rows = [guest('Max', { sn: 'Example' })];
  assert.equal((await site.preview(rows))[0].$row.state, 'duplicate');
  for (const caller of [{ as: 'lea' }, { step: 'narrow' }, { step: 'open' }, { step: 'open', as: '' }]) {
    assert.deepEqual(await site.preview(rows, caller), [{ success: true, v: rows[0] }]);
  }
});

test('two rows of one file that look like one person are told, with what the import then does', async (t) => {
  const site = await startGuests(t);
  const rows = [
    guest('Anne Marie', { sn: 'Le Gall', mail: 'a@example.org', ...born }),
    guest('Legall', { sn: 'anne', ...born }),
    guest('Bo', { mail: 'A@example.org' }),
    guest('Anne', { sn: 'Le Gall', birthDay: '1970-01-01' }),
    guest('Cy'),
    guest('CY', { mail: 'c@example.org' }),
    guest('Di', { mail: 'legall@example.org' }),
  ];
  const compare = (body, as = 'cora') => site.call('POST', '/api/comptes/new_many/many/compare', { body, as });
  const { body } = await compare(rows.map((v, at) => ({ line: at + 2, v })));
  const waits = 'It will wait for a decision, and makes no account until then.';
  assert.deepEqual(
    body.map(($row) => said({ $row })),
    [
      [],
      ['Looks like line 2: similar name and same birth date.', waits],
      ['Looks like line 2: same email address.', waits],
      [],
      [],
      ['Looks like line 6: similar name, with no birth date to compare.'],
      // Line 3 waits, so there is no account to meet.
      ['Looks like line 3: same email address.'],
    ],
  );
  const held = (await site.send(rows)).map(({ step }) => Boolean(step));
  assert.deepEqual(
    held,
    body.map(($row) => said({ $row }).includes(waits)),
  );
  assert.deepEqual([(await compare([null])).status, (await compare([], 'sam')).status], [400, 403]);
});

test('a blank cell gets the default, and a row says which cells were left out or given a country', async (t) => {
  const staff = { const: 'staff', merge_patch_parent_properties: { room: { title: 'Room', default: 'A1' } } };
  const more = {
    lastDay: { title: 'Last day', uiType: 'date', default: '2031-01-31' },
    kind: { title: 'Kind', default: 'staff', oneOf: [{ const: 'student' }, staff] },
    wifi: { title: 'Wi-Fi', uiType: 'checkbox', optional: true, default: true },
    mobile: { title: 'Mobile', uiType: 'phone', optional: true },
  };
  const sent = [];
  const action_post = (_, { v }) => (sent.push([v.lastDay, v.kind, v.room, Boolean(v.wifi)]), { v });
  const site = await startGuests(
    t,
    { many: { ...importing, attrs: { ...attrs, ...more }, action_post, next: undefined } },
    { country: 'FR' },
  );
  const rows = [
    guest('Al', { lastDay: ' ', kind: '', room: '', wifi: '', mobile: '+41 79 123 45 67' }),
    guest('Bo', { lastDay: '2031-02-01', kind: 'student', room: 'B2', wifi: 'x', mobile: '079 123 45 67' }),
  ];
  const remarks = [
    [
      'Last day: the cell is blank, so it gets the default, 31 January 2031.',
      'Kind: the cell is blank, so it gets the default, staff.',
      'Room: the cell is blank, so it gets the default, A1.',
    ],
    [
      'Room: this cell is left out, because the field does not apply to this row.',
      'Mobile: read as +33 7 91 23 45 67, France.',
    ],
  ];
  assert.deepEqual((await site.preview(rows)).map(said), remarks);
  assert.deepEqual((await site.send(rows)).map(said), remarks);
  assert.deepEqual(sent, [
    ['2031-01-31', 'staff', 'A1', false],
    ['2031-02-01', 'student', undefined, true],
  ]);
  // A common value that the person has emptied is not a blank cell.
  assert.equal((await site.preview([rows[0]], { query: 'common=lastDay&again=1' }))[0].attrName, 'lastDay');
});
