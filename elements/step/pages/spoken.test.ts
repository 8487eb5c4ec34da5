// Orca is silent about a heading that takes the focus with the caret, or from a field that has just gone.
import { expect } from 'chai';
import { click, mount, press, textOf } from '../../testing/mount.ts';

const page = (title, name) => ({ title, properties: { [name]: { optional: true } } });
const attrs = { one: page('One', 'a'), two: page('Two', 'b'), three: page('Three', 'c') };

it('a new page takes the focus without the caret, and is announced when a field had the focus', async () => {
  const view = await mount(attrs, { attributes: { 'tabs-as-pages': '' } });
  await view.fill('a', 'x');
  await click(view.button('Next'));
  expect(textOf(view.focused())).to.equal('Step 2 of 3 Two');
  expect(getSelection().rangeCount).to.equal(0);
  expect(view.announced()).to.equal('');
  await view.fill('b', 'x');
  await press('Enter');
  expect(view.announced()).to.equal('Step 3 of 3 Three');
});
