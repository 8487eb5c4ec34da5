// What a person does in each form.

const nextYear = new Date().getFullYear() + 1;

export const journeys = {
  guest: {
    url: (demo) => demo.portalUrl,
    async go({ part, listen, press, type, tabTo }) {
      part('Through the empty form');
      await listen();
      await tabTo(/Ask for an account/);

      part('An empty submit');
      await press('Return');
      await tabTo(/Given name:/);
      await press('Return');

      part('A mistake, and its correction');
      await type('Olga');
      await tabTo(/Family name/);
      await type('Listener');
      await tabTo(/Email address/);
      await type('olga@');
      await tabTo(/Host department/);
      await tabTo(/Email address/, 'shift+Tab');
      await press('End');
      await type('example.org');
      await tabTo(/Host department/);
      await press('Down');
      await tabTo(/Research/);
      await press('space');
      await tabTo(/Home institution/);
      await type('Sample');
      await tabTo(/I accept/);
      await press('space');

      part('The outcome');
      await tabTo(/Ask for an account/);
      await press('Return');
      await listen();
      await tabTo(/Follow your request/);
    },
  },

  researcher: {
    url: (demo) => `${demo.backendUrl}/researcher`,
    async go({ part, listen, press, type, tabTo }) {
      const fill = async (label: RegExp, text: string) => (await tabTo(label), type(text));
      const pressButton = async (name: RegExp) => (await tabTo(name), await press('Return'), listen());

      part('Next, on an empty page');
      await listen();
      await pressButton(/Next push button/);
      await tabTo(/Given name:/);
      await press('Return');

      part('The first page');
      await type('Olga');
      await fill(/Family name/, 'Listener');
      await fill(/birth/, '04');
      await fill(/Day|Month/, '04');
      await fill(/Year/, '1981');
      await fill(/Email address/, 'olga@example.org');
      await fill(/entry/, '0639980001');
      await fill(/ entry/, '1 rue des Exemples');
      await fill(/Postcode/, '75005');
      await fill(/Town/, 'Paris');
      await pressButton(/Next push button/);

      part('The second page, with a count of characters');
      await fill(/Home institution/, 'Sample');
      await tabTo(/Position/);
      await press('Down');
      await fill(/Project title/, 'Tides');
      await fill(/What will you/, 'Tides');
      await listen();
      await pressButton(/Next push button/);

      part('The third page, with dates and a search');
      await fill(/First day/, `0101${nextYear}`);
      await fill(/Last day/, `0202${nextYear}`);
      await tabTo(/Host department/);
      await press('Down');
      await fill(/Your host/, 'Stel');
      await listen();
      await press('Down');
      await press('Return');
      await fill(/Days a week/, '2');
      await pressButton(/Next push button/);

      part('The last page, with checkboxes');
      await tabTo(/computing cluster/);
      await press('space');
      await tabTo(/I accept/);
      await press('space');
      await pressButton(/Next push button/);

      part('The review, and a change');
      await pressButton(/Change.*Family name/);
      await press('End');
      await type('s');
      await press('Return');
      await listen();

      part('The outcome');
      await pressButton(/Send my registration/);
    },
  },
};
