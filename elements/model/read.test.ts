import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { uiTypes } from './built-in-types.ts';
import { checks as checkMessages } from '../locales/en.ts';
import { dataUrl, jpeg, pdf, png } from './testing/files.ts';
import { choices, typed } from './testing/forms.ts';
import { uiTypeOf } from './ui-type.ts';

const photo = jpeg(284, 355);
const oneOf = choices('a', 1, false);
const address = '1 rue Haute\n75005 Paris\nFrance';
const picks = { options: { oneOf }, reads: [['a'], [1], ['1'], [false]], refuses: { oneOf: ['b', 2] } };
const passwords = { reads: [[' two words '], ['e\u0301\t']], refuses: { type: [1234] } };
const days = {
  reads: [['2024-02-29'], [' 1981-04-01T00:00:00.000Z', '1981-04-01'], [new Date('1981-04-01'), '1981-04-01']],
  refuses: { date: ['2023-02-29', '2026-13-01', '01/04/1981', '0081-04-01', '1981-04-01T10:00:00Z', 19810401] },
};
const photos = {
  reads: [[photo], [photo.split(',')[1], photo], [jpeg(284, 356)]],
  refuses: { photo: [png, 'hello!', photo.slice(0, 35)], photoSize: [jpeg(285, 355), jpeg(284, 357)] },
};

/** `reads`: an input, then its value when that differs. `refuses`: inputs by error code. */
const cases = {
  text: {
    reads: [[' Zoe\u0301 ', 'Zoé'], [12, '12'], ['<b>&</b>'], ['👩‍🔬']],
    refuses: {
      lineBreak: ['a\nb', 'a\rb', 'a\u2028b'],
      controlCharacter: ['a\0', 'a\tb', 'a\u0085b', '\ud800'],
      type: [true],
    },
  },
  textarea: { reads: [['a\r\n\tb\n', 'a\n\tb']], refuses: { controlCharacter: ['a\x1b[2J'] } },
  email: {
    reads: [[' jo@example.org ', 'jo@example.org'], ["o'neil+x@a-b.example.org"]],
    refuses: {
      email: [
        'jo',
        'jo@example',
        'a..b@example.org',
        'jo@-a.org',
        'jo@a-.org',
        'é@example.org',
        'a@example.org, b@example.org',
      ],
    },
  },
  url: {
    reads: [['https://example.org/a?b#c'], ['HTTP://example.org']],
    refuses: {
      url: [
        'example.org',
        'javascript:void(0)',
        'ftp://example.org',
        'https:///a',
        'https://example.org/a b',
        'https://[',
      ],
    },
  },
  password: passwords,
  newPassword: passwords,
  digits: { reads: [['00123'], ['12 34', '1234']], refuses: { digits: ['12a', '-1', '1.5', '١٢'] } },
  integer: {
    reads: [[0], ['-0', 0], ['−12', -12], ['1 000 000', 1e6], ['3,0', 3]],
    refuses: { integer: [1.5, '1e3', '0x10', '1 2', '9007199254740993', NaN] },
  },
  number: {
    reads: [['3,14', 3.14], ['.5', 0.5], [1e-7]],
    refuses: { number: ['1,2,3', 'Infinity', '9'.repeat(400), '-'] },
  },
  checkbox: { reads: [[true], [false], ['TRUE', true], ['0', false]], refuses: { type: ['maybe', 2] } },
  radio: picks,
  select: picks,
  autocomplete: picks,
  date: days,
  dateThreeInputs: days,
  datetime: {
    reads: [
      ['2026-06-15T10:30+02:00', '2026-06-15T08:30:00.000Z'],
      [new Date(0), '1970-01-01T00:00:00.000Z'],
    ],
    refuses: { datetime: ['2026-06-15', '2026-06-15T10:30', '2026-02-30T10:00Z', '2026-06-15T25:00Z'] },
  },
  phone: {
    reads: [['01.99.00.12.34'], ['+33 (0)1 99 00 12 34'], ['\u202a+44 20 7946 0123\u202c', '+44 20 7946 0123']],
    refuses: { phone: ['01 99 00 12', '+33 1 99 00 12 345', '199001234', 'call me'] },
  },
  frenchMobilePhone: {
    reads: [['06-39-98-12-34'], ['+262 639 98 12 34']],
    refuses: { frenchMobilePhone: ['01 99 00 12 34', '+44 7700 900123'] },
  },
  frenchPostalCode: { reads: [['01 000', '01000']], refuses: { frenchPostalCode: ['7500', '750055', '2A004'] } },
  siret: {
    // The second follows La Poste's rule.
    reads: [['123 456 789 00007', '12345678900007'], ['35600000000010']],
    refuses: { siret: ['123456789'], siretKey: ['12345678900008'] },
  },
  postalAddress: {
    reads: [[` ${address.replace('\n', ' \n\n')}`, address], ['Rua Alta 1, Porto\nPortugal']],
    refuses: { postalAddress: ['Paris', '75005 Paris\nFrance', '1 rue Haute\nParis\nFRANCE'] },
  },
  photoUpload: photos,
  cameraSnapshot: photos,
  fileUpload: {
    reads: [[pdf], [png], [pdf.replace('application/pdf', 'image/png'), pdf]],
    refuses: {
      fileType: [dataUrl('application/pdf', '<html>'), dataUrl('image/gif', 'GIF89a'), `${pdf}!`],
      fileTooSmall: [dataUrl('image/png', '')],
    },
  },
};

