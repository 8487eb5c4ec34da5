import assert from 'node:assert/strict';
import { after, before, test } from 'node:test';
import { deflateSync } from 'node:zlib';
import { randomBytes } from 'node:crypto';
import { Hono } from 'hono';
import { assertAccessible, press, sees } from '../testing/demo.ts';
import { fromFragment } from './page/share.ts';
import { choose, formOf, linkTo, listen, problemsOf, settled, startHost, textOf, write } from './testing/host.ts';

let host;
before(async () => (host = await startHost()));
after(() => host.close());

const packed = (text) => `#share=${deflateSync(text).toString('base64url')}`;
const okColour = (page) => page.locator('[part~=ok-button]').evaluate((one) => getComputedStyle(one).backgroundColor);

async function copied(page, opener, button) {
  await press(page, opener);
  await press(page, button);
  await sees(page.getByRole('dialog'), 'Copied');
  await assertAccessible(page);
  await page.keyboard.press('Escape');
  return page.evaluate('navigator.clipboard.readText()');
}

test("a link gives the same texts and look in another browser, and leaves that browser's work alone", async (t) => {
  const author = await host.open(t, '', { permissions: ['clipboard-read', 'clipboard-write'] });
  const attrs = "{\n  // Kept too\n  a: { title: 'Prénom 名 🙂' },\n}";
  await write(author, 'attrs', attrs);
  await author.getByRole('tab', { name: 'Theme' }).click();
  await press(author, 'Burgundy');
  const link = await copied(author, 'Share', 'Copy the link');

  const reader = await host.open(t);
  await write(reader, 'attrs', '{ mine: {} }');
  await reader.goto(link);
  await formOf(reader).getByLabel('Prénom 名 🙂').waitFor();
  assert.deepEqual([await textOf(reader, 'attrs'), await okColour(reader)], [attrs, 'rgb(122, 31, 61)']);
  await write(reader, 'attrs', "{ b: { title: 'Edited' } }");
  await reader.reload();
  await formOf(reader).getByLabel('Edited').waitFor();
  await reader.getByRole('heading', { name: 'A shared form, with your edits' }).waitFor();
  await sees(reader.getByRole('alert'), 'these are your edits');
  await press(reader, 'Reset');
  await reader.getByRole('heading', { name: 'A shared form', exact: true }).waitFor();
  assert.deepEqual([await textOf(reader, 'attrs'), await reader.locator('#notice-text').textContent()], [attrs, '']);
  await choose(reader, 'Guest account');
  assert.deepEqual([await textOf(reader, 'attrs'), await okColour(reader)], ['{ mine: {} }', 'rgb(29, 79, 145)']);
});

test('a link that is damaged or too big is refused with its reason', async (t) => {
  const link = await linkTo({ attrs: '{ a: {} }' });
  for (const broken of [
    link.slice(0, -3),
    link.replace(/.{4}$/, 'AAAA'),
    '#share=',
    '#share=%%',
    packed('null'),
    packed('{"sources":{}}'),
  ]) {
    await assert.rejects(fromFragment(broken), /cut short or damaged/, broken);
  }
  const bomb = packed(' '.repeat(20_000_000));
  assert.ok(bomb.length < 32_000);
  await assert.rejects(fromFragment(`#share=${'A'.repeat(32_000)}`), /too big/);
  await assert.rejects(linkTo({ attrs: randomBytes(30_000).toString('hex') }), /too big/);

  const page = await host.open(t, link.slice(0, -3));
  await sees(page.getByRole('alert'), 'cut short or damaged');
  await formOf(page).getByLabel('Full name').waitFor();
  await assertAccessible(page);
  await page.goto(host.url + bomb);
  await sees(page.getByRole('alert'), 'too big');
});

test('the snippet gives the form in another page, whatever its texts hold', async (t) => {
  const title = `</script><script>window.ran = 1</script> l'été &amp; "so" on`;
  const sources = {
    attrs: JSON.stringify({ a: { title } }),
    values: JSON.stringify({ a: "O'Hara &lt;" }),
    labels: "{ okButton: 'Go' }",
    options: "{ country: 'CH', tabs_as_pages: true }",
    translations: "{ fr: { Go: 'Allez' } }",
  };
  const look = { lang: 'fr', colours: { accent: { light: '#010203', dark: '#ffffff' } } };
  const page = await host.open(t, await linkTo(sources, look), { permissions: ['clipboard-read', 'clipboard-write'] });
  const snippet = await copied(page, 'Embed', 'Copy the HTML');
  assert.match(snippet, /country="CH"\s+tabs-as-pages\s/);
  assert.equal(snippet.split('</script').length, 2);

  await page.route(`${host.url}mine.html`, (route) =>
    route.fulfill({ contentType: 'text/html; charset=utf-8', body: `<!doctype html>${snippet}` }),
  );
  await page.goto(`${host.url}mine.html`);
  assert.equal(await page.getByLabel(title).inputValue(), "O'Hara &lt;");
  assert.equal(await okColour(page), 'rgb(1, 2, 3)');
  await page.evaluate(`addEventListener('comptex-submit', (event) => (document.title = event.detail.v.a))`);
  await press(page, 'Allez');
  await page.waitForFunction(`document.title === "O'Hara &lt;"`);
  assert.equal(await page.evaluate('window.ran'), undefined);
});

