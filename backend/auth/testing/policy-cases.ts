// What a password policy means for a person, on any server that has one.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { actions } from '../../all-actions.ts';
import { openPeople } from '../../directory/open.ts';
import { startProofSite, steps as proofSteps } from '../../features/proofs/testing/site.ts';
import { outcome, ownSteps, renew } from './accounts.ts';
import { createVisitor } from './visitor.ts';

export const newPassword = 'A new password 1';
export const portal = 'https://portal.example.org';

/** One server serves all the cases, so each has people of its own. */
export const policyPeople = {
  expired: ['ann', 'ben', 'cyd', 'dot', 'eli'],
  /** Their passwords expire in three days. */
  expiring: ['fay', 'gus'],
  temporary: ['hal'],
  /** Their passwords are old enough to change. */
  others: ['ida', 'jon', 'kim', 'lou', 'mel', 'ned', 'oda', 'pia'],
};

export const personLdif = (uid, more = '') => `dn: uid=${uid},ou=people,dc=example,dc=org
objectClass: inetOrgPerson\nuid: ${uid}\ncn: ${uid} Example\nsn: Example\nmail: ${uid}@example.org
userPassword: ${uid}-password${more && `\n${more}`}`;

const steps = {
  ...{ me: ownSteps.me, renew },
  reconfirm: { initialStep: true, attrs: { currentPassword: {} }, action_post: actions.checkPassword },
  reset: { ...proofSteps.reset, search_filter: undefined },
  create: {
    initialStep: true,
    attrs: { givenName: {}, sn: {}, mail: {}, userPassword: { uiType: 'newPassword', optional: true } },
    action_post: actions.createCompte,
  },
};

export async function startPolicySite(t, ldap, config = {}) {
  const site = await startProofSite(t, {
    ldap,
    allowedOrigins: [portal],
    ...config,
    steps: { ...steps, ...config.steps },
  });
  const people = await openPeople(ldap, { dataDir: site.dataDir, configDir: site.dataDir });
  t.after(() => people.directory.close());
  const dnOf = async (login) => (await people.get(login, [])).dn;

  async function signIn(username, password = `${username}-password`, then = '/me') {
    const visitor = createVisitor();
    const body = new URLSearchParams({ username, password, then });
    const page = await visitor.call(`${site.url}/login/ldap`, { method: 'POST', body });
    const headers = { cookie: [...visitor.cookies].map((pair) => pair.join('=')).join('; ') };
    return {
      page,
      location: page.headers.get('Location'),
      open: (step = 'me') => site.call('GET', `/api/comptes/new/${step}`, { headers }),
      send: (path, values) => site.send(path, values, { headers }),
      change: (userPassword, currentPassword = password, query = '') =>
        site.send(`/change${query}`, { currentPassword, userPassword }, { headers }),
    };
  }

  async function linkFor(login) {
    await site.send('/forgot', { login });
    return (await site.nextMail()).link;
  }

  const edit = async (login, changes) => people.directory.modify(await dnOf(login), changes);
  return { ...site, people, directory: people.directory, dnOf, edit, signIn, linkFor };
}

export const problemIn = ({ page }) => /role="alert">([^<]*)/.exec(page.text)?.[1];

export function assertRefused({ status, body }, message) {
  assert.deepEqual([status, body.errors?.[0].attrName, body.code], [400, 'userPassword', 'passwordRefused']);
  assert.match(body.errors[0].message, message);
}