const codeOf = (attr, input, opened?) => typed(attr, input, opened).problems[0]?.code;

test('every uiType that takes one value has cases', () => {
  assert.deepEqual(
    uiTypes.filter((uiType) => !cases[uiType]),
    ['checkboxes', 'array', 'tab', 'section', 'iframe', 'homonym', 'queryParamForActionPre'],
  );
});

for (const [uiType, { options, reads, refuses }] of Object.entries(cases)) {
  describe(uiType, () => {
    const attr = { uiType, optional: true, ...options };

    test('reads its inputs, and reads its values as they are', () => {
      for (const [input, value = input] of reads) {
        for (const state of [typed(attr, input), typed(attr, value)])
          assert.deepEqual([state.value, state.problems], [value, []]);
      }
    });

    test('refuses the others with a message', () => {
      for (const [code, inputs] of Object.entries(refuses)) {
        assert.ok(checkMessages[code]);
        for (const input of inputs) assert.equal(codeOf(attr, input), code, String(input));
      }
      for (const input of [{ $ne: 1 }, { toString: 1 }, [reads[0][0]]]) assert.ok(codeOf(attr, input));
    });

    test('is required by default, and has no value when blank', () => {
      for (const blank of [undefined, null, '', ' \n', []]) {
        assert.equal(codeOf({ ...attr, optional: false }, blank), 'required');
        assert.deepEqual([typed(attr, blank).value, codeOf(attr, blank)], [undefined, undefined]);
      }
    });
  });
}

test('other options imply a uiType', () => {
  const implied = [
    [{}, 'text'],
    [{ oneOf: choices(1, 2) }, 'radio'],
    [{ oneOf: choices(1, 2, 3) }, 'select'],
    [{ oneOf_async: () => [] }, 'autocomplete'],
    [{ items: {}, oneOf }, 'array'],
    [{ properties: {} }, 'tab'],
    [{ format: 'date' }, 'date'],
    [{ format: 'datetime' }, 'datetime'],
    [{ format: 'phone' }, 'phone'],
    [{ format: 'image/jpeg' }, 'photoUpload'],
    [{ format: 'constructor' }, 'text'],
  ];
  for (const [attr, uiType] of implied) assert.equal(uiTypeOf(attr), uiType);
});

test('a registered uiType takes a line of text, a number or a boolean', () => {
  for (const uiType of ['colour', 'constructor', '__proto__']) {
    assert.deepEqual(
      [' red ', 3, true].map((input) => typed({ uiType }, input).value),
      ['red', 3, true],
    );
    assert.equal(codeOf({ uiType }, { red: 1 }), 'type');
  }
});

test('format: phone gives one spelling, and image/jpeg bare base64', () => {
  for (const input of ['0199001234', '01.99.00.12.34', '0033 1 99 00 12 34', '+33 (0)1-99-00-12-34']) {
    assert.equal(typed({ format: 'phone' }, input).value, '+33 1 99 00 12 34');
  }
  assert.equal(typed({ format: 'phone' }, '0044 (20) 7946-0123').value, '+44 20 7946 0123');
  assert.equal(typed({ format: 'image/jpeg' }, photo).value, photo.split(',')[1]);
});

