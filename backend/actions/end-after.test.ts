import assert from 'node:assert/strict';
import { test } from 'node:test';
import { endAfter } from './end-after.ts';

const req = { today: '2026-06-15', lang: 'en', translate: (text) => text, people: { endAttrName: 'leaves' } };
const endOf = async (lastDay, options, given = req) =>
  (await endAfter('lastDay', options)(given, { step: 'a', v: { lastDay } })).v.leaves;

test('the account ends on the day after the last one', async () => {
  assert.equal(await endOf('2026-06-15'), '2026-06-16');
  assert.equal(await endOf('2026-12-31', { otherwise: '+1D' }), '2027-01-01');
  assert.equal(await endOf('2028-02-28'), '2028-02-29');
});

test('without a last day, it takes `otherwise` or sets nothing', async () => {
  assert.equal(await endOf('', { otherwise: '+30D' }), '2026-07-16');
  assert.equal(await endOf(undefined), undefined);
});

test('a last day that passed while the request waited is an error on its field', () =>
  assert.rejects(
    endOf('2026-06-14'),
    ({ details }) => details.code === 'lastDayPassed' && details.attrName === 'lastDay',
  ));

test('a mistake of the site is named', async () => {
  assert.throws(() => endAfter(), /name of the attr/);
  assert.throws(() => endAfter('lastDay', { otherwise: 'a month' }), /otherwise must be a day/);
  await assert.rejects(endOf('+5D'), /needs a day in "lastDay"/);
  await assert.rejects(endOf('2026-06-15', {}, { ...req, people: {} }), /ldap\.attributes/);
});