test('a link runs no script, and reaches no other host', async (t) => {
  const outside = await listen(new Hono().all('*', (c) => c.html('<p>Outside</p>')));
  t.after(outside.close);
  const [run, url] = ['top.ran=1', `${outside.origin}/x`];
  const html = `<script>${run}</script><img src="${url}" onerror="${run}"><svg onload="${run}"><image href="${url}"/></svg>
    <iframe srcdoc="<script>${run}</script>"></iframe><video src="${url}" poster="${url}"></video>
    <link rel="preconnect" href="${url}"><meta http-equiv="refresh" content="0;url=${url}"><style>@import "${url}";</style>
    <a href="javascript:${run}">Written</a> <i style="background: url(${url})">Styled</i>`;
  const cover = '<p style="position: fixed; inset: 0; z-index: 9; pointer-events: auto">Cover</p>';
  const attrs = {
    a: { title: html, description: html, labels: { tooltip: html }, uiOptions: { texts_are_html: true } },
    b: { title: 'Script', uiType: 'iframe', default: `javascript:${run}` },
    c: { title: 'Outside', uiType: 'iframe', default: url },
    d: { title: 'Same host', uiType: 'iframe', default: '/neighbour.html' },
    e: { title: 'Photo', uiType: 'photoUpload', readOnly: true, default: url },
    [html.replaceAll('.', '')]: { title: 'Named' },
  };
  const labels = { title: html, description: `<a :href="'java' + 'script:${run}'">Bound</a><p v-html="v.a"></p>` };
  const colours = {
    accent: { light: `red);background:url(${url}`, dark: '#000000' },
    '}</style>': { light: '#000000', dark: '#000000' },
  };
  const look = {
    lang: `en" onclick="${run}`,
    width: html,
    scheme: html,
    colours,
    lengths: { radius: `1px;x:url(${url})` },
  };
  const sources = {
    attrs: JSON.stringify(attrs),
    labels: JSON.stringify(labels),
    values: JSON.stringify({ a: html.replaceAll('\n', '') }),
  };

  const page = await host.open(t, await linkTo(sources, look));
  await sees(page.getByRole('alert'), 'does not load it');
  for (const text of ['Written', 'Bound']) await formOf(page).locator('a', { hasText: text }).first().click();
  await page.waitForLoadState('networkidle');
  assert.equal(await formOf(page).locator('iframe').count(), 0);
  assert.equal(await formOf(page).evaluate(({ style }) => style.cssText), '');

  for (const [hostile, problem] of [
    [{ labels: `{ description: '{{ v.constructor.constructor("${run}")() }}' }` }, /^labels:1/],
    [{ attrs: `{ a: { title: (() => { ${run} })() } }` }, /runs no code/],
    [{ attrs: `{ a: { get title() { ${run} }, onVisible() { ${run} } } }` }, /runs no function/],
    [{ values: '{ "__proto__": { "ran": 1 } }' }, /__proto__/],
    [{ attrs: '{ constructor: { prototype: { ran: 1 } } }' }, /Unknown option/],
  ]) {
    await choose(page, 'Dates');
    await page.goto(host.url + (await linkTo(hostile)));
    await sees(page, 'A shared form');
    await settled(page);
    assert.match((await problemsOf(page))[0], problem);
  }

  // A label cannot cover the page either: the gallery still takes a click.
  await page.goto(host.url + (await linkTo({ labels: JSON.stringify({ description: cover }) })));
  await sees(formOf(page), 'Cover');
  await choose(page, 'Dates');
  assert.equal(await page.evaluate('window.ran'), undefined);
  assert.deepEqual([outside.connections(), host.requests.filter((path) => path.includes('neighbour'))], [0, []]);
});

test('the content policy stops what a sanitiser would miss', async (t) => {
  const page = await host.open(t);
  await assert.rejects(page.evaluate(`document.body.innerHTML = '<b></b>'`), /TrustedHTML/);
  await assert.rejects(page.evaluate(`import('data:text/javascript,top.ran=1')`), /Failed to fetch/);
  await assert.rejects(page.evaluate(`fetch('styles.css')`), /Failed to fetch/);
  await page.evaluate(`document.body.append(Object.assign(document.createElement('iframe'), { src: '/next.html' }))`);
  await sees(page.getByRole('alert'), 'does not load it');
  assert.ok(!host.requests.includes('/next.html'));
});

test('a pattern that backtracks does not hang the page', async (t) => {
  const stalling = `${'a'.repeat(60)}!`;
  const sources = { attrs: `{ a: { title: 'Code', pattern: '(a+)+', default: '${stalling}' } }` };
  const page = await host.open(t, await linkTo(sources));
  assert.match((await problemsOf(page))[0], /^attrs:1 This pattern may backtrack/);
  await sees(page, 'The checks were stopped');
  await formOf(page).getByLabel('Code').fill('aa');
  await sees(page, 'The server would accept');
  await formOf(page).getByLabel('Code').fill('b');
  await page.locator('#errors li', { hasText: /^a / }).waitFor();
});
