// The playground's example, pasted in its editor.
import assert from 'node:assert/strict';
import { formOf, problemsOf, startHost, write } from '../../demo/playground/testing/host.ts';
import { sees } from '../../demo/testing/demo.ts';
import { example } from './examples.ts';

example('playground.md#playground js', 'it makes a form that the server would accept', async (t, code) => {
  const host = await startHost();
  t.after(() => host.close());
  const page = await host.open(t, '#example=blank');
  await write(page, 'attrs', code);
  assert.deepEqual(await problemsOf(page), []);
  await formOf(page).getByLabel('Given name').fill('Ada');
  await formOf(page).getByLabel('Email address').fill('ada@example.org');
  await sees(page, 'The server would accept');
  assert.deepEqual(page.faults, []);
});
