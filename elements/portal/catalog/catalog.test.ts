import { expect } from 'chai';
import { expectAccessible } from '../../testing/axe.ts';
import { click, press, settle, type, until } from '../../testing/mount.ts';
import { mountPortal } from './testing/backend.ts';

const entry = (stepName, title_in_list, description_in_list?, person?) => ({
  stepName,
  step: { labels: { title_in_list, description_in_list } },
  person,
});
const manage = entry('manage', 'Edit an account', undefined, { name: 'uid', title: 'Whose account' });

async function mountCatalog(entries, ...rest) {
  const view = mountPortal('comptex-catalog', ...rest);
  (await view.nextCall()).answer(entries);
  await until(() => view.find('.cx-list, [part=empty]'));
  return view;
}

describe('<comptex-catalog>', () => {
  it('links to the hosted pages, with sanitised labels', async () => {
    const guest = entry('guest:short', 'A <em>guest</em>', '<a href="javascript:void 0" onclick="void 0">Visitors</a>');
    const view = await mountCatalog([guest, entry('note', ' ', 'Closed in August'), manage], 'context="a&b"');
    await until(() => view.find('a em') && view.find('[part=description] a'));
    expect(view.calls[0].query).to.eql({ context: 'a&b' });
    expect(view.texts('li')).to.eql(['A guest Visitors', 'Closed in August', 'Edit an account']);
    expect(view.findAll('a.cx-name').map((a) => a.pathname)).to.eql(['/accounts/guest%3Ashort']);
    expect(view.find('[part=description] a').getAttributeNames()).to.eql([]);
    await expectAccessible(view.element);
  });

  it('follows its context, and the site’s wording', async () => {
    const view = await mountCatalog([], '', { lang: 'de', messages: { nothingToStart: 'Nichts zu tun.' } });
    await view.sees('Nichts zu tun.');
    expect(view.find('.cx').lang).to.equal('de');
    view.element.context = 'staff';
    (await view.nextCall({ context: 'staff' })).answer([manage]);
    await view.sees('Edit an account');
  });

  it('offers another try when nothing answers', async () => {
    const view = mountPortal('comptex-catalog');
    (await view.nextCall()).fail();
    await view.sees('The server does not answer.');
    await click(view.find('button'));
    (await view.nextCall()).answer([entry('guest', 'Guest')]);
    await until(() => view.focused()?.matches('a'));
  });

  it('picks a person by keyboard, and lets the page open the step itself', async () => {
    const view = await mountCatalog([manage]);
    const opened = [];
    view.element.parentElement.addEventListener(
      'comptex-open',
      (event) => (event.preventDefault(), opened.push(event.detail)),
    );
    view.find('button').focus();
    await press('Enter');
    await type('jo');
    const call = await view.nextCall({ token: 'jo' });
    expect(call.path).to.equal('comptes/search/manage');
    call.answer([{ uid: 'j&o', displayName: '<b>Jo</b>', mail: 'jo@example.org' }], {
      headers: { 'Comptex-Truncated': 'true' },
    });
    await view.sees('Type more to narrow the list.');
    expect(view.texts('[part=person]')).to.eql(['<b>Jo</b> j&o · jo@example.org']);
    await expectAccessible(view.element);
    await press('Tab', 'Enter');
    expect(opened).to.eql([{ step: 'manage', id: 'new', query: 'uid=j%26o' }]);
  });

  it('shows the answer to the later search, and a refusal', async () => {
    const view = await mountCatalog([manage]);
    await click(view.find('button'));
    await type('a');
    const first = await view.nextCall({ token: 'a' });
    await type('z');
    (await view.nextCall({ token: 'az' })).answer([]);
    await view.sees('Nobody matches “az”.');
    first.answer([{ uid: 'ada' }]);
    await settle();
    await settle();
    expect(view.texts('[part=person]')).to.eql([]);

    await press('Enter');
    (await view.nextCall({ token: 'az' })).answer({ error: 'Not for you.' }, { status: 403 });
    await view.sees('Not for you.');
  });
});
