import { expect } from 'chai';
import { todayIn } from '../model/dates.ts';
import { accessibleTexts } from '../testing/axe.ts';
import { fieldSuite } from '../testing/field-suite.ts';
import { click, mount, press, settle, type } from '../testing/mount.ts';

const UNITS = ['day', 'month', 'year'];
const open = (attr = {}, value?, lang = 'en-GB') =>
  mount({ born: { uiType: 'dateThreeInputs', title: 'Born', ...attr } }, { v: { born: value }, attributes: { lang } });
const boxes = (view) => UNITS.map((unit) => view.input(`born-${unit}`));
const texts = (view) => boxes(view).map(({ value }) => value);

async function fill(view, ...typed) {
  for (const [index, text] of typed.entries()) await view.fill(`born-${UNITS[index]}`, text);
}

fieldSuite('dateThreeInputs', {
  attr: { uiType: 'dateThreeInputs' },
  // The same day whether the browser's region has the day or the month first.
  value: '1981-04-04',
  shows: '4 April 1981',
  async enter() {
    for (const text of ['04', '04', '1981']) await type(text).then(() => press('Tab'));
  },
});

describe('dateThreeInputs', () => {
  it('labels its boxes, and gives each its part of the birthday token', async () => {
    const view = await open({ uiOptions: { autofill_detail_tokens: 'section-a bday' } });
    const names = [];
    for (const box of boxes(view)) names.push((await accessibleTexts(box)).name);
    expect(names).to.deep.equal(['Day', 'Month', 'Year']);
    expect(boxes(view).map((box) => box.getAttribute('autocomplete'))).to.deep.equal(
      UNITS.map((unit) => `section-a bday-${unit}`),
    );
    expect(boxes(await open()).some((box) => box.hasAttribute('autocomplete'))).to.equal(false);
  });

  it('takes one digit for the day and the month, and leaves them as typed', async () => {
    const view = await open();
    await fill(view, '1', '4', '1981');
    expect(texts(view)).to.deep.equal(['1', '4', '1981']);
    expect(await view.submit()).to.deep.equal({ born: '1981-04-01' });
  });

  it('describes its first box with the hint', async () => {
    const view = await open({ description: 'As on your passport' }, undefined, 'en-US');
    expect((await accessibleTexts(view.input('born-month'))).description).to.include('As on your passport');
    expect(view.input('born-day').hasAttribute('aria-describedby')).to.equal(false);
  });

  it('takes full-width digits', async () => {
    const view = await open({}, '1981-04-01');
    boxes(view)[0].value = '２５';
    boxes(view)[0].dispatchEvent(new Event('input'));
    expect(await view.submit()).to.deep.equal({ born: '1981-04-25' });
  });

  for (const whole of ['1/4/1981', '01.04.1981', '1981-04-01']) {
    it(`spreads ${whole} over the three boxes`, async () => {
      const view = await open();
      await fill(view, whole);
      expect(await view.submit()).to.deep.equal({ born: '1981-04-01' });
    });
  }

  const order = (view) => view.findAll('input').map(({ name }) => name.replace('born-', ''));

  for (const [lang, units, pasted, day] of [
    ['en-US', 'month day year', '04/01/1981', '1981-04-01'],
    ['en-US', 'month day year', '1981-04-01', '1981-04-01'],
    ['en-GB', 'day month year', '\u200e04/\u200e01/\u200e1981', '1981-01-04'],
    ['de', 'day month year', '4. 1. 1981', '1981-01-04'],
    ['ja', 'year month day', '1981/04/01', '1981-04-01'],
    ['ja', 'year month day', '04/01/1981', undefined],
  ]) {
    it(`in ${lang}, is ${units}, and reads ${pasted} as ${day}`, async () => {
      const view = await open({}, undefined, lang);
      expect(order(view).join(' ')).to.equal(units);
      boxes(view)[0].value = pasted;
      boxes(view)[0].dispatchEvent(new Event('input'));
      expect((await view.submit())?.born).to.equal(day);
    });
  }

  it('has the order of the native date beside it, in the browser’s own language', async () => {
    const [lang] = navigator.language.split('-');
    const view = await mount(
      { native: { uiType: 'date' }, born: { uiType: 'dateThreeInputs' } },
      { attributes: { lang } },
    );
    view.input('native').focus();
    await type('04011981');
    for (const [at, box] of view.findAll('input[type=text]').entries())
      await view.fill(box.name, ['04', '01', '1981'][at]);
    const { native, born } = await view.submit();
    expect(born).to.equal(native);
  });

  for (const [typed, wrong] of [
    [['30', '2', '1981'], 'day'],
    [['1', '13', '1981'], 'month'],
    [['1', '', '1981'], 'month'],
    [['1', '4', '81'], 'year'],
  ]) {
    it(`refuses ${typed.join('/')}, keeps it, and leads to the ${wrong}`, async () => {
      const view = await open({ optional: true });
      await fill(view, ...typed);
      expect(await view.submit()).to.equal(undefined);
      expect(view.error('born')).to.include(wrong);
      expect(texts(view)).to.deep.equal(typed);
      expect(view.findAll('[aria-invalid=true]').map(({ name }) => name)).to.deep.equal([`born-${wrong}`]);
      await press('Tab', 'Enter');
      expect(view.focused().name).to.equal(`born-${wrong}`);
    });
  }

  it('shows no error while the person goes from box to box', async () => {
    const view = await open();
    await fill(view, '1', '4');
    expect(view.error('born')).to.equal('');
  });

  it('restores half-typed text from what a draft would hold', async () => {
    const first = await open();
    await fill(first, '1', '', '19');
    const second = await open();
    second.field('born').session.fill('born', JSON.parse(JSON.stringify(first.field('born').input)));
    await settle();
    expect(texts(second)).to.deep.equal(['1', '', '19']);
    expect(await second.submit()).to.equal(undefined);
  });

  it('is empty again once its boxes are', async () => {
    const view = await open({ optional: true }, '1981-04-01T00:00:00.000Z');
    expect(texts(view)).to.deep.equal(['01', '04', '1981']);
    await fill(view, '', '', '');
    expect(await view.submit()).to.deep.equal({});
  });

  it('has a button for today, and holds to its bounds', async () => {
    const view = await open({ minDate: '2000-01-01', maxDate: '+1D', uiOptions: { date_todayButton: true } });
    await fill(view, '31', '12', '1999');
    await view.submit();
    expect(view.error('born')).to.include('1 January 2000');
    await click(view.button('Today'));
    expect(await view.submit()).to.deep.equal({ born: todayIn(undefined) });
  });
});
