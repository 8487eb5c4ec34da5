import assert from 'node:assert/strict';
import { test } from 'node:test';
import { actions, actions_pre } from '../../index.ts';
import { eventually, startApp } from '../../testing/app.ts';
import { byDepartment, campusLdif, central, createGate, onCampus, startCampus } from '../../testing/campus.ts';
import { startSlapd } from '../../testing/slapd.ts';
import { eraseOldEvents } from './expiry.ts';

const person = { sn: {}, departmentNumber: {}, title: { optional: true } };
const ada = { uid: 'ada', sn: 'Sample', departmentNumber: 'law' };
const created = actions.chain([actions.addAttrs({ uid: 'ada' }), actions.createCompte]);
const aboutAccount = (attrs, action_post) => ({
  ...{ initialStep: true, acls: central, action_pre: actions_pre.getExistingUser, action_post },
  attrs: { uid: { uiType: 'queryParamForActionPre', readOnly: true }, ...attrs },
});
const userPassword = { uiType: 'password' };
const audit = { acls: [...central, ...byDepartment], keep_days: 30, values: ['departmentNumber', 'title'] };
const stepsWith = (action_post) => ({
  guest: { initialStep: true, attrs: { ...person, userPassword }, next: 'sponsor' },
  sponsor: { acls: byDepartment, attrs: { ...person, userPassword: { hidden: true } }, next: 'moderate' },
  moderate: { acls: central, attrs: { ...person, userPassword: { hidden: true } }, action_post },
  edit: aboutAccount(person, actions.modifyAccount),
  reset: aboutAccount({ userPassword }, async ({ people }, { v }) => {
    await people.directory.setPassword((await people.get(v.uid, [])).dn, v.userPassword);
    return { v };
  }),
  join: aboutAccount({}, actions.addToGroups('moderators-maths')),
  remove: aboutAccount({}, async ({ people }, { v }) => {
    await people.directory.remove((await people.get(v.uid, [])).dn);
    return { v };
  }),
});

/** Ada's request has passed Lea, and waits for Cora. */
async function start(t, action_post = created, config = {}) {
  const site = await startCampus(t, { audit, steps: stepsWith(action_post), ...config });
  const id = await site.ask('guest', { ...ada, userPassword: 'a secret of hers' });
  await site.call('PUT', `/api/comptes/${id}/sponsor`, { as: 'lea', body: ada });
  const read = (query = '', as = 'cora') => site.call('GET', `/api/audit?account=ada${query}`, { as });
  return {
    ...{ ...site, id, read },
    approve: () => site.call('PUT', `/api/comptes/${id}/moderate`, { as: 'cora', body: ada }),
    events: async () => (await read()).body.events,
    async send(step, body = {}) {
      const answer = await site.call('PUT', `/api/comptes/new/${step}?uid=ada`, { as: 'cora', body });
      assert.equal(answer.status, 200, JSON.stringify(site.logs.findLast(({ err }) => err)));
    },
    async stored() {
      const all = [];
      await site.store.forEach((request) => all.push(request));
      return all;
    },
  };
}

const outcomes = (events) => events.map(({ action, outcome }) => [action, outcome ?? []].flat().join(' '));