/** The server has `policyPeople`, a history, a minimum age, no grace login, and locks at the third wrong password. */
export function policyCases(ldap) {
  test('an expired password opens the change form alone, which says why, and then leads on', async (t) => {
    const site = await startPolicySite(t, ldap);
    const ann = await site.signIn('ann', undefined, `${portal}/page`);
    const { pathname, search } = new URL(ann.location);
    assert.equal(pathname, '/change');
    assert.match((await ann.open('change')).body.public_description, /Your password has expired/);
    for (const step of ['me', 'renew']) {
      assert.deepEqual(outcome(await ann.open(step)), [401, 'passwordExpired'], step);
    }
    assert.deepEqual(outcome(await ann.send('/reconfirm', { currentPassword: 'ann-password' })), [
      401,
      'passwordExpired',
    ]);
    assert.deepEqual(outcome(await ann.change(newPassword, 'a guess')), [400, 'passwordWrong']);
    assertRefused(await ann.change('Ab-1'), /too short/);

    const changed = await ann.change(newPassword, undefined, search);
    assert.deepEqual(changed.body.next_links, [{ url: `${portal}/page`, text: 'Continue' }]);
    assert.equal((await ann.open()).status, 200);
    assert.equal((await ann.open('change')).body.public_description, undefined);
    assert.equal((await site.signIn('ann', newPassword)).location, `${site.url}/me`);
  });

  test('a wrong password tells nothing of the account, and opens nothing', async (t) => {
    const site = await startPolicySite(t, ldap);
    const usual = problemIn(await site.signIn('nobody', 'a guess'));
    assert.match(usual, /The user name or the password is wrong/);
    for (const login of ['ben', 'fay', 'hal']) {
      const stranger = await site.signIn(login, 'a guess');
      assert.deepEqual([problemIn(stranger), stranger.page.headers.getSetCookie()], [usual, []], login);
    }
  });

  test('by HTTP Basic, an expired password is good for its change alone', async (t) => {
    const site = await startPolicySite(t, ldap);
    assert.equal(await site.directory.checkPassword(await site.dnOf('cyd'), 'cyd-password'), false);
    assert.deepEqual(outcome(await site.call('GET', '/api/comptes/new/me', { as: 'cyd' })), [401, 'passwordExpired']);
    const values = { currentPassword: 'cyd-password', userPassword: newPassword };
    const changed = await site.send('/change?then=https://elsewhere.example.org/', values, { as: 'cyd' });
    assert.deepEqual([changed.status, changed.body.next_links], [200, undefined]);
  });

  test('with no change step, the form says what to do, and a link sets another password', async (t) => {
    const site = await startPolicySite(t, ldap, { steps: { change: ownSteps.me } });
    const dot = await site.signIn('dot');
    assert.match(problemIn(dot), /has expired.*use “Forgotten password”/);
    assert.deepEqual(dot.page.headers.getSetCookie(), []);
    const link = await site.linkFor('dot');
    assertRefused(await site.send(link, { userPassword: 'dot-password' }), /your current password/);
    assert.equal((await site.send(link, { userPassword: newPassword })).status, 200);
    assert.equal((await site.signIn('dot', newPassword)).page.status, 303);
  });

  test('a temporary password leads to the change form too', async (t) => {
    const hal = await (await startPolicySite(t, ldap)).signIn('hal');
    assert.match(hal.location, /\/change\?then=/);
    assert.match((await hal.open('change')).body.public_description, /temporary one/);
    assert.deepEqual(outcome(await hal.open()), [401, 'passwordMustChange']);
    assert.equal((await hal.change(newPassword)).status, 200);
    assert.equal((await hal.open()).status, 200);
  });

  test('a near expiry is told, with the way to a change and the way on', async (t) => {
    const site = await startPolicySite(t, ldap);
    const gus = await site.signIn('gus');
    const [, when] = /Your password expires on ([^<]+) at /.exec(gus.page.text);
    assert.ok([2, 3].includes(Math.ceil((Date.parse(`${when} UTC`) - Date.now()) / 86_400_000)), when);
    assert.match(gus.page.text, /\/change\?then=[^"]+">Change my password[^]*\/me">Continue, and change it later/);
    assert.equal((await gus.open()).status, 200);
    assert.equal((await site.call('GET', '/api/comptes/new/me', { as: 'gus' })).status, 200);
    assert.equal((await site.signIn('gus', undefined, '/change')).location, `${site.url}/change`);
  });

  test('a change follows the minimum age, and says to wait', async (t) => {
    const site = await startPolicySite(t, ldap);
    const [ida, other] = [await site.signIn('ida'), await site.signIn('ida')];
    assert.equal((await ida.change(newPassword)).status, 200);
    assertRefused(await ida.change('Another password 2', newPassword), /too recently.*Try later/);
    assert.deepEqual(outcome(await other.open()), [401, 'passwordChanged']);
  });

  test('a password that another tool sets ends the sessions', async (t) => {
    const site = await startPolicySite(t, ldap);
    const jon = await site.signIn('jon');
    await site.directory.setPassword(await site.dnOf('jon'), newPassword);
    assert.deepEqual(outcome(await jon.open()), [401, 'passwordChanged']);
  });

  test('a lockout is told to nobody, ends no session, and goes with a reset', async (t) => {
    const site = await startPolicySite(t, ldap);
    const kim = await site.signIn('kim');
    for (const guess of ['one', 'two', 'three', 'four', 'kim-password']) {
      assert.match(problemIn(await site.signIn('kim', guess)), /The user name or the password is wrong/);
    }
    assert.equal((await kim.open()).status, 200);
    const { status, body } = await site.send(await site.linkFor('kim'), { userPassword: newPassword });
    assert.deepEqual([status, body.lockedOut], [200, undefined]);
    assert.equal((await site.signIn('kim', newPassword)).page.status, 303);
  });

  test('a change with a wrong current password is refused by the directory itself', async (t) => {
    const { directory, dnOf } = await startPolicySite(t, ldap);
    await assert.rejects(directory.setPassword(await dnOf('lou'), newPassword, 'a guess'), { reason: 'wrongCurrent' });
    assert.equal(await directory.checkPassword(await dnOf('lou'), 'lou-password'), true);
  });
}
