// The portal's own pages, on the embedded adapters.
import assert from 'node:assert/strict';
import { after, before, test } from 'node:test';
import config from './comptex.config.ts';
import { press, sees, startTestDemo } from './testing/demo.ts';

const frenchPhone = { locale: 'fr-FR', viewport: { width: 360, height: 740 } };
const guest = { givenName: 'Éloïse', sn: 'Exemple', departmentNumber: 'law', employeeType: 'teaching', charter: true };
let demo;
before(async () => (demo = await startTestDemo()));
after(() => demo?.close());

const link = (page, name) => page.getByRole('link', { name, exact: true });

test('a page is in the language of ?lang, else in the browser’s', async () => {
  for (const [path, asked, lang] of [
    ['/', 'fr-FR', 'fr'],
    ['/more', 'de, fr-CH;q=0.8, en;q=0.5', 'fr'],
    ['/mailbox', 'en;q=0.2, FR', 'fr'],
    ['/', 'de, fr;q=0', 'en'],
    ['/', '*', 'en'],
    ['/?lang=en', 'fr', 'en'],
    ['/?lang=fr', 'en-GB', 'fr'],
    ['/?lang=xx', 'fr', 'fr'],
  ]) {
    const page = await fetch(demo.portalUrl + path, { headers: { 'Accept-Language': asked } });
    assert.match(await page.text(), new RegExp(`<html lang="${lang}"`), `${path} for ${asked}`);
  }
});

test('a French browser that chooses English keeps it, up to the sign-in form and the inbox', async () => {
  const page = await demo.newPage(frenchPhone);
  await page.goto(demo.portalUrl);
  await link(page, 'English').click();
  await link(page, 'the other workflows').click();
  await link(page, 'Sign in').click();
  await page.getByLabel('User name').fill('mia');
  await page.getByLabel('Password', { exact: true }).fill('mia-password');
  await press(page, 'Sign in');
  await sees(page, 'No request waits for you.');
});

test('on a phone, the guide follows the outcome, and no password is broken over two lines', async () => {
  const page = await demo.newPage(frenchPhone);
  await page.goto(`${demo.portalUrl}/#set_givenName=Léa&set_sn=Une&set_mail=lea@example.org&set_departmentNumber=law`);
  await page.getByLabel('Enseignement').check();
  await page.getByLabel('J’accepte').check();
  await press(page, 'Demander un compte');
  await sees(page, 'Merci, Léa.');
  assert.ok((await page.locator('aside').boundingBox()).y < frenchPhone.viewport.height);
  assert.equal(await page.getByText('mia-password').evaluate((code) => code.getClientRects().length), 1);
});

test('the moderator gets a mail for each request, however many come', async () => {
  for (let count = 1; count <= 12; count++) {
    await demo.call('PUT', '/api/comptes/new/guest', { body: { ...guest, mail: `guest${count}@example.org` } });
  }
  for (const count of [11, 12]) {
    assert.match((await demo.mailTo('mia@example.org', new RegExp(`guest${count}@`))).text, /\/moderate\//);
  }
});

test('no French text needs an elision before a value', () => {
  const texts = Object.values(config.translations.fr);
  assert.deepEqual(
    texts.filter((text) => /\b(de|que|le|la) (<b>)?\{\{/.test(text)),
    [],
  );
});
