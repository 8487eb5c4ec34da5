import assert from 'node:assert/strict';
import { test } from 'node:test';
import { eventually } from '../testing/app.ts';
import { byDepartment, central, startCampus } from '../testing/campus.ts';

const attrs = { sn: {}, mail: { uiType: 'email' }, departmentNumber: {} };
const ada = { sn: 'Lovelace', mail: 'ada@example.org', departmentNumber: 'law' };
const guest = { initialStep: true, labels: { title: '<i>Ask</i> us' }, attrs, next: 'moderate', status_link: true };
const moderate = { attrs, acls: byDepartment, labels: { title: '<i>Guests</i>' }, return_to: 'correct' };
const correct = { attrs: { sn: {} } };

async function start(t, steps = {}) {
  const site = await startCampus(t, { steps: { guest, moderate, correct, ...steps } });
  const mailTo = (address, pattern = /./) =>
    eventually(async () => (await site.mails()).find(({ to, text }) => to.includes(address) && pattern.test(text)));
  return {
    ...site,
    mailTo,
    reject: (id, comment) => site.call('DELETE', `/api/comptes/${id}/moderate`, { as: 'lea', body: { comment } }),
    sendBack: (id, comment, { step = 'moderate', as = 'lea' } = {}) =>
      site.call('POST', `/api/comptes/${id}/${step}/return`, { as, body: { comment } }),
    /** The API's path for the correction link in the mail that has this comment. */
    async correctionPath(comment) {
      const [, step, token] = /\/(\w+)\/(v1\.[\w-]+)/.exec((await mailTo(ada.mail, new RegExp(comment))).text);
      return `/api/comptes/${token}/${step}`;
    },
  };
}

test('the reason for a rejection reaches the applicant as text, the hook and the history', async (t) => {
  const action_rejected = t.mock.fn((req, { v }) => ({ v }));
  const site = await start(t, { moderate: { ...moderate, reject_reason: 'optional', action_rejected } });
  const headers = { 'Accept-Language': 'fr' };
  const { id } = (await site.call('PUT', '/api/comptes/new/guest', { body: ada, headers })).body;
  assert.equal((await site.reject(id, ' No <b>host</b> {{v.sn}}.\r\nSorry.\0')).status, 200);

  const comment = 'No <b>host</b> {{v.sn}}.\nSorry.';
  const mail = await site.mailTo(ada.mail);
  assert.match(mail.subject, /^Demande non acceptée/);
  assert.match(mail.html, /No &lt;b&gt;host&lt;\/b&gt; {{v.sn}}\.<br>Sorry\./);
  assert.ok(!mail.html.includes(id));
  assert.equal(action_rejected.mock.calls[0].arguments[1].comment, comment);
  assert.equal((await site.store.get(id)).history.at(-1).comment, comment);
});

test('a reason that is missing, unwanted, too long or no text leaves the request waiting', async (t) => {
  const strict = await start(t, { moderate: { ...moderate, reject_reason: 'required' } });
  const plain = await start(t);
  for (const [site, comment, code] of [
    [strict, undefined, 'reasonNeeded'],
    [strict, ' \n', 'reasonNeeded'],
    [strict, 'x'.repeat(2001), 'malformed'],
    [strict, { $ne: '' }, 'malformed'],
    [plain, 'Nobody would read this.', 'reasonNotTaken'],
  ]) {
    const id = await site.ask('guest', ada);
    const { status, body } = await site.reject(id, comment);
    assert.deepEqual([status, body.code, (await site.store.get(id)).status], [400, code, 'pending']);
  }
});

