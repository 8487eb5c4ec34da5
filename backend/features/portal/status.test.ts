import assert from 'node:assert/strict';
import { after, test } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { actions_pre } from '../../all-actions-pre.ts';
import { actions } from '../../all-actions.ts';
import { toPlainText } from '../../mail/plain-text.ts';
import { updateRequest } from '../../store/update.ts';
import { eventually } from '../../testing/app.ts';
import { byDepartment, central, startCampus } from '../../testing/campus.ts';
import { startSmtp } from '../../testing/smtp.ts';

const attrs = { sn: {}, mail: { uiType: 'email' }, departmentNumber: {} };
const person = (name: string) => ({ sn: name, mail: `${name}@example.org`, departmentNumber: 'law' });
const mailLink = (step: string, minutes = 60, code = false) =>
  actions.sendValidationEmail('validation.html', { step, minutes, code });
const first = { initialStep: true, attrs, status_link: true };
const byLink = { attrs, action_pre: actions_pre.requireLink };
const sendPasswordLink = actions.sendPasswordLink('validation.html', { step: 'activate', renewAt: 'forgot' });
const moment = 1 / 60_000;

const smtp = await startSmtp({ refuse: (address) => ({ nobody: 550, full: 452 })[address.split(/[@.]/)[0]!] });
const site = await startCampus(
  { after },
  {
    timeZone: 'Asia/Tokyo',
    sv_ttl_days: 10,
    mail: smtp.config,
    steps: {
      ask: { ...first, action_post: mailLink('confirm'), next: 'confirm' },
      confirm: { ...byLink, next: 'sponsor' },
      sponsor: { attrs, acls: byDepartment, labels: { awaited: 'Your <sponsor>' }, next: 'approve' },
      approve: {
        attrs,
        acls: central,
        reject_reason: 'optional',
        return_to: 'correct',
        notify_applicant: { added: 'request_received.html' },
        action_post: actions.chain([actions.createCompte, sendPasswordLink]),
      },
      correct: { attrs },
      direct: { ...first, next: 'approve' },
      vouch: { ...first, acls: central, next: 'vouched' },
      vouched: { attrs, acls: byDepartment, labels: { done: 'Vouched for' }, next: 'approve' },
      invite: { ...first, acls: central, action_post: mailLink('invited', 30 * 24 * 60), next: 'invited' },
      inviteBriefly: { ...first, acls: central, action_post: mailLink('invited', moment), next: 'invited' },
      invited: { ...byLink, status_link: true },
      askCode: { ...first, action_post: mailLink('code', moment, true), next: 'code' },
      code: { attrs: { code: {} }, action_post: actions.requireCode },
      askPlainly: { ...first, next: 'byId' },
      byId: { attrs, notify: { added: 'Subject: Go on\nCc: {{v.mail}}\n\n{{sv_url}}' } },
      create: { ...first, acls: central, action_post: actions.chain([actions.createCompte, sendPasswordLink]) },
      forgot: {
        ...first,
        attrs: { login: {} },
        action_post: actions.forgottenPassword('validation.html', { step: 'activate' }),
      },
      activate: { initialStep: true, attrs: {}, action_pre: actions_pre.requireLink },
    },
  },
);
after(() => smtp.close());

const put = async (path: string, body: object, as?: string) =>
  (await site.call('PUT', `/api/comptes/${path}`, { body, as })).body;
const mailTo = (address: string, pattern: RegExp) =>
  smtp.waitForMail(({ recipients, text }) => recipients.includes(address) && pattern.test(text));

async function read(url: string): Promise<string> {
  const [main] = /<main>.*<\/main>/s.exec((await site.call('GET', url)).body)!;
  return (await toPlainText(main)).replace(/\s+/g, ' ');
}

/** Mail leaves after the answer. */
const readOnce = (url: string, pattern: RegExp): Promise<string> =>
  eventually(async () => [await read(url)].find((text) => pattern.test(text)), `the page says ${pattern}`);

const daysUntil = async (url: string): Promise<number> => {
  const [, until] = /<dd><time datetime="(.*?)"/.exec((await site.call('GET', url)).body)!;
  return Math.round((Date.parse(until!) - Date.now()) / 86_400_000);
};

test('the page names who is awaited at each step, and only the last agreement is an approval', async () => {
  const ada = person('lovelace');
  const { status_url } = await put('new/ask', ada);
  assert.match(await read(status_url), /Waiting for A confirmation, by the link .* Until .* \(GMT\+9\).*link is used/);
  assert.equal(await daysUntil(status_url), 0);

  const link = /\/confirm\/([\w-]+)(\?proof=\w+)/.exec((await mailTo(ada.mail, /proof=/)).text)!;
  const { id } = await put(`${link[1]}/confirm${link[2]}`, ada);
  assert.match(await read(status_url), /Waiting for Your <sponsor> .*nothing to do for now.*the request expires/);
  assert.equal(await daysUntil(status_url), 10);

  await put(`${id}/sponsor`, ada, 'lea');
  const waiting = await read(status_url);
  assert.match(waiting, /A moderator’s decision.* Sent .* Email address confirmed .* Agreed to and passed on by Lea/);
  assert.doesNotMatch(waiting, /Approved/);

  await put(`${id}/approve`, ada, 'cora');
  const approved = await read(status_url);
  assert.match(approved, /was approved.*link to choose the password.*\(GMT\+9\).*passed on by Lea .* Approved by Cora/);
  assert.doesNotMatch(approved, /Waiting for|lovelace/);
});

