import { expect } from 'chai';
import { accessibleTexts, expectAccessible } from '../testing/axe.ts';
import { click, mount, press, textOf, type, until } from '../testing/mount.ts';

const realFetch = window.fetch;
afterEach(() => (window.fetch = realFetch));

const when = '2026-06-15T09:30:00.000Z';
const timeline = [
  { when, time: '15 June 2026 at 09:30', text: 'Sent', stepTitle: '<i>Guest</i>' },
  { when, time: '15 June 2026 at 09:30', text: 'Returned by <b>Mia</b>', comment: '<img src=x> {{ v.sn }}' },
];

/** A step whose backend gives these answers to its writes, in turn, and then succeeds. */
async function open(moderation, answers = [], attributes = {}, more = {}) {
  const writes = [];
  const step = { labels: { title: 'Request', okButton: 'Approve', cancelButton: 'Reject' } };
  const opened = {
    step,
    attrs: { sn: { title: 'Name' } },
    v: { sn: 'Doe' },
    lang: 'en',
    timeZone: 'UTC',
    moderation,
    turn: 3,
    ...more,
  };
  window.fetch = async (url, { method, headers, body }) => {
    if (method === 'GET') return Response.json(opened);
    writes.push({ call: `${method} ${new URL(url).pathname}`, headers, body: JSON.parse(body) });
    const [status, answer] = answers.shift() ?? [200, { success: true }];
    return Response.json(answer, { status });
  };
  const view = await mount(undefined, {
    attributes: { step: 'moderate', 'request-id': '1', api: '/api', ...attributes },
  });
  await until(() => view.input('sn').checkVisibility());
  return {
    ...view,
    writes,
    opened,
    dialog: (text = '') => until(() => view.text('dialog[open]').includes(text) && view.find('dialog[open]')),
    closed: () => until(() => !view.find('dialog')),
    sees: (text) => until(() => view.text().includes(text)),
  };
}

const question = (token, text) => [409, { error: text, confirmation: { token, text, okButton: 'Go on' } }];

describe('a request that waits', () => {
  for (const attributes of [{}, { 'no-shadow': '' }]) {
    it(`shows its timeline, with people's words as text ${JSON.stringify(attributes)}`, async () => {
      const view = await open({ timeline, canReturn: true }, [], attributes);
      await until(() => view.find('[part=timeline] i'));
      expect(view.findAll('[part=timeline] li').map(textOf)).to.eql([
        'Sent 15 June 2026 at 09:30 · Guest',
        'Returned by <b>Mia</b> 15 June 2026 at 09:30 <img src=x> {{ v.sn }}',
      ]);
      expect(getComputedStyle(view.find('[part=timeline] ol')).listStyleType).to.equal('none');
      await expectAccessible(view.step);
    });
  }

  it('shows its applicant what to correct, and no way to return it', async () => {
    const view = await open({ toCorrect: 'Your <name>' });
    expect(view.text('[part~=correction]')).to.equal('What must be corrected Your <name>');
    expect(view.button('Return for correction')).to.equal(undefined);
  });

  it('is rejected without a field when the step takes no reason', async () => {
    const view = await open(undefined);
    await click(view.button('Reject'));
    expect((await view.dialog()).querySelector('textarea')).to.equal(null);
    expect(textOf(view.focused())).to.equal('Go back');
    await click(view.button('Reject'));
    await view.sees('The request has been rejected.');
    expect(view.writes.map(({ call, body }) => [call, body])).to.eql([['DELETE /api/comptes/1/moderate', {}]]);
  });

  it('wants a required reason, and keeps it after Escape and after a failure', async () => {
    const view = await open({ rejectReason: 'required' }, [[503, { error: 'The store is down.' }]]);
    await click(view.button('Reject'));
    await view.dialog();
    await click(view.button('Reject'));
    expect(await accessibleTexts(view.focused())).to.eql({
      name: 'Reason',
      description: 'The applicant will read this. Give the reason for this rejection.',
    });
    await expectAccessible(view.step);
    await type('No host');
    expect(view.focused().getAttribute('aria-invalid')).to.equal('false');
    await press('Escape');
    await view.closed();
    expect(view.writes).to.eql([]);

    for (const outcome of ['The store is down.', 'The request has been rejected.']) {
      await click(view.button('Reject'));
      await view.dialog();
      await click(view.button('Reject'));
      await view.sees(outcome);
    }
    expect(view.writes.map(({ body }) => body)).to.eql([{ comment: 'No host' }, { comment: 'No host' }]);
  });

  it('is returned with a comment, after a word on edits that are not saved', async () => {
    const view = await open({ canReturn: true });
    await view.fill('sn', 'Roe');
    await click(view.button('Return for correction'));
    await view.dialog('Your own changes to the form are not saved.');
    await type('Your name');
    await click(view.button('Return for correction'));
    await view.sees('The request has been returned for correction.');
    expect(view.writes[0]).to.deep.include({
      call: 'POST /api/comptes/1/moderate/return',
      body: { comment: 'Your name' },
    });
    expect(view.writes[0].headers['Comptex-Turn']).to.equal('3');
    expect(view.detailsOf('done')[0].outcome).to.equal('returned');
  });
});

