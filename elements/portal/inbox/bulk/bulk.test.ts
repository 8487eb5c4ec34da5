import { expect } from 'chai';
import { render } from 'lit';
import { createApi } from '../../../session/api.ts';
import { loadTexts } from '../../../session/language.ts';
import { expectAccessible } from '../../../testing/axe.ts';
import { click, fixture, press, type, until } from '../../../testing/mount.ts';
import { onward } from '../onward.ts';
import { again, answer, mountInbox, row } from '../testing/inbox.ts';

const pathOf = (sn, step = 'guests') => `comptes/id-${sn}/${step}`;

/** Answers the call that opens a request. */
async function open(view, sn, { step = 'guests', attrs, v, labels, options, ...rest } = {}) {
  (await view.nextCall({}, pathOf(sn, step))).answer({
    stepName: step,
    step: { labels: { okButton: 'Approve', cancelButton: 'Reject', ...labels }, ...options },
    attrs: { sn: { title: 'Name' }, ...attrs },
    v: { sn, ...v },
    turn: 1,
    viewer: 'mia',
    lang: 'en',
    timeZone: 'UTC',
    ...rest,
  });
}

/** Answers the call that decides it. */
async function decision(view, sn, form = {}) {
  await open(view, sn, form);
  return view.nextCall({}, pathOf(sn, form.step));
}

const succeed = async (view, sn) => (await decision(view, sn)).answer({ success: true });
const refuse = async (view, sn, status, body) => (await decision(view, sn)).answer(body, { status });
const results = (view) => view.texts('[part~=result]');

async function approveAll(...names) {
  const view = await mountInbox(names.map((sn) => row(sn)));
  await click(view.find('#page'));
  await click(view.button('Approve'));
  await click(view.button('Approve'));
  return view;
}

