// What a person does in each form.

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
};
