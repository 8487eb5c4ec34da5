import { expect } from 'chai';
import { expectAccessible } from '../../testing/axe.ts';
import { click, drive, fixture, press, settle, textOf, until } from '../../testing/mount.ts';

const attrs = {
  sn: { title: 'Family name' },
  birthDay: { title: 'Date of birth', uiType: 'date' },
  mobile: { title: 'Phone', uiType: 'phone', format: 'phone', optional: true },
  room: { title: 'Office', optional: true },
  unit: { title: 'Unit', oneOf: [{ const: 'law' }, { const: 'arts' }], uiType: 'select', optional: true },
  mail: { title: 'Email', uiType: 'email', optional: true },
  endDate: { title: 'End', uiType: 'date', optional: true },
  pin: { title: 'PIN', uiType: 'password', optional: true },
  duplicate: { title: 'Existing accounts', uiType: 'homonym' },
};
const asked = { sn: 'Dvorak', birthDay: '1981-04-01', mobile: '+262 6 39 98 00 01' };
const held = { sn: '<b>Dvořák</b>', birthDay: '1981-04-01', mobile: '0639980001', room: null };
const elo = { uid: 'elo', name: 'Éloïse Dvořák', reasons: ['names'], v: held, keeps: ['sn'] };
const kim = { uid: 'kim', name: 'Kim Sample', reasons: ['mail'], v: { sn: 'Sample', room: 'B12' }, keeps: [] };
const nobody = {
  accounts: [],
  outOfReach: 0,
  more: 0,
  compared: ['names', 'namesake'],
  incomplete: false,
  waiting: [],
  waitingElsewhere: 0,
  mergeable: ['sn', 'birthDay', 'mobile', 'room', 'mail', 'endDate'],
  addressAttrs: ['mail'],
  identifying: ['mail'],
  endAttr: 'endDate',
};

const realFetch = window.fetch;
afterEach(() => (window.fetch = realFetch));

/** A step whose backend answers the search with `find(body)`: the accounts, or a part of the answer. */
async function open(find, { v = asked, lang = 'en', query = '', width, refuses = () => false } = {}) {
  const [questions, submitted] = [[], []];
  window.fetch = async (url, { method, body }) => {
    if (method === 'GET') {
      return Response.json({
        stepName: 'moderate',
        step: { labels: { okButton: 'Approve' } },
        attrs,
        v,
        lang,
        timeZone: 'UTC',
      });
    }
    (method === 'PUT' ? submitted : questions).push(JSON.parse(body));
    if (method === 'PUT') {
      const errors = [{ attrName: 'duplicate', code: 'unseenDuplicate', message: 'Unseen' }];
      const refusal = { error: 'Unseen', code: 'unseenDuplicate', errors };
      return refuses(JSON.parse(body)) ? Response.json(refusal, { status: 400 }) : Response.json({ success: true });
    }
    const found = await find(JSON.parse(body));
    return Response.json({ ...nobody, ...(Array.isArray(found) ? { accounts: found } : found) });
  };
  const parent = fixture();
  parent.style.width = width ?? '';
  const step = document.createElement('comptex-step');
  for (const [name, value] of Object.entries({ step: 'moderate', 'request-id': '1', api: '/api', lang, query }))
    step.setAttribute(name, value);
  const view = drive(step);
  parent.append(step);
  await until(() => view.detailsOf('ready').length);
  await settle();
  const radio = (uid) => view.find(`[type=radio][value="${uid}"]`);
  return { ...view, parent, questions, submitted, radio };
}