test('width and ratio give the size of a new photo, but not of the stored one', () => {
  const attr = { uiType: 'photoUpload', width: 300, ratio: 3 / 2 };
  assert.equal(codeOf(attr, jpeg(300, 200)), undefined);
  assert.match(typed(attr, photo).problems[0].message, /300 × 200/);
  assert.equal(codeOf(attr, photo, photo), undefined);
});

test('acceptedMimeTypes goes by the bytes', () => {
  const accepting = (...acceptedMimeTypes) => ({ uiType: 'fileUpload', acceptedMimeTypes });
  const odt = 'application/vnd.oasis.opendocument.text';
  assert.equal(codeOf(accepting('image/*'), png), undefined);
  assert.equal(codeOf(accepting('image/*'), pdf.replace('application/pdf', 'image/png')), 'fileType');
  assert.equal(codeOf(accepting('text/csv'), dataUrl('text/csv', 'a;b')), undefined);
  assert.equal(codeOf(accepting('text/csv'), dataUrl('text/csv', 'MZ\0\0')), 'fileType');
  assert.equal(codeOf(accepting(odt), dataUrl(odt, 'PK\x03\x04')), undefined);
  assert.match(typed(accepting(odt, 'image/png'), dataUrl(odt, 'plain')).problems[0].message, /ODT, PNG/);
});

test("minlength and maxlength count a file's bytes", () => {
  const sized = (options) => codeOf({ uiType: 'fileUpload', ...options }, pdf);
  assert.equal(sized({ minlength: 15, maxlength: 15 }), undefined);
  assert.deepEqual([sized({ maxlength: 14 }), sized({ minlength: 16 })], ['fileTooBig', 'fileTooSmall']);
  const ofSize = (size) => dataUrl('application/pdf', '%PDF-'.padEnd(size));
  assert.equal(codeOf({ uiType: 'fileUpload' }, ofSize(10 * 2 ** 20)), undefined);
  assert.equal(codeOf({ uiType: 'fileUpload' }, ofSize(11_000_001)), 'fileTooBig');
});

describe('long hostile input', () => {
  const long = ['a', '1', 'a@', 'a.', ' ', '1 ', '(', ';', '\n'].map((unit) => `${unit.repeat(500_000)}!`);

  test("is refused by every uiType before the site's functions see it", () => {
    const fail = () => assert.fail('called');
    for (const [uiType, { options }] of Object.entries(cases)) {
      const attr = { uiType, ...options, normalize: fail, validator: fail, pattern: '(a+)+' };
      for (const input of long) assert.ok(codeOf(attr, input), `${uiType}: ${input.slice(0, 4)}`);
    }
  });

  test('is refused when it stacks combining marks, which take quadratic time to normalise', (t) => {
    const normalize = t.mock.method(String.prototype, 'normalize');
    assert.equal(codeOf({ uiType: 'textarea' }, `a${'\u0301\u0316'.repeat(150_000)}`), 'controlCharacter');
    assert.equal(normalize.mock.callCount(), 0);
    assert.equal(codeOf({}, 'Nguye\u0302\u0303n'), undefined);
  });

  test('has a limit that maxlength can raise', () => {
    assert.deepEqual([codeOf({}, 'a'.repeat(10_000)), codeOf({}, 'a'.repeat(10_001))], [undefined, 'maxlength']);
    assert.equal(codeOf({ uiType: 'textarea' }, 'a'.repeat(100_001)), 'maxlength');
    assert.equal(codeOf({ maxlength: 20_000 }, 'a'.repeat(20_000)), undefined);
  });

  test('gives one error for a huge list or a deep nest', () => {
    const list = { items: { normalize: () => assert.fail('called') } };
    assert.deepEqual(
      typed(list, Array(100_000).fill('a')).problems.map(({ code }) => code),
      ['maxItems'],
    );
    const nest = JSON.parse('['.repeat(100_000) + ']'.repeat(100_000));
    for (const attr of [{}, { oneOf }, { items: {} }])
      assert.equal(codeOf({ ...attr, allowUnchangedValue: true }, nest, 'a'), 'type');
  });
});
