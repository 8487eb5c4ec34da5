import { expect } from 'chai';
import { mount, press, type } from '../testing/mount.ts';

it('shows a stored number with the decimal mark of the language, and reads its edit that way', async () => {
  const view = await mount({ rate: { uiType: 'number' } }, { v: { rate: 1.125 }, attributes: { lang: 'de' } });
  expect(view.input('rate').value).to.equal('1,125');
  view.input('rate').focus();
  await press('End', 'Backspace');
  await type('6');
  expect(await view.submit()).to.deep.equal({ rate: 1.126 });
});

it('takes an email address with its name, or with an accented domain', async () => {
  const view = await mount({ a: { uiType: 'email' }, b: { uiType: 'email' } });
  await view.fill('a', 'Ada Sample <ada@école.example.org>');
  await view.fill('b', 'ada@école.example.org');
  expect(await view.submit()).to.deep.equal({ a: 'ada@xn--cole-9oa.example.org', b: 'ada@xn--cole-9oa.example.org' });
});

it('gives a short value a short box', async () => {
  const view = await mount({
    postcode: { uiType: 'frenchPostalCode' },
    seats: { uiType: 'integer', max: 40 },
    code: { maxlength: 8 },
    login: { maxlength: 18 },
    name: { maxlength: 19 },
  });
  const [postcode, seats, code, login, name] = view.findAll('input').map((box) => box.offsetWidth);
  expect([seats, code]).to.deep.equal([postcode, postcode]);
  expect(login).to.be.above(code).and.below(name);
});
