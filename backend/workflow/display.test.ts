import assert from 'node:assert/strict';
import { after, before, test } from 'node:test';
import { actions, checkTemplate } from '../index.ts';
import { eventually, startApp } from '../testing/app.ts';
import { central, onCampus } from '../testing/campus.ts';
import { startSmtp } from '../testing/smtp.ts';

const tables = '<p>Changes</p>{{{v_display.various.diff}}}<p>Values</p>{{{v_display}}}';
const toDesk = (subject, body) => actions.sendMail(`Subject: ${subject}\n\n${body}`, { to: 'desk@example.org' });
const floors = [
  { const: '1', title: 'First' },
  { const: '2', title: 'Second' },
];
const searches = [];
async function searchSites(text) {
  searches.push(text);
  return [{ const: text, title: `Site ${text}` }];
}

const attrs = {
  sn: { title: 'Name <b>' },
  birthDay: { title: 'Born', uiType: 'date' },
  floor: { title: 'Floor', oneOf: floors },
  site: { title: 'Site', oneOf_async: searchSites },
  note: { title: 'Note', uiType: 'textarea', optional: true },
  room: { title: 'Room', optional: true },
  news: { title: 'News', uiType: 'checkbox', description: 'Every <b>month</b>', optional: true },
  secretFloor: { title: 'Store', hidden: true, oneOf: floors },
  mark: { uiHidden: true, optional: true },
  pin: { title: 'PIN', uiType: 'password' },
};
const stored = { sn: 'Old', birthDay: '1975-10-02', floor: '1', site: 'A', room: 'B12', secretFloor: '2', mark: 'm' };
const edited = {
  ...stored,
  sn: '<i>New</i>',
  floor: '2',
  site: 'B',
  note: 'a\nb',
  room: '',
  news: true,
  pin: 'hunter2',
};
const edit = (action_post) => ({ initialStep: true, attrs, action_pre: () => stored, action_post });
const person = { sn: { title: 'Name' }, mail: { title: 'Address' }, floor: attrs.floor };

let smtp, site;
before(async () => {
  smtp = await startSmtp();
  site = await startApp(
    onCampus({
      mail: smtp.config,
      translations: { fr: { Floor: 'Étage' } },
      steps: {
        edit: edit(toDesk('edit', tables)),
        single: edit(toDesk('single', '{{v_display.birthDay}}|{{v_display.news}}|{{v_display.secretFloor}}')),
        same: {
          ...edit(toDesk('same', '[{{{v_display.various.diff}}}{{#each v_display.various.diff}}some{{/}}]')),
          attrs: { sn: {} },
        },
        once: { ...edit(toDesk('once', '{{#each v_display.various.diff}}Changed:{{.}}{{/}}')), attrs: { sn: {} } },
        added: edit(async (req, sv) => {
          const diff = {
            pin: { current: 'hunter2' },
            userPassword: { current: 'hunter2' },
            quota: { prev: 1, current: 2 },
          };
          const template = '{{{v_display.various.diff}}}{{v.various.diff.pin.current}}{{v.pin}}{{greeting}}';
          const html = await req.render(template, { ...sv, v: { ...sv.v, various: { diff } } }, { greeting: '<Hi>' });
          return { v: sv.v, response: { html } };
        }),
        typed: {
          initialStep: true,
          attrs: person,
          async action_post(req, sv) {
            const variables = { made: await req.render('{{v.sn}}', sv) };
            req.mail.send({ to: sv.v.mail, template: `Subject: typed\n\n${tables}{{{made}}}`, variables });
            return { v: sv.v };
          },
        },
        ask: { initialStep: true, labels: { title: '<b>Ask</b>' }, attrs: person, next: 'review' },
        review: {
          acls: central,
          attrs: { ...person, floor: { ...attrs.floor, readOnly: true } },
          reject_reason: 'required',
          notify: {
            added: `Subject: added\n\n${tables}`,
            rejected: `Subject: rejected

{{conf.mainUrl}}/{{step}}/{{id}} {{comment}}
{{#each history}}[{{step}} {{step.id}} {{step.title}} {{action}} {{comment}}{{#if step === 'ask'}}first{{/}}]{{/}}`,
          },
        },
      },
    }),
  );
});
after(async () => {
  await site.close();
  await smtp.close();
});