test('a returned request leaves the inbox, is corrected by its link, and comes back whole', async (t) => {
  const action_post = t.mock.fn((req, { v }) => ({ v }));
  const withPassword = { ...attrs, userPassword: { uiType: 'password' } };
  const site = await start(t, {
    guest: { ...guest, attrs: withPassword },
    moderate: {
      ...moderate,
      attrs: { ...attrs, userPassword: { hidden: true } },
      notify: { added: 'moderation_needed.html' },
      action_post,
    },
  });
  const inbox = async () => (await site.call('GET', '/api/comptes', { as: 'lea' })).body.map(({ id }) => id);
  const id = await site.ask('guest', { ...ada, userPassword: 'a waiting secret' });
  assert.equal((await site.sendBack(id, 'Your birth name')).status, 200);
  assert.deepEqual(await inbox(), []);
  const early = await site.call('PUT', `/api/comptes/${id}/moderate`, { as: 'lea', body: ada });
  assert.deepEqual([early.status, early.body.decision.action], [409, 'returned']);

  const path = await site.correctionPath('Your birth name');
  assert.equal((await site.call('HEAD', path)).status, 200);
  const opened = (await site.call('GET', path)).body;
  assert.deepEqual(
    [opened.v, opened.moderation],
    [{ sn: 'Lovelace' }, { toCorrect: 'Your birth name', canWithdraw: true }],
  );
  assert.equal((await site.call('PUT', path, { body: {} })).status, 400);

  const call = { body: { sn: 'Byron', mail: 'other@example.org' }, headers: { 'Idempotency-Key': 'one' } };
  const sent = await site.call('PUT', path, call);
  assert.deepEqual([sent.status, sent.body.step], [200, 'moderate']);
  assert.deepEqual((await site.call('PUT', path, call)).body, sent.body);
  assert.ok(!JSON.stringify([path, opened, sent.body]).includes(id));
  assert.equal((await site.call('GET', path)).body.decision.action, 'corrected');
  assert.deepEqual(await inbox(), [id]);
  await site.mailTo('lea@example.org', /Byron/);

  const { v, moderation } = (await site.call('GET', `/api/comptes/${id}/moderate`, { as: 'lea' })).body;
  assert.deepEqual(v, { ...ada, sn: 'Byron' });
  assert.deepEqual(
    moderation.timeline.map(({ text, comment }) => [text, comment]),
    [
      ['Sent', undefined],
      ['Returned for correction by Lea Example', 'Your birth name'],
      ['Corrected. Changed: sn', undefined],
    ],
  );
  await site.call('PUT', `/api/comptes/${id}/moderate`, { as: 'lea', body: v });
  assert.equal(action_post.mock.calls[0].arguments[1].v.userPassword, 'a waiting secret');
});

test('the timeline names the fields that each correction changed, and keeps no value', async (t) => {
  const phone = { title: 'Phone', optional: true, translations: { fr: { Phone: 'Téléphone' } } };
  const oneOf = [{ const: 'law', merge_patch_parent_properties: { phone } }];
  const userPassword = { title: 'Password', uiType: 'password', optional: true };
  const form = { ...attrs, sn: { title: 'Name' }, departmentNumber: { oneOf }, userPassword };
  const site = await start(t, {
    guest: { ...guest, attrs: form },
    moderate: { ...moderate, attrs: form },
    correct: { attrs: form },
  });
  const body = { ...ada, phone: '555 0100', userPassword: 'first secret' };
  const { id, status_url } = (await site.call('PUT', '/api/comptes/new/guest', { body })).body;
  for (const [comment, change] of Object.entries({
    Once: { userPassword: '' },
    Twice: { sn: 'Byron', phone: '', userPassword: 'second secret' },
  })) {
    await site.sendBack(id, comment);
    await site.call('PUT', await site.correctionPath(comment), { body: { ...body, ...change } });
  }

  const options = { as: 'lea', headers: { 'Accept-Language': 'fr' } };
  const { timeline } = (await site.call('GET', `/api/comptes/${id}/moderate`, options)).body.moderation;
  assert.equal(timeline[2].text, 'Corrigée. Rien n’a été modifié');
  assert.equal(timeline[4].text, 'Corrigée. Champs modifiés\u00a0: Name, Téléphone, Password');
  assert.doesNotMatch(JSON.stringify((await site.store.get(id)).history), /Byron|Lovelace|555 0100|secret/);
  assert.doesNotMatch((await site.call('GET', status_url)).body, /Phone/);
});

