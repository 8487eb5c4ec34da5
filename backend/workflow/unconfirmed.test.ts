import assert from 'node:assert/strict';
import { test } from 'node:test';
import { actions_pre } from '../all-actions-pre.ts';
import { actions } from '../all-actions.ts';
import { updateRequest } from '../store/update.ts';
import { eventually } from '../testing/app.ts';
import { central, startCampus } from '../testing/campus.ts';
import { fuzzText } from '../testing/growth.ts';
import { unconfirmedAmong, withholder } from './unconfirmed.ts';

const sentence = 'Win a prize at prizes.example.org';
const stranger = 'stranger@example.org';
const body = { givenName: sentence, mail: stranger, kind: 'teach', day: '2031-05-04' };
const attrs = {
  givenName: {},
  mail: {},
  kind: { oneOf: [{ const: 'teach', title: 'Teaching' }] },
  day: { uiType: 'date' },
};
const quoting = (subject, cc = '') => `Subject: ${subject} {{v.givenName}}${cc}

{{v.givenName}} {{v_display.givenName}} {{#each summary}}{{value}}; {{/each}} {{v.full}} {{v.various.copy}}
{{response.echo}} {{comment}} {{link}}`;
const whole = (mail) => JSON.stringify([mail.to, mail.cc, mail.subject, mail.text, mail.html]);

async function start(t, request = {}, moderate = {}, steps = {}) {
  const site = await startCampus(t, {
    steps: {
      request: { initialStep: true, attrs, next: 'moderate', ...request },
      moderate: { acls: central, attrs, reject_reason: 'optional', ...moderate },
      ...steps,
    },
  });
  const mail = (subject, to = stranger) =>
    eventually(async () => (await site.mails()).find((one) => one.subject.startsWith(subject) && one.to.includes(to)));
  return { ...site, mail };
}

test('a rejection gives the reason, choices and dates, and nothing that the applicant wrote', async (t) => {
  const site = await start(t, {}, { notify_applicant: { rejected: quoting('No') } });
  const id = await site.ask('request', body);
  await site.call('DELETE', `/api/comptes/${id}/moderate`, { as: 'cora', body: { comment: 'No prize here.' } });

  const mail = await site.mail('No');
  assert.doesNotMatch(whole(mail), /Win a/);
  assert.match(mail.text, /stranger@example.org; Teaching; .*2031.*No prize here/s);
  assert.ok(site.logs.some(({ msg }) => /leaves out what the applicant typed/.test(msg)));
});

test('what hooks make of typed text is left out too, as is a name beside the address', async (t) => {
  const copy = async (_req, { v }) => ({
    v: { ...v, full: `Dr ${v.givenName.toUpperCase()}`, various: { copy: v.givenName } },
    response: { echo: `You said: ${v.givenName}` },
  });
  const send = actions.sendMail(quoting('Thanks'), { to: (v) => `${v.givenName} <${v.mail.toUpperCase()}>` });
  const site = await start(t, { action_post: actions.chain([copy, send]) });
  await site.ask('request', body);
  assert.doesNotMatch(whole(await site.mail('Thanks')), /win a/i);
});

test('each address of a typed list is unconfirmed, and one that a sentence mentions is not', () => {
  const recipients = ['Jo <JO@example.org>', 'al@example.org', 'o@example.org'];
  const among = (text) => unconfirmedAmong(recipients, [{ text }]);
  assert.deepEqual(among('jo@example.org; Al@example.org'), recipients.slice(0, 2));
  assert.deepEqual(among('My host is al@example.org'), []);
  assert.deepEqual(among(`${'a@b, '.repeat(1000)}al@example.org`), ['al@example.org']);
});

test('finding and withholding typed text takes a time in proportion to it', async () => {
  const fragments = ['a@b ', 'a ', '<', '@', 'é', ','];
  await fuzzText('unconfirmedAmong', (text) => unconfirmedAmong([stranger], [{ text }]), { fragments });
  await fuzzText('withholder', (text) => withholder({ text }, {}, [stranger])({ copy: text }), { fragments });
});

