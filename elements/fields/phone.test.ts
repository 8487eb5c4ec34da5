import { expect } from 'chai';
import { accessibleTexts, expectAccessible } from '../testing/axe.ts';
import { mount, press, until } from '../testing/mount.ts';

const open = (attr = {}, options = {}) => mount({ tel: { title: 'Mobile', format: 'phone', ...attr } }, options);
const plain = (text) => text.replace(/\p{Cf}/gu, '');
const reading = (view) => plain(view.text('[part=reading]'));

describe('phone', () => {
  it('says how it has read a number, in the input’s description', async () => {
    const view = await open({ description: 'For codes' });
    await view.fill('tel', '079 123 45 67');
    const expected = 'Read as +33 7 91 23 45 67, France. For another country, start with +.';
    expect(reading(view)).to.equal(expected);
    expect(view.input('tel').getAttribute('aria-describedby')).not.to.include('reading');
    await press('Tab');
    expect(plain((await accessibleTexts(view.input('tel'))).description))
      .to.include(expected)
      .and.include('For codes');
    await expectAccessible(view.step);

    await view.fill('tel', '+41 79 123 45 67');
    expect(reading(view)).to.equal('Read as +41 79 123 45 67, Switzerland.');
    await view.fill('tel', '079');
    await press('Tab');
    expect(reading(view)).to.equal('');
    expect(view.input('tel').getAttribute('aria-describedby')).not.to.include('reading');
  });

  it('reads by the element’s country, and announces it on leaving', async () => {
    const view = await open({}, { attributes: { country: 'CH', lang: 'fr' } });
    await view.fill('tel', '079 123 45 67');
    await press('Tab');
    await until(() =>
      view.findAll('[role=status], [aria-live]').some(({ textContent }) => /Mobile.*Suisse/.test(textContent)),
    );
    expect(await view.submit()).to.deep.equal({ tel: '+41 79 123 45 67' });
  });

  it('doubts a number that its country does not have, once it is left, and lets it pass', async () => {
    const view = await open();
    await view.fill('tel', '+41 79 123 45');
    expect(reading(view)).to.equal('');
    await press('Tab');
    expect(reading(view)).to.include('looks unusual');
    expect(await view.submit()).to.deep.equal({ tel: '+41 79 123 45' });
  });

  it('comments on a stored number only when it would change, or lacks its calling code', async () => {
    expect(reading(await open({}, { v: { tel: '+41 79 123 45 67' } }))).to.equal('');
    expect(reading(await open({}, { v: { tel: '+33 5 90 12 34 56' } }))).to.equal(
      'Read as +590 5 90 12 34 56, Guadeloupe.',
    );
    const asTyped = await open({ uiType: 'phone', format: undefined }, { v: { tel: '01.99.00.12.34' } });
    expect(reading(asTyped)).to.include('+33 1 99 00 12 34, France');
  });
});