for (const onSlapd of [false, true]) {
  test(`${onSlapd ? 'slapd' : 'embedded'}: the trail tells who approved an account, and all that came after`, async (t) => {
    const slapd = onSlapd && (await startSlapd({ ldif: campusLdif }));
    t.after(() => slapd && slapd.close());
    const { id, approve, send, events, store, stored, call } = await start(t, created, slapd && { ldap: slapd.config });
    await approve();
    await send('edit', { ...ada, sn: 'Married', departmentNumber: 'maths' });
    await send('edit', { ...ada, sn: 'Married', departmentNumber: 'maths' });
    await send('reset', { userPassword: 'another secret' });
    await send('join');
    await send('remove');

    const all = (await events()).filter(({ action, step }) => step !== 'moderate' || action === 'created');
    assert.deepEqual(outcomes(all), ['created', 'changed', 'passwordReset', 'joined', 'deleted']);
    assert.deepEqual([...new Set(all.map(({ author }) => `${author.id} ${author.name}`))], ['cora Cora Example']);
    const [creation, change, , joining] = all;
    assert.deepEqual([creation.request, creation.step], [id.slice(0, 8), 'moderate']);
    assert.deepEqual(
      creation.decisions.map(({ step, action, who }) => [step, action, who?.id]),
      [
        ['guest', 'submitted', undefined],
        ['sponsor', 'accepted', 'lea'],
      ],
    );
    assert.deepEqual(
      change.attrs.filter((name) => name in person),
      ['departmentNumber', 'sn'],
    );
    assert.deepEqual(change.values, { departmentNumber: { from: ['law'], to: ['maths'] } });
    assert.match(joining.group, /^cn=moderators-maths,/);

    // The event is in the decided request itself, and no announcement is left beside it.
    assert.deepEqual((await store.get(id)).audit[0], creation);
    const kept = (await stored()).flatMap((request) => request.audit ?? []);
    assert.equal(kept.length, (await events()).length);
    assert.doesNotMatch(JSON.stringify(kept), /secret|Married|SSHA|Sample/);
    const page = (await call('GET', '/audit?account=ada', { as: 'cora' })).body;
    assert.match(page, /approved by Lea Example \(lea\) and Cora Example \(cora\)/i);
  });
}

test('whoever sends an invitation answers for it, and someone who only holds its link approves nothing', async (t) => {
  const steps = {
    invite: { initialStep: true, acls: central, attrs: person, next: 'invited' },
    invited: { attrs: person, action_post: created },
    open: {
      initialStep: true,
      attrs: person,
      action_post: actions.chain([actions.addAttrs({ uid: 'bob' }), actions.createCompte]),
    },
  };
  const { call, pending } = await startCampus(t, { audit, steps });
  await call('PUT', '/api/comptes/new/invite', { as: 'cora', body: ada });
  const [{ id }] = await pending();
  for (const path of [`${id}/invited`, 'new/open']) await call('PUT', `/api/comptes/${path}`, { as: 'sam', body: ada });
  const noticeOf = async (login) =>
    /class="notice">(.*?)</.exec((await call('GET', `/audit?account=${login}`, { as: 'cora' })).body)[1];
  assert.match(
    await noticeOf('ada'),
    /^Created on .* on the authority of Cora Example \(cora\), with no other approval\.$/,
  );
  assert.match(await noticeOf('bob'), /^Created on .*, with no approval\.$/);
});

test('a write whose decision then fails stays in the trail, and says so', async (t) => {
  let fails = true;
  const thenFail = async (_req, { v }) => (fails ? Promise.reject(new Error('The badge system is down.')) : { v });
  const { approve, events, call } = await start(t, actions.chain([created, thenFail]));
  const creations = async () => outcomes(await events()).filter((one) => one.startsWith('created'));
  assert.equal((await approve()).status, 500);
  assert.deepEqual(await creations(), ['created unsaved']);
  assert.match((await call('GET', '/audit?account=ada', { as: 'cora' })).body, /No approval is recorded/);
  fails = false;
  assert.equal((await approve()).status, 200);
  assert.deepEqual(await creations(), ['created unsaved', 'created']);
});

test('a write is announced before its decision is saved, so a crash there loses nothing', async (t) => {
  const gate = createGate();
  const { approve, events } = await start(
    t,
    actions.chain([created, async (_req, { v }) => (await gate.pass(), { v })]),
  );
  const approving = approve();
  await gate.reached;
  const [announced] = await events();
  gate.open();
  await approving;
  const { outcome, ...rest } = announced;
  assert.match(outcome, /^un(known|saved)$/);
  assert.deepEqual((await events())[0], rest);
});

test('a write that the directory refuses is no event', async (t) => {
  const tooShort = async ({ people }, { v }) => {
    await people.directory.modify('uid=sam,ou=people,dc=example,dc=org', {
      title: { delete: ['none'], add: ['Dean'] },
    });
    return { v };
  };
  const { approve, stored } = await start(t, tooShort);
  assert.notEqual((await approve()).status, 200);
  assert.deepEqual(
    (await stored()).map(({ status, audit }) => [status, audit]),
    [['pending', undefined]],
  );
});

