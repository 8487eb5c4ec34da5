import assert from 'node:assert/strict';
import { test } from 'node:test';
import { actions } from '../all-actions.ts';
import { eventually } from '../testing/app.ts';
import { byDepartment, startCampus } from '../testing/campus.ts';
import { startSmtp } from '../testing/smtp.ts';

const departments = ['law', 'maths', 'music'].map((code) => ({ const: code, title: `School of ${code}` }));
const attrs = { mail: {}, departmentNumber: { oneOf: departments } };
const guest = { initialStep: true, attrs, next: 'moderate' };
const body = { mail: 'ada@example.org', departmentNumber: 'law' };

test('each notice reaches the moderators of that request over SMTP, with its variables', async (t) => {
  const smtp = await startSmtp();
  const notice = (name) =>
    `Subject: ${name}\n\n{{v_display.departmentNumber}}|{{moderator.id}}|{{response.note}}|{{sv_url}}`;
  const respond =
    (note) =>
    (_req, { v }) => ({ v, response: { note } });
  const site = await startCampus(t, {
    mail: smtp.config,
    steps: {
      guest,
      moderate: {
        // The ACL reads a value that this step does not pass on.
        attrs: { departmentNumber: { oneOf: departments, readOnly: true } },
        acls: byDepartment,
        notify: { added: notice('added'), accepted: notice('accepted'), rejected: notice('rejected') },
        action_pre_before_save: respond('saved'),
        action_post: respond('done'),
        action_rejected: respond('sorry'),
      },
    },
  });
  t.after(smtp.close);
  const law = await site.ask('guest', body);
  const maths = await site.ask('guest', { ...body, departmentNumber: 'maths' });
  await site.call('PUT', `/api/comptes/${law}/moderate`, { as: 'lea', body: {} });
  await site.call('DELETE', `/api/comptes/${maths}/moderate`, { as: 'max' });

  await eventually(() => smtp.mails.length === 4);
  assert.deepEqual(
    smtp.mails.map(({ subject, recipients, text }) => `${subject} ${recipients} ${text.trim()}`).sort(),
    [
      `accepted lea@example.org School of law|lea|done|${site.url}/moderate/${law}`,
      `added lea@example.org School of law||saved|${site.url}/moderate/${law}`,
      `added max@example.org School of maths||saved|${site.url}/moderate/${maths}`,
      `rejected max@example.org School of maths|max|sorry|${site.url}/moderate/${maths}`,
    ],
  );
});

test('the applicant is written to in their language, and moderators in the site’s', async (t) => {
  const template = 'Subject: Note\n\n{{v_display.departmentNumber}}';
  const site = await startCampus(t, {
    translations: { fr: { 'School of law': 'École de droit' } },
    steps: {
      guest,
      moderate: { attrs, acls: byDepartment, notify: { added: template }, action_rejected: actions.sendMail(template) },
    },
  });
  const asked = await site.call('PUT', '/api/comptes/new/guest', { body, headers: { 'Accept-Language': 'fr-FR' } });
  await site.call('DELETE', `/api/comptes/${asked.body.id}/moderate`, {
    as: 'lea',
    headers: { 'Accept-Language': 'en' },
  });
  await eventually(async () => (await site.mails()).length === 2);
  assert.deepEqual((await site.mails()).map(({ to, text }) => `${to} ${text}`).sort(), [
    'ada@example.org École de droit',
    'lea@example.org School of law',
  ]);
});

test('a request goes through while SMTP is down, and its mail waits in the same document', async (t) => {
  const smtp = await startSmtp();
  await smtp.close();
  const moderate = { attrs, acls: byDepartment, notify: { added: 'moderation_needed.html' } };
  const site = await startCampus(t, { mail: smtp.config, steps: { guest, moderate } });
  const { outbox } = await site.store.get(await site.ask('guest', body));
  assert.deepEqual(
    outbox.map(({ mail }) => mail.to),
    [['lea@example.org']],
  );
  const ready = await site.call('GET', '/readyz');
  assert.deepEqual([ready.status, ready.body], [200, { store: 'up', directory: 'up', mail: 'down' }]);
});

test('a request that no moderator can be told of is kept, and the log says so', async (t) => {
  const moderate = { attrs, acls: byDepartment, notify: { added: 'moderation_needed.html' } };
  const site = await startCampus(t, { steps: { guest, moderate } });
  const { status, outbox } = await site.store.get(await site.ask('guest', { ...body, departmentNumber: 'music' }));
  assert.deepEqual([status, outbox], ['pending', []]);
  assert.ok(site.logs.some(({ level, msg }) => level === 'warn' && msg.startsWith('steps.moderate.notify.added')));
});

test('a built-in mail signs with the site’s title in the mail’s language', async (t) => {
  const site = await startCampus(t, {
    title: 'Campus accounts',
    translations: { fr: { 'Campus accounts': 'Comptes du campus' } },
    steps: {
      ask: { initialStep: true, attrs: { mail: {} }, next: 'wait' },
      wait: { notify_applicant: { added: 'request_received.html' } },
    },
  });
  const options = { body: { mail: 'ada@example.org' }, headers: { 'Accept-Language': 'fr' } };
  await site.call('PUT', '/api/comptes/new/ask', options);
  assert.match((await eventually(async () => (await site.mails())[0])).text, /envoyé par Comptes du campus\./);
});
