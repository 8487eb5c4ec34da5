import { expect } from 'chai';
import { accessibleTexts, expectAccessible } from '../testing/axe.ts';
import { fieldSuite } from '../testing/field-suite.ts';
import { click, mount, press } from '../testing/mount.ts';

const oneOf = [
  { const: 'wifi', title: 'Wi-Fi', header: 'Network' },
  { const: 'lab', title: 'Laboratory', header: 'Rooms', merge_patch_parent_properties: { room: { title: 'Room' } } },
  { const: 3, title: 'Library' },
];
const attr = { uiType: 'checkboxes', oneOf };
const open = (options = {}, v = {}) => mount({ needs: { title: 'Needs', ...attr, ...options } }, { v });
const boxes = (view) => view.findAll('[type=checkbox]');

fieldSuite('checkboxes', {
  attr,
  value: ['wifi', 3],
  shows: 'Wi-Fi, Library',
  enter: () => press('Space', 'Tab', 'Tab', 'Space'),
});

describe('checkboxes', () => {
  it("opens a ticked choice's branch, and gives the values in the order of the choices", async () => {
    const view = await open();
    await click(boxes(view)[2]);
    await click(boxes(view)[1]);
    expect(view.shown()).to.deep.equal(['needs', 'room']);
    expect(view.step.v).to.deep.equal({ needs: ['lab', 3] });
    await click(boxes(view)[1]);
    expect(await view.submit()).to.deep.equal({ needs: [3] });
    expect((await accessibleTexts(view.find('[role=group][aria-labelledby$=header1]'))).name).to.equal('Rooms');
  });

  it('says when too many are ticked, until one is unticked', async () => {
    const view = await open({ maxlength: 1 }, { needs: ['wifi', 3] });
    expect(await view.submit()).to.equal(undefined);
    expect(view.error('needs')).to.equal('Tick at most 1 box.');
    await expectAccessible(view.step);
    await click(boxes(view)[0]);
    expect(view.error('needs')).to.equal('');
  });

  it('shows a stored value that is no longer a choice, so that it can be unticked', async () => {
    const view = await open({}, { needs: 'fax' });
    expect(await view.submit()).to.equal(undefined);
    await click(view.find('[value=fax]'));
    await click(view.find('[value=wifi]'));
    expect(boxes(view).map(({ checked }) => checked)).to.deep.equal([false, true, false, false]);
    expect(await view.submit()).to.deep.equal({ needs: ['wifi'] });
  });

  it('takes its choices from oneOf_async, and works in a row', async () => {
    const needs = { title: 'Needs', uiType: 'checkboxes', oneOf_async: () => [{ const: 'a' }, { const: 'b' }] };
    const view = await mount({ guests: { title: 'Guests', items: { properties: { needs } } } });
    await click(boxes(view)[1]);
    expect(await view.submit()).to.deep.equal({ guests: [{ needs: ['b'] }] });
  });
});