test('each reader has the accounts of their scope', async (t) => {
  const { approve, read, send, call } = await start(t);
  await approve();
  const statuses = () => Promise.all(['cora', 'lea', 'max', 'sam', ''].map(async (as) => (await read('', as)).status));
  assert.deepEqual(await statuses(), [200, 200, 403, 403, 401]);
  assert.doesNotMatch((await call('GET', '/audit?account=ada', { as: 'max' })).body, /Cora/);
  assert.equal((await call('GET', '/audit?account=ada', { as: 'sam' })).status, 403);
  await send('remove');
  assert.deepEqual(await statuses(), [200, 403, 403, 403, 401]);
  for (const query of ['', 'account=ada&format=xml', 'account=ada&limit=0', 'account=ada&after=x'])
    assert.equal((await call('GET', `/api/audit?${query}`, { as: 'cora' })).status, 400, query);
  assert.deepEqual((await call('GET', '/api/audit?account=*', { as: 'cora' })).body.events, []);
});

test('values stay text in the page and in the file, and pages follow one another', async (t) => {
  const { approve, read, send, call, events } = await start(t);
  await approve();
  await send('edit', { ...ada, title: '<img src=x>, "Dean"' });
  const page = (await call('GET', '/audit?account=ada', { as: 'cora' })).body;
  assert.match(page, /&lt;img src=x&gt;/);
  assert.doesNotMatch(page, /<img src=x/);

  const { headers, body } = await read('&format=csv');
  assert.equal(headers.get('Content-Disposition'), 'attachment; filename="audit-ada.csv"');
  assert.match(body, /^"when","account","action","author",/);
  assert.match(body, /,"title: {2}→ <img src=x>, ""Dean""",/);

  const paged = [];
  for (let path = '/api/audit?account=ada&limit=1'; path;) {
    const answer = await call('GET', path, { as: 'cora' });
    paged.push(...answer.body.events);
    path = /^<(.*)>; rel="next"/.exec(answer.headers.get('Link'))?.[1];
  }
  assert.deepEqual(paged, await events());
  assert.ok(paged.length > 1);
});

test('a cell that a spreadsheet would run is marked as text', async (t) => {
  const rename = async ({ people }, { v }) => {
    await people.directory.modify('uid=cora,ou=people,dc=example,dc=org', { displayName: ['=cmd|calc'] });
    return { v };
  };
  const { approve, send, read } = await start(t, actions.chain([created, rename]));
  await approve();
  await send('edit', { ...ada, sn: 'Married' });
  assert.match((await read('&format=csv')).body, /,"changed","cora","'=cmd\|calc"/);
});

test('events go after `keep_days`, and their request stays', async (t) => {
  t.mock.timers.enable({ apis: ['Date'], now: Date.now() });
  const { approve, send, events, store, stored, id } = await start(t);
  await approve();
  t.mock.timers.tick(20 * 86_400_000);
  await send('join');
  const erase = () => eraseOldEvents(store, 30, new AbortController().signal);
  t.mock.timers.tick(11 * 86_400_000);
  await erase();
  assert.deepEqual(outcomes(await events()), ['joined']);
  assert.equal((await store.get(id)).history.length, 3);
  t.mock.timers.tick(20 * 86_400_000);
  await erase();
  assert.deepEqual(
    (await stored()).flatMap((request) => request.audit ?? []),
    [],
  );
});

test('a write outside any request is recorded without an author', async (t) => {
  const onStart = ({ people }) => people.update('sam', { title: 'Dean' });
  const { call } = await start(t, created, { onStart });
  const { body } = await eventually(() => call('GET', '/api/audit?account=sam', { as: 'cora' }));
  const [{ id, when, ...event }] = body.events;
  assert.deepEqual(event, {
    account: 'sam',
    action: 'changed',
    attrs: ['title'],
    values: { title: { from: [], to: ['Dean'] } },
  });
});

test('the value of a password, of a file or of an unknown attr cannot be kept', async () => {
  for (const [name, message] of [
    ['userPassword', /password or a file/],
    ['jpegPhoto', /password or a file/],
    ['reason', /no place/],
  ]) {
    const config = onCampus({ audit: { ...audit, values: [name] }, steps: stepsWith(created) });
    await assert.rejects(startApp(config), message);
  }
});
