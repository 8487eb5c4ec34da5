import { sendMouse } from '@web/test-runner-commands';
import { expect } from 'chai';
import { mountPortal } from '../catalog/testing/backend.ts';
import { expectAccessible } from '../../testing/axe.ts';
import { click, type, until } from '../../testing/mount.ts';
import { again, answer, mountInbox, moveAway, row, totalOf } from './testing/inbox.ts';

describe('<comptex-inbox>', () => {
  it('lists requests under their steps, with values as text', async () => {
    const unnamed = { ...row('x', 'rooms', 1), v: {}, summary: [] };
    const view = await mountInbox([row('Roe', 'rooms'), row('<i>Doe</i>'), unnamed], 'heading-level="3"');
    expect(view.texts('h3')).to.eql(['All guests', 'All rooms']);
    expect(view.texts('li').slice(0, 2)).to.eql([
      '<i>Doe</i> Waiting for 3 days Unit Law',
      'Roe Waiting for 3 days Unit Law',
    ]);
    expect(view.texts('li')[2]).to.match(/^Request of .* Since yesterday$/);
    expect(view.findAll('a')[1].pathname).to.equal('/accounts/rooms/id-Roe');
    await expectAccessible(view.element);
  });

  it('speaks French', async () => {
    const view = mountPortal('comptex-inbox', 'lang="fr"', { lang: 'fr', timeZone: 'UTC' });
    answer(await view.nextCall(), [row('Roe')]);
    await view.sees('En attente depuis 3 jours');
  });

  it('follows changes without losing focus, and waits again when there is none', async () => {
    const view = await mountInbox([row('Ames'), row('Bell')]);
    const bell = view.findAll('a')[1];
    bell.focus();
    (await view.nextCall({ poll: 'one' })).answer(null, { status: 204 });
    answer(await view.nextCall({ poll: 'one' }), [row('Bell'), row('Cole'), row('Dunn', 'cards')], 'two');
    await view.sees('3 requests');
    expect(view.focused() === bell).to.equal(true);

    answer(await view.nextCall({ poll: 'two' }), [], 'three');
    await view.sees('No request waits for you.');
    await until(() => view.focused() === view.find('[part=count]'));
    await expectAccessible(view.element);
  });

  it('searches from the first page, and drops the wait of the search before', async () => {
    const view = await mountInbox([row('Ames')]);
    const waiting = await view.nextCall({ poll: 'one' });
    await click(view.find('#search'));
    await type('zo');
    answer(await view.nextCall({ q: 'zo', poll: undefined }), []);
    await view.sees('No request matches “zo”.');
    expect(waiting.signal.aborted).to.equal(true);
    expect(view.focused().value).to.equal('zo');
  });

  it('turns pages, and goes back from one that has emptied', async () => {
    const view = await mountInbox([row('Ames')], 'page-size="1"', { after: 'cursor' });
    expect(view.texts('.cx-actions button')).to.eql(['Newer requests']);
    await click(view.button('Newer'));
    await moveAway();
    answer(await view.nextCall({ limit: '1', after: 'cursor' }), [row('Bell')], 'two');
    await view.sees('Page 2');
    await until(() => view.focused() === view.find('[part=count]'));
    expect(view.texts('.cx-actions button')).to.eql(['Older requests']);
    await expectAccessible(view.element);

    answer(await view.nextCall({ poll: 'two' }), [], 'three');
    answer(await view.nextCall({ after: undefined, poll: undefined }), [row('Ames')]);
    await view.sees('1 request.');
  });

  it('keeps the list through an outage and recovers by itself, but clears it when the session ends', async () => {
    const view = await mountInbox([row('Ames')]);
    (await view.nextCall({ poll: 'one' })).fail();
    await view.sees('This list may be out of date.');
    expect(view.texts('a')).to.eql(['Ames']);
    answer(await view.nextCall({ poll: undefined }), [row('Bell')], 'two');
    await view.sees('Bell');
    expect(view.texts('[role=alert]')).to.eql([]);

    const refusal = { error: 'Sign in to go on.', authenticate: { type: 'ldap', url: '/login/ldap' } };
    (await view.nextCall({ poll: 'two' })).answer(refusal, { status: 401 });
    await view.sees('Sign in to go on.');
    expect(view.texts('a')).to.eql(['Sign in']);
    await expectAccessible(view.element);
  });

  it('holds no connection while its tab is hidden, or once it has left the page', async () => {
    const view = await mountInbox([row('Ames')]);
    const waiting = await view.nextCall({ poll: 'one' });
    Object.defineProperty(document, 'hidden', { value: true, configurable: true });
    document.dispatchEvent(new Event('visibilitychange'));
    delete document.hidden;
    expect(waiting.signal.aborted).to.equal(true);

    document.dispatchEvent(new Event('visibilitychange'));
    const resumed = await view.nextCall();
    const parent = view.element.parentElement;
    view.element.remove();
    expect(resumed.signal.aborted).to.equal(true);

    parent.append(view.element);
    answer(await view.nextCall(), [row('Bell')]);
    await view.sees('Bell');
  });

  it('gives totals, and lists who returned or decided a request, when and why', async () => {
    const totals = { returned: totalOf([row('Roe')]), decided: { ...totalOf([]), count: 1000, more: true } };
    const view = await mountInbox([row('Ames'), row('Bell')], '', { totals });
    expect(view.texts('[part~=view]')).to.eql(['Waiting 2', 'Returned 1', 'Decided 1,000+']);
    expect(view.findAll('select')).to.eql([]);

    await click(view.button('Decided'));
    const decision = { action: 'rejected', when: '2026-09-01T08:30:00Z', text: 'Rejected by Max', comment: '<b>No' };
    const decided = { ...row('Doe'), summary: [], decision };
    answer(await view.nextCall({ state: 'decided' }), [decided], 'two', { totals, after: 'cursor' });
    await view.sees('More than 1,000 requests. The last 30 days, newest first. Page 1.');
    expect(view.texts('li')[0]).to.match(/^Doe .*September.*2026.*08:30.* Rejected by Max <b>No$/);
    expect(view.texts('[aria-current]')).to.eql(['Decided 1,000+']);
    expect(view.texts('.cx-next')).to.eql(['Older requests']);
    expect(view.findAll('[type=checkbox]')).to.eql([]);
    await expectAccessible(view.element);

    await click(view.button('Returned'));
    answer(await view.nextCall({ state: 'returned', after: undefined }), [], 'three', { decidedDays: 0 });
    await view.sees('No request is with its applicant for correction.');
    expect(view.texts('[part~=view]')).to.eql(['Waiting 0', 'Returned 0']);
  });

  it('filters by step, and offers the whole list when the step has none left', async () => {
    const rows = [row('Ames'), row('Bell', 'rooms'), row('Cole', 'rooms')];
    const view = await mountInbox(rows);
    expect(view.findAll('option').map(({ text }) => text)).to.eql(['All steps', 'All guests (1)', 'All rooms (2)']);
    await expectAccessible(view.element);
    view.find('select').value = 'rooms';
    view.find('select').dispatchEvent(new Event('change'));
    answer(await view.nextCall({ step: 'rooms' }), rows.slice(1), 'two', { totals: { waiting: totalOf(rows) } });
    await view.sees('2 requests, oldest first.');

    answer(await view.nextCall({ poll: 'two' }), [], 'three', { totals: { waiting: totalOf([rows[0]]) } });
    await view.sees('This list has no request for this step.');
    expect(view.find('select').selectedOptions[0].text).to.equal('All rooms (0)');
    await click(view.button('Show all'));
    answer(await view.nextCall({ step: undefined, poll: undefined }), [rows[0]]);
    await view.sees('Ames');
  });

  it('keeps its page, search, filter and selection through a reload, but not for the next person', async () => {
    const rows = [row('Ames'), row('Abel', 'rooms')];
    const first = await mountInbox(rows);
    first.find('select').value = 'rooms';
    first.find('select').dispatchEvent(new Event('change'));
    await click(first.find('#search'));
    await type('a');
    answer(await first.nextCall({ q: 'a', step: 'rooms' }), [rows[1]], 'two', { after: 'cursor' });
    await click(await until(() => first.button('Newer')));
    answer(await first.nextCall({ after: 'cursor' }), [row('Adam', 'rooms')]);
    await click(await until(() => first.tick('Adam')));

    const place = { q: 'a', step: 'rooms', after: 'cursor' };
    const second = again(first);
    answer(await second.nextCall(place), [row('Adam', 'rooms'), row('Alba', 'rooms')]);
    await second.sees('Page 2');
    expect([second.find('#search').value, second.find('select').value]).to.eql(['a', 'rooms']);
    expect(second.ticked()).to.eql(['Adam']);

    const third = again(second);
    const asked = await third.nextCall(place);
    expect(third.find('#search').value).to.equal('');
    answer(asked, [row('Adam', 'rooms')], 'one', { viewer: 'max' });
    const start = await third.nextCall({ q: undefined, step: undefined, after: undefined });
    answer(start, [row('Adam', 'rooms')], 'one', { viewer: 'max' });
    await third.sees('1 request.');
    expect([third.find('#search').value, third.ticked()]).to.eql(['', []]);
  });

  it('moves no row under the pointer, and catches up when it leaves', async () => {
    const view = await mountInbox([row('Ames'), row('Bell')]);
    const bell = view.findAll('a')[1];
    const { x, y } = bell.getBoundingClientRect();
    await sendMouse({ type: 'move', position: [Math.round(x + 5), Math.round(y + 5)] });
    answer(await view.nextCall({ poll: 'one' }), [row('Bell'), row('Cole', 'cards'), row('Dunn')], 'two');
    await view.sees('Update the list');
    expect(view.texts('a')).to.eql(['Ames', 'Bell']);
    expect(view.texts('[data-gone]')[0]).to.contain('Ames No longer in this list.');
    expect(bell.getBoundingClientRect().y).to.equal(y);
    await expectAccessible(view.element);

    await moveAway();
    await view.sees('Cole');
    expect(view.texts('a')).to.eql(['Cole', 'Bell', 'Dunn']);
  });

  it('selects only what was seen: not a new request, nor one that came back corrected', async () => {
    const view = await mountInbox([row('Ames'), row('Bell'), row('Cole')]);
    const top = () => view.find('li').offsetTop;
    const before = top();
    await click(view.find('#page'));
    expect(top()).to.equal(before);
    await moveAway();
    answer(await view.nextCall({ poll: 'one' }), [row('Bell'), { ...row('Cole'), turn: 3 }, row('Dunn')], 'two');
    await view.sees('Approve (1)');
    await click(view.tick('Ames'));
    expect([view.texts('a'), view.ticked()]).to.eql([['Ames', 'Bell', 'Cole'], ['Bell']]);

    await click(view.button('Update the list'));
    expect([view.texts('a'), view.ticked()]).to.eql([['Bell', 'Cole', 'Dunn'], ['Bell']]);
    expect(view.find('#page').indeterminate).to.equal(true);
  });
});