const submit = (step, body, headers) => site.call('PUT', `/api/comptes/new/${step}`, { body, headers });
const received = (subject, matches = () => true) => smtp.waitForMail((one) => one.subject === subject && matches(one));

test('the tables show changes and values as people read them, escaped, in both parts', async () => {
  assert.equal((await submit('edit', edited)).status, 200);
  const { text, html } = await received('edit');
  assert.equal(
    text.trim(),
    `Changes

Name <b>: Old → <i>New</i>
Floor: First → Second
Site: Site A → Site B
Note: — → a
b
Room: B12 → —
News: — → Yes

Values

Name <b>: <i>New</i>
Born: 2 October 1975
Floor: Second
Site: Site B
Note: a
b
News: Yes`,
  );
  assert.match(html, /<th scope="col"[^>]*>Old value<.*<th scope="row"[^>]*>Name &#60;b&#62;<.*>a<br>b</s);
  assert.doesNotMatch(html, /<i>|<b>|hunter2/);
});

test('the tables are in the language of the mail', async () => {
  await submit('edit', edited, { 'Accept-Language': 'fr' });
  const { text, html } = await received('edit', (one) => one.html.includes('lang="fr"'));
  assert.match(html, /Ancienne valeur/);
  assert.match(text, /Born: 2 octobre 1975\nÉtage: Second/);
});

test('one value reads as in the form, and old values are looked up only for the table of changes', async () => {
  searches.length = 0;
  await submit('single', edited);
  assert.equal((await received('single')).text.trim(), '2 October 1975|Yes|2');
  assert.ok(searches.includes('B') && !searches.includes('A'));
});

test('the table of changes is a text, empty when nothing changed', async () => {
  await submit('same', { sn: 'Old' });
  assert.equal((await received('same')).text.trim(), '[]');
  await submit('once', { sn: 'New' });
  assert.equal((await received('once')).text.trim(), 'Changed:\nsn: Old → New');
});

test('req.render gives HTML with the variables of mails, and no password', async () => {
  const { html } = (await submit('added', edited)).body;
  assert.match(html, /^<table .*>quota<.*>1<.*>2<.*<\/table>&lt;Hi&gt;$/s);
  assert.doesNotMatch(html, /hunter2|PIN/);
  assert.throws(
    () => checkTemplate('Hello {{#if a}}'),
    /The template "Hello \{\{#if a\}\}" is not valid: .*never closed/,
  );
});

test('an unconfirmed address gets tables without what was typed', async () => {
  await submit('typed', { sn: "Buy O'Pills", mail: 'stranger@example.org', floor: '1' });
  const { text, html } = await received('typed');
  assert.match(text, /Changes\s+Floor: — → First\s+Values\s+Address: stranger@example.org\nFloor: First/);
  assert.doesNotMatch(html, /Pills/);
});

test('a notice has the changes, the request and its history', async () => {
  const { id } = (await submit('ask', { sn: 'Rowan', mail: 'rita@example.org', floor: '2' })).body;
  assert.match((await received('added')).text, /Name: — → Rowan\n.*\nFloor: — → Second\s+Values\s+Name: Rowan/);
  await site.call('DELETE', `/api/comptes/${id}/review`, { as: 'cora', body: { comment: 'Too late' } });
  const { text } = await received('rejected');
  assert.equal(text.trim(), `${site.url.replace(/\/$/, '')}/review/${id} Too late [ask ask Ask submitted first]`);
});

test('the rows of a list come one a line, each cell with its column’s title', async (t) => {
  const properties = { name: { title: 'Name' }, floor: { ...attrs.floor, optional: true } };
  const rooms = { title: 'Rooms', items: { properties } };
  const action_post = toDesk('Rooms', '{{{v_display}}}{{#each summary}}<p>{{value}}</p>{{/}}');
  const own = await startApp({ steps: { ask: { initialStep: true, attrs: { rooms }, action_post } } });
  t.after(own.close);
  await own.call('PUT', '/api/comptes/new/ask', { body: { rooms: [{ name: '<A>', floor: '2' }, { name: 'B' }] } });
  const { text } = await eventually(async () => (await own.mails())[0]);
  const rows = 'Name: <A>, Floor: Second\nName: B';
  assert.equal(text.trim(), `Rooms: ${rows}\n\n${rows}`);
});
