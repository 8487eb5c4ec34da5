// A row that is imported again says what has become of it.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { openPeople } from '../../directory/open.ts';
import { deriveKeys } from '../../keys.ts';
import { updateRequest } from '../../store/update.ts';
import { central } from '../../testing/campus.ts';
import { createAttempt } from '../../workflow/attempt.ts';
import { blankRequest } from '../../workflow/claim.ts';
import { ended, recorded } from '../../workflow/decision.ts';
import { attrs, guest, importing, open, remarkCodes, said, startGuests } from './testing/guests.ts';

/** It has Sam's address, so it waits. */
const likeSam = (givenName, more?) => guest(givenName, { mail: 'sam@example.org', ...more });
const states = (results) => results.map(({ $row, code }) => $row?.state ?? code);
const decide = async (site, method, id, body, path = '') => {
  const answer = await site.call(method, `/api/comptes/${id}/check${path}`, { as: 'cora', body });
  assert.equal(answer.status, 200, JSON.stringify(answer.body));
};

test('a file imported again says what each row is now, in the preview and in the result', async (t) => {
  const site = await startGuests(t);
  const rows = [guest('Al'), ...['Bo', 'Cy', 'Di', 'Ed', 'Flo', 'Gus', 'Hal'].map((name) => likeSam(name))];
  const [, waiting, returned, rejected, expired, withdrawn, merged, made] = await site.send(rows);
  assert.equal(waiting.$row.url, `${site.url}/check/${waiting.id}`);
  assert.match(said(waiting).join('|'), /^Looks like the account sam: same email address\.\|Waiting since [^|]+$/);

  await decide(site, 'POST', returned.id, { comment: 'Whose address?' }, '/return');
  await decide(site, 'DELETE', rejected.id, { comment: 'Not <b>invited</b>' });
  const end = ({ id }, status, entry) =>
    updateRequest(site.store, id, (request) => recorded(ended(request, status), { step: 'check', ...entry }, []));
  await end(expired, 'expired', { action: 'expired' });
  await end(withdrawn, 'rejected', { action: 'rejected', withdrawn: true });
  await decide(site, 'PUT', merged.id, { ...rows[6], duplicate: 'sam' });
  await decide(site, 'PUT', made.id, { ...rows[7], mail: 'hal@example.org' });

  for (const results of [await site.preview(rows), await site.send(rows)]) {
    assert.deepEqual(states(results), [
      undefined,
      'waiting',
      'returned',
      'rejected',
      'expired',
      'withdrawn',
      'done',
      'done',
    ]);
    assert.ok(results.every(({ repeated }) => repeated));
    const each = (read) => results.map((result) => read(result) ?? '').join();
    assert.equal(
      each(({ login, $row }) => $row?.login ?? login),
      'adoe,,,,,,sam,hdoe',
    );
    assert.equal(
      each(({ $row }) => $row?.resend),
      ',,,1,1,1,,',
    );
    assert.equal(
      each(({ $row }) => $row?.url),
      `,${waiting.$row.url},,,,,,`,
    );
    assert.equal(said(results[2])[1], 'Reason: Whose address?');
    assert.match(said(results[3]).join('|'), /^Rejected on \d.+\.\|Reason: Not <b>invited<\/b>$/);
    assert.deepEqual(results.slice(6).map(remarkCodes), [['approved', 'merged'], ['approved']]);
  }

  // As an earlier release left it.
  await updateRequest(site.store, made.id, ({ account, ...request }) => request);
  assert.equal((await site.send([rows[7]]))[0].$row.login, 'hdoe');
});

test('a rejected row is sent again once, however often that is asked, and a later import shows the new request', async (t) => {
  const site = await startGuests(t);
  const rows = [guest('Al'), likeSam('Bo')];
  const [, first] = await site.send(rows);
  const again = rows.map((row) => ({ ...row, $resend: 1 }));
  assert.deepEqual(
    (await site.send(again)).map(({ repeated }) => repeated),
    [true, true],
  );
  await decide(site, 'DELETE', first.id);
  assert.deepEqual(states(await site.preview(again)), [undefined, 'duplicate']);

  const clicks = await Promise.all([site.send(again), site.send(again), site.send(again, { as: 'lea' })]);
  const [second, ...others] = await site.pending();
  assert.deepEqual([others, clicks.flat().filter(({ repeated }) => !repeated).length], [[], 1]);
  assert.notEqual(second.id, first.id);
  assert.equal((await site.preview(rows))[1].$row.url, `${site.url}/check/${second.id}`);

  await decide(site, 'DELETE', second.id, { comment: 'Still no' });
  const [, stale] = await site.send(again);
  assert.deepEqual([stale.$row.resend, said(stale)[1], await site.pending()], [2, 'Reason: Still no', []]);
  const [third] = await site.send([{ ...rows[1], $resend: 2 }]);
  await decide(site, 'PUT', third.id, rows[1]);
  assert.deepEqual(
    (await site.send(rows)).map(({ login, $row }) => $row?.login ?? login),
    ['adoe', 'bdoe'],
  );
});

