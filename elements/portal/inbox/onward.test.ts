import { expect } from 'chai';
import { render } from 'lit';
import { createApi } from '../../session/api.ts';
import { loadTexts } from '../../session/language.ts';
import { click, fixture, textOf, type, until } from '../../testing/mount.ts';
import { onward } from './onward.ts';
import { answer, mountInbox, row } from './testing/inbox.ts';

async function decided(sn) {
  const box = fixture();
  const context = { api: createApi('/accounts/api', 'en'), texts: await loadTexts('en'), id: `id-${sn}` };
  render(onward(context), box);
  // The step draws itself more than once.
  render(onward(context), box);
  return { box, text: () => until(() => textOf(box)), links: () => [...box.querySelectorAll('a')] };
}

async function searched(rows) {
  const view = await mountInbox(rows);
  await click(view.find('#search'));
  await type('law');
  answer(await view.nextCall({ q: 'law' }), rows.slice(0, 3), 'two');
  await view.sees('3 requests');
  return view;
}

describe('after a decision', () => {
  const rows = ['Ames', 'Bell', 'Cole', 'Dunn'].map((sn) => row(sn));

  it('offers the request under the one decided, within the search, and in the portal’s own page', async () => {
    const view = await searched(rows);
    const opened = [];
    view.element.addEventListener('comptex-open', (event) => (event.preventDefault(), opened.push(event.detail)));
    const after = await decided('Bell');
    // It may wait for the same moderator at its next step.
    answer(await view.nextCall({ q: 'law', limit: '5' }), rows.slice(0, 3));
    expect(await after.text()).to.equal('Next request Back to the inbox Next: Cole');
    await click(after.links()[0]);
    expect(opened).to.eql([{ step: 'guests', id: 'id-Cole', query: '' }]);
    await click(after.links()[1]);
    expect(view.focused()).to.equal(view.find('[part=count]'));
    expect(view.calls.filter(({ query }) => query.limit === '5')).to.have.length(1);
  });

  it('comes back to those that were passed over, then says that no other matches', async () => {
    const view = await searched(rows);
    view.element.remove();
    const after = await decided('Cole');
    answer(await view.nextCall({ q: 'law' }), [rows[0]]);
    expect(await after.text()).to.contain('Next: Ames');
    expect(after.links()[1].href).to.equal(location.href);

    const last = await decided('Ames');
    answer(await view.nextCall({ q: 'law' }), []);
    expect(await last.text()).to.equal('No other waiting request matches your search or filter. Back to the inbox');
  });

  it('ignores the search of the person before, and claims nothing when the backend does not answer', async () => {
    const view = await searched(rows);
    view.element.remove();
    const after = await decided('Ames');
    answer(await view.nextCall({ q: 'law' }), [rows[1]], 'one', { viewer: 'max' });
    answer(await view.nextCall({ q: undefined }), [], 'one', { viewer: 'max' });
    expect(await after.text()).to.equal('No other request waits for you. Back to the inbox');
    expect(after.links()[0].pathname).to.equal('/accounts/steps');

    const failed = await decided('Bell');
    (await view.nextCall()).fail();
    expect(await failed.text()).to.equal('Back to the inbox');
  });
});