describe('<comptex-inbox> in bulk', () => {
  it('approves from the keyboard after one confirmation, and sends what the untouched form would', async () => {
    const view = await mountInbox([row('Ames'), row('Bell'), row('Cole')]);
    view.tick('Ames').focus();
    await press('Space', 'Tab', 'Tab', 'Space', 'Enter');
    expect(view.focused().innerText).to.equal('Approve (2)');
    await expectAccessible(view.element);
    await press('Enter');
    expect(view.texts('dialog')[0]).to.match(/^Approve 2 requests\? All guests “Approve”, for 2 requests/);
    await expectAccessible(view.element);
    await press('Escape');
    expect(view.calls.filter(({ path }) => path !== 'inbox')).to.eql([]);
    await press('Enter');
    await click(view.button('Approve'));

    const attrs = {
      wifi: { uiType: 'checkbox', optional: true },
      quota: { default: 'small', optional: true },
      duplicate: { uiType: 'homonym' },
    };
    const call = await decision(view, 'Ames', { attrs, v: { duplicate: 'typed-by-applicant' } });
    expect(call.body).to.eql({ sn: 'Ames', quota: 'small', duplicate: '', $shown: [] });
    expect(call.headers).to.include({ 'Comptex-Turn': '1', 'Comptex-Edited': '["quota","duplicate"]' });
    expect(view.focused().innerText).to.equal('Approving the requests…');
    await expectAccessible(view.element);
    call.answer({
      success: true,
      password: 's3cret',
      labels: { accepted: '{{ v.sn }} gets <b>{{ resp.password }}</b>' },
    });

    const second = await decision(view, 'Bell');
    expect(view.find('progress').position).to.equal(0.5);
    expect(second.headers['Idempotency-Key']).to.be.a('string').and.not.equal(call.headers['Idempotency-Key']);
    second.answer({ success: true, nextBrowserStep: { url: '/badge' } });
    await view.sees('Ames gets s3cret');
    await view.sees('shown only once');
    expect(view.focused().innerText).to.equal('2 of 2 approved');
    expect(results(view)).to.eql(['Bell Approved Go on to its next page', 'Ames Approved Ames gets s3cret']);
    expect(view.find('a').href).to.match(/\/accounts\/badge\?sn=Bell/);
    expect(JSON.stringify(sessionStorage)).not.to.contain('s3cret');
    await expectAccessible(view.element);

    answer(await view.nextCall({ poll: undefined }, 'inbox'), [row('Cole')]);
    await click(view.button('Back to the inbox'));
    await until(() => view.focused()?.innerText === '1 request.');
  });

  it('leaves waiting what needs a look, with the reason and a link, and still has them after Back', async () => {
    const names = ['Done', 'Twin', 'Asks', 'Blank', 'Moved', 'Still', 'Crash', 'Late', 'Barred'];
    const view = await approveAll(...names);
    await succeed(view, 'Done');
    await refuse(view, 'Twin', 400, { error: 'x', errors: [{ attrName: 'duplicate', code: 'unseenDuplicate' }] });
    await refuse(view, 'Asks', 409, { error: 'x', confirmation: { token: 't', text: 'No end date?' } });
    await open(view, 'Blank', { attrs: { office: { title: 'Office' } } });
    await open(view, 'Moved', { turn: 3 });
    await open(view, 'Still', { options: { if_no_modification: 'disable-okButton' } });
    await refuse(view, 'Crash', 500, { error: 'A hook failed.' });
    await open(view, 'Crash');
    await refuse(view, 'Late', 409, { error: 'Busy.', code: 'beingDecided' });
    (await view.nextCall({}, pathOf('Late'))).answer({ error: 'Max rejected it.', code: 'decided' }, { status: 409 });
    await refuse(view, 'Barred', 403, { error: 'Not yours.' });
    await view.sees('1 of 9 approved');

    const expected = [
      'Twin Left waiting This person may already have an account.',
      'Asks Left waiting It asks you a question: No end date?',
      'Blank Left waiting Office: This field is required. Fill it in.',
      'Moved Left waiting It has changed since you selected it.',
      'Still Left waiting Its step needs a change to the form first.',
      'Crash Left waiting A hook failed.',
      'Barred Not done Not yours.',
      'Late Already decided Max rejected it.',
      'Done Approved',
    ];
    expect(results(view)).to.eql(expected);
    expect(view.texts('.cx-tally li')).to.eql(['Left waiting 6', 'Not done 1', 'Already decided 1']);
    expect(view.find('a').pathname).to.equal('/accounts/guests/id-Twin');
    await expectAccessible(view.element);

    const back = again(view);
    answer(await back.nextCall(), []);
    await back.sees('1 of 9 approved');
    expect(results(back)).to.eql(expected);

    // One of them is then decided on its own page, which this portal shows beside the inbox.
    const context = { api: createApi('/accounts/api', 'en'), texts: await loadTexts('en'), id: 'id-Twin' };
    render(onward(context), fixture());
    await back.sees('Twin Already decided');

    const other = again(back);
    answer(await other.nextCall(), [], 'one', { viewer: 'max' });
    answer(await other.nextCall(), [], 'one', { viewer: 'max' });
    await other.sees('No request waits for you.');
  });

  it('rejects with one reason, where the steps take one and have the button', async () => {
    const noButton = { ...row('Cole', 'keys'), step: { labels: { title: 'Keys' } } };
    const view = await mountInbox([{ ...row('Ames'), rejectReason: 'required' }, row('Bell', 'rooms'), noButton]);
    await click(view.find('#page'));
    await click(view.button('Reject (2)'));
    await view.sees('1 other request is at a step without this button');
    await view.sees('1 of them is at a step that takes no reason');
    await click(view.button('Reject'));
    await view.sees('Give the reason for this rejection.');
    await expectAccessible(view.element);
    await type('Too late');
    await click(view.button('Reject'));

    const first = await decision(view, 'Ames', { moderation: { rejectReason: 'required' }, attrs: { office: {} } });
    expect([first.method, first.body, first.headers['Comptex-Turn']]).to.eql(['DELETE', { comment: 'Too late' }, '1']);
    first.answer({ success: true });
    const second = await decision(view, 'Bell', { step: 'rooms' });
    expect(second.body).to.eql({});
    second.answer({ success: true });
    await view.sees('2 of 3 rejected');
    expect(results(view)[0]).to.equal('Cole Left waiting Its step does not have this button.');
  });

  it('stops after the request under way, and goes on when asked', async () => {
    const view = await approveAll('Ames', 'Bell');
    const call = await decision(view, 'Ames');
    await click(view.button('Stop'));
    expect(call.signal.aborted).to.equal(false);
    call.answer({ success: true });
    await view.sees('It stopped before the end.');
    expect(results(view)).to.eql(['Bell Not sent', 'Ames Approved']);
    await click(view.button('Approve the rest (1)'));
    await succeed(view, 'Bell');
    await view.sees('2 of 2 approved');
  });

  it('stops at an outage, claims nothing of a call with no answer, and repeats it with its key', async () => {
    const view = await approveAll('Ames', 'Bell');
    const lost = await decision(view, 'Ames');
    lost.fail();
    await view.sees('The server does not answer.');
    expect(results(view)[0]).to.match(/^Ames Not confirmed The decision may or may not have been recorded/);
    expect(results(view)[1]).to.equal('Bell Not sent');
    await expectAccessible(view.element);

    await click(view.button('Approve the rest (2)'));
    const repeat = await view.nextCall({}, pathOf('Ames'));
    expect([repeat.headers, repeat.body]).to.eql([lost.headers, lost.body]);
    repeat.answer({ success: true });
    (await view.nextCall({}, pathOf('Bell'))).answer({ error: 'The directory is down.' }, { status: 503 });
    await view.sees('The directory is down.');
    expect(results(view)).to.eql(['Bell Not sent', 'Ames Approved']);
  });

  it('after a reload in the middle of a call, says that it is not confirmed, and sends nothing by itself', async () => {
    const view = await approveAll('Ames', 'Bell');
    const call = await decision(view, 'Ames');
    const back = again(view);
    call.answer({ success: true });
    answer(await back.nextCall(), [row('Bell')]);
    await back.sees('Ames Not confirmed');
    expect([...view.calls, ...back.calls].filter(({ path }) => path === pathOf('Bell'))).to.eql([]);

    await click(back.button('Approve the rest (2)'));
    (await back.nextCall({}, pathOf('Ames'))).answer({ error: 'A hook failed.' }, { status: 500 });
    await succeed(back, 'Bell');
    await back.sees('1 of 2 approved');
    expect(results(back)[0]).to.match(/^Ames Not confirmed/);
  });

  it('stops when the session ends, hides the names, and goes on after signing in', async () => {
    const view = await approveAll('Ames', 'Bell');
    const refusal = { error: 'Sign in to go on.', authenticate: { type: 'ldap', url: '/login/ldap' } };
    await succeed(view, 'Ames');
    await refuse(view, 'Bell', 401, refusal);
    await view.sees('Sign in to go on.');
    expect([results(view), view.texts('a'), view.texts('button')]).to.eql([[], ['Sign in'], []]);
    await view.sees('1 of 2 approved');

    const back = again(view);
    answer(await back.nextCall(), [row('Bell')]);
    await click(await until(() => back.button('Approve the rest (1)')));
    // In another tab, someone else has signed in.
    await open(back, 'Bell', { viewer: 'max' });
    await back.sees('It stopped before the end.');
    expect(back.calls.filter(({ method }) => method === 'PUT')).to.eql([]);
  });
});
