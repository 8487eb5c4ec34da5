// The markup that Orca was heard to read rightly. `npm run orca` lets you hear it again.
import { expect } from 'chai';
import { accessibleTexts } from '../testing/axe.ts';
import { click, mount, textOf } from '../testing/mount.ts';

const oneOf = [{ const: 'a' }, { const: 'b' }];
const descriptionOf = async (element) => (await accessibleTexts(element)).description;
const linksOf = (view) => view.findAll('.cx-summary a').map(textOf);

describe('the error summary', () => {
  it('is a named group that its list describes, with the caret and no live region in it', async () => {
    const view = await mount({ name: { title: 'Name' }, town: { title: 'Town' } });
    await view.fill('name', 'Jo');
    await view.submit();
    const summary = view.focused();
    expect(summary.getAttribute('role')).to.equal('group');
    expect(await accessibleTexts(summary)).to.deep.equal({
      name: 'There is a problem',
      description: 'Town: This field is required. Fill it in.',
    });
    expect(summary.querySelector('[role=alert], [aria-live]')).to.equal(null);
    const selection = view.step.shadowRoot.getSelection?.() ?? getSelection();
    expect(summary.contains(selection.anchorNode)).to.equal(true);
  });

  it('names the tab or section of a field whose title another has, even a right one', async () => {
    const town = { title: 'Town' };
    const work = { uiType: 'section', title: 'Work', properties: { workTown: town } };
    const view = await mount({
      you: { title: 'You', properties: { town, name: { title: 'Name' } } },
      host: { title: 'Host', properties: { work } },
    });
    await view.submit();
    const labels = () => linksOf(view).map((link) => link.split(':')[0]);
    expect(labels()).to.deep.equal(['You, Town', 'Name', 'Host, Work, Town']);
    await view.fill('town', 'Lyon');
    await view.submit();
    expect(labels()).to.deep.equal(['Name', 'Host, Work, Town']);
  });

  it('puts no colon after a question', async () => {
    const view = await mount({ need: { title: 'What do you need?' } });
    await view.submit();
    expect(linksOf(view)).to.deep.equal(['What do you need? This field is required. Fill it in.']);
  });
});

for (const uiType of ['select', 'radio', 'autocomplete']) {
  it(`a ${uiType} says "required" with its hint, until it has an answer or an error`, async () => {
    const attr = { title: 'Kind', description: 'Any will do.', uiType, oneOf };
    const view = await mount({ a: attr, b: { ...attr, optional: true }, c: { ...attr, default: 'a' } });
    expect(await descriptionOf(view.input('a'))).to.equal('Required. Any will do.');
    expect(await descriptionOf(view.input('b'))).to.equal('Any will do.');
    expect(await descriptionOf(view.input('c'))).to.equal('Any will do.');
    expect(view.text()).to.not.include('Required');
    await view.submit();
    expect(await descriptionOf(view.input('a'))).to.match(/^Error: An answer is required[^R]*$/);
  });
}

it('radio buttons do not repeat the hint at each arrow key, and their group has one name', async () => {
  const view = await mount({ kind: { title: 'Kind', description: 'Any will do.', oneOf } });
  await click(view.input('kind'));
  expect(await descriptionOf(view.input('kind'))).to.equal('');
  expect(view.find('[role=radiogroup]').hasAttribute('aria-labelledby')).to.equal(false);
  expect((await accessibleTexts(view.find('[role=radiogroup]'))).name).to.equal('Kind');
});

it('nothing in an untouched form is invalid for the browser', async () => {
  const types = ['text', 'checkbox', 'date', 'dateThreeInputs', 'phone', 'postalAddress', 'newPassword', 'fileUpload'];
  const attrs = Object.fromEntries(types.map((uiType) => [uiType, { uiType }]));
  const view = await mount({ ...attrs, radio: { oneOf }, select: { uiType: 'select', oneOf } });
  expect(view.findAll(':invalid').map(({ name, localName }) => name ?? localName)).to.deep.equal([]);
  expect(view.input('checkbox').getAttribute('aria-required')).to.equal('true');
});

for (const uiType of ['date', 'datetime']) {
  it(`in Firefox alone, a group around a ${uiType} has its label, state and hint`, async () => {
    const view = await mount({ day: { uiType, title: 'Last day', description: 'Within <b>a year</b>.' } });
    const name = () => view.input('day').closest('[role=group]')?.getAttribute('aria-label');
    if (!navigator.userAgent.includes('Firefox')) return void expect(name()).to.equal(undefined);
    expect(name()).to.equal('Last day, Required. Within a year.');
    await view.submit();
    expect(name()).to.equal('Last day, This field is required. Fill it in. Within a year.');
  });
}

it("a failure's notice, which may take the focus, is a group named by its message", async () => {
  const view = await mount('{');
  const notice = view.find('[part~=failure]');
  expect(notice.getAttribute('role')).to.equal('group');
  expect((await accessibleTexts(notice)).name).to.include('"attrs" is not JSON');
});
