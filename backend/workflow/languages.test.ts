import assert from 'node:assert/strict';
import { after, test } from 'node:test';
import { actions_pre } from '../all-actions-pre.ts';
import { actions } from '../all-actions.ts';
import { eventually } from '../testing/app.ts';
import { central, startCampus } from '../testing/campus.ts';

const attrs = { sn: {}, mail: { uiType: 'email' } };
const preferredLanguage = { optional: true };
const toSponsor = actions.sendMail('request_received.html', { to: 'cora@example.org' });
const toGuest = actions.sendMail('Subject: Welcome\n\n<a href="{{site_url}}/ask">Ask</a>');

const site = await startCampus(
  { after },
  {
    locale: 'fr',
    timeZone: 'UTC',
    translations: { de: {} },
    mail: { digestAfter: false },
    steps: {
      ask: { initialStep: true, attrs, next: 'moderate', status_link: true },
      invite: {
        initialStep: true,
        acls: central,
        allow_many: true,
        attrs: { ...attrs, preferredLanguage },
        action_post: actions.sendValidationEmail('validation.html', { step: 'invited' }),
        next: 'invited',
      },
      invited: { attrs, action_pre: actions_pre.requireLink, next: 'moderate' },
      moderate: {
        attrs,
        acls: central,
        return_to: 'correct',
        notify: { added: 'moderation_needed.html' },
        action_post: actions.chain([toGuest, toSponsor]),
      },
      correct: { attrs },
      askSponsor: { initialStep: true, attrs, next: 'byMailedId' },
      byMailedId: { attrs, notify: { added: 'Subject: Agree\nCc: sam@example.org\n\n{{id}}' }, action_post: toGuest },
    },
  },
);

const speaking = (lang: string) => ({ 'Accept-Language': lang });
const put = async (path: string, body: object, lang: string, as?: string) =>
  (await site.call('PUT', `/api/comptes/${path}`, { body, as, headers: speaking(lang) })).body;
const langOf = (html: string) => /<html lang="(.*?)"/.exec(html)![1];
const linkIn = ({ text }: { text: string }) => /http:[^\s>]+/.exec(text)![0];
const pageLang = async (url: string, headers = speaking('en')) =>
  langOf((await site.call('GET', url, { headers })).body);

const seen = new Set<string>();
/** The mail to this address that no earlier call has answered. */
async function mailTo(address: string, pattern = /./) {
  const mail = await eventually(async () =>
    (await site.mails()).find(
      (one) => [...one.to, ...one.cc].includes(address) && pattern.test(one.text) && !seen.has(JSON.stringify(one)),
    ),
  );
  seen.add(JSON.stringify(mail));
  return mail;
}

test('the links of a mail open in its language, whatever the browser asks for, but for a moderator’s', async () => {
  const body = { sn: 'Roe', mail: 'roe@example.org' };
  const { id, status_url } = await put('new/ask', body, 'de');
  assert.equal(await pageLang(status_url), 'de');
  const toModerator = await mailTo('cora@example.org', new RegExp(id));
  assert.deepEqual([langOf(toModerator.html), await pageLang(linkIn(toModerator))], ['fr', 'en']);

  await site.call('POST', `/api/comptes/${id}/moderate/return`, { as: 'cora', body: { comment: 'Why?' } });
  const correction = linkIn(await mailTo(body.mail));
  assert.equal(await pageLang(correction), 'de');

  await put(`${new URL(correction).pathname.split('/').at(-1)}/correct`, body, 'en');
  await put(`${id}/moderate`, body, 'fr', 'cora');
  assert.equal(await pageLang(linkIn(await mailTo(body.mail)), speaking('fr')), 'en');
});

