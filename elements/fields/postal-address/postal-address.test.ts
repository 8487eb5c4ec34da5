import { expect } from 'chai';
import { accessibleTexts, expectAccessible } from '../../testing/axe.ts';
import { fieldSuite } from '../../testing/field-suite.ts';
import { mount, press, settle, type } from '../../testing/mount.ts';

const open = (home?, attr = {}, lang = 'en') =>
  mount({ home: { uiType: 'postalAddress', title: 'Home', ...attr } }, { v: { home }, attributes: { lang } });
const boxes = (view) => view.findAll('input, textarea, select');
const texts = (view) => boxes(view).map((box) => box.selectedOptions?.[0].text ?? box.value);

async function chooseCountry(view, code) {
  view.input('home-country').value = code;
  view.input('home-country').dispatchEvent(new Event('change'));
  await settle();
}

fieldSuite('postalAddress', {
  attr: { uiType: 'postalAddress' },
  value: '1 rue des Exemples\n75005 Paris\nFrance',
  async enter() {
    for (const text of ['1 rue des Exemples', '', '75 005', 'Paris']) await type(text).then(() => press('Tab'));
  },
});

describe('postalAddress', () => {
  for (const [stored, shown] of [
    [
      'Bât. A\n1 rue X\nBP 2\n75231  PARIS CEDEX 05\nFRANCE',
      ['Bât. A', '1 rue X', 'BP 2', '75231', 'PARIS CEDEX 05', 'France'],
    ],
    ['Musterweg 1\n10115 Berlin\nALLEMAGNE', ['Musterweg 1\n10115 Berlin', 'Germany']],
    ['1 Harbour Road\nAtlantis', ['1 Harbour Road', 'Atlantis']],
    ['1 rue X\n75005 Paris', ['1 rue X\n75005 Paris', 'Choose…']],
  ]) {
    it(`shows ${JSON.stringify(stored)}, and gives it back unchanged`, async () => {
      const view = await open(stored);
      expect(texts(view)).to.deep.equal(shown);
      boxes(view)[0].focus();
      await press(...shown.map(() => 'Tab'));
      expect(await view.submit()).to.deep.equal({ home: stored });
    });
  }

  it('changes only the line that was edited', async () => {
    const view = await open('Bât. A\n1 rue X\n75005 Paris\nFRANCE');
    await view.fill('home-line2', '2 rue Y');
    expect(await view.submit()).to.deep.equal({ home: 'Bât. A\n2 rue Y\n75005 Paris\nFRANCE' });
  });

  it('takes free lines abroad, and puts the country last', async () => {
    const view = await open(undefined, {}, 'fr');
    await chooseCountry(view, 'GB');
    await view.fill('home-lines', '1 Sample Street');
    await press('Enter');
    await type('London N1 1AA');
    await expectAccessible(view.step);
    expect(await view.submit()).to.deep.equal({ home: '1 Sample Street\nLondon N1 1AA\nRoyaume-Uni' });
  });

  it('loses nothing when the country changes, and changes back', async () => {
    const view = await open('1 rue X\n75005 Paris\nFrance');
    await chooseCountry(view, 'BE');
    expect(texts(view)).to.deep.equal(['1 rue X\n75005 Paris', 'Belgium']);
    await chooseCountry(view, 'FR');
    expect(texts(view)).to.deep.equal(['1 rue X', '', '75005', 'Paris', 'France']);
  });

  for (const [postcode, code] of [
    ['SW1A 1AA', 'GB'],
    ['114 55', 'SE'],
  ]) {
    it(`keeps ${postcode} as typed when the country changes`, async () => {
      const view = await open();
      await view.fill('home-postcode', postcode);
      await chooseCountry(view, code);
      expect(texts(view)[0]).to.equal(postcode);
    });
  }

  it('gives back a foreign postcode as typed, from what a draft would hold', async () => {
    const first = await open();
    await first.fill('home-line1', '1 Sample Street');
    await first.fill('home-postcode', 'SW1A 1AA');
    expect(texts(await open(first.field('home').input))).to.deep.equal(texts(first));
  });

  it('starts in the country of the attr, or else of the site', async () => {
    const attrs = {
      home: { uiType: 'postalAddress' },
      work: { uiType: 'postalAddress', country: 'FR', optional: true },
    };
    const view = await mount(attrs, { attributes: { country: 'US' } });
    await view.fill('home-lines', '1 Sample Street, Springfield 12345');
    expect(view.input('work-country').value).to.equal('FR');
    expect(await view.submit()).to.deep.equal({ home: '1 Sample Street, Springfield 12345\nUnited States' });
  });

  it('describes its first box with the hint, in any country', async () => {
    for (const country of ['FR', 'US']) {
      const view = await open(undefined, { country, description: 'Where you live' });
      expect((await accessibleTexts(boxes(view)[0])).description).to.include('Where you live');
    }
  });

  it('stores France by that name in any language', async () => {
    const view = await open('1 rue X\n75005 Paris\nBelgien', {}, 'de');
    await chooseCountry(view, 'FR');
    expect(await view.submit()).to.deep.equal({ home: '1 rue X\n75005 Paris\nFrance' });
  });

  it('is empty while only its country is chosen', async () => {
    const view = await open(undefined, { optional: true });
    await chooseCountry(view, 'JP');
    expect(texts(view)).to.deep.equal(['', 'Japan']);
    expect(await view.submit()).to.deep.equal({});
  });

  it('marks the boxes that are wrong, and restores them from what a draft would hold', async () => {
    const view = await open();
    await view.fill('home-line2', '12 rue X');
    await view.fill('home-postcode', '750');
    expect(await view.submit()).to.equal(undefined);
    expect(view.findAll('[aria-invalid=true]').map(({ name }) => name)).to.deep.equal(['home-postcode', 'home-town']);
    expect(texts(await open(view.field('home').input))).to.deep.equal(['', '12 rue X', '750', '', 'France']);
  });

  it('asks for the country once an address without one is edited', async () => {
    const view = await open('1 rue X\n75005 Paris');
    view.input('home-lines').focus();
    await type('2');
    expect(await view.submit()).to.equal(undefined);
    expect(view.error('home')).to.equal('Choose the country.');
  });

  it('has autofill tokens, in the section of the attr', async () => {
    const view = await open(undefined, { uiOptions: { autofill_detail_tokens: 'section-a shipping street-address' } });
    const tokens = () => boxes(view).map((box) => box.getAttribute('autocomplete'));
    const inSection = (...names) => names.map((name) => `section-a shipping ${name}`);
    expect(tokens()).to.deep.equal(
      inSection('address-line1', 'address-line2', 'postal-code', 'address-level2', 'country'),
    );
    await chooseCountry(view, 'JP');
    expect(tokens()).to.deep.equal(inSection('street-address', 'country'));
  });

  it('takes boxes that are all filled in one go, as autofill does', async () => {
    const view = await open();
    for (const [index, value] of ['1 rue X', 'Bât. A', '75005', 'Paris'].entries())
      Object.assign(boxes(view)[index], { value }).dispatchEvent(new Event('input'));
    expect(await view.submit()).to.deep.equal({ home: '1 rue X\nBât. A\n75005 Paris\nFrance' });
  });
});
