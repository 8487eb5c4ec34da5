import assert from 'node:assert/strict';
import { test } from 'node:test';
import { createComposer } from './compose.ts';

const mainUrl = 'https://example.org/accounts';

async function compose(body: string, variables = {}, lang = 'fr', subject = 'S') {
  const composer = createComposer(undefined, { configDir: '.', mainUrl });
  const template = `Subject: ${subject}\n\n${body}`;
  return (await composer.compose({ to: 'jo@example.org', template, variables, lang }))!;
}

test('each link to a page of the site names the mail’s language, and no other link changes', async () => {
  const link = `${mainUrl}/activate?proof=ab`;
  for (const [body, text] of [
    ['<a href="{{site_url}}/reset">Go</a>', `Go <${mainUrl}/reset?ui_lang=fr>`],
    ["<A class='b' HREF='{{site_url}}'>Go</A>", `Go <${mainUrl}?ui_lang=fr>`],
    ['<a href="{{link}}#top">Go</a>', `Go <${link}&ui_lang=fr#top>`],
    ['<a href="{{link}}">{{link}}</a>', `${link}&ui_lang=fr`],
    ['See {{link}}, or {{site_url}}/reset.', `See ${link}&ui_lang=fr, or ${mainUrl}/reset?ui_lang=fr.`],
    ['{{site_url}}/reset?ui_lang=de', `${mainUrl}/reset?ui_lang=de`],
    ['Voir&nbsp;{{site_url}}/aide&nbsp;!', `Voir\u00a0${mainUrl}/aide?ui_lang=fr\u00a0!`],
    ['From {{site_url}}.', `From ${mainUrl}.`],
    ['{{site_url}}/api/openapi.json', `${mainUrl}/api/openapi.json`],
    ['{{site_url}}-old/reset', `${mainUrl}-old/reset`],
    ['https://cas.example.org/?service={{site_url}}/a', `https://cas.example.org/?service=${mainUrl}/a`],
  ] as const) {
    assert.equal((await compose(body, { link })).text.trim(), text);
  }
  assert.match((await compose('<img src="{{site_url}}/logo.png">')).html, /logo\.png">/);
});

test('a site that is only in English leaves its links as they are', async () => {
  assert.equal((await compose('{{site_url}}/reset', {}, 'en')).text.trim(), `${mainUrl}/reset`);
});

test('a comment keeps its line breaks in both parts, stays text, and is one line in a subject', async () => {
  const comment = 'Two <things>:\n- your name\n\n- R&D';
  const { subject, html, text } = await compose('<p>{{comment}}</p>', { comment }, 'en', '{{comment}}');
  assert.equal(text.trim(), comment);
  assert.match(html, /Two &lt;things&gt;:<br>- your name<br><br>- R&amp;D/);
  assert.equal(subject, 'Two <things>: - your name - R&D');
});