describe('a decision', () => {
  const attrs = { sn: { title: 'Name' }, ok: { uiType: 'checkbox', optional: true }, mail: { uiType: 'email' } };
  const v = { sn: 'Doe', mail: 'doe@example.org' };

  it('is not made by Enter in a field, but by Enter on its button', async () => {
    const view = await open({ decides: true }, [], {}, { attrs, v });
    for (const name of ['sn', 'ok']) {
      view.input(name).focus();
      await press('Enter');
    }
    expect(view.detailsOf('submit')).to.eql([]);
    view.button('Approve').focus();
    await press('Enter');
    await view.sees('Your answer has been recorded.');
    expect(view.writes).to.have.length(1);
  });

  it('in pages, lets Enter turn a page and not end the last one', async () => {
    const pages = { one: { properties: { sn: attrs.sn } }, two: { properties: { mail: attrs.mail } } };
    const step = { labels: { okButton: 'Approve' }, tabs_as_pages: true };
    const view = await open({ decides: true }, [], {}, { attrs: pages, v, step });
    view.input('sn').focus();
    await press('Enter');
    await until(() => view.input('mail').checkVisibility());
    view.input('mail').focus();
    await press('Enter');
    expect(view.detailsOf('submit')).to.eql([]);
  });

  it('drops what was typed when the element opens the request again after a correction', async () => {
    const view = await open({ decides: true, changes: { sn: ['Corrected by the applicant'] } });
    await view.fill('sn', 'Roe');
    await until(() => JSON.stringify(sessionStorage).includes('Roe'));
    Object.assign(view.opened, { turn: 5, v: { sn: 'Byron' } });
    view.step.setAttribute('lang', 'en-GB');
    await view.sees('what you had typed was not kept');
    await until(() => view.input('sn').value === 'Byron');
    expect((await accessibleTexts(view.input('sn'))).description).to.equal('Corrected by the applicant');
  });

  const to = [v.mail];
  const dropped = 'Your own changes to the form are not saved.';
  for (const [rejected, typed, said, address] of [
    [{ sent: false }, 'roe@example.org', `No mail tells the applicant. ${dropped}`],
    [{ sent: true }, 'roe@example.org', `The mail goes to the address that came with the request. ${dropped}`],
    [{ sent: true, to }, 'roe@example.org', `The mail goes to doe@example.org. ${dropped}`],
    [{ sent: true, to, attrName: 'mail' }, 'roe@', `The mail goes to doe@example.org. ${dropped}`],
    [
      { to, attrName: 'mail' },
      'roe@example.org',
      'Any mail to the applicant goes to roe@example.org.',
      'roe@example.org',
    ],
  ]) {
    it(`says where a rejection is mailed: ${JSON.stringify(rejected)}, with "${typed}" typed`, async () => {
      const view = await open({ mails: { rejected } }, [], {}, { attrs, v });
      await view.fill('mail', typed);
      await click(view.button('Reject'));
      expect(textOf((await view.dialog()).querySelector('[id$=-text]'))).to.equal(`This cannot be undone. ${said}`);
      await click(view.button('Reject'));
      expect((await until(() => view.writes[0])).body.address).to.equal(address);
    });
  }

  it('asks for no comment when there is no address to return the request to', async () => {
    const view = await open({ canReturn: true, mails: { returned: { sent: false } } });
    await click(view.button('Return for correction'));
    expect((await view.dialog('cannot be returned')).querySelector('textarea')).to.equal(null);
    await click(view.button('Go back'));
    await view.closed();
    expect(view.writes).to.eql([]);
  });
});

describe("a hook's question", () => {
  it('sends the same submit again after each yes', async () => {
    const view = await open(undefined, [question('a', 'First <b>one</b>?'), question('b', 'Second?')]);
    await click(view.button('Approve'));
    await view.dialog('First <b>one</b>?');
    await expectAccessible(view.step);
    await click(view.button('Go on'));
    await view.dialog('Second?');
    await click(view.button('Go on'));
    await view.sees('Your answer has been recorded.');
    expect(view.writes.map(({ headers }) => headers['Comptex-Confirmed'])).to.eql([undefined, 'a', 'a,b']);
    expect(new Set(view.writes.map(({ headers, body }) => headers['Idempotency-Key'] + body.sn)).size).to.equal(1);
    expect(view.detailsOf('error')).to.eql([]);
  });

  it('leaves the form as it is after a no', async () => {
    const view = await open(undefined, [question('a', 'Sure?')]);
    await view.fill('sn', 'Roe');
    await press('Enter');
    await view.dialog('Sure?');
    await press('Enter');
    await until(() => !view.find('dialog') && !view.find('.cx-busy'));
    expect(view.writes).to.have.length(1);
    expect(view.focused()).to.equal(view.input('sn'));
    expect(view.input('sn').value).to.equal('Roe');
    expect(view.detailsOf('done')).to.eql([]);
  });
});

it('offers the status link after a submit', async () => {
  const status_url = 'https://accounts.example.org/status/v1.token';
  const view = await open(undefined, [[200, { success: true, status_url }]]);
  await click(view.button('Approve'));
  expect((await until(() => view.find('.cx-done a'))).href).to.equal(status_url);
});
