import assert from 'node:assert/strict';
import { test } from 'node:test';
import { acl } from '../../acl/index.ts';
import { byDepartment, startCampus } from '../../testing/campus.ts';

const attrs = { sn: {}, departmentNumber: {} };
const guest = { initialStep: true, attrs, next: 'moderate' };

test('the inbox lists the requests that open, each with a step that opens it', async (t) => {
  const helpers = [acl.rule({ users: ['lea', 'cora'], where: { departmentNumber: 'maths' } })];
  const steps = { guest, moderate: { attrs, acls: byDepartment }, 'moderate:helper': { attrs, acls: helpers } };
  const site = await startCampus(t, { steps });
  const ids = {};
  for (const code of ['law', 'maths', 'music'])
    ids[code] = await site.ask('guest', { sn: 'A', departmentNumber: code });

  for (const [as, expected] of Object.entries({
    lea: ['law moderate', 'maths moderate:helper'],
    max: ['maths moderate'],
    cora: ['maths moderate:helper'],
    sam: [],
  })) {
    const rows = (await site.call('GET', '/api/comptes', { as })).body;
    assert.deepEqual(rows.map(({ v, stepName }) => `${v.departmentNumber} ${stepName}`).sort(), expected);
    for (const [code, id] of Object.entries(ids)) {
      for (const step of ['moderate', 'moderate:helper']) {
        const { status } = await site.call('GET', `/api/comptes/${id}/${step}`, { as });
        assert.equal(status, expected.includes(`${code} ${step}`) ? 200 : 403);
      }
    }
  }
});

test('pages follow one another by Link, and a decision on the way skips nothing', async (t) => {
  const site = await startCampus(t, { steps: { guest, moderate: { attrs, acls: byDepartment } } });
  for (let n = 0; n < 6; n++) await site.ask('guest', { sn: `N${n}`, departmentNumber: 'law' });
  const oldestFirst = (await site.pending()).map(({ id }) => id);

  const pages = [];
  for (let url = '/api/comptes?limit=2'; url;) {
    const { body, headers } = await site.call('GET', url, { as: 'lea' });
    pages.push(body.map(({ id }) => id));
    await site.call('DELETE', `/api/comptes/${body[1].id}/moderate`, { as: 'lea' });
    url = /^<(.*)>; rel="next"$/.exec(headers.get('Link'))?.[1];
  }
  assert.deepEqual(pages, [oldestFirst.slice(0, 2), oldestFirst.slice(2, 4), oldestFirst.slice(4)]);
});

test('a row holds short values that the step shows, and only names when an override may hide others', async (t) => {
  const all = { ...attrs, note: {}, essay: {}, code: { uiType: 'password' } };
  const moderate = { attrs: { ...all, note: { hidden: true } }, acls: byDepartment, labels: { title: 'Guests' } };
  const site = await startCampus(t, {
    steps: {
      guest: { ...guest, attrs: all, next: ({ sn }) => (sn === 'Plain' ? 'moderate' : 'overridden') },
      moderate,
      overridden: { ...moderate, attrs_override: () => ({}) },
    },
  });
  const body = { departmentNumber: 'law', note: 'hidden', essay: 'long '.repeat(50), code: 'a password' };
  const [plain, other] = [
    await site.ask('guest', { ...body, sn: 'Plain' }),
    await site.ask('guest', { ...body, sn: 'Other' }),
  ];
  const rows = (await site.call('GET', '/api/comptes', { as: 'lea' })).body;
  assert.deepEqual(
    rows.find(({ id }) => id === plain),
    {
      id: plain,
      stepName: 'moderate',
      step: { labels: { title: 'Guests' } },
      modifyTimestamp: (await site.store.get(plain)).modifyTimestamp,
      turn: 1,
      v: { sn: 'Plain', departmentNumber: 'law' },
      summary: [
        { name: 'sn', title: 'sn', value: 'Plain' },
        { name: 'departmentNumber', title: 'departmentNumber', value: 'law' },
      ],
    },
  );
  assert.deepEqual(rows.find(({ id }) => id === other).v, { sn: 'Other' });
});
