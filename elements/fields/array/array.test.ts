import { expect } from 'chai';
import { uiTypes } from '../../model/built-in-types.ts';
import { accessibleTexts, expectAccessible } from '../../testing/axe.ts';
import { fieldSuite } from '../../testing/field-suite.ts';
import { click, mount, press, settle, type, until } from '../../testing/mount.ts';

const open = (attr, list?) => mount({ list: { title: 'Mail', items: {}, ...attr } }, { v: { list } });
const texts = (view) => view.findAll('input').map(({ value }) => value);
const action = (view, label) => view.find(`button[aria-label="${label}"]`);
const hasFocus = (view, element) => until(() => view.focused() === element(), `the focus on ${element}`);
const people = async (token) => [{ const: 'jo', title: 'Jo Doe' }].filter((one) => one.const.startsWith(token));

fieldSuite('array', { attr: { items: {} }, value: ['one'], enter: () => type('one') });

describe('an item', () => {
  for (const uiType of uiTypes.filter((one) => !['tab', 'iframe', 'homonym', 'queryParamForActionPre'].includes(one))) {
    it(`can be of uiType ${uiType}, and stands for its list's error`, async () => {
      const oneOf = ['radio', 'select', 'autocomplete'].includes(uiType) ? [{ const: 'x' }] : undefined;
      const view = await open({ items: { uiType, oneOf } });
      await until(() => view.field('list.0').focusTarget());
      expect(await view.submit()).to.equal(undefined);
      await press('Tab', 'Enter');
      expect([view.field('list.0').contains(view.focused()), view.focused().ariaInvalid]).to.deep.equal([true, 'true']);
      expect((await accessibleTexts(view.focused())).description).to.include('required');
      await expectAccessible(view.step);
    });
  }
});

