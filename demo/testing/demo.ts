// The demo, on real servers or on its embedded adapters, and a Chromium to visit it with.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { readMailbox } from 'comptex';
import { chromium } from 'playwright-core';
import { openPeople } from '../../backend/directory/open.ts';
import { callerOf, eventually } from '../../backend/testing/app.ts';
import { temporaryFolder } from '../../backend/testing/campus.ts';
import { asDomainLdif } from '../../backend/testing/domain-ldif.ts';
import { startSamba } from '../../backend/testing/samba.ts';
import { startSlapd } from '../../backend/testing/slapd.ts';
import { startSmtp } from '../../backend/testing/smtp.ts';
import { chromiumArguments, findProgram } from '../../scripts/programs.mjs';
import config from '../comptex.config.ts';
import { startDemo } from '../server.ts';

export { eventually };

const configDir = join(import.meta.dirname, '..');
const axeSource = readFileSync(createRequire(import.meta.url).resolve('axe-core/axe.min.js'), 'utf8');

export const launchChromium = () =>
  chromium.launch({ executablePath: findProgram('chromium'), args: chromiumArguments });

export const isOnSamba = process.env.TEST_DIRECTORY === 'samba';

async function startDirectory() {
  const { seed, ...mapping } = config.ldap;
  const ldif = readFileSync(join(configDir, seed), 'utf8');
  const server = await (isOnSamba ? startSamba({ ldif: asDomainLdif(ldif) }) : startSlapd({ ldif }));
  // Active Directory has its own classes, and its own place for the end date.
  const { endDate, ...attributes } = mapping.attributes;
  return { ...server, config: { ...(isOnSamba ? { attributes } : mapping), ...server.config } };
}

/**
 * `real` runs it on an SMTP server and slapd, or Samba when TEST_DIRECTORY says so. End dates act only `withGuests`: a round
 * at the turn of the hour would add mails to those that a test counts.
 */
export async function startTestDemo({ real = false, withGuests = false, overrides = {} } = {}) {
  const dataDir = temporaryFolder();
  const slapd = real ? await startDirectory() : undefined;
  const smtp = real ? await startSmtp() : undefined;
  const ldap = slapd?.config ?? config.ldap;
  const mail = real ? { ...config.mail, transport: smtp.config.transport } : config.mail;
  const logs = [];
  const log = { write: (line) => logs.push(JSON.parse(line)) };
  const accounts = withGuests ? config.accounts : undefined;
  const demo = await startDemo({
    port: 0,
    log,
    withGuests,
    overrides: { dataDir, ldap, mail, accounts, ...overrides },
  });
  const people = await openPeople(ldap, { configDir, dataDir, timeZone: overrides.timeZone });
  const browser = await launchChromium();
  /** Oldest first. */
  const mails = async () => smtp?.mails ?? (await readMailbox(dataDir)).reverse();

  return {
    ...demo,
    slapd,
    logs,
    /** A connection of its own to the directory. */
    people,
    call: callerOf(demo.backendUrl),
    mails,
    /** The latest mail to this address whose subject or text matches, once there is one. */
    mailTo: (address, pattern = /./) =>
      eventually(
        async () =>
          (await mails()).findLast(
            ({ to, subject, text }) => to.includes(address) && pattern.test(`${subject}\n${text}`),
          ),
        `a mail to ${address} that matches ${pattern}`,
      ),
    /** A page in a browser profile of its own. `page.faults` has its uncaught errors and content policy violations. */
    async newPage(options = {}) {
      const page = await (await browser.newContext({ locale: 'en-GB', ...options })).newPage();
      const faults = [];
      page.on('pageerror', (error) => faults.push(error.message));
      page.on(
        'console',
        (line) => /Content Security Policy|Trusted ?(Type|HTML|Script)/i.test(line.text()) && faults.push(line.text()),
      );
      page.setDefaultTimeout(60_000);
      return Object.assign(page, { faults });
    },
    async close() {
      await browser.close();
      await demo.close();
      await people.directory.close();
      await smtp?.close();
      await slapd?.close();
    },
  };
}

export const firstLink = (mail) => /https?:\/\/[^\s>]+/.exec(mail.text)[0];

export const inDays = (days) => new Date(Date.now() + days * 86_400_000).toISOString().slice(0, 10);

export const press = (page, name) => page.getByRole('button', { name, exact: true }).last().click();

export const sees = (page, text) => page.getByText(text).first().waitFor();

/** From a page that offers to sign in. */
export async function signIn(page, login, password = `${login}-password`) {
  await page
    .getByRole('link', { name: /^Sign in/ })
    .first()
    .click();
  await page.getByLabel('User name').fill(login);
  await page.getByLabel('Password', { exact: true }).fill(password);
  await press(page, 'Sign in');
}

/** A new page at this link, or at this path of the backend. With a login, it signs in there. */
export async function visitAs(demo, link, login?) {
  const page = await demo.newPage();
  await page.goto(new URL(link, demo.backendUrl).href);
  if (login) await signIn(page, login);
  return page;
}

/** From a welcome mail, through the choice of a password, to a session. */
export async function activateAndSignIn(page, mail, password = 'violet otter parade') {
  await page.goto(firstLink(mail));
  await page.locator('[name=userPassword]').fill(password);
  await page.locator('[name=userPassword-confirm]').fill(password);
  await press(page, 'Activate my account');
  await page.getByRole('main').getByRole('link', { name: 'Sign in' }).click();
  await page.getByLabel('Password', { exact: true }).fill(password);
  await press(page, 'Sign in');
  await sees(page, 'Signed in as');
}

/** axe finds nothing, light and dark, and nothing sticks out at 320 px. */
export async function assertAccessible(page) {
  await page.evaluate(axeSource);
  for (const colorScheme of ['dark', 'light']) {
    await page.emulateMedia({ colorScheme });
    const { violations } = await page.evaluate(
      `axe.run({ runOnly: ['wcag2a', 'wcag2aa', 'wcag21a', 'wcag21aa', 'wcag22aa'], preload: false })`,
    );
    assert.deepEqual(
      violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${colorScheme}: ${id}: ${html}`)),
      [],
    );
  }
  const size = page.viewportSize();
  await page.setViewportSize({ width: 320, height: 640 });
  assert.equal(await page.evaluate('document.documentElement.scrollWidth'), 320);
  await page.setViewportSize(size);
}
