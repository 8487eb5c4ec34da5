// Examples for the browser, in a portal page of another origin than the backend.
import assert from 'node:assert/strict';
import { press, sees } from '../../demo/testing/demo.ts';
import { askAsGuest, portalPage, scriptOf, visit } from './browser.ts';
import { example } from './examples.ts';
import { serve, standIns } from './site.ts';
import { onLoopback } from './surroundings.ts';

const guestStep = '<comptex-step step="guest"></comptex-step>';
const moduleScript = (code, site) => `<script type="module">${onLoopback(code, site.url)}</script>`;
const waiting = async (site) => (await site.call('GET', '/api/comptes', { as: 'max' })).body.map(({ v }) => v.sn);

async function sendsRequest(page, site) {
  await askAsGuest(page);
  await page.locator('[part~=done]').waitFor();
  assert.deepEqual(await waiting(site), ['Sample']);
}

for (const id of ['README.md#comptex html', 'embedding.md#embedding-and-theming html']) {
  example(id, 'two lines make a form that sends a request', async (t, html) => {
    const site = await serve(t, {});
    await sendsRequest(await visit(t, portalPage(onLoopback(html, site.url))), site);
  });
}

example('embedding.md#without-a-backend html', 'the form gives its values to the page', async (t, html) => {
  const listener = `<script>addEventListener('comptex-submit', ({ detail }) => document.body.append('Got ' + detail.v.mail))</script>`;
  const page = await visit(t, portalPage(scriptOf(await serve(t, {})) + html + listener));
  await page.getByLabel('Email address').fill('ada@example.org');
  await press(page, 'Go');
  await sees(page, 'Got ada@example.org');
});

example('embedding.md#reserving-the-room css', 'the room is there before the script', async (t, css) => {
  await serve(t, {});
  const page = await visit(t, portalPage(`<style>${css}</style>${guestStep}`));
  assert.equal((await page.locator('comptex-step').boundingBox()).height, page.viewportSize().height);
});

example('embedding.md#theme css', 'the button takes the colour, the corners and the case', async (t, css) => {
  const page = await visit(t, portalPage(`${scriptOf(await serve(t, {}))}<style>${css}</style>${guestStep}`));
  const look = await page.locator('button[type=submit]').evaluate((button) => {
    const { backgroundColor, borderRadius, textTransform } = getComputedStyle(button);
    return [backgroundColor, borderRadius, textTransform];
  });
  assert.deepEqual(look, ['rgb(122, 31, 61)', '0px', 'uppercase']);
});

example(
  'embedding.md#content-policy text',
  'a step with a template works under that policy alone',
  async (t, policy) => {
    const site = await serve(t, {
      steps: { guest: { ...standIns.steps.guest, labels: { description: '<b>{{ 6 * 7 }}</b>' } } },
    });
    const page = await visit(
      t,
      portalPage(scriptOf(site) + guestStep, `default-src 'none'; ${onLoopback(policy, site.url).replace('\n', ' ')}`),
    );
    await sees(page, '42');
    await sendsRequest(page, site);
  },
);

example('embedding.md#your-own-field js', 'the field edits its value', async (t, code) => {
  const step = `<comptex-step attrs='{"shade": {"title": "Shade", "uiType": "colour"}}'></comptex-step>`;
  const page = await visit(t, portalPage(moduleScript(code, await serve(t, {})) + step));
  await page.getByLabel('Shade').and(page.locator('[type=color]')).fill('#336699');
  assert.deepEqual(await page.locator('comptex-step').evaluate((element) => element.v), { shade: '#336699' });
});

example(
  ['inbox-and-catalog.md#inbox-and-catalog html', 'inbox-and-catalog.md#opening-a-step-in-your-own-page js'],
  'a moderator opens a request and a new step without leaving the page',
  async (t, html, code) => {
    const site = await serve(t, { contexts: { staff: ['invite'] } });
    await site.submit('new/guest');
    const url = portalPage(`${onLoopback(html, site.url)}${moduleScript(code, site)}<comptex-step></comptex-step>`);
    const page = await visit(t, `${site.url}/login?then=${url}`);
    await page.getByLabel('User name').fill('max');
    await page.getByLabel('Password', { exact: true }).fill('max-password');
    await press(page, 'Sign in');
    await page.getByRole('link', { name: /Ada Sample/ }).click();
    assert.equal(await page.getByLabel('Family name').inputValue(), 'Sample');
    await page.getByRole('link', { name: 'invite' }).click();
    await page.getByRole('heading', { name: 'invite' }).waitFor();
    assert.equal(page.url(), url);
  },
);

example('templates.md#labels-html-and-templates js', 'the labels follow the values', async (t, code) => {
  const action_post = (_req, { v }) => ({ v, response: { login: 'a&b' } });
  const site = await serve(t, code, ({ steps }) => ({ steps: { example: { ...steps.example, action_post } } }));
  const page = await visit(t, `${site.url}/example`);
  await sees(page, 'Tell us who you are.');
  await page.getByLabel('Given name').fill('Ada');
  await sees(page, 'Hello Ada.');
  await askAsGuest(page);
  assert.match(await page.getByRole('link', { name: 'Continue' }).getAttribute('href'), /\/welcome\?login=a%26b$/);
});

example('templates.md#errors-and-limits text', 'each faulty piece gives its message', async (t, text) => {
  const site = await serve(t, {});
  const messages = text.split('\n');
  const steps = messages.map((message) => {
    const piece = message.split(': ')[0];
    const labels = JSON.stringify({ description: piece.startsWith('{{') ? piece : `<p ${piece}></p>` });
    return `<comptex-step attrs="{}" labels='${labels}'></comptex-step>`;
  });
  const page = await visit(
    t,
    portalPage(`<script>console.error = () => {}</script>${scriptOf(site)}${steps.join('')}`),
  );
  for (const message of messages) await sees(page, message);
});
