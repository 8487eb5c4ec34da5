// The engine of Safari and of every browser on an iPhone, as Debian builds it for GTK.
import assert from 'node:assert/strict';
import { after, test } from 'node:test';
import { readMailbox } from 'comptex';
import { eventually } from '../../backend/testing/app.ts';
import { temporaryFolder } from '../../backend/testing/campus.ts';
import { examples, fragmentOf } from '../../demo/playground/gallery/gallery.ts';
import { startDemo } from '../../demo/server.ts';
import { firstLink } from '../../demo/testing/demo.ts';
import { keys, startWebKit } from './testing/webkit.ts';

const dataDir = temporaryFolder();
const browser = await startWebKit();
const demo = await startDemo({ port: 0, log: { write() {} }, overrides: { dataDir, accounts: undefined } });
after(async () => {
  await browser.close();
  await demo.close();
});

const mailTo = (address: string, pattern: RegExp) =>
  eventually(
    async () => (await readMailbox(dataDir)).find(({ to, text }) => to.includes(address) && pattern.test(text)),
    `a mail to ${address} that matches ${pattern}`,
  );

const assertNoFault = async () => assert.deepEqual(await browser.evaluate('faults'), []);

test('a guest asks in a portal, a moderator finds the request in the inbox and approves, and the guest is told', async () => {
  await browser.open(demo.portalUrl);
  await browser.watchFaults();
  await browser.click('Ask for an account');
  await browser.until(`focused().matches('[part~=error-summary]')`);
  await browser.click('Family name:');
  await browser.until(`focused().name === 'sn'`);

  await browser.type('Given name', 'Wendy');
  await browser.type('Family name', 'Kit');
  await browser.type('Email address', 'wendy@example.org');
  await browser.type('Host department', keys.down);
  await browser.click('Research');
  await browser.type('Home institution', 'Sample Institute');
  const lastDay = new Date(Date.now() + 30 * 24 * 3600_000).toJSON().slice(0, 10);
  const [year, month, day] = lastDay.split('-');
  await browser.type('Last day', [month, day, year].join(keys.tab));
  await browser.click('I accept');
  assert.deepEqual(await browser.evaluate(`all('comptex-step')[0].v`), {
    givenName: 'Wendy',
    sn: 'Kit',
    mail: 'wendy@example.org',
    departmentNumber: 'history',
    employeeType: 'research',
    o: 'Sample Institute',
    lastDay,
    charter: true,
  });
  await browser.click('Ask for an account');
  await browser.sees('We will write to wendy@example.org');
  await assertNoFault();

  await browser.open(firstLink(await mailTo('mia@example.org', /wendy@/)));
  await browser.click('Sign in');
  await browser.type('User name', 'mia');
  await browser.type('Password', `mia-password${keys.enter}`);
  await browser.sees('Check the details');
  await browser.open(`${demo.backendUrl}/steps`);
  await browser.click('Wendy');
  await browser.sees('Check the details');
  await browser.watchFaults();
  await browser.click('Approve');
  await browser.sees('Its login is wkit');
  await assertNoFault();
  await mailTo('wendy@example.org', /Login\s+wkit/);
});

test('each example of the gallery opens, and answers its button', async (t) => {
  await browser.open(new URL('/playground/', demo.portalUrl).href);
  await browser.until(`all('#sheet comptex-step').length`);
  await browser.watchFaults();
  await browser.evaluate(`['ready', 'submit', 'error'].forEach((type) =>
    addEventListener('comptex-' + type, () => (window.lastEvent = type)))`);

  // The first is open already, so it comes last.
  for (const example of [...examples.slice(1), examples[0]]) {
    await t.test(example.title, async () => {
      await browser.evaluate(
        `(faults.length = 0, window.lastEvent = '', location.hash = given[0])`,
        fragmentOf(example),
      );
      await browser.until(`lastEvent === 'ready' && all('main[aria-busy=false]').length`);
      assert.deepEqual(await browser.evaluate(`all('#problems li, .cx-broken').map(textOf)`), []);
      assert.ok(await browser.evaluate(`all('comptex-field').some((field) => field.offsetHeight > 0)`));
      assert.equal(await browser.evaluate(`all('.cx').some((one) => one.scrollWidth > one.clientWidth)`), false);

      const button = `all('.cx [type=submit]:enabled').length`;
      if (await browser.evaluate(button)) {
        await browser.click('', '.cx [type=submit]');
        // It passes, or the focus goes to the errors or to the next page.
        await browser.until(`lastEvent === 'submit' || focused().matches('.cx [tabindex="-1"]')`);
      }
      await assertNoFault();
    });
  }
});

test('an empty date does not show today, and half a date is neither hidden nor dropped', async () => {
  // A script cannot read the style of the date's text, so this asks whether the rule that hides it applies.
  const isHidden = `all('comptex-step')[0].shadowRoot.adoptedStyleSheets
    .flatMap((sheet) => [...sheet.cssRules])
    .filter((rule) => rule instanceof CSSSupportsRule && CSS.supports(rule.conditionText))
    .flatMap((rule) => [...rule.cssRules])
    .map((rule) => /^(.*)::-webkit-datetime-edit$/.exec(rule.selectorText)?.[1])
    .some((selector) => selector && all('[type=date]')[0].matches(selector))`;
  await browser.open(demo.portalUrl);
  await browser.sees('Last day');
  assert.equal(await browser.evaluate(isHidden), true);
  await browser.type('Last day', '04');
  await browser.click('Ask for an account');
  await browser.sees('Enter a real date');
  assert.equal(await browser.evaluate(isHidden), false);
});