test('a step words its own line of the history', async () => {
  const { id, status_url } = await put('new/vouch', person('noether'), 'cora');
  await put(`${id}/vouched`, person('noether'), 'lea');
  assert.match(await read(status_url), /Sent by Cora Example .* Vouched for \(Lea Example\)/);
});

test('an invitation waits for its guest, and no longer than the request does', async () => {
  const { status_url } = await put('new/invite', person('germain'), 'cora');
  assert.match(await read(status_url), /in progress.*Waiting for The person to whom we sent a link/);
  assert.equal(await daysUntil(status_url), 10);
  const [until] = /\d+ \w+ \d{4} at \S+ \(GMT\+9\)/.exec(await read(status_url))!;
  assert.ok((await mailTo('germain@example.org', /proof=/)).text.includes(until));
});

test('an invitation that is opened again leads to the status page', async () => {
  await put('new/invite', person('curie'), 'cora');
  const [, id, query] = /\/invited\/([\w-]+)(\?proof=\w+)/.exec((await mailTo('curie@example.org', /proof=/)).text)!;
  await put(`${id}/invited${query}`, person('curie'));
  const { status, body } = await site.call('GET', `/api/comptes/${id}/invited${query}`);
  assert.equal(status, 409);
  for (const guess of ['', '?proof=0']) {
    assert.equal((await site.call('GET', `/api/comptes/${id}/invited${guess}`)).body.status_url, undefined);
  }
  assert.match(await read(body.status_url), /is complete.*Nothing more is awaited/);
});

test('a link or a code that has ended is said to, with the way to start again', async () => {
  const invitation = await put('new/inviteBriefly', person('meitner'), 'cora');
  const code = await put('new/askCode', person('franklin'));
  await sleep(2);
  const text = await read(invitation.status_url);
  assert.match(text, /link that we sent no longer works.*can sign in.*Make a new request <\/inviteBriefly>/);
  assert.doesNotMatch(text, /in progress|Waiting for/);
  assert.match(await read(code.status_url), /code that we sent no longer works.*<\/askCode>/);
});

test('a request whose link gets a 550 is not said to be in progress', async () => {
  const returned = await put('new/direct', person('nobody.d'));
  await site.call('POST', `/api/comptes/${returned.id}/approve/return`, { as: 'cora', body: { comment: 'Why?' } });
  for (const [{ status_url }, step] of [
    [await put('new/invite', person('nobody.a'), 'cora'), 'invite'],
    [await put('new/ask', person('nobody.b')), 'ask'],
    [await put('new/askPlainly', person('nobody.c')), 'askPlainly'],
    [returned, 'direct'],
  ]) {
    const text = await readOnce(status_url, /waits on could not be delivered/);
    assert.match(text, new RegExp(`Check the email address.*Make a new request </${step}>`));
    assert.doesNotMatch(text, /in progress|Waiting for|nobody/);
  }
});

test('a receipt that bounces, or a link that is put off, is told and stops nothing', async () => {
  const bounced = await put('new/direct', person('nobody.e'));
  assert.match(await readOnce(bounced.status_url, /could not be delivered/), /in progress.*A moderator’s decision/);
  const delayed = await put('new/invite', person('full'), 'cora');
  assert.match(await readOnce(delayed.status_url, /is delayed/), /in progress.*The person to whom/);
});

test('a last link that bounces is told, even when the request never waited', async () => {
  const { status_url } = await put('new/create', person('nobody.f'), 'cora');
  const text = await readOnce(status_url, /could not be delivered/);
  assert.match(text, /is complete.*Do not make a new request.*Ask for a new link <\/forgot>/);
});

test('a search for an account gives no status link, which would tell that it found one', async () => {
  assert.equal((await put('new/forgot', { login: 'sam' })).status_url, undefined);
});

test('a returned, rejected, withdrawn or expired request says what can be done', async () => {
  const { id, status_url } = await put('new/direct', person('hopper'));
  await site.call('POST', `/api/comptes/${id}/approve/return`, { as: 'cora', body: { comment: 'Why?' } });
  assert.match(await read(status_url), /needs a correction.*Waiting for The correction Until .*goes back/);

  for (const [status, entry, words] of [
    ['rejected', { action: 'rejected' }, 'was not approved'],
    ['rejected', { action: 'rejected', withdrawn: true }, 'was withdrawn'],
    ['expired', { action: 'expired' }, 'has expired'],
  ] as const) {
    const last = { when: new Date().toISOString(), step: 'correct', ...entry };
    await updateRequest(site.store, id, (request) => ({ ...request, status, history: [...request.history, last] }));
    assert.match(await read(status_url), new RegExp(`${words}.*Make a new request </direct>`));
  }
});

test('the receipt of an anonymous request has the status link, and nothing that was typed', async () => {
  await put('new/direct', { ...person('lamarr'), sn: 'Buy my pills' });
  const { subject, text } = await mailTo('lamarr@example.org', /received/);
  assert.doesNotMatch(subject + text, /pills/);
  assert.ok(
    !site.logs.some(({ template }) => template === 'request_received.html'),
    'nothing is left out, so no warning',
  );
  assert.match(text, /Keep this email.*If you made no request/s);
  assert.match(await read(/http:\S+\/status\/[\w.-]+/.exec(text)![0]), /in progress/);
});
