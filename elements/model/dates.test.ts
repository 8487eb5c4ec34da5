import assert from 'node:assert/strict';
import { after, test } from 'node:test';
import { formatDay, formatInstant, resolveDay } from './calendar.ts';
import { todayIn } from './dates.ts';
import { browserForm, overTheWire, submit } from './testing/forms.ts';

const machineZone = process.env.TZ;
after(() => (machineZone ? (process.env.TZ = machineZone) : delete process.env.TZ));

/** With the zone's offset on 1 January 2026, to show that the process did change zone. */
const zones = {
  UTC: 0,
  'America/New_York': 300,
  'Asia/Tokyo': -540,
  'Pacific/Kiritimati': -840,
  'Pacific/Pago_Pago': 660,
};

function moveTo(zone) {
  process.env.TZ = zone;
  assert.equal(new Date('2026-01-01').getTimezoneOffset(), zones[zone]);
}

for (const zone of Object.keys(zones)) {
  test(`relative days, on a machine in ${zone}`, () => {
    moveTo(zone);
    const from = (today, ...bounds) => bounds.map((bound) => resolveDay(bound, { today, timeZone: 'Europe/Paris' }));
    assert.deepEqual(from('2026-06-15', '+365D', '+1Y', '-10SY', '+1EY'), [
      '2027-06-15',
      '2027-06-15',
      '2016-01-01',
      '2027-12-31',
    ]);
    assert.deepEqual(from('2024-02-29', '+1Y', '+4Y', '1D', '-60D'), [
      '2025-02-28',
      '2028-02-29',
      '2024-03-01',
      '2023-12-31',
    ]);
    assert.deepEqual(from('2026-06-15', new Date('2026-01-01'), new Date('2026-01-01T23:30Z')), [
      '2026-01-01',
      '2026-01-02',
    ]);
    assert.deepEqual(from('2026-06-15', '+1M', '+99999Y', new Date(NaN)), [undefined, undefined, undefined]);
  });

  test(`today and dates in words, on a machine in ${zone}`, () => {
    moveTo(zone);
    const now = new Date('2026-06-15T22:30Z');
    assert.deepEqual([todayIn('Europe/Paris', now), todayIn('America/New_York', now)], ['2026-06-16', '2026-06-15']);
    assert.deepEqual([formatDay('1981-04-01', 'en'), formatDay('1981-04-01', 'fr')], ['1 April 1981', '1 avril 1981']);
    assert.match(formatInstant(now.toJSON(), 'en', 'Europe/Paris'), /^16 June 2026.* 00:30$/);
  });

  test(`a birth date is the same day for a browser in ${zone} and a server anywhere`, async () => {
    const attrs = { birthDay: { uiType: 'date' } };
    const stored = { birthDay: new Date('1981-04-01') };
    moveTo(zone);
    const body = overTheWire(browserForm(attrs, stored).submission());
    for (const serverZone of Object.keys(zones)) {
      moveTo(serverZone);
      const { v, various } = await submit(attrs, stored, body);
      assert.deepEqual([v, various.diff], [{ birthDay: '1981-04-01' }, {}]);
    }
  });
}

test('days of the first millennium still sort as text', () => {
  assert.equal(todayIn('America/New_York', new Date('1000-01-01T00:00Z')), '0999-12-31');
});
