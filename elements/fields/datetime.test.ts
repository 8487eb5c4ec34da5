import { expect } from 'chai';
import { fieldSuite } from '../testing/field-suite.ts';
import { click, mount, press, settle, type } from '../testing/mount.ts';

const open = (attr = {}, at?) => mount({ at: { uiType: 'datetime', title: 'Arrival', ...attr } }, { v: { at } });
const local = (text) => new Date(text).toJSON();

fieldSuite('datetime', {
  attr: { uiType: 'datetime' },
  value: local('2027-04-04T09:30'),
  shows: '4 April 2027',
  // The same whether the browser asks for the day or the month first, with 12 hours or 24.
  async enter(view) {
    await type('04042027');
    await type('0930');
    if (!view.input('subject').value) await type('A');
  },
});

describe('datetime', () => {
  it('shows local time, and keeps the seconds of a value that is only passed through', async () => {
    const at = local('2027-04-04T09:30:42');
    const view = await open({}, at);
    expect(view.input('at').value).to.equal('2027-04-04T09:30');
    view.input('at').focus();
    await press('Shift');
    view.input('at').blur();
    expect(await view.submit()).to.deep.equal({ at });
  });

  it('refuses a date without its time, even when optional, and keeps it', async () => {
    const view = await open({ optional: true });
    view.input('at').focus();
    await type('04042027');
    expect(await view.submit()).to.equal(undefined);
    expect(view.error('at')).to.equal('Enter a real date and a time.');
    expect(view.input('at').validity.badInput).to.equal(true);
  });

  it('follows a value that comes from outside', async () => {
    const view = await open();
    view.input('at').focus();
    await type('04');
    view.field('at').session.fill('at', local('2027-01-02T03:04'));
    await settle();
    expect(view.input('at').value).to.equal('2027-01-02T03:04');
  });

  it('has a button for the present minute', async () => {
    const view = await open({ uiOptions: { date_todayButton: true } });
    const before = Date.now() - 60_000;
    await click(view.button('Now'));
    const { at } = await view.submit();
    expect(Date.parse(at)).to.be.within(before, Date.now());
    expect(local(view.input('at').value)).to.equal(at);
  });

  it('holds to its bounds', async () => {
    const view = await open({ minDate: '2027-04-05', maxDate: '2027-04-06' }, local('2027-04-04T23:59'));
    expect([view.input('at').min, view.input('at').max]).to.deep.equal(['2027-04-05T00:00', '2027-04-06T23:59']);
    await view.submit();
    expect(view.error('at')).to.include('5 April 2027');
  });

  it("gives the picker the days of the site's zone", async () => {
    const view = await open({ minDate: '2027-04-05', maxDate: '2027-04-06' });
    view.field('at').session.setup.context.timeZone = 'Asia/Kathmandu';
    view.field('at').refresh();
    await settle();
    expect([view.input('at').min, view.input('at').max].map(local)).to.deep.equal([
      '2027-04-04T18:15:00.000Z',
      '2027-04-06T18:14:00.000Z',
    ]);
  });
});
