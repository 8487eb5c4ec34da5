import { expect } from 'chai';
import { fixture, mount, until } from '../testing/mount.ts';

const HINT = { light: 'rgb(83, 92, 102)', dark: 'rgb(169, 178, 188)' };

async function open(style, attributes = {}) {
  const parent = fixture();
  parent.style.cssText = style;
  const view = await mount({ name: { description: 'As on your passport.' } }, { parent, attributes });
  return { ...view, parent, hint: () => getComputedStyle(view.find('.cx-hint')).color };
}

describe('on a page without color-scheme', () => {
  for (const [colours, palette] of [
    [['#fff', '#aaa', 'oklch(0.92 0.01 260)', 'lab(90 0 0)', 'color(display-p3 0.9 0.9 0.9)'], 'dark'],
    [['#000', '#777', 'rgb(0 0 0 / 0.87)', 'oklch(0.3 0.01 260)', 'lab(20 0 0)', 'color(display-p3 0 0 0)'], 'light'],
  ]) {
    it(`the text's colour chooses the ${palette} colours`, async () => {
      for (const colour of colours) expect((await open(`color: ${colour}`)).hint(), colour).to.equal(HINT[palette]);
    });
  }

  for (const attributes of [{}, { 'no-shadow': '' }]) {
    it(`hints and errors can be read, and follow a change of theme: ${JSON.stringify(attributes)}`, async () => {
      const view = await open('color: #eee; background: #1a1a2e', attributes);
      await view.submit();
      await import('axe-core/axe.min.js');
      expect((await window.axe.run(view.parent, { runOnly: ['color-contrast'] })).violations).to.deep.equal([]);
      view.parent.style.cssText = '';
      await until(() => view.hint() === HINT.light);
      view.parent.style.color = '#eee';
      await until(() => view.hint() === HINT.dark);
    });
  }
});

it("a declared color-scheme has the last word, and so has the step's own text colour", async () => {
  expect((await open('color: #fff; color-scheme: light')).hint()).to.equal(HINT.light);
  expect((await open('color: #fff; --comptex-text: #000')).hint()).to.equal(HINT.light);
});
