// Sections and widths.
import { expect } from 'chai';
import { html, registerField, wired } from '../index.ts';
import { accessibleTexts, expectAccessible } from '../testing/axe.ts';
import { click, fixture, mount, settle, until } from '../testing/mount.ts';

const section = (title, properties?, options?) => ({ uiType: 'section', title, properties, ...options });
const share = (width, options?) => ({ title: 'Field', uiOptions: { width }, ...options });

async function inWidth(pixels, attrs) {
  const parent = fixture();
  parent.style.width = `${pixels}px`;
  return mount(attrs, { parent });
}

/** The names of the fields in sight, line by line. */
function linesOf(view) {
  const lines = new Map();
  for (const name of view.shown()) {
    const { top } = view.field(name).getBoundingClientRect();
    lines.set(top, `${lines.get(top) ?? ''}${name.at(-1)}`);
  }
  return [...lines.values()];
}

describe('sections', () => {
  it('are named groups, whose headings follow the title and each other', async () => {
    const inner = section('Address', { town: { title: 'Town' } });
    const attrs = { you: section('You', { sn: { title: 'Name' }, inner }, { description: 'As <b>written</b>.' }) };
    const view = await mount(attrs, { labels: { title: 'Register' }, v: { sn: 'Sample', town: 'Paris' } });
    expect(view.findAll('h2, h3, h4').map(({ tagName }) => tagName)).to.deep.equal(['H2', 'H3', 'H4']);
    const { name, description } = await accessibleTexts(view.find('[role=group]'));
    expect([name, description.replace(' .', '.')]).to.deep.equal(['You', 'As written.']);
    expect(await view.submit()).to.deep.equal({ sn: 'Sample', town: 'Paris' });
    await expectAccessible(view.step);
  });

  it('without properties are static text, which may follow the values and a condition', async () => {
    const note = section(undefined, undefined, {
      description: 'Hello {{ v.sn }}',
      uiOptions: { texts_are_vue_template: true },
    });
    const view = await mount({
      sn: { title: 'Name', if: 'truthy', then: { merge_patch_parent_properties: { note } } },
    });
    expect(view.text()).to.not.include('Hello');
    await view.fill('sn', 'Ada');
    await until(() => view.text().includes('Hello Ada'));
    expect(view.find('[role=group]')).to.equal(null);
    expect(await view.submit()).to.deep.equal({ sn: 'Ada' });
  });

  it('come into sight when uiHidden hides a wrong field', async () => {
    const view = await mount({ part: section('Part', { sn: { title: 'Name' } }, { uiHidden: true }) });
    expect(view.shown()).to.deep.equal([]);
    await view.submit();
    await view.fill('sn', 'Ada');
    expect(view.shown()).to.deep.equal(['sn']);
  });
});

describe('widths', () => {
  const attrs = {
    a: share('1/2'),
    b: share('1/2'),
    c: share('1/3'),
    d: share('2/3'),
    e: share('1/4'),
    f: { title: 'Whole' },
  };

  it('make neighbours share a line, and stack in a narrow container', async () => {
    const wide = await inWidth(600, attrs);
    expect(linesOf(wide)).to.deep.equal(['ab', 'cd', 'e', 'f']);
    const right = (name) => wide.field(name).getBoundingClientRect().right;
    for (const name of ['b', 'd']) expect(right(name)).to.be.closeTo(right('f'), 1);
    await expectAccessible(wide.step);
    const narrow = await inWidth(328, attrs);
    expect(linesOf(narrow)).to.deep.equal([...'abcdef']);
    expect(narrow.field('e').offsetWidth).to.equal(328);
  });

  it('follow a patch, and leave no hole for a field that does not exist', async () => {
    const then = { merge_patch_parent_properties: { b: share('1/3'), c: { uiOptions: { width: '1/3' } } } };
    const view = await inWidth(600, { a: share('1/3', { if: 'truthy', then }), c: share('2/3') });
    expect(linesOf(view)).to.deep.equal(['ac']);
    await view.fill('a', 'x');
    expect(linesOf(view)).to.deep.equal(['abc']);
  });

  it('keep a pair together in a long form, and work in rows', async () => {
    const before = Object.fromEntries(Array.from({ length: 39 }, (_, index) => [`f${index}`, { title: 'Field' }]));
    const properties = { c: share('1/4'), d: share('1/4'), e: share('1/2'), f: { title: 'Whole' } };
    const view = await inWidth(600, { ...before, a: share('1/2'), b: share('1/2'), rows: { items: { properties } } });
    expect(linesOf(view).slice(39)).to.deep.equal(['ab', 's', 'cde', 'f']);
  });
});

describe('rules between fields', () => {
  it('a bound follows the other field, in the picker and in the error', async () => {
    const attrs = {
      start: { title: 'From', uiType: 'integer' },
      end: { title: 'To', uiType: 'integer', min: { attr: 'start' } },
    };
    const days = {
      first: { title: 'First', uiType: 'date' },
      last: { title: 'Last', uiType: 'date', minDate: { attr: 'first' } },
    };
    const view = await mount(
      { ...attrs, ...days },
      { v: { start: 5, end: 3, first: '2030-01-02', last: '2030-01-03' } },
    );
    expect(view.input('last').min).to.equal('2030-01-02');
    await view.submit();
    expect(view.error('end')).to.include('5');
    await view.fill('start', '2');
    expect([view.error('end'), view.find('.cx-summary')]).to.deep.equal(['', null]);
  });

  it('a row shows the columns of its own answers, with their defaults, and keeps what was typed', async () => {
    const km = { title: 'Distance', uiType: 'integer', default: 10 };
    const by = { title: 'By', oneOf: [{ const: 'car', merge_patch_parent_properties: { km } }, { const: 'tram' }] };
    const view = await mount(
      { trips: { title: 'Trips', items: { properties: { by } } } },
      { v: { trips: [{ by: 'tram' }, { by: 'tram' }] } },
    );
    const choose = (value) => click(view.field('trips.1.by').querySelector(`[value=${value}]`));
    await choose('car');
    expect(view.shown()).to.deep.equal(['trips', 'trips.0.by', 'trips.1.by', 'trips.1.km']);
    expect(view.input('trips.1.km').value).to.equal('10');
    await view.fill('trips.1.km', 'x');
    await view.submit();
    expect(view.text('.cx-summary')).to.include('Distance');
    await choose('tram');
    expect(await view.submit()).to.deep.equal({ trips: [{ by: 'tram' }, { by: 'tram' }] });
    await choose('car');
    expect(view.input('trips.1.km').value).to.equal('x');
  });
});

// Last, since a registration holds for the whole page.
describe("a page's own section and checkboxes", () => {
  it('win, even when they come after the form, and hold a text as before', async () => {
    const oneOf = [{ const: 'a' }, { const: 'b' }];
    const view = await mount({ panel: section('Section'), pick: { title: 'Pick', uiType: 'checkboxes', oneOf } });
    const own = (field) => ({
      render: () => html`<input @input=${(event) => field.set(event.target.value)} ${wired(field)} />`,
    });
    for (const uiType of ['section', 'checkboxes']) registerField(uiType, own);
    await settle();
    expect(await view.submit()).to.equal(undefined);
    await view.fill('panel', '27');
    await view.fill('pick', 'b');
    expect(await view.submit()).to.deep.equal({ panel: '27', pick: 'b' });
  });
});