test('an address stays unconfirmed when a hook moves it to another attr', async (t) => {
  const move = async (_req, { v: { mail, ...v } }) => ({ v: { ...v, contact: mail } });
  const site = await start(
    t,
    { action_post: move },
    { notify_applicant: { to: (v) => v.contact, rejected: quoting('No') } },
  );
  await site.call('DELETE', `/api/comptes/${await site.ask('request', body)}/moderate`, { as: 'cora' });
  assert.doesNotMatch(whole(await site.mail('No')), /Win a/);
});

test('a typed address in Cc gets a mail of its own, and the moderators the whole one', async (t) => {
  const site = await start(t, {}, { notify: { added: quoting('New', '\nCc: {{v.mail}}') } });
  await site.ask('request', body);
  const [toModerator, toStranger] = [await site.mail('New', 'cora@example.org'), await site.mail('New')];
  assert.match(toModerator.subject, /Win a prize/);
  assert.deepEqual([toModerator.cc, toStranger.to, toStranger.cc], [[], [stranger], []]);
  assert.doesNotMatch(whole(toStranger), /Win a/);
});

test('typing the address of a moderator or of the help desk takes nothing from their mails', async (t) => {
  const desk = actions.sendMail(quoting('Desk'), { to: 'cora@example.org' });
  const site = await start(t, { action_post: desk }, { notify: { added: quoting('New') } });
  await site.ask('request', { ...body, mail: 'cora@example.org' });
  for (const subject of ['Desk', 'New']) assert.match((await site.mail(subject, 'cora@example.org')).text, /Win a/);
});

test('values that come in the page’s address are typed', async (t) => {
  const locked = { givenName: { readOnly: true }, mail: { readOnly: true } };
  const action_pre = actions_pre.validateAndFilterQueryParams({ givenName: {}, mail: {} });
  const site = await start(t, { action_pre, attrs: locked, action_post: actions.sendMail(quoting('Thanks')) });
  await site.ask(`request?${new URLSearchParams({ givenName: sentence, mail: stranger })}`, {});
  assert.doesNotMatch(whole(await site.mail('Thanks')), /Win a/);
});

test('a reason that anyone may give is on the status page, and not in the mail', async (t) => {
  const open = { attrs, reject_reason: 'optional' };
  const site = await start(t, { next: 'open' }, {}, { open });
  await site.call('PUT', '/api/comptes/new/request', { body: { ...body, givenName: 'Jo' } });
  const [{ id }] = await site.pending();
  assert.equal((await site.call('DELETE', `/api/comptes/${id}/open`, { body: { comment: sentence } })).status, 200);
  const mail = await site.mail('Request not approved');
  assert.doesNotMatch(whole(mail), /Win a/);
  const [statusPage] = /http\S+\/status\/\S+/.exec(mail.text);
  assert.match((await site.call('GET', statusPage)).body, /Win a prize/);
});

test('a link confirms its address for the rest of the request', async (t) => {
  const validate = actions.sendValidationEmail(quoting('Confirm'), { step: 'confirm' });
  const confirm = { attrs, action_pre: actions_pre.requireLink, next: 'moderate' };
  const notify_applicant = { added: quoting('Received'), rejected: quoting('No') };
  const site = await start(t, { action_post: validate, next: 'confirm' }, { notify_applicant }, { confirm });

  async function confirmed(mail, given) {
    await site.call('PUT', '/api/comptes/new/request', { body: { ...body, mail } });
    const { text } = await site.mail('Confirm', mail);
    assert.doesNotMatch(text, /Win a/);
    const [, id, query] = /confirm\/([\w-]+)(\?proof=\w+)/.exec(text);
    await site.call('PUT', `/api/comptes/${id}/confirm${query}`, { body: { ...body, mail: given } });
    await site.call('DELETE', `/api/comptes/${id}/moderate`, { as: 'cora' });
    return [await site.mail('Received', given), await site.mail('No', given)].map(({ text }) => /Win a/.test(text));
  }

  assert.deepEqual(await confirmed('jo@example.org', 'jo@example.org'), [true, true]);
  assert.deepEqual(await confirmed('al@example.org', stranger), [false, false]);
});

