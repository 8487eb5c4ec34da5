import assert from 'node:assert/strict';
import { after, before, describe, test } from 'node:test';
import {
  activateAndSignIn,
  assertAccessible,
  firstLink,
  inDays,
  isOnSamba,
  press,
  sees,
  signIn,
  startTestDemo,
} from '../testing/demo.ts';

for (const real of isOnSamba ? [true] : [true, false]) {
  describe(real ? 'on LDAP and SMTP' : 'on the embedded adapters', () => {
    let demo;
    before(async () => (demo = await startTestDemo({ real })));
    after(() => demo.close());

    /** Fills in the portal's form, and answers the link that the moderator gets. */
    async function ask(givenName, sn, mail, page, lastDay = '') {
      page ??= await demo.newPage();
      await page.goto(demo.portalUrl);
      assert.notEqual(new URL(page.url()).origin, demo.backendUrl);
      await page.getByLabel('Given name').fill(givenName);
      await page.getByLabel('Family name').fill(sn);
      await page.getByLabel('Email address').fill(mail);
      await page.getByLabel('Host department').selectOption('Law');
      await page.getByLabel('Research').check();
      await page.getByLabel('Home institution').fill('Sample Institute');
      await page.getByLabel('Last day of the visit').fill(lastDay);
      await page.getByLabel('I accept').check();
      await assertAccessible(page);
      await press(page, 'Ask for an account');
      await sees(page, `We will write to ${mail}`);
      await assertAccessible(page);
      assert.deepEqual(page.faults, []);
      return firstLink(await demo.mailTo('mia@example.org', new RegExp(mail)));
    }

    async function openAs(login, link) {
      const page = await demo.newPage();
      await page.goto(link);
      await sees(page, 'You need to sign in');
      await signIn(page, login);
      return page;
    }

    test('a guest asks, a moderator corrects and approves, the account exists and the guest is told', async () => {
      const link = await ask('Søren', 'Fictif', 'soren@example.org');
      const page = await openAs('mia', link);
      assert.equal(await page.getByLabel('Given name').inputValue(), 'Søren');
      await assertAccessible(page);
      await page.getByLabel('Family name').fill('Đørß');
      await press(page, 'Approve');
      await sees(page, 'The account is created. Its login is sdorss');

      const { v } = await demo.people.get('sdorss', ['cn', 'mail', 'departmentNumber', 'o', 'endDate']);
      assert.deepEqual(v, {
        cn: 'Søren Đørß',
        mail: 'soren@example.org',
        departmentNumber: 'law',
        o: 'Sample Institute',
        endDate: inDays(31),
      });
      await demo.mailTo('soren@example.org', /\/activate\?.*sdorss/s);

      await page.goto(link);
      await sees(page, /This request was approved on \d+ \w+ \d{4} at \d+:\d\d/);
      await assertAccessible(page);
      assert.deepEqual(page.faults, []);
    });

    if (real) {
      test('a guest who asks twice has one account, with its end date, a status link and a password', async () => {
        const guest = await demo.newPage({ viewport: { width: 360, height: 740 } });
        const moderator = await openAs('mia', await ask('Élise', 'Deux', 'elise@example.org', guest, inDays(10)));
        await guest.goto(firstLink(await demo.mailTo('elise@example.org', /received/)));
        await sees(guest, 'Your request is in progress.');
        await press(moderator, 'Approve');
        await activateAndSignIn(guest, await demo.mailTo('elise@example.org', /\/activate\?/));
        assert.equal((await demo.people.get('edeux', ['endDate'])).v.endDate, inDays(11));

        await ask('elise', 'DEUX', 'elise@example.org', guest, inDays(40));
        await moderator.goto(firstLink(await demo.mailTo('mia@example.org', /elise DEUX/)));
        await moderator.getByLabel(/Same person as .*edeux/).check();
        await press(moderator, 'Approve');
        await sees(moderator, 'The existing account is updated. Its login is edeux');
        assert.doesNotMatch(await moderator.getByText('The existing account').locator('..').innerText(), /elise/i);
        assert.doesNotMatch((await demo.mailTo('elise@example.org', /already had an account/)).text, /proof=/);
        const { people } = await demo.people.search('(mail=elise@example.org)', ['cn', 'endDate']);
        assert.deepEqual(
          people.map(({ v }) => v),
          [{ cn: 'Élise Deux', endDate: inDays(41) }],
        );
        assert.ok(await demo.people.authenticate('edeux', 'violet otter parade', []));
      });
    }

    test('a rejection makes no account, and the guest is told', async () => {
      const link = await ask('Rita', 'Refused', 'rita@example.org');
      const page = await openAs('mia', link);
      await press(page, 'Reject');
      await assertAccessible(page);
      await press(page, 'Go back');
      await press(page, 'Reject');
      await page.getByRole('alertdialog').getByLabel('Reason').fill('No host <is> known.');
      await page.getByRole('alertdialog').getByRole('button', { name: 'Reject' }).click();
      await sees(page, 'The request has been rejected.');

      await demo.mailTo('rita@example.org', /not approved.*No host <is> known/s);
      assert.deepEqual((await demo.people.search('(sn=Refused)', ['sn'])).people, []);
      await page.goto(link);
      await sees(page, /This request was rejected on \d+ \w+ \d{4}/);
    });

    test('a request is returned from a phone, corrected by its link, approved, and followed all along', async () => {
      const phone = { viewport: { width: 360, height: 740 } };
      const [guest, moderator] = [await demo.newPage(phone), await demo.newPage(phone)];
      const link = await ask('Corin', 'Tpyo', 'corin@example.org', guest);
      await guest.getByRole('link', { name: 'Follow your request' }).click();
      await sees(guest, 'Your request is in progress.');
      const statusUrl = guest.url();

      await moderator.goto(link);
      await signIn(moderator, 'mia');
      await press(moderator, 'Return for correction');
      const dialog = moderator.getByRole('alertdialog');
      await dialog.getByRole('button', { name: 'Return for correction' }).click();
      await sees(moderator, 'Say what must be corrected.');
      await assertAccessible(moderator);
      await dialog.getByLabel('What must be corrected').fill('Your family name looks mistyped.');
      await dialog.getByRole('button', { name: 'Return for correction' }).click();
      await sees(moderator, 'The request has been returned for correction.');
      await guest.reload();
      await sees(guest, 'Your request needs a correction.');

      const correctionUrl = firstLink(await demo.mailTo('corin@example.org', /looks mistyped/));
      await guest.goto(correctionUrl);
      await sees(guest, 'Your family name looks mistyped.');
      await guest.getByLabel('Family name').fill('Typo');
      await assertAccessible(guest);
      await press(guest, 'Send again');
      await sees(guest, 'Thank you, Corin.');
      await guest.goto(correctionUrl);
      await sees(guest, /This request was corrected on/);

      await moderator.goto(firstLink(await demo.mailTo('mia@example.org', /Corin Typo/)));
      await sees(moderator, /Returned for correction by Mia/);
      await assertAccessible(moderator);
      await press(moderator, 'Approve');
      await sees(moderator, 'Its login is ctypo');
      assert.equal((await demo.people.get('ctypo', ['o'])).v.o, 'Sample Institute');

      await guest.goto(statusUrl);
      await sees(guest, 'Your request was approved.');
      const events = await guest.locator('main li b').allInnerTexts();
      assert.match(events.join('|'), /^Sent\|Returned for correction by Mia.*\|Corrected\|Approved by Mia/);
      await assertAccessible(guest);
      assert.deepEqual([...guest.faults, ...moderator.faults], []);
    });

    test('a sentence given as a name reaches no stranger', async () => {
      const body = {
        givenName: 'Win a prize',
        sn: 'Today',
        departmentNumber: 'law',
        employeeType: 'teaching',
        charter: true,
      };
      for (const [method, mail] of [
        ['DELETE', 'rejected@example.org'],
        ['PUT', 'approved@example.org'],
      ]) {
        const { id } = (await demo.call('PUT', '/api/comptes/new/guest', { body: { ...body, mail } })).body;
        await demo.call(method, `/api/comptes/${id}/moderate`, {
          as: 'mia',
          body: method === 'PUT' ? { ...body, mail } : {},
        });
        await demo.mailTo(mail, /not approved|\/activate\?/);
        for (const { to, text } of await demo.mails()) if (to.includes(mail)) assert.doesNotMatch(text, /prize/);
      }
    });

    test('someone who is no moderator gets a 403, and sees no value', async () => {
      const link = await ask('Pia', 'Private', 'pia@example.org');
      const page = await openAs('sam', link);
      await sees(page, 'No access');
      assert.doesNotMatch(await page.content(), /Private/);
      const id = new URL(link).pathname.split('/').pop();
      assert.equal((await demo.call('GET', `/api/comptes/${id}/moderate`, { as: 'sam' })).status, 403);
    });

    test('a guest who fills in the French form is answered in French', async () => {
      const page = await demo.newPage();
      await page.goto(
        `${demo.portalUrl}/?lang=fr#set_givenName=Anaïs&set_sn=Cœur&set_mail=anais@example.org&set_departmentNumber=law`,
      );
      await page.getByLabel('Enseignement').check();
      await page.getByLabel('J’accepte').check();
      await press(page, 'Demander un compte');
      await sees(page, 'Merci, Anaïs.');
      await press(await openAs('mia', firstLink(await demo.mailTo('mia@example.org', /anais@/))), 'Approve');
      await demo.mailTo('anais@example.org', /identifiant.*acoeur/is);
    });
  });
}
