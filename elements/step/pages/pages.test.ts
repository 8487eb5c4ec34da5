import { expect } from 'chai';
import { expectAccessible } from '../../testing/axe.ts';
import { click, fixture, mount, press, settle, textOf } from '../../testing/mount.ts';

const attrs = {
  you: {
    title: 'About you',
    properties: { sn: { title: 'Name' }, mail: { title: 'Email', uiType: 'email', optional: true } },
  },
  trip: {
    title: 'Your trip',
    properties: {
      town: { title: 'Town' },
      car: {
        uiType: 'checkbox',
        title: 'By car',
        optional: true,
        if: 'truthy',
        then: {
          merge_patch_parent_properties: { parking: { title: 'Parking', properties: { plate: { title: 'Plate' } } } },
        },
      },
      news: {
        uiType: 'checkbox',
        title: 'Write to me',
        optional: true,
        if: 'truthy',
        then: { merge_patch_parent_properties: { mail: { optional: false } } },
      },
    },
  },
};
const v = { sn: 'Ada', town: 'Lyon' };
const review = 'Check your answers';

const paged = (given = attrs, options = {}) => mount(given, { attributes: { 'tabs-as-pages': '' }, ...options });
const headingOf = (view) => view.text('.cx-page:not([hidden]) .cx-page-head');
const summaryOf = (view) => view.findAll('.cx-summary li').map(textOf);
const buttonsOf = (view) => view.findAll('.cx-actions button').map(textOf);
const go = async (view, label = 'Next') => (view.button(label).click(), await settle());
const answersOf = (view) =>
  view
    .findAll('[part~=review] :is(h3, h4, .cx-answer)')
    .map((one) =>
      one.matches('.cx-answer') ? [...one.children].map(textOf).join(' | ') : `${one.localName} ${textOf(one)}`,
    );
const change = async (view, label) =>
  click(view.findAll('.cx-change a').find((link) => textOf(link) === `Change ${label}`));

describe('tabs as pages', () => {
  it('checks one page at a time, keeps the values on Back, and sends from the last', async () => {
    const view = await paged();
    expect([headingOf(view), view.shown(), buttonsOf(view)]).to.eql([
      'Step 1 of 2 About you',
      ['sn', 'mail'],
      ['Next'],
    ]);
    await click(view.button('Next'));
    expect(summaryOf(view)).to.eql(['Name: This field is required. Fill it in.']);
    expect(view.focused().closest('.cx-summary')).not.to.equal(null);
    await expectAccessible(view.step);

    await view.fill('sn', 'Ada');
    await press('Enter');
    expect(textOf(view.focused())).to.equal('Step 2 of 2 Your trip');
    expect([view.error('town'), summaryOf(view), buttonsOf(view)]).to.eql(['', [], ['Send', 'Back']]);
    await view.fill('town', 'Lyon');
    await click(view.button('Back'));
    expect([textOf(view.focused()), view.input('sn').value]).to.eql(['Step 1 of 2 About you', 'Ada']);
    await go(view);
    expect([view.detailsOf('submit'), view.detailsOf('error')]).to.eql([[], []]);
    expect(await view.submit()).to.include(v);
  });

  it('counts a page that a patch makes, as it comes and goes', async () => {
    const view = await paged(attrs, { v });
    await go(view);
    await click(view.input('car'));
    expect([headingOf(view), buttonsOf(view)]).to.eql(['Step 2 of 3 Your trip', ['Next', 'Back']]);
    await go(view);
    expect([headingOf(view), view.error('plate')]).to.eql(['Step 3 of 3 Parking', '']);
    await go(view, 'Back');
    await click(view.input('car'));
    expect([headingOf(view), buttonsOf(view)]).to.eql(['Step 2 of 2 Your trip', ['Send', 'Back']]);
  });

  for (const [button, labels] of [
    ['Send', {}],
    ['Next', { review }],
  ]) {
    it(`${button} goes to an earlier page that a later answer has made wrong, from which Back returns`, async () => {
      const view = await paged(attrs, { v, labels });
      await go(view);
      await click(view.input('news'));
      await go(view, button);
      expect([headingOf(view), summaryOf(view)]).to.eql([
        'Step 1 of 2 About you',
        ['Email: This field is required. Fill it in.'],
      ]);
      expect(view.error('mail')).to.contain('required');
      await go(view, 'Back');
      expect(headingOf(view)).to.equal('Step 2 of 2 Your trip');
      expect(view.detailsOf('submit')).to.eql([]);
    });
  }

  it('gives fields outside the tabs a page, skips empty pages, and keeps inner tabs as tabs', async () => {
    const view = await paged({
      kind: { title: 'Kind', optional: true },
      empty: { title: 'Empty', properties: { login: { readOnly: true } } },
      outer: {
        title: 'Outer',
        properties: {
          a: { title: 'A', properties: { x: { optional: true } } },
          b: { title: 'B', properties: { y: {} } },
        },
      },
      secret: { hidden: true },
    });
    expect([headingOf(view), view.shown()]).to.eql(['Step 1 of 2', ['kind']]);
    await go(view);
    expect([headingOf(view), view.shown()]).to.eql(['Step 2 of 2 Outer', ['x']]);
    await view.submit();
    expect(view.shown()).to.eql(['y']);
  });

  it('shows a page that uiHidden hides when it has an error', async () => {
    const view = await paged(
      {
        you: attrs.you,
        unseen: { title: 'Unseen', uiHidden: true, properties: { code: { title: 'Code' } } },
        trip: attrs.trip,
      },
      { v },
    );
    await go(view);
    expect([headingOf(view), view.shown(), summaryOf(view).length]).to.eql(['Step 2 of 3 Unseen', ['code'], 1]);
  });

  it('stays on its page in another language', async () => {
    const view = await paged(attrs, { v });
    await go(view);
    view.step.setAttribute('lang', 'fr');
    await view.step.updateComplete;
    expect(headingOf(view)).to.equal('Étape 2 sur 2 Your trip');
  });

  it('takes the second click of a double click for nothing', async () => {
    const view = await paged(attrs, { v });
    await go(view);
    view.button('Send').dispatchEvent(new MouseEvent('click', { detail: 2, bubbles: true, cancelable: true }));
    await settle();
    expect(view.detailsOf('submit')).to.eql([]);
  });

  it('lets the page’s own form send only from the last page', async () => {
    const form = fixture('<form><div></div><button>Save</button></form>').firstChild;
    const sent = [];
    form.addEventListener('submit', (event) => (event.preventDefault(), sent.push(new FormData(form).get('town'))));
    const view = await paged(attrs, { v: { sn: 'Ada' }, parent: form.firstChild });
    expect(form.checkValidity()).to.equal(false);
    await settle();
    expect([headingOf(view), summaryOf(view)]).to.eql(['Step 1 of 2 About you', []]);
    view.input('sn').focus();
    await press('Enter');
    expect([view.error('town'), buttonsOf(view)]).to.eql(['', ['Back']]);
    await view.fill('town', 'Lyon');
    await go(view, 'Back');
    expect(form.checkValidity()).to.equal(false);
    await go(view);
    view.input('town').focus();
    await press('Enter');
    expect(sent).to.eql(['Lyon']);
  });
});