describe('array', () => {
  it('starts with one blank item when required, and with none when optional', async () => {
    const required = await open({});
    expect([texts(required), action(required, 'Remove: Mail 1')]).to.deep.equal([[''], null]);
    expect((await accessibleTexts(required.input('list.0'))).name).to.equal('Mail 1');
    expect(texts(await open({ optional: true }))).to.deep.equal([]);
  });

  it('adds an item, says so, and puts the focus in it', async () => {
    const view = await open({}, 'a');
    await click(view.button('Add another'));
    await hasFocus(view, () => view.input('list.1'));
    expect(view.announced()).to.equal('Mail 2 added.');
    await type('b');
    expect(await view.submit()).to.deep.equal({ list: ['a', 'b'] });
  });

  it('puts the focus in an item whose control loads on demand', async () => {
    const view = await open({ optional: true, items: { uiType: 'postalAddress' } });
    await click(view.button('Add'));
    await hasFocus(view, () => view.input('list.0-line1'));
  });

  it('removes an item, and gives the focus to the next, the one before, then the add button', async () => {
    const view = await open({ optional: true }, ['a', 'b', 'c']);
    for (const next of ['c', 'a']) {
      await click(action(view, 'Remove: Mail 2'));
      await until(() => view.focused()?.value === next);
      expect(view.announced()).to.equal('Mail 2 removed.');
    }
    await click(action(view, 'Remove: Mail 1'));
    await hasFocus(view, () => view.button('Add'));
    expect(await view.submit()).to.deep.equal({});
  });

  it('leaves a blank item when the last one of a required list is removed', async () => {
    const view = await open({}, ['a']);
    await click(action(view, 'Remove: Mail 1'));
    await hasFocus(view, () => view.input('list.0'));
    expect(texts(view)).to.deep.equal(['']);
  });

  it('moves an item by keyboard, up to the end of the list', async () => {
    const view = await open({ uiOptions: { orderable: true } }, ['a', 'b', 'c']);
    action(view, 'Move down: Mail 1').focus();
    for (const rank of [2, 3, 3]) {
      await press('Enter');
      await hasFocus(view, () => action(view, `Move down: Mail ${rank}`));
    }
    expect([view.announced(), view.focused().ariaDisabled]).to.deep.equal(['Moved to position 3 of 3.', 'true']);
    await expectAccessible(view.step);
    await click(action(view, 'Move up: Mail 2'));
    expect(await view.submit()).to.deep.equal({ list: ['c', 'b', 'a'] });
  });

  it('moves radio buttons without unticking them', async () => {
    const view = await open({ oneOf: [{ const: 'x' }, { const: 'y' }], uiOptions: { orderable: true } }, ['x', 'y']);
    await click(action(view, 'Move down: Mail 1'));
    expect(view.findAll(':checked').map(({ name, value }) => `${name}=${value}`)).to.deep.equal([
      'list.0=y',
      'list.1=x',
    ]);
  });

  it('offers only what its options allow', async () => {
    const fixed = await open({ uiOptions: { addable: false, removable: false } }, ['a', 'b']);
    expect(fixed.findAll('comptex-field button')).to.deep.equal([]);
    const full = await open({ maxlength: 2 }, ['a', 'b']);
    expect([full.button('Add another'), full.text()]).to.satisfy(([add, text]) => !add && text.includes('2 at most'));
  });

  it('shows an error at its item, past a blank one, and the summary leads there', async () => {
    const view = await open({ items: { uiType: 'email' } }, ['a@example.org', '', 'nope']);
    expect(await view.submit()).to.equal(undefined);
    expect(view.findAll('[aria-invalid=true]').map(({ name }) => name)).to.deep.equal(['list.2']);
    await press('Tab', 'Enter');
    expect(view.focused()).to.equal(view.input('list.2'));
    await view.fill('list.2', 'b@example.org');
    expect(await view.submit()).to.deep.equal({ list: ['a@example.org', 'b@example.org'] });
  });

  it("shows the server's error at the item that it means, although blank ones were not sent", async () => {
    const view = await open({}, ['a', '', 'taken']);
    await view.submit();
    view.field('list').session.showErrors([{ attrName: 'list', path: [1], code: 'x', message: 'Taken.' }]);
    await settle();
    expect([view.find('[aria-invalid=true]').value, view.error('list.1')]).to.deep.equal(['taken', 'Taken.']);
  });

  it('shows an error on leaving an item, and none in a new one', async () => {
    const view = await open({ items: { uiType: 'email' } });
    await view.fill('list.0', 'nope');
    expect(view.error('list.0')).to.equal('');
    await click(view.button('Add another'));
    await until(() => view.error('list.0'));
    expect(view.error('list.1')).to.equal('');
  });

  it('gives its choices to each item', async () => {
    const fixed = await open({ oneOf: [1, 2, 3].map((id) => ({ const: id, title: `No. ${id}` })) }, [3, 1]);
    expect(fixed.findAll('select').map(({ value }) => value)).to.deep.equal(['3', '1']);
    const searched = await open({ oneOf_async: people, formatting: ({ title }) => title.toUpperCase() }, ['jo']);
    await until(() => texts(searched)[0] === 'JO DOE');
  });

  it("is blocked by a control's own fault, which shows at its item and follows it", async () => {
    const view = await open({ oneOf_async: people, uiOptions: { orderable: true } }, ['jo', '']);
    await view.fill('list.1', 'Zed');
    expect(await view.submit()).to.equal(undefined);
    expect([view.error('list.0'), view.error('list.1').slice(0, 10)]).to.deep.equal(['', 'Choose one']);
    expect(view.text('.cx-summary a')).to.include('Mail, 2: Choose one');
    await click(action(view, 'Move up: Mail 2'));
    expect(await view.submit()).to.equal(undefined);
    expect([texts(view), view.error('list.1')]).to.deep.equal([['Zed', 'Jo Doe'], '']);
    await click(action(view, 'Remove: Mail 1'));
    expect(await view.submit()).to.deep.equal({ list: ['jo'] });
  });

  it('keeps half-typed text with its item', async () => {
    const view = await open({ items: { uiType: 'dateThreeInputs' }, uiOptions: { orderable: true } }, [
      '1981-04-04',
      '',
    ]);
    await view.fill('list.1-day', '7');
    await click(action(view, 'Move up: Mail 2'));
    expect(view.input('list.0-day').value).to.equal('7');
    expect(texts(view).filter(Boolean)).to.deep.equal(['7', '04', '04', '1981']);
  });

  it('follows a value that comes from outside, and keeps the focus', async () => {
    const view = await open({}, ['a', 'b']);
    view.input('list.0').focus();
    view.field('list').session.fill('list', ['x', 'y', 'z']);
    await settle();
    expect([texts(view), view.focused().value]).to.deep.equal([['x', 'y', 'z'], 'x']);
  });

  it("gives a new item its default, and the form too for a required list's first", async () => {
    const view = await open({ items: { default: 'a' } });
    expect([view.step.v, view.detailsOf('change')]).to.deep.equal([{ list: ['a'] }, []]);
    await click(view.button('Add another'));
    expect(view.step.v).to.deep.equal({ list: ['a', 'a'] });
  });

  it("lists read-only items by their choices' titles", async () => {
    const view = await open({ readOnly: true, oneOf_async: people }, ['jo', 'gone']);
    await until(() => view.text('.cx-list-view') === 'Jo Doe gone');
    expect(view.findAll('button')).to.deep.equal([]);
  });
});
