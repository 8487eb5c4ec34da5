import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { dateOrders, readWrittenDay, readWrittenInstant } from './dates.ts';
import { ImportFault } from './fault.ts';

const seeded = { seed: 6, numRuns: 500 };
const reading = (order) => ({ order, lang: 'en', allows: (day) => day < '2000' });

test('any day comes back from the ways in which it is written', () => {
  const dates = fc.date({ min: new Date('1900-01-01'), max: new Date('2099-12-31'), noInvalidDate: true });
  const formats = Object.entries({ 'en-GB': 'dmy', 'en-US': 'mdy', fr: 'dmy' }).flatMap(([lang, order]) =>
    ['2-digit', 'long'].map((month) => ({
      order,
      format: new Intl.DateTimeFormat(lang, { day: 'numeric', month, year: 'numeric', timeZone: 'UTC' }).format,
    })),
  );
  fc.assert(
    fc.property(dates, fc.constantFrom(...formats), (date, { order, format }) => {
      assert.equal(readWrittenDay(format(date), reading(order)), date.toJSON().slice(0, 10));
    }),
    seeded,
  );
});

test('any cell gives a real day, or a named fault', () => {
  const word = fc.constantFrom('1', '02', '13', '29', '31', '00', '1000', '2024', '9999', 'mars', 'ju', '２', '');
  const time = fc.constantFrom('', ' 25:61', 'T02:30', ' 12h00 pm', ' 0:00+99:99', ' 23:59:59 UTC', '\ud800');
  const cell = fc.tuple(word, word, word, fc.constantFrom(...'-/. '), time);
  fc.assert(
    fc.property(cell, fc.constantFrom(...dateOrders), ([a, b, c, separator, end], order) => {
      const text = [a, b, c].join(separator) + end;
      try {
        const day = readWrittenDay(text, reading(order));
        assert.equal(new Date(day).toJSON().slice(0, 10), day);
        const instant = readWrittenInstant(text, reading(order), 'Europe/Paris');
        assert.ok(instant === text || new Date(instant).toJSON() === instant);
      } catch (error) {
        if (!(error instanceof ImportFault)) throw error;
      }
    }),
    { ...seeded, numRuns: 3000 },
  );
});
