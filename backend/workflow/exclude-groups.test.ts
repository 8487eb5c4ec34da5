import assert from 'node:assert/strict';
import { after, before, describe, test } from 'node:test';
import { acl } from '../acl/index.ts';
import { actions_pre } from '../all-actions-pre.ts';
import { actions } from '../all-actions.ts';
import { member, startSite } from '../actions/testing/site.ts';
import { dnOf, group } from '../directory/testing/sites.ts';
import { eventually } from '../testing/app.ts';

const born = { givenName: 'Jo', sn: 'Doe', businessCategory: '{BORN}1990-01-02' };
const ldif = [
  ...['stella', 'sam', 'sue'].map((uid) => member(uid, 'law', { ...born, mail: `${uid}@example.org` })),
  group('staff', [dnOf('stella')]),
  'dn: cn=unix,ou=groups,dc=example,dc=org\nobjectClass: posixGroup\ncn: unix\ngidNumber: 5\nmemberUid: sue\n\n',
  'dn: cn=empty,ou=groups,dc=example,dc=org\nobjectClass: posixGroup\ncn: empty\ngidNumber: 6\n\n',
].join('');

const guarded = { initialStep: true, acls: [acl.user_id('max')], exclude_groups: ['staff', 'unix'] };
const manage = {
  ...guarded,
  action_pre: actions_pre.getExistingUser,
  attrs: { uid: { readOnly: true }, mail: {} },
  action_post: actions.modifyAccount,
};
const steps = {
  manage,
  empty: { ...manage, exclude_groups: 'empty' },
  renamed: { ...manage, exclude_groups: 'gone' },
  merge: {
    ...guarded,
    attrs: { givenName: {}, sn: {}, birthDay: { uiType: 'date' }, mail: {}, same: { uiType: 'homonym' } },
    action_post: actions.createCompte,
  },
  forgotten: {
    initialStep: true,
    attrs: { login: {} },
    action_post: actions.forgottenPassword('Subject: Link\n\n{{link}}', { step: 'reset' }),
  },
  reset: { initialStep: true, exclude_groups: 'staff', action_pre: actions_pre.requireLink },
};

for (const adapter of ['embedded', 'slapd']) {
  describe(`exclude_groups: ${adapter}`, () => {
    let site;
    before(async () => (site = await startSite(adapter, ldif, steps)));
    after(() => site.close());
    const call = (method, path, body) => site.call(method, `/api/comptes/${path}`, { as: 'max', body });

    test('members can be neither found, opened nor changed', async () => {
      const found = await call('GET', 'search/manage?token=Doe');
      assert.deepEqual(
        found.body.map(({ uid }) => uid),
        ['sam'],
      );
      for (const [uid, status] of Object.entries({ stella: 403, sue: 403, sam: 200 })) {
        assert.equal((await call('GET', `new/manage?uid=${uid}`)).status, status);
        assert.equal((await call('PUT', `new/manage?uid=${uid}`, { mail: `${uid}@example.org` })).status, status);
      }
    });

    test('a request cannot be merged into a member', async () => {
      const jo = { givenName: 'Jo', sn: 'Doe', birthDay: '1990-01-02', mail: 'sam@example.org' };
      assert.equal((await call('PUT', 'new/merge', { ...jo, same: 'stella' })).status, 400);
      assert.equal((await call('PUT', 'new/merge', { ...jo, same: 'sam' })).status, 200);
    });

    test('members get no link to such a step', async () => {
      for (const login of ['stella', 'sam']) await site.call('PUT', '/api/comptes/new/forgotten', { body: { login } });
      await eventually(async () => (await site.mails()).some(({ to }) => to.includes('sam@example.org')));
      assert.equal((await site.mails()).length, 1);
    });

    test('a group with no member keeps nobody out, and one that is missing closes the step', async () => {
      assert.equal((await call('GET', 'new/empty?uid=stella')).status, 200);
      assert.equal((await call('GET', 'new/renamed?uid=sam')).status, 500);
      assert.match(JSON.stringify(site.logs), /steps.renamed.exclude_groups: the directory has no group/);
    });

    test('someone who joins the group is out of reach at the next call', async () => {
      const member = [dnOf('stella'), dnOf('sam')];
      await site.people.directory.modify('cn=staff,ou=groups,dc=example,dc=org', { member });
      assert.equal((await call('GET', 'new/manage?uid=sam')).status, 403);
    });
  });
}
