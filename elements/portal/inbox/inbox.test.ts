import { expect } from 'chai';
import { mountPortal } from '../catalog/testing/backend.ts';
import { expectAccessible } from '../../testing/axe.ts';
import { click, type, until } from '../../testing/mount.ts';

const row = (sn, stepName = 'guests', days = 3) => ({
  id: `id-${sn}`,
  stepName,
  step: { labels: { title: `All ${stepName}` } },
  modifyTimestamp: new Date(Date.now() - days * 86_400_000).toISOString(),
  v: { sn, unit: 'law' },
  summary: [
    { name: 'sn', title: 'Name', value: sn },
    { name: 'unit', title: 'Unit', value: 'Law' },
  ],
});

function answer(call, rows, version = 'one', after?) {
  const link = after && { Link: `<https://elsewhere.example.org/api/comptes?after=${after}>; rel="next"` };
  call.answer(rows, { headers: { 'Comptex-Version': version, ...link } });
}

async function mountInbox(rows, attributes = '', after?) {
  const view = mountPortal('comptex-inbox', attributes);
  answer(await view.nextCall(), rows, 'one', after);
  await until(() => view.texts('[part=count]')[0]);
  return view;
}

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
    await click(view.find('input'));
    await type('zo');
    answer(await view.nextCall({ q: 'zo', poll: undefined }), []);
    await view.sees('No request matches “zo”.');
    expect(waiting.signal.aborted).to.equal(true);
    expect(view.focused().value).to.equal('zo');
  });

  it('turns pages, and goes back from one that has emptied', async () => {
    const view = await mountInbox([row('Ames')], 'page-size="1"', 'cursor');
    expect(view.texts('button')).to.eql(['Newer requests']);
    await click(view.find('button'));
    answer(await view.nextCall({ limit: '1', after: 'cursor' }), [row('Bell')], 'two');
    await view.sees('Page 2');
    await until(() => view.focused() === view.find('[part=count]'));
    expect(view.texts('button')).to.eql(['Older requests']);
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
});