test('only the latest correction link opens a correction, and it opens nothing else', async (t) => {
  const site = await start(t, {
    // The address is not a typed one, so the mails quote the comments of a step that has no ACL.
    guest: { ...guest, action_pre: () => ada, next: 'sponsor' },
    sponsor: { attrs, return_to: 'correct' },
  });
  const { status_url } = (await site.call('PUT', '/api/comptes/new/guest', { body: ada })).body;
  const [{ id }] = await site.pending();
  const statusOf = async (path) => (await site.call('GET', path)).status;

  await site.sendBack(id, 'First', { step: 'sponsor' });
  const first = await site.correctionPath('First');
  assert.equal(await statusOf(`/api/comptes/${id}/correct`), 404);
  assert.equal(await statusOf(`/api/comptes/${status_url.split('/').pop()}/correct`), 404);
  assert.equal(await statusOf(first.replace(/.{4}\/correct$/, '/correct')), 404);
  await site.call('PUT', first, { body: { sn: 'Byron' } });
  assert.equal(await statusOf(first.replace(/correct$/, 'sponsor')), 404);

  await site.sendBack(id, 'Second', { step: 'sponsor' });
  assert.equal(await statusOf(first), 409);
  assert.equal(await statusOf(await site.correctionPath('Second')), 200);
});

test('a request returned through moderate:other to its first step goes back to where it waited', async (t) => {
  const site = await start(t, {
    guest: { ...guest, next: (v) => (v.sn === 'Lovelace' ? 'moderate' : undefined) },
    'moderate:other': { attrs, acls: central, return_to: 'guest' },
  });
  const id = await site.ask('guest', ada);
  await site.sendBack(id, 'Again', { step: 'moderate:other', as: 'cora' });
  await site.call('PUT', await site.correctionPath('Again'), { body: { ...ada, sn: 'Byron' } });
  const { status, step, returnedFrom } = await site.store.get(id);
  assert.deepEqual([status, step, returnedFrom], ['pending', 'moderate', undefined]);
});

test('a page that was opened before a correction decides nothing', async (t) => {
  const site = await start(t);
  const id = await site.ask('guest', ada);
  const path = `/api/comptes/${id}/moderate`;
  const open = async () => ({ 'Comptex-Turn': String((await site.call('GET', path, { as: 'lea' })).body.turn) });
  const headers = await open();
  await site.sendBack(id, 'Your name');
  await site.call('PUT', await site.correctionPath('Your name'), { body: { sn: 'Byron' } });

  for (const [method, suffix, body] of [
    ['PUT', '', ada],
    ['DELETE', ''],
    ['POST', '/return', { comment: 'Again' }],
  ]) {
    const answer = await site.call(method, path + suffix, { as: 'lea', body, headers });
    assert.deepEqual([answer.status, answer.body.code], [409, 'changedMeanwhile']);
  }
  assert.equal((await site.store.get(id)).v.sn, 'Byron');
  assert.equal((await site.call('PUT', path, { as: 'lea', body: ada, headers: await open() })).status, 200);
});

test('a return needs the right, a comment, an address and a step that allows it', async (t) => {
  const site = await start(t, {
    guest: { ...guest, attrs: { ...attrs, mail: { optional: true } } },
    'moderate:other': { attrs, acls: central },
  });
  const id = await site.ask('guest', { ...ada, mail: '' });
  const codeOf = async (...call) => (await site.sendBack(id, ...call)).body.code;
  assert.equal(await codeOf('Fix it', { as: 'max' }), 'forbidden');
  assert.equal(await codeOf(''), 'commentNeeded');
  assert.equal(await codeOf('Fix it'), 'noApplicantAddress');
  assert.equal(await codeOf('Fix it', { step: 'moderate:other', as: 'cora' }), 'notReturnable');
  const { step, history, claim } = await site.store.get(id);
  assert.deepEqual([step, history.length, claim], ['moderate', 1, undefined]);
});

test('of returns, rejections and approvals at once, one is made', async (t) => {
  const site = await start(t);
  const id = await site.ask('guest', ada);
  const approve = () => site.call('PUT', `/api/comptes/${id}/moderate`, { as: 'lea', body: ada });
  const answers = await Promise.all([site.sendBack(id, 'A'), approve(), site.reject(id), site.sendBack(id, 'B')]);
  assert.deepEqual(answers.map(({ status }) => status).sort(), [200, 409, 409, 409]);
  assert.equal((await site.store.get(id)).history.length, 2);
});