describe('homonym', () => {
  it('asks nothing when nobody is alike', async () => {
    const view = await open(() => []);
    expect(textOf(view.field('duplicate'))).to.equal(
      'Existing accounts No account has these names with this date of birth.',
    );
    expect(await view.submit()).to.deep.equal(asked);
    expect((await until(() => view.submitted[0])).$shown).to.deep.equal([]);
  });

  for (const [answer, words] of [
    [{ compared: ['mail', 'namesake'] }, 'No account has this email address or these names.'],
    [{ compared: ['mail'] }, 'No account has this email address.'],
    [{ compared: [] }, 'This request has nothing yet to compare with existing accounts.'],
    [{ compared: undefined }, 'No existing account looks like this person’s.'],
    [
      { compared: ['namesake'], incomplete: true },
      'No account has these names. Other spellings of these names could not all be checked.',
    ],
  ]) {
    it(`claims no more than was compared: ${words}`, async () => {
      expect(textOf((await open(() => answer)).find('.cx-homonym-status'))).to.equal(words);
    });
  }

  it('links to the same person’s waiting requests, and asks nothing about them', async () => {
    const other = { name: '<b>Elo</b>', title: 'Guest', reasons: ['mail'], since: '2030-01-02T10:00:00Z', url: '/m/2' };
    const view = await open(() => ({ waiting: [other], waitingElsewhere: 1 }));
    expect(view.text()).to.include('2 other requests that may be this person’s are waiting. 1 waits for someone else.');
    const link = view.find('[part=waiting] a');
    expect([textOf(link), link.pathname]).to.deep.equal(['<b>Elo</b> · Guest', '/m/2']);
    await expectAccessible(view.step);
    expect(await view.submit()).to.deep.equal(asked);
  });

  it('shows the duplicate that the server refuses for, even if only a select leads to it, and asks', async () => {
    const view = await open(({ unit }) => (unit ? [elo, kim] : [elo]), {
      v: { ...asked, unit: 'law' },
      refuses: ({ $shown }) => !$shown.includes('kim'),
    });
    await view.fill('pin', 'secret');
    await click(view.radio('elo'));
    await view.submit();
    await until(() => view.radio('kim'));
    expect(view.error('duplicate')).to.include('has turned up');
    expect(view.findAll('.cx-homonyms :checked').length).to.equal(0);
    expect(view.questions.at(-1)).to.not.have.property('pin');
    await expectAccessible(view.step);
    await click(view.radio(''));
    await view.submit();
    expect((await until(() => view.submitted[1])).$shown).to.deep.equal(['elo', 'kim']);
  });

  it('lets the moderator choose each value that differs, and warns of a new address or an end', async () => {
    const v = { ...asked, room: 'A1', mail: 'new@example.org', endDate: '2030-01-01' };
    const account = { ...elo, v: { ...held, mail: 'old@example.org', endDate: null }, keeps: ['sn', 'endDate'] };
    const view = await open(() => [account], { v, width: '288px' });
    await click(view.radio('elo'));
    const side = (name, whose) => view.find(`[id$="-merge-${name}-${whose}"]`);
    expect(view.findAll('[part=merge] :checked').map(({ id }) => id.split('-merge-')[1])).to.deep.equal([
      'sn-account',
      'room-request',
      'endDate-account',
    ]);
    expect(view.text()).to.include('password links will go there').and.not.include('It will close');
    expect(await view.submit()).to.equal(undefined);
    expect(view.text()).to.include('Choose what the account will hold: Email.');
    await click(side('mail', 'account'));
    await click(side('endDate', 'request'));
    expect(view.text()).to.include('It will close').and.not.include('password links will go there');
    expect(view.parent.scrollWidth).to.equal(288);
    await expectAccessible(view.step);
    await view.submit();
    expect((await until(() => view.submitted[0])).$merge).to.deep.equal({
      sn: 'account',
      room: 'request',
      mail: 'account',
      endDate: 'request',
    });
  });

  it('says that an account has ended, and that a merge may reopen it, though the form has no end', async () => {
    const view = await open(() => [
      { ...elo, end: '2020-03-01' },
      { ...kim, end: '2999-01-02' },
    ]);
    await click(view.radio('elo'));
    expect(view.text())
      .to.include('Ended: no access since 1 March 2020')
      .and.include('approving reopens it')
      .and.include('No access from 2 January 2999');
    await expectAccessible(view.step);
    await click(view.radio(''));
    expect(view.text()).to.include('Two accounts will then have this email address').and.not.include('reopens');
  });

  it('leaves a later end to the server, which knows whether it still is later', async () => {
    const account = { ...kim, v: { endDate: '2029-01-01' } };
    const view = await open(() => [account], { v: { ...asked, endDate: '2030-01-01' } });
    await click(view.radio('kim'));
    await view.submit();
    expect((await until(() => view.submitted[0])).$merge).to.deep.equal({});
  });

  it('shows values side by side as text, and marks in words those that differ', async () => {
    const view = await open(() => [elo, kim]);
    const rows = (table) => [...table.tBodies[0].rows].map((row) => [...row.cells].map(textOf));
    const [first, second] = view.findAll('table').map(rows);
    expect(first[0]).to.deep.equal(['Family name (differs)', 'Dvorak', '<b>Dvořák</b>']);
    expect(first.slice(1).map(([title]) => title)).to.deep.equal(['Date of birth', 'Phone']);
    expect(second[1]).to.deep.equal(['Office (differs)', 'No value', 'B12']);
    await expectAccessible(view.step);
  });

  it('breaks an address that does not fit before its @', async () => {
    const view = await open(() => [{ ...kim, v: { room: 'kim.sample@example.org' } }], { width: '328px' });
    const value = view.findAll('td .cx-lines').at(-1);
    const linesOf = (node) => {
      const range = new Range();
      range.selectNode(node);
      return range.getClientRects().length;
    };
    const parts = [...value.childNodes].filter((node) => node instanceof Text && node.data);
    expect(parts.map((node) => [node.data, linesOf(node)])).to.deep.equal([
      ['kim.sample', 1],
      ['@example.org', 1],
    ]);
  });

  it('must be answered, which the keyboard can do from the summary', async () => {
    const view = await open(() => [elo, kim]);
    expect(await view.submit()).to.equal(undefined);
    expect(view.error('duplicate')).to.include('same person, or someone else');
    await expectAccessible(view.step);
    await press('Tab', 'Enter', 'ArrowDown');
    expect(view.error('duplicate')).to.equal('');
    expect(view.text()).to.include('Choose what kim will hold');
    await view.submit();
    expect((await until(() => view.submitted[0])).duplicate).to.equal('kim');
  });

  it('tells of an account out of reach, and asks again when the values change', async () => {
    const view = await open(() => ({ outOfReach: 1 }));
    expect(view.text()).to.include('A similar account exists that you may not open.').and.not.include('No account');
    expect(await view.submit()).to.equal(undefined);
    expect(view.error('duplicate')).to.include('confirm that this is someone else');
    await expectAccessible(view.step);
    await click(view.radio(''));
    await view.fill('sn', 'Other');
    expect(await view.submit()).to.equal(undefined);
    await click(view.radio(''));
    await view.submit();
    expect(await until(() => view.submitted[0])).to.include({ sn: 'Other', $unlisted: 1 });
  });

  it('takes no answer from the request or from the address', async () => {
    const view = await open(() => [elo], { v: { ...asked, duplicate: 'elo' }, query: 'duplicate=elo' });
    expect(view.findAll('[type=radio]:checked').length).to.equal(0);
    expect(await view.submit()).to.equal(undefined);
    await click(view.radio(''));
    await view.submit();
    expect((await until(() => view.submitted[0])).duplicate).to.equal('');
  });

  it('follows corrections: a new duplicate is asked about, and a choice that no longer fits is dropped', async () => {
    const view = await open(({ sn }) => ({ Dvorak: [elo], Sample: [elo, kim] })[sn] ?? []);
    await click(view.radio(''));
    await view.fill('pin', 'secret');
    await view.fill('sn', 'Sample');
    expect(await view.submit()).to.equal(undefined);
    await click(view.radio('kim'));
    await view.fill('sn', 'Unique');
    expect(await view.submit()).to.not.have.property('duplicate');
    expect(view.questions.at(-1)).to.deep.equal({
      sn: 'Unique',
      birthDay: '1981-04-01',
      room: '',
      mail: '',
      endDate: '',
    });
  });

  it('shows the answer to the later question, when two cross', async () => {
    let answerLate;
    const view = await open(({ sn }) =>
      sn === 'S' ? new Promise((resolve) => (answerLate = resolve)) : sn === 'K' ? [kim] : [],
    );
    await view.fill('sn', 'S');
    await until(() => answerLate);
    await view.fill('sn', 'K');
    await until(() => view.radio('kim') && view.announced().includes('may already have an account'));
    answerLate([elo]);
    await view.field('duplicate').session.settled();
    await settle();
    expect(Boolean(view.radio('elo'))).to.equal(false);
  });

  it('holds the approval back while the search fails, and can try again', async () => {
    let isDown = true;
    const view = await open(() => (isDown ? Promise.reject(new TypeError('Down')) : []));
    expect(await view.submit()).to.equal(undefined);
    await expectAccessible(view.step);
    isDown = false;
    await click(view.button('Check again'));
    await until(() => view.text().includes('No account has'));
    expect(view.field('duplicate').contains(view.focused())).to.equal(true);
    expect(await view.submit()).to.deep.equal(asked);
  });

  it('speaks French, and fits 320 px', async () => {
    const long = { ...kim, v: { sn: 'Wolfeschlegelsteinhausenbergerdorff'.repeat(2) } };
    const view = await open(() => [elo, long], { lang: 'fr', width: '288px' });
    expect(view.text()).to.include('Kim Sample (kim)');
    expect(view.parent.scrollWidth).to.equal(288);
    await expectAccessible(view.step);
  });
});
