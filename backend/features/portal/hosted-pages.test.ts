import assert from 'node:assert/strict';
import { test } from 'node:test';
import { acl } from '../../acl/index.ts';
import { central, startCampus } from '../../testing/campus.ts';

const headers = { Accept: 'text/html' };
const steps = {
  guest: {
    initialStep: true,
    labels: { title: 'Guest <em>account</em> &amp; card', description_in_list: 'For visitors' },
  },
  note: { initialStep: true, labels: { title_in_list: ' ', description_in_list: 'Closed in August' } },
  invite: { initialStep: true, acls: central, labels: { title: 'Invite' } },
  moderate: { acls: central },
};

test('the home page lists what the visitor may start, and offers sign-in for the rest', async (t) => {
  const site = await startCampus(t, { steps });
  const { body } = await site.call('GET', '/', { headers });
  assert.match(body, /<a href="\/guest">Guest <em>account<\/em> &amp; card<\/a>\s*<div>For visitors/);
  assert.match(body, /Closed in August/);
  assert.doesNotMatch(body, /href="\/(note|invite|moderate)"/);
  assert.ok(body.includes(`${site.url}/login/ldap?then=${encodeURIComponent(`${site.url}/`)}`));

  const signedIn = (await site.call('GET', '/', { headers, as: 'cora' })).body;
  assert.match(signedIn, /Signed in as Cora Example[^]*href="\/invite"/);
  assert.doesNotMatch(signedIn, /\/login\//);
});

test('a step’s page holds the element under a strict policy, and its id stays text', async (t) => {
  const site = await startCampus(t, { steps, title: 'Accounts', allowedOrigins: ['https://portal.example.org'] });
  const page = await site.call('GET', '/guest', { headers });
  assert.match(page.body, /<title>Guest account &amp; card – Accounts<\/title>/);
  assert.match(page.body, /<comptex-step step="guest" request-id="new" api="\/api" no-shadow heading-level="1">/);
  assert.match(
    page.headers.get('Content-Security-Policy'),
    /script-src 'self';.*frame-ancestors 'self' https:\/\/portal\.example\.org;/,
  );
  assert.equal(page.headers.get('Referrer-Policy'), 'same-origin');

  const { body } = await site.call('GET', `/moderate/${encodeURIComponent('"><b>')}`, { headers, as: 'cora:wrong' });
  assert.match(body, /request-id="&quot;&gt;&lt;b&gt;"/);
});

test('a final slash leads to the same page, and through the same guards', async (t) => {
  const site = await startCampus(t, { steps });
  assert.match((await site.call('GET', '/guest/', { headers })).body, /<comptex-step step="guest" request-id="new"/);
  const foreign = { body: {}, headers: { Origin: 'https://elsewhere.example.org' } };
  assert.equal((await site.call('PUT', '/api/comptes/new/guest/', foreign)).status, 403);
  assert.equal((await site.call('GET', '/api/comptes/')).status, 401);
});

test('any other address gets a page that says so', async (t) => {
  const site = await startCampus(t, { steps });
  for (const path of ['/nothing', '/moderate', '/nothing/id', '/guest/id/more']) {
    const { status, body } = await site.call('GET', path, { headers: { ...headers, 'Accept-Language': 'fr' } });
    assert.equal(status, 404);
    assert.match(body, /<html lang="fr">[^]*<h1>Page introuvable/);
  }
});

test('a list label that throws gives an error page with the log’s reference', async (t) => {
  const description_in_list = () => Promise.reject({ private: 'detail' });
  const site = await startCampus(t, { steps: { guest: { initialStep: true, labels: { description_in_list } } } });
  const { status, body } = await site.call('GET', '/', { headers });
  assert.equal(status, 500);
  assert.ok(body.includes(site.logs.find(({ errorId }) => errorId).errorId));
});

test('/steps has the catalog for all, and the inbox for those at whom requests can wait', async (t) => {
  const starters = [acl.user_id('sam')];
  const site = await startCampus(t, {
    steps: { ...steps, invite: { ...steps.invite, acls: starters } },
    contexts: { guests: ['guest'] },
  });
  const page = async (path, as?) => (await site.call('GET', path, { headers, as })).body;
  for (const as of [undefined, 'sam', 'cora']) {
    assert.match(await page('/steps', as), /<comptex-catalog context=""/);
    assert.equal((await page('/steps', as)).includes('<comptex-inbox'), as === 'cora');
    assert.equal((await page('/', as)).includes('href="/steps"'), as === 'cora');
  }
  const guests = await page('/steps?context=guests');
  assert.match(guests, /<comptex-catalog context="guests"/);
  assert.ok(guests.includes(`then=${encodeURIComponent(`${site.url}/steps?context=guests`)}`));
  assert.equal((await site.call('GET', '/steps?context=other', { headers })).status, 404);
});