test('a link that starts a new request confirms no other address that was typed with it', async (t) => {
  const twoAddresses = { ...attrs, host: {} };
  const validate = actions.sendValidationEmail(quoting('Confirm'), { step: 'confirm' });
  const tell = [actions.sendMail(quoting('Host'), { to: (v) => v.host }), actions.sendMail(quoting('Thanks'))];
  const confirm = {
    initialStep: true,
    attrs: twoAddresses,
    action_pre: actions_pre.requireLink,
    action_post: actions.chain(tell),
  };
  const site = await start(t, { attrs: twoAddresses, action_post: validate, next: () => null }, {}, { confirm });
  const values = { ...body, mail: 'jo@example.org', host: stranger };
  await site.call('PUT', '/api/comptes/new/request', { body: values });
  const [query] = /\?proof=\w+/.exec((await site.mail('Confirm', values.mail)).text);
  await site.call('PUT', `/api/comptes/new/confirm${query}`, { body: values });
  assert.match((await site.mail('Thanks', values.mail)).text, /Win a/);
  assert.doesNotMatch(whole(await site.mail('Host')), /Win a/);
});

test('the notice of an expiry leaves it out too', async (t) => {
  const steps = {
    request: { initialStep: true, attrs, next: 'moderate' },
    moderate: { acls: central, attrs, notify_applicant: { expired: quoting('Expired') } },
  };
  const site = await startCampus(t, { steps });
  const id = await site.ask('request', body);
  await updateRequest(site.store, id, (request) => ({ ...request, modifyTimestamp: '2020-01-01T00:00:00.000Z' }));
  await startCampus(t, { steps, sv_ttl_days: 1, dataDir: site.dataDir });
  assert.doesNotMatch(whole(await eventually(async () => (await site.mails())[0])), /Win a/);
});

test('a signed-in person’s own address is confirmed, and no other', async (t) => {
  const site = await start(t, { action_post: actions.sendMail(quoting('Thanks')) });
  for (const mail of ['sam@example.org', stranger])
    await site.call('PUT', '/api/comptes/new/request', { as: 'sam', body: { ...body, mail } });
  assert.match((await site.mail('Thanks', 'sam@example.org')).text, /Win a/);
  assert.doesNotMatch(whole(await site.mail('Thanks')), /Win a/);
});

test('a moderator who approves vouches for the values', async (t) => {
  const site = await start(t, {}, { action_post: actions.sendMail(quoting('Welcome')) });
  const values = { ...body, givenName: 'Jo' };
  await site.call('PUT', `/api/comptes/${await site.ask('request', values)}/moderate`, { as: 'cora', body: values });
  assert.equal((await site.mail('Welcome')).subject, 'Welcome Jo');
});

test('a request of format 1, which does not say what was typed, is treated the same', async (t) => {
  const site = await start(t, {}, { notify_applicant: { rejected: quoting('No') } });
  const id = await site.ask('request', body);
  await updateRequest(site.store, id, ({ typed, ...request }) => request);
  await site.call('DELETE', `/api/comptes/${id}/moderate`, { as: 'cora' });
  assert.doesNotMatch(whole(await site.mail('No')), /Win a/);
});

test('an applicant named like a month, or like their login, still gets both', async (t) => {
  t.mock.timers.enable({ apis: ['Date'], now: Date.parse('2031-05-01T10:00:00Z') });
  const template = 'Subject: Confirm\n\n{{v.givenName}}|{{v.uid}}|{{expires}}';
  const action_post = actions.chain([actions.genLogin, actions.sendValidationEmail(template, { step: 'moderate' })]);
  const site = await start(t, { action_post });
  await site.ask('request', { ...body, givenName: 'May' });
  assert.match((await site.mail('Confirm')).text, /^\|may\|.*May/);
});
