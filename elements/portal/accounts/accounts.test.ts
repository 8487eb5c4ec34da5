import { expect } from 'chai';
import { expectAccessible } from '../../testing/axe.ts';
import { click, type, until } from '../../testing/mount.ts';
import { mountPortal } from '../catalog/testing/backend.ts';

const row = (login, more = {}) => ({
  ...{ login, name: `${login} Guest`, endDate: '2030-03-01', lastDay: '2030-02-28', state: 'active' },
  ...{ sponsors: [{ name: 'Sam Example' }], links: [] },
  actions: [{ kind: 'renew', step: 'renew', query: `uid=${login}` }],
  ...more,
});
const page = (rows, more = {}) => ({
  view: 'all',
  views: ['all', 'ended', 'unsponsored'],
  rows,
  today: '2030-02-24',
  ...more,
});
const buttonOf = (view, text) => view.findAll('button').find((one) => one.textContent.includes(text));

async function mountAccounts(answer, ...rest) {
  const view = mountPortal('comptex-accounts', ...rest);
  (await view.nextCall()).answer(answer);
  await until(() => view.texts('[part=count]')[0]);
  return view;
}

describe('<comptex-accounts>', () => {
  it('says each guest’s last day, state and flags, as text', async () => {
    const view = await mountAccounts(
      page([
        row('today', { state: 'ending', lastDay: '2030-02-24', name: '<img src=x>' }),
        row('soon', { state: 'ending', sponsors: [{ name: 'lena', hasLeft: true }] }),
        row('later', { locked: true }),
        row('fay', { state: 'ended', lastDay: '2030-01-31', deletionDay: '2030-05-02' }),
      ]),
    );
    expect(view.texts('[part=state]')).to.eql(['Last day today', '5 days left', '', 'Ended']);
    expect(view.texts('[part=name]')[0]).to.equal('<img src=x>');
    expect(view.findAll('li').map((item) => item.querySelectorAll('[part=flag]').length)).to.eql([0, 1, 1, 0]);
    expect(view.texts('[part=description]')[3]).to.match(/31 January 2030.*2 May 2030.*Sam Example/);
    await expectAccessible(view.element);
  });

  it('lets the page open a step itself, and reads the list again once one is done', async () => {
    const view = await mountAccounts(page([row('gina')]));
    let opened;
    view.element.addEventListener('comptex-open', (event) => (event.preventDefault(), (opened = event.detail)));
    const link = view.find('[part=link]');
    expect(link.pathname + link.search).to.equal('/accounts/renew?uid=gina');
    await click(link);
    expect(opened).to.include({ step: 'renew', query: 'uid=gina' });

    document.dispatchEvent(new CustomEvent('comptex-done'));
    (await view.nextCall()).answer(page([row('gina', { lastDay: '2030-08-31' })]));
    await view.sees('31 August 2030');
  });

  it('pages forth and back, past a stretch that has no row', async () => {
    const view = await mountAccounts(page([row('a')], { next: '1_a' }), 'page-size="1"');
    await click(buttonOf(view, 'Next'));
    (await view.nextCall({ after: '1_a', limit: '1' })).answer(page([], { next: '5_m' }));
    (await view.nextCall({ after: '5_m' })).answer(page([row('z')]));
    await view.sees('z Guest');
    await until(() => view.focused() === view.find('[part=count]'));
    await click(buttonOf(view, 'Previous'));
    expect((await view.nextCall()).query).to.eql({ view: 'all', limit: '1' });
  });

  it('drops the late answer of a list that is no longer wanted', async () => {
    const view = await mountAccounts(page([row('gina')]));
    await click(buttonOf(view, 'Ended'));
    const late = await view.nextCall({ view: 'ended' });
    view.find('input').focus();
    await type('ro');
    (await view.nextCall({ view: 'ended', q: 'ro' })).answer(page([row('rosa')], { view: 'ended' }));
    await view.sees('rosa Guest');
    late.answer(page([row('fay')], { view: 'ended' }));
    await click(buttonOf(view, 'All'));
    await view.nextCall({ view: 'all', q: 'ro' });
    expect(view.texts('[part=name]')).to.eql(['rosa Guest']);
  });

  it('shows no row while the server does not answer, and offers another try', async () => {
    const view = await mountAccounts(page([row('gina')], { held: 12 }));
    expect(view.texts('[part=notice]')[0]).to.include('12');
    await click(buttonOf(view, 'Ended'));
    (await view.nextCall()).fail();
    await view.sees('The server does not answer.');
    expect(view.findAll('li')).to.eql([]);
    await click(buttonOf(view, 'Try again'));
    (await view.nextCall({ view: 'ended' })).answer(page([row('fay')], { view: 'ended' }));
    await view.sees('fay Guest');
  });
});