test('the status page tells where a request stands, without its id or its values', async (t) => {
  const notify_applicant = { added: 'request_received.html' };
  const site = await start(t, { moderate: { ...moderate, reject_reason: 'optional', notify_applicant } });
  const { id, status_url } = (await site.call('PUT', '/api/comptes/new/guest', { body: ada })).body;
  const [mailed] = /http:\S+\/status\/[\w.-]+/.exec((await site.mailTo(ada.mail)).text);
  for (const url of [status_url, mailed]) {
    const { body } = await site.call('GET', url);
    assert.match(body, /<p>Ask us<.*in progress/s);
    assert.doesNotMatch(url + body, new RegExp(`${id}|Lovelace|ada@`));
  }

  await site.reject(id, '<script>No</script>');
  const { body, headers } = await site.call('GET', status_url, { headers: { 'Accept-Language': 'fr' } });
  assert.match(body, /n’a pas été acceptée.*Refusée par Lea Example.*&lt;script&gt;No/s);
  assert.equal(headers.get('Cache-Control'), 'no-store');
  for (const wrong of [`/status/${id}`, status_url.slice(0, -4), '/status/v1.']) {
    assert.equal((await site.call('GET', wrong)).status, 404);
  }
});

test('the applicant reads the title of the first step, and never that of a moderators’ step', async (t) => {
  const notify_applicant = { added: 'request_received.html' };
  const action_rejected = (req, { v }) => {
    req.mail.send({ to: 'desk@example.org', template: 'Subject: Own: {{step_title}}\n\nHello' });
    return { v };
  };
  const site = await start(t, {
    moderate: { ...moderate, reject_reason: 'optional', notify_applicant, action_rejected },
  });
  const { id, status_url } = (await site.call('PUT', '/api/comptes/new/guest', { body: ada })).body;
  await site.sendBack(id, 'Your name');
  await site.call('PUT', await site.correctionPath('Your name'), { body: { sn: 'Byron' } });
  assert.doesNotMatch((await site.call('GET', status_url)).body, /Guests/);
  await site.reject(id, 'No');

  await eventually(async () => (await site.mails()).length === 5);
  assert.deepEqual((await site.mails()).map(({ subject }) => subject).sort(), [
    'Own: Ask us',
    'Request not approved: Ask us',
    'Request received: Ask us',
    'Request received: Ask us',
    'Request to correct: Ask us',
  ]);
});

test('a step that opens by its link has a timeline only when it asks for sv_history', async (t) => {
  const site = await start(t, {
    guest: { ...guest, next: 'open' },
    open: { attrs },
    'open:history': { attrs: { sv_history: { title: 'History' } } },
  });
  await site.call('PUT', '/api/comptes/new/guest', { body: ada, as: 'sam' });
  const [{ id }] = await site.pending();
  const open = async (step, as) => (await site.call('GET', `/api/comptes/${id}/${step}`, { as })).body;
  const [plain, shown] = [await open('open'), await open('open:history', 'mia')];
  assert.equal(plain.moderation, undefined);
  assert.deepEqual([shown.moderation.timeline[0].text, shown.attrs.sv_history.uiHidden], ['Sent by Sam Example', true]);
  assert.equal(new Set([plain.viewer, shown.viewer, (await open('open', 'sam')).viewer]).size, 3);
});

test('a wrong return_to, reminder or template stops the start', async (t) => {
  for (const [step, problem] of [
    [{ ...moderate, return_to: 'corect' }, /return_to: there is no step named "corect". Did you mean "correct"/],
    [{ ...moderate, return_to: 'moderate' }, /return_to: expected a step without `acls`/],
    [{ attrs, labels: { returnButton: 'Back' } }, /returnButton: expected `return_to`/],
    [{ attrs, nextBrowserStep: '/gest/{{id}}?a=b' }, /nextBrowserStep: there is no step named "gest"/],
    [{ attrs, remind_after_days: 2 }, /remind_after_days: nobody would be reminded/],
    [{ ...moderate, remind_after_days: [2, 30] }, /remind_after_days: expected less than sv_ttl_days/],
    [{ ...moderate, remind_after_days: 0 }, /remind_after_days: expected/],
    [
      { ...moderate, notify_applicant: { expired: 'gone.html' } },
      /notify_applicant.expired: There is no mail template/,
    ],
  ]) {
    await assert.rejects(startCampus(t, { sv_ttl_days: 30, steps: { guest, correct, moderate: step } }), problem);
  }
});