test('a new common value is said not to apply to earlier rows, and does apply to one that is sent again', async (t) => {
  const site = await startGuests(t);
  const query = 'common=lastDay&common=departmentNumber';
  const rows = (lastDay) => [guest('Al', { lastDay }), likeSam('Bo', { lastDay })];
  const [, { id }] = await site.send(rows('2031-01-01'), { query });
  await decide(site, 'DELETE', id);
  const preview = async (lastDay) => (await site.preview(rows(lastDay), { query })).map(remarkCodes);
  assert.deepEqual(await preview('2031-01-01'), [[], ['rejected']]);
  assert.deepEqual(await preview(undefined), [['valuesKept'], ['rejected']]);
  const [al] = await site.send(
    rows('2032-01-01').map((row) => ({ ...row, $resend: 1 })),
    { query },
  );
  assert.deepEqual(al.$row.remarks, [
    { code: 'commonKept', attrName: 'lastDay', message: 'Last day: the new value is not applied to this row.' },
  ]);
  assert.equal((await site.pending())[0].v.lastDay, '2032-01-01');
});

test('a caller is told no more than their rights allow', async (t) => {
  const site = await startGuests(t, {
    open,
    up: { ...importing, next: 'desk' },
    desk: { acls: central, attrs },
  });
  const [query, inMaths] = ['common=departmentNumber', { departmentNumber: 'maths' }];
  const [{ id }] = await site.send([likeSam('Bo')], { query, as: 'lea' });
  await decide(site, 'DELETE', id, { comment: 'A private reason' });
  const [colleague] = await site.send([{ ...likeSam('Bo', inMaths), $resend: 1 }], { query, as: 'max' });
  assert.deepEqual(
    [states([colleague]), remarkCodes(colleague), await site.pending()],
    [['sent'], ['notShown', 'valuesKept'], []],
  );
  assert.deepEqual(states(await site.send([likeSam('Bo', inMaths)], { query, as: 'cora' })), ['rejected']);

  const [held] = await site.send([likeSam('Cy')], { step: 'up', as: 'lea' });
  assert.deepEqual([held.$row.state, held.$row.url], ['waiting', undefined]);
  assert.ok((await site.send([likeSam('Cy')], { step: 'up' }))[0].$row.url);

  // Mia is in maths: out of Lea's reach, and an open step tells of nobody.
  const row = guest('Di', { mail: 'mia@example.org' });
  for (const sender of [{ as: 'lea' }, { step: 'open', as: 'sam' }, { step: 'open', as: '' }]) {
    const [first] = await site.send([row], sender);
    assert.deepEqual(said(first).slice(1), ['Step: May have an account']);
    await decide(site, 'PUT', first.id, { ...row, ...inMaths, duplicate: 'mia' });
    const [later] = await site.send([row], sender);
    assert.deepEqual(
      [later.$row.login, remarkCodes(later)],
      [undefined, sender.as ? ['approved'] : ['notShown', 'valuesKept']],
    );
  }
});

test('rows keep the keys under which earlier releases stored them', async (t) => {
  const secret = 'a secret that is long enough for a site';
  const kind = {
    optional: true,
    default: 'staff',
    oneOf: [{ const: 'staff', merge_patch_parent_properties: { o: {} } }],
  };
  const site = await startGuests(t, { many: { ...importing, attrs: { ...attrs, kind } } }, { secret });
  const keys = deriveKeys(secret);
  const own = Object.entries({ departmentNumber: 'law', givenName: 'Al', mail: 'al@example.org', sn: 'Doe' });
  const attempt = createAttempt({ keys }, { query: {} }, { stepName: 'many' }, {}, keys.digest('import', '', own));
  const importMarks = [keys.digest('sender', 'cora'), keys.digest('values', own, [])];
  const receipts = [attempt.receipt({ success: true, login: 'sam', importMarks })];
  await site.store.insert({ ...blankRequest(attempt.requestId, 'many'), revision: 1, status: 'finished', receipts });

  // Its blank cell now gets a default, which opens the branch of a cell that was left out.
  const row = guest('Al', { kind: '', o: 'Lab' });
  assert.deepEqual(await site.send([row]), [{ success: true, login: 'sam', repeated: true }]);
  const [later] = await site.send([{ ...row, lastDay: '2031-01-01' }], { query: 'common=lastDay' });
  assert.deepEqual([later.login, remarkCodes(later)], ['sam', ['valuesKept']]);
});

test('a row whose account was deleted says so, and can be sent again once', async (t) => {
  const site = await startGuests(t);
  const rows = [guest('Al'), guest('Bo')];
  const [{ login }] = await site.send(rows);
  const people = await openPeople(undefined, { dataDir: site.dataDir, configDir: '.' });
  t.after(() => people.directory.close());
  await people.directory.remove((await people.get(login, [])).dn);

  const [gone, kept] = await site.preview(rows);
  assert.deepEqual([remarkCodes(gone), kept.$row?.resend], [['accountGone'], undefined]);
  const again = rows.map((row) => ({ ...row, $resend: gone.$row.resend }));
  const [first, second] = [await site.send(again), await site.send(again)];
  assert.deepEqual(
    [...first, ...second].map(({ repeated }) => Boolean(repeated)),
    [false, true, true, true],
  );
  const [now] = await site.preview(rows);
  assert.deepEqual([now.login, remarkCodes(now)], [first[0].login, []]);
  assert.equal((await people.search('(sn=Doe)', [])).people.length, 2);
});
