// What a form accepts, the directory must take: its refusal would come days later, at the approval.
import assert from 'node:assert/strict';
import { after, before, describe, test } from 'node:test';
import { submit } from '../../elements/model/testing/forms.ts';
import { adapters, person } from './testing/sites.ts';

const config = { attributes: { pager: { multiple: true }, ou: { multiple: true } } };

for (const [adapter, open] of Object.entries(adapters)) {
  describe(`a form’s values: ${adapter}`, () => {
    let site, people;
    before(async () => ({ people } = site = await open(person('ada'), config)));
    after(() => site.close());

    async function written(name, attr, input) {
      const { v, errors } = await submit({ [name]: attr }, {}, { [name]: input });
      assert.deepEqual(errors, []);
      await people.update('ada', v);
      return (await people.get('ada', [name])).v[name];
    }

    test('a pasted phone number, with or without a format', async () => {
      for (const [input, asTyped, formatted] of [
        ['01\u00a099\u202f00–12–34', '01 99 00-12-34', '+33 1 99 00 12 34'],
        ['+49 30/23125 123 #4', '+49 30/23125 123 ext. 4', '+49 30 23125 123 ext. 4'],
        ['\u202a＋1 (202) 555‑0142\u202c', '+1 (202) 555-0142', '+1 202 555 0142'],
      ]) {
        assert.equal(await written('mobile', { uiType: 'phone' }, input), asTyped);
        assert.equal(await written('mobile', { format: 'phone' }, input), formatted);
      }
    });

    test('an email address with an accented domain', async () => {
      assert.equal(await written('mail', { uiType: 'email' }, 'ada@école.example.org'), 'ada@xn--cole-9oa.example.org');
    });

    test('a list of texts that says one thing twice', async () => {
      assert.deepEqual(await written('ou', { items: {} }, ['Physics', 'physics', 'Physics']), ['Physics']);
      assert.deepEqual(await written('pager', { items: {} }, ['+33 1 99 00 12 34', '+33199001234']), [
        '+33 1 99 00 12 34',
      ]);
    });
  });
}
