import { expect } from 'chai';
import { mount, settle, type } from '../testing/mount.ts';

for (const uiType of ['date', 'datetime']) {
  it(`half a ${uiType} is an error, but not the blank box that a reload leaves of it`, async () => {
    const open = () => mount({ day: { uiType, optional: true }, days: { items: { uiType }, optional: true } });
    const first = await open();
    first.input('day').focus();
    await type('0404');
    first.input('day').blur();
    const { input } = first.field('day');
    expect(await first.submit()).to.equal(undefined);

    const second = await open();
    second.field('day').session.fill('day', input);
    second.field('day').session.fill('days', [input]);
    await settle();
    expect(await second.submit()).to.deep.equal({});
  });
}
