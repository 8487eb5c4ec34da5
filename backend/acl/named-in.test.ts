import assert from 'node:assert/strict';
import { test } from 'node:test';
import { acl } from './index.ts';
import { agreement } from './testing/agreement.ts';
import { setups, userOf } from './testing/university.ts';

const named = { login: 'ada', upper: 'BOB', both: ['ada', 'bob'], dn: userOf('ada').dn, star: '*', nobody: undefined };
const subjects = Object.entries(named).map(([name, title]) => ({ uid: `subject-${name}`, sn: 'Subject', title }));

for (const { name, open } of setups) {
  test(`the person whom an attr names has that request and that account, and no other: ${name}`, async (t) => {
    const { people, close } = await open();
    t.after(close);
    const handledBy = await agreement(t, people, subjects, ['ada', 'bob', 'dan'].map(userOf));
    assert.deepEqual(await handledBy([acl.named_in('title')]), {
      ada: ['subject-both', 'subject-dn', 'subject-login'],
      bob: ['subject-both', 'subject-upper'],
      dan: [],
    });
  });
}