test('a link’s language lasts through sign-in and on to the next pages, and leaves the API alone', async () => {
  const { headers, status } = await site.call('GET', '/login?ui_lang=de', { headers: speaking('en') });
  assert.equal(status, 302);
  const kept = { ...speaking('en'), Cookie: headers.get('Set-Cookie')!.split(';')[0]! };
  for (const url of [headers.get('Location')!, '/', '/ask', '/steps', '/logout']) {
    assert.equal(await pageLang(url, kept), 'de', url);
  }
  assert.equal((await site.call('GET', '/api/comptes/new/ask?ui_lang=de', { headers: kept })).body.lang, 'en');

  const page = (await site.call('GET', '/ask?sn=Roe', { headers: kept })).body;
  assert.match(page, /href="\?sn=Roe&amp;ui_lang=en" lang="en" hreflang="en">English</);
  const then = encodeURIComponent(`${site.url}/ask?ui_lang=de`);
  assert.match(
    (await site.call('GET', `/login/ldap?then=${then}`, { headers: kept })).body,
    /ui_lang%3Den&amp;ui_lang=en/,
  );
  const back = await site.call('GET', '/ask?ui_lang=en', { headers: kept });
  assert.match(back.headers.get('Set-Cookie')!, /=en;/);
});

test('a language that is not offered, or that the browser asks for anyway, sets no cookie', async () => {
  for (const lang of ['en', 'es', '"><b>', '']) {
    const { headers, body } = await site.call('GET', `/?ui_lang=${lang}`, { headers: speaking('en') });
    assert.deepEqual([langOf(body), headers.get('Set-Cookie')], ['en', null]);
  }
});

test('a guest is invited in the language that the sponsor says, carries their own on, and the sponsor keeps theirs', async () => {
  const body = { sn: 'Doe', mail: 'doe@example.org' };
  await put('new/invite', { ...body, preferredLanguage: 'de' }, 'fr', 'cora');
  const invitation = await mailTo(body.mail);
  assert.match(invitation.text, /Gültig bis \d+\. \p{L}+ \d{4} um \d\d:\d\d \(UTC\)/u);
  assert.equal(await pageLang(linkIn(invitation)), 'de');

  const { pathname, search } = new URL(linkIn(invitation));
  const { id } = await put(`${pathname.split('/').at(-1)}/invited${search}`, body, 'en');
  await put(`${id}/moderate`, body, 'de', 'cora');
  assert.equal(langOf((await mailTo(body.mail)).html), 'en');
  assert.equal(langOf((await mailTo('cora@example.org', /\/status\/.*=fr/)).html), 'fr');
});

test('when the sponsor does not say, the invitation’s link leaves the language to the guest’s browser', async () => {
  const body = { sn: 'Loe', mail: 'loe@example.org' };
  await put('new/invite', body, 'fr', 'cora');
  const invitation = await mailTo(body.mail);
  assert.deepEqual([langOf(invitation.html), await pageLang(linkIn(invitation))], ['fr', 'en']);

  const { pathname, search } = new URL(linkIn(invitation));
  const { id } = await put(`${pathname.split('/').at(-1)}/invited${search}`, body, 'fr');
  await put(`${id}/moderate`, body, 'de', 'cora');
  assert.equal(await pageLang(linkIn(await mailTo(body.mail))), 'fr');
});

test('an import has a column for the language, and falls back on the importer’s', async () => {
  const body = ['de', undefined, 'ja'].map((lang, at) => ({
    sn: 'Row',
    mail: `${at}@example.org`,
    preferredLanguage: lang,
  }));
  await site.call('PUT', '/api/comptes/new_many/invite', { body, as: 'cora', headers: speaking('en') });
  const mails = await Promise.all(body.map(({ mail }) => mailTo(mail)));
  assert.deepEqual(
    mails.map(({ html }) => langOf(html)),
    ['de', 'en', 'en'],
  );
});

test('a sponsor who opens a step by its mailed id does not change the applicant’s language', async () => {
  const body = { sn: 'Poe', mail: 'poe@example.org' };
  await put('new/askSponsor', body, 'de');
  await put(`${(await mailTo('sam@example.org')).text.trim()}/byMailedId`, body, 'en');
  assert.equal(langOf((await mailTo(body.mail)).html), 'de');
});
