import { expect } from 'chai';
import { accessibleTexts } from '../testing/axe.ts';
import { fieldSuite } from '../testing/field-suite.ts';
import { mount, type, until } from '../testing/mount.ts';

const attr = { uiType: 'textarea', maxlength: 5, uiOptions: { show_count: true } };
const count = (view) => view.text('[part=count]');

fieldSuite('a textarea with a count', { attr, value: 'abc', enter: () => type('abc') });

describe('show_count', () => {
  it('describes the input by its limit, and announces the count after a pause', async () => {
    const view = await mount({ note: { title: 'Note', ...attr } });
    expect([count(view), view.announced()]).to.deep.equal(['5 characters left', '']);
    await view.fill('note', 'abcd');
    expect(count(view)).to.equal('1 character left');
    await until(() => view.announced() === '1 character left');
    expect((await accessibleTexts(view.input('note'))).description).to.include('You can enter up to 5 characters.');
  });

  it('lets the text pass the limit, and counts as the check does', async () => {
    const view = await mount({ note: { title: 'Note', ...attr, uiType: 'text' } }, { v: { note: 'e\u0301😀abc ' } });
    expect(count(view)).to.equal('0 characters left');
    expect(await view.submit()).to.deep.equal({ note: 'é😀abc' });
    await view.fill('note', 'abcdefg');
    expect(count(view)).to.equal('2 characters too many');
    expect(await view.submit()).to.equal(undefined);
  });
});