describe('the review', () => {
  it('lists each answer as people read it, by page and section, and never a password', async () => {
    const place = (name) => ({ [name]: { title: 'Town' } });
    const view = await paged(
      {
        one: {
          title: 'You',
          properties: {
            note: { uiType: 'section', description: 'Only a text.' },
            login: { title: 'Login', readOnly: true },
            password: { title: 'Password', uiType: 'password' },
            unseen: { title: 'Unseen', uiHidden: true },
            home: { uiType: 'section', title: 'Home', properties: place('homeTown') },
            work: { uiType: 'section', title: 'Work', properties: place('workTown') },
            day: { title: 'Day', uiType: 'date' },
            phone: { title: 'Phone', optional: true },
            car: { description: 'By <b>car</b>', uiType: 'checkbox', optional: true },
            needs: {
              title: 'Needs',
              uiType: 'checkboxes',
              oneOf: [
                { const: 'w', title: 'Wi-Fi' },
                { const: 'd', title: 'A desk' },
              ],
            },
          },
        },
      },
      {
        labels: { review },
        v: {
          login: 'ada',
          unseen: 'x',
          homeTown: '<b>Lyon</b>',
          workTown: 'Nice',
          day: '2030-04-01',
          needs: ['w', 'd'],
        },
      },
    );
    await view.fill('password', 'hunter2');
    await press('Enter');
    expect(textOf(view.focused())).to.equal(review);
    expect(answersOf(view)).to.eql([
      'h3 You',
      'Login | ada',
      'Password | Entered, not shown | Change Password',
      'h4 Home',
      'Town | <b>Lyon</b> | Change Town (Home)',
      'h4 Work',
      'Town | Nice | Change Town (Work)',
      'Day | 1 April 2030 | Change Day',
      'Phone | Not provided | Change Phone',
      'By car | No | Change By car',
      'Needs | Wi-Fi A desk | Change Needs',
    ]);
    expect(view.find('[part~=review]').innerHTML).not.to.contain('hunter2');
    await expectAccessible(view.step);
  });

  it('Change goes to the field and back, by way of the pages that the change adds', async () => {
    const view = await paged(attrs, { v, labels: { review } });
    await go(view);
    await go(view);
    await change(view, 'Name');
    expect(view.focused()).to.equal(view.input('sn'));
    await view.fill('sn', 'Eve');
    await press('Enter');
    expect(answersOf(view)).to.include('Name | Eve | Change Name');

    await change(view, 'By car');
    await press('Space');
    await go(view, 'Continue');
    expect([headingOf(view), summaryOf(view)]).to.eql(['Step 3 of 3 Parking', []]);
    await view.fill('plate', 'AB-123');
    await press('Enter');
    expect(await view.submit()).to.include({ sn: 'Eve', plate: 'AB-123' });
  });

  it('shows a wrong answer as wrong, and does not send it', async () => {
    const view = await paged(attrs, { v, labels: { review } });
    await go(view);
    await go(view);
    await change(view, 'Email');
    await view.fill('mail', 'ada@');
    await go(view, 'Back');
    expect(answersOf(view)[2]).to.contain('Enter an email address');
    expect(await view.submit()).to.equal(undefined);
    expect(headingOf(view)).to.equal('Step 1 of 2 About you');
  });

  it('follows a form that keeps its tabs', async () => {
    const view = await mount(attrs, { v: { sn: 'Ada' }, labels: { review } });
    await go(view, 'Continue');
    expect([view.shown()[0], summaryOf(view).length]).to.eql(['town', 1]);
    await view.fill('town', 'Lyon');
    await press('Enter');
    expect(answersOf(view).filter((line) => line.startsWith('h3'))).to.eql(['h3 About you', 'h3 Your trip']);
    await change(view, 'Name');
    expect(view.focused()).to.equal(view.input('sn'));
  });
});
