import assert from 'node:assert/strict';
import { after, before, describe, test } from 'node:test';
import { acl } from '../../acl/index.ts';
import { startSite } from '../../actions/testing/site.ts';
import { actions } from '../../all-actions.ts';
import { dnOf } from '../../directory/testing/sites.ts';
import { openStore } from '../../store/open.ts';
import { updateRequest } from '../../store/update.ts';
import { eventually } from '../../testing/app.ts';
import { central, createGate, startCampus, temporaryFolder } from '../../testing/campus.ts';

const attrs = { givenName: {}, sn: {}, mail: { uiType: 'email' } };
const named = (sn) => ({ givenName: 'Ada', sn, mail: `${sn.toLowerCase()}@example.org` });
const fail = () => assert.fail('The second group is refused');
const leftIn = ({ logs }) => logs.flatMap(({ msg, login }) => (/account, which remains/.test(msg) ? login : []));

for (const adapter of ['embedded', 'slapd']) {
  describe(`an account that an unfinished try has made: ${adapter}`, () => {
    let site, store, later;
    const action_post = actions.chain([actions.createCompte, async (_, { v }) => (await later(), { v })]);
    const moderate = { attrs, acls: [acl.user_id('lea')], return_to: 'correct', action_post };
    const steps = {
      guest: { initialStep: true, attrs, next: 'moderate' },
      early: { initialStep: true, attrs, action_post: actions.createCompte, next: 'moderate' },
      twice: { initialStep: true, attrs, next: 'first' },
      first: { ...moderate, next: 'moderate' },
      moderate,
      correct: { attrs },
    };
    before(async () => {
      site = await startSite(adapter, '', steps);
      store = await openStore(undefined, site);
    });
    after(() => store.close().then(site.close));

    async function ask(sn, step = 'guest') {
      const body = named(sn);
      const { id } = (await site.call('PUT', `/api/comptes/new/${step}`, { body })).body;
      const call = async (method, at = 'moderate', sent) =>
        (await site.call(method, `/api/comptes/${id}/${at}`, { as: 'lea', body: sent })).body;
      const approve = (then = () => {}, at) => ((later = then), call('PUT', at, body));
      return { id, body, call, approve, warning: async () => (await call('GET')).public_description };
    }

    test('its moderator is told in the failure, on the page and on rejecting, and it stays', async () => {
      const { call, approve, warning } = await ask('Failed');
      assert.equal(await warning(), undefined);
      const { error, code } = await approve(fail);
      assert.equal(code, 'unexpected');
      assert.match(error, /made the account afailed, .* removed in the directory\. Something went wrong/);
      const { public_description, messages } = await call('GET');
      assert.match(public_description, /made the account afailed,/);
      assert.match(messages['homonymNone.mail.namesake'], /^Apart from the account made for this request/);
      assert.equal((await call('DELETE')).accountLeft.login, 'afailed');
      assert.ok(leftIn(site).includes('afailed'));
      assert.ok(await site.people.get('afailed', []));
    });

    test('so are they when the try never ended, and no handler ran', async (t) => {
      const { id, call, approve, warning } = await ask('Killed');
      const gate = createGate();
      const stalled = approve(gate.pass);
      t.after(() => (gate.open(), stalled));
      await gate.reached;
      const until = new Date(0).toISOString();
      await updateRequest(store, id, (request) => ({ ...request, claim: { ...request.claim, until } }));
      assert.match(await warning(), /made the account akilled,/);
      assert.equal((await call('DELETE')).accountLeft.login, 'akilled');
    });

    test('its applicant is never told, and a withdrawal is logged', async () => {
      const { body, call, approve, warning } = await ask('Returned');
      const used = [];
      async function returned() {
        await call('POST', 'moderate/return', { comment: 'Your host?' });
        const tokens = async () =>
          (await site.mails()).flatMap(({ text }) => /correct\/(v1\.[\w-]+)/.exec(text)?.[1] ?? []);
        used.push(await eventually(async () => (await tokens()).find((token) => !used.includes(token))));
        return `/api/comptes/${used.at(-1)}/correct`;
      }
      await approve(fail);
      const path = await returned();
      const seen = [await site.call('GET', path), await site.call('PUT', path, { body })];
      assert.match(await warning(), /areturned/);
      seen.push(await site.call('DELETE', await returned()));
      for (const answer of seen) {
        assert.equal(answer.status, 200);
        assert.doesNotMatch(JSON.stringify(answer.body), /areturned/);
      }
      assert.ok(leftIn(site).includes('areturned'));
    });

    test('nothing is said once it is removed', async () => {
      const { call, approve, warning } = await ask('Removed');
      await approve(fail);
      await site.people.directory.remove(dnOf('aremoved'));
      assert.equal(await warning(), undefined);
      assert.deepEqual(await call('DELETE'), { success: true });
    });

    test('nor of one that an earlier step has made on purpose, or completed', async () => {
      const [early, twice] = [await ask('Early', 'early'), await ask('Twice', 'twice')];
      assert.match((await twice.approve(fail, 'first')).error, /atwice/);
      assert.equal((await twice.approve(undefined, 'first')).login, 'atwice');
      for (const { call, approve, warning } of [early, twice]) {
        assert.equal(await warning(), undefined);
        assert.match((await approve(fail)).error, /^Something went wrong/);
        assert.deepEqual(await call('DELETE'), { success: true });
      }
    });
  });
}

async function failedOnCampus(t, { moderate, uid, ...config }) {
  const withLogin = (_, { v }) => ({ v: { ...v, uid } });
  const action_post = actions.chain([withLogin, actions.createCompte, fail]);
  const steps = {
    guest: { initialStep: true, attrs, next: 'moderate' },
    moderate: { attrs, acls: central, action_post, ...moderate },
  };
  const site = await startCampus(t, { steps, ...config });
  const id = await site.ask('guest', named('Sample'));
  const call = (method, body) => site.call(method, `/api/comptes/${id}/moderate`, { as: 'cora', body });
  assert.equal((await call('PUT', named('Sample'))).status, 500);
  return { site, id, steps, call };
}

test('an expiry logs the account', async (t) => {
  const config = { dataDir: temporaryFolder(), sv_ttl_days: 30 };
  const { site, id, steps } = await failedOnCampus(t, { ...config, uid: 'asample' });
  const modifyTimestamp = new Date(0).toISOString();
  await updateRequest(site.store, id, (request) => ({ ...request, modifyTimestamp }));
  // The job looks at each start.
  await site.close();
  const again = await startCampus(t, { ...config, steps });
  assert.equal(await eventually(() => [...leftIn(site), ...leftIn(again)].join()), 'asample');
});

test('a login stays text', async (t) => {
  const { call } = await failedOnCampus(t, { uid: '<i>{{1+1}}' });
  assert.match((await call('GET')).body.public_description, /account &lt;i&gt;\{\{1\+1\}\},/);
  const { labels, accountLeft } = (await call('DELETE')).body;
  assert.equal(accountLeft.login, '<i>{{1+1}}');
  assert.doesNotMatch(labels.accepted, /1\+1/);
});

test('a rejection whose hook removes the account says nothing of it', async (t) => {
  const action_rejected = async ({ directory }, { v }) => (await directory.remove(dnOf('asample')), { v });
  const { site, call } = await failedOnCampus(t, { uid: 'asample', moderate: { action_rejected } });
  assert.deepEqual([(await call('DELETE')).body, leftIn(site)], [{ success: true }, []]);
});
